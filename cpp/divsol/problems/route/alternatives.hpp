// Searches for routes with a purpose, which the perturbed sampler has beside its random draws.
#pragma once

#include "divsol/problems/route/route_sampler.hpp"

namespace divsol {

struct RouteListing {
  Batch routes;  // shortest first
  bool is_complete = true;
};

// Up to `count` of the shortest routes within the bound and the stretch. Each leg's listing looks
// at no more than `most_walks` candidates.
RouteListing list_routes(const RouteSampler& sampler, double bound, size_t count, size_t most_walks,
                         Control& control);

// The weighted Jaccard distance to keep between routes. Copies are never allowed.
struct RouteSpacing {
  Span<double> measure;  // of each edge
  double least;
  int steps;  // the pairs of trees that one search for one leg may grow
};

// Routes within the bound that may make a shorter set of `count`. The first are the best set found:
// the given ones in their places, none too near another, and then any that were added.
std::vector<Candidate> shorten_routes(const RouteSampler& sampler, std::vector<Candidate> routes,
                                      const Indices& movable, size_t count, double bound,
                                      const RouteSpacing& spacing, Control& control);

// A short route within the bound that keeps its distance from all of these, if one is found.
std::optional<Candidate> another_route(const RouteSampler& sampler,
                                       const std::vector<Candidate>& routes, double bound,
                                       const RouteSpacing& spacing, Control& control);

}  // namespace divsol
