#include "divsol/problems/route/alternatives.hpp"

#include <set>

#include "divsol/problems/route/listing.hpp"
#include "divsol/problems/route/toll_search.hpp"

namespace divsol {
namespace {

constexpr size_t kListedForAnother = 300;  // beyond the routes already chosen
constexpr size_t kFewForks = 300;
constexpr double kSlightDistance = 0.1;
constexpr size_t kWalksPerListedRoute = 30;

using Joined = std::pair<Candidate, Route>;

// The cheapest routes that change one more leg of those so far.
std::vector<Joined> with_leg(const RouteSampler& sampler, const std::vector<Joined>& routes,
                             size_t leg, const std::vector<Indices>& ways, double bound,
                             size_t count, bool& is_complete, Control& control) {
  std::vector<Joined> changed;
  for (size_t rank = 0; rank < routes.size(); ++rank) {
    control.poll();
    Route route = routes[rank].second;
    // Both lists are in order, so pairs that are late in both cannot be among the cheapest.
    const size_t most = std::min(ways.size(), 4 * count / (rank + 1));
    is_complete = is_complete && most == ways.size();
    for (size_t way = 0; way < most; ++way) {
      route.ways[leg] = ways[way];
      if (auto whole = sampler.join(route, bound)) changed.emplace_back(std::move(*whole), route);
    }
  }
  std::stable_sort(changed.begin(), changed.end(),
                   [](const Joined& a, const Joined& b) { return a.first.cost < b.first.cost; });
  is_complete = is_complete && changed.size() <= count;
  changed.resize(std::min(changed.size(), count));
  return changed;
}

}  // namespace

RouteListing list_routes(const RouteSampler& sampler, double bound, size_t count, size_t most_walks,
                         Control& control) {
  RouteListing listing;
  std::set<std::pair<double, Indices>> distinct;
  for (size_t index = 0; index < sampler.itineraries().size(); ++index) {
    std::vector<Joined> routes{{{}, {index, sampler.itineraries()[index].ways}}};
    for (size_t leg = 0; leg < sampler.itineraries()[index].legs.size(); ++leg) {
      const Listing own = list_ways(sampler.forest(index, leg).corridor(),
                                    sampler.settings().max_stretch, count, most_walks, control);
      listing.is_complete = listing.is_complete && own.is_complete;
      routes = with_leg(sampler, routes, leg, own.ways, bound, count, listing.is_complete, control);
    }
    for (Joined& route : routes) distinct.emplace(route.first.cost, std::move(route.first.state));
  }
  listing.is_complete = listing.is_complete && distinct.size() <= count;
  for (const auto& [cost, state] : distinct) {
    if (listing.routes.costs.size() < count) listing.routes.push_back({state, cost});
  }
  return listing;
}

std::optional<Candidate> another_route(const RouteSampler& sampler,
                                       const std::vector<Candidate>& routes, double bound,
                                       const RouteSpacing& spacing, Control& control) {
  const Rivals rivals(routes, -1, spacing.measure, spacing.least);
  // Among many routes, the shortest are near copies, and only the search can get away from them.
  const bool are_few = sampler.forks() < kFewForks;
  const size_t count = routes.size() + (are_few ? kListedForAnother : 1);
  if (are_few || spacing.least < kSlightDistance) {
    const size_t walks = kWalksPerListedRoute * (routes.size() + kListedForAnother);
    const Batch listed = list_routes(sampler, bound, count, walks, control).routes;
    for (size_t row = 0; row < listed.costs.size(); ++row) {
      Candidate route{{listed.states[row].begin(), listed.states[row].end()}, listed.costs[row]};
      if (rivals.allow(route.state)) return route;
    }
  }
  std::optional<Candidate> best;
  for (size_t index = 0; index < sampler.itineraries().size(); ++index) {
    for (size_t leg = 0; leg < sampler.itineraries()[index].legs.size(); ++leg) {
      Route route{index, sampler.itineraries()[index].ways};
      const double ceiling = best ? best->cost : bound;
      if (auto found =
              toll_search(sampler, rivals, {route, leg, ceiling}, 2 * spacing.steps, control))
        best = std::move(found);
    }
  }
  return best;
}

}  // namespace divsol
