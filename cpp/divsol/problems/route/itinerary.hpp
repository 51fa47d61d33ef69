// Routes through required edges. The simple shortest one is NP-hard to find, so this is a
// branch and bound with a budget, which is exact whenever the budget suffices.
#pragma once

#include "divsol/problems/gap.hpp"
#include "divsol/problems/route/network.hpp"

namespace divsol {

// The edges of each leg's way, with the required edges between them.
Indices join_legs(const std::vector<Indices>& ways, const std::vector<Indices>& links);

// One order of passing the required edges, with a shortest simple route in that order.
struct Itinerary {
  std::vector<Leg> legs;
  std::vector<Indices> ways;   // the edges of each leg
  std::vector<Indices> links;  // the required edges after each leg but the last; none at a stop
  double cost = 0;

  Indices edges() const { return join_legs(ways, links); }
};

struct Itineraries {
  std::vector<Itinerary> found;  // within the gap of the first, which is the cheapest
  bool is_optimal = true;
};

// Throws NoSolution if it finds no route.
Itineraries find_itineraries(const Network& network, int32_t source, int32_t target,
                             const Indices& required, Gap gap, Control& control);

}  // namespace divsol
