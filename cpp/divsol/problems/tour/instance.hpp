#pragma once

#include "divsol/problems/tour/cities.hpp"
#include "divsol/problems/tour/prospects.hpp"
#include "divsol/problems/tour/rules.hpp"
#include "divsol/random.hpp"

namespace divsol {

// A link that a greedy start may take. Its rank grows with the logarithm of its cost.
struct RankedLink {
  Link link;
  int32_t rank;
};

// What all searches on one tour problem share.
struct TourInstance {
  // Throws NoSolution if the rules plainly allow no tour.
  TourInstance(Cities all_cities, const std::vector<Link>& required,
               const std::vector<Link>& forbidden, Control& control);

  Coding coding() const { return cities.is_symmetric() ? Coding::kEdges : Coding::kArcs; }
  int any_neighbour(int city, Rng& rng) const {
    const auto list = neighbours[city];
    return list.size() == 0 ? city : list[rng.below(list.size())].city;
  }

  Cities cities;
  TourRules rules;
  Ragged<Neighbour> neighbours;  // nearest first
  Prospects prospects;
  std::vector<RankedLink> links;  // those of the neighbours, each once
};

// Whether a move truly gains, with a margin that keeps rounding from making the search cycle.
inline bool gains(double removed, double added) { return added < removed * (1 - 1e-14); }

}  // namespace divsol
