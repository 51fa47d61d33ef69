// Stops on the way, and requirements that any one of several edges meets, such as a street.
#pragma once

#include "divsol/problems/route/itinerary.hpp"

namespace divsol {

struct Trip {
  // The source, any stops in order, and the target. A route is simple from each to the next.
  Indices stops;
  std::vector<Indices> required;  // it takes an edge of each
};

// Exact if at most one requirement leaves a choice of edge or of stage. Throws NoSolution.
Itineraries plan_trip(const Network& network, const Trip& trip, Gap gap, Control& control);

}  // namespace divsol
