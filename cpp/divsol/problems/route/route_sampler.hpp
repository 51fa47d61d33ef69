#pragma once

#include "divsol/problems/route/itinerary.hpp"
#include "divsol/problems/route/leg_search.hpp"
#include "divsol/problems/sampler.hpp"

namespace divsol {

// States are a route's edges in order. Required edges split a route into legs, and each leg is
// searched by itself.
class RouteSampler : public Sampler {
 public:
  RouteSampler(Network network, int32_t source, int32_t target, const Indices& required, Gap gap,
               const RouteSettings& settings, Control& control);

  const Network& network() const { return network_; }
  const RouteSettings& settings() const { return settings_; }
  const std::vector<Itinerary>& itineraries() const { return itineraries_.found; }
  const Region& region(size_t itinerary, size_t leg) const { return regions_[itinerary][leg]; }

  Coding coding() const override { return Coding::kItems; }
  std::unique_ptr<Search> search(Control& control) const override;
  Candidate reference(uint64_t seed, Control& control) const override;
  const char* caveat() const override;
  bool is_feasible(const Indices& state) const override;
  size_t default_tries() const override;

 private:
  Network network_;
  RouteSettings settings_;
  Itineraries itineraries_;
  std::vector<std::vector<Region>> regions_;
};

}  // namespace divsol
