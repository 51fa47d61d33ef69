#pragma once

#include <deque>

#include "divsol/problems/route/forest.hpp"
#include "divsol/problems/route/leg_search.hpp"
#include "divsol/problems/route/trip.hpp"
#include "divsol/problems/sampler.hpp"

namespace divsol {

// A route as the edges of each leg of one itinerary.
struct Route {
  size_t itinerary;
  std::vector<Indices> ways;
};

// States are a route's edges in order, with kRepeat added where one is passed again. Stops and
// required edges split a route into legs, and each leg is searched by itself.
class RouteSampler : public Sampler {
 public:
  RouteSampler(std::shared_ptr<const Network> network, const Trip& trip, Gap gap,
               const RouteSettings& settings, Control& control);
  // A trip with no stops, through each of the required edges.
  RouteSampler(Network network, int32_t source, int32_t target, const Indices& required, Gap gap,
               const RouteSettings& settings, Control& control);

  const Network& network() const { return *network_; }
  const RouteSettings& settings() const { return settings_; }
  const std::vector<Itinerary>& itineraries() const { return itineraries_.found; }
  // Only the paper's sampler has regions, and only the other has forests.
  const Region& region(size_t itinerary, size_t leg) const { return regions_[itinerary][leg]; }
  const Forest& forest(size_t itinerary, size_t leg) const { return forests_[itinerary][leg]; }
  // The arcs of the best itinerary's corridors beyond those of a tree: a measure of the choice.
  size_t forks() const;

  // Nothing if the route costs more than the bound, or its legs cross between two stops.
  std::optional<Candidate> join(const Route& route, double bound) const;
  // Each way of reading a feasible state as one of the itineraries.
  std::vector<Route> split(const Indices& state) const;

  Coding coding() const override { return Coding::kItems; }
  std::unique_ptr<Search> search(Control& control) const override;
  Candidate reference(uint64_t seed, Control& control) const override;
  const char* caveat() const override;
  bool is_feasible(const Indices& state) const override;
  size_t default_tries() const override;
  double element_cost(int64_t key) const override {
    return network_->weight(static_cast<int32_t>(key));
  }

 private:
  Candidate candidate(Indices edges) const;

  std::shared_ptr<const Network> network_;
  Indices stops_;
  RouteSettings settings_;
  Itineraries itineraries_;
  std::vector<std::vector<Region>> regions_;
  std::deque<std::deque<Forest>> forests_;
};

}  // namespace divsol
