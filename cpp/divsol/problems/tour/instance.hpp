#pragma once

#include "divsol/problems/tour/cities.hpp"
#include "divsol/problems/tour/rules.hpp"

namespace divsol {

struct Neighbour {
  int32_t city;
  double cost;  // from the neighbour to the city that lists it
};

// What all searches on one tour problem share.
struct TourInstance {
  // Throws NoSolution if the rules plainly allow no tour.
  TourInstance(Cities all_cities, const std::vector<Link>& required,
               const std::vector<Link>& forbidden, Control& control);

  Coding coding() const { return cities.is_symmetric() ? Coding::kEdges : Coding::kArcs; }

  Cities cities;
  TourRules rules;
  Ragged<Neighbour> neighbours;  // nearest first
};

// Whether a move truly gains, with a margin that keeps rounding from making the search cycle.
inline bool gains(double removed, double added) { return added < removed * (1 - 1e-14); }

}  // namespace divsol
