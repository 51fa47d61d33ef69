#include "divsol/problems/route/alternatives.hpp"
#include "divsol/problems/route/toll_search.hpp"

namespace divsol {
namespace {

constexpr size_t kShorteningPasses = 2;
constexpr size_t kMostBargains = 120;
constexpr double kTollRise = 1.5;
constexpr float kDispute = 0.3F;  // as a share of the edge's weight

class Shortening {
 public:
  Shortening(const RouteSampler& sampler, const RouteSpacing& spacing, Control& control)
      : sampler_(sampler), spacing_(spacing), control_(control) {}

  const std::vector<Candidate>& met() const { return met_; }

  // One route at a time gets as short as the others allow, until none has moved.
  void take_turns(std::vector<Candidate>& routes, const Indices& movable) {
    size_t unmoved = 0;
    for (size_t turn = 0; turn < kShorteningPasses * movable.size(); ++turn) {
      if (unmoved++ == movable.size() || control_.expired()) break;
      const int32_t member = movable[turn % movable.size()];
      std::vector<Route> readings = sampler_.split(routes[member].state);
      const Rivals rivals(routes, member, spacing_.measure, spacing_.least);
      for (size_t leg = 0; !readings.empty() && leg < readings[0].ways.size(); ++leg) {
        const OpenLeg open{readings[0], leg, routes[member].cost * (1 - kRoundingMargin)};
        if (auto shorter = toll_search(sampler_, rivals, open, spacing_.steps, control_)) {
          routes[member] = *shorter;
          unmoved = 1;
        }
      }
    }
  }

  // Where the routes leave no room for another, some must move. All may now come too near, and the
  // tolls between two that do, and on the edges that they share, rise until one gives way.
  bool make_room(std::vector<Candidate>& routes, const Indices& movable, double bound) {
    const double first = first_toll(sampler_.itineraries()[0].cost, bound);
    std::vector<std::vector<double>> tolls(routes.size(),
                                           std::vector<double>(routes.size(), first));
    std::vector<float> disputes(sampler_.network().edges());
    for (size_t turn = 0; turn < kMostBargains && !control_.expired(); ++turn) {
      const int32_t member = next_in_conflict(routes, movable, turn);
      if (member < 0) return true;
      const Rivals rivals(routes, member, spacing_.measure, spacing_.least);
      std::vector<double> own = tolls[member];
      own.erase(own.begin() + member);
      bargain(routes[member], rivals, own, disputes, bound);
      const std::vector<char> is_near = rivals.conflicts(routes[member].state);
      for (const int32_t rival : identity(is_near.size())) {
        const int32_t other = rival + (rival >= member ? 1 : 0);
        if (is_near[rival] != 0) tolls[other][member] = tolls[member][other] *= kTollRise;
      }
      for_each_element(Coding::kItems, routes[member].state, [&](int64_t edge) {
        for (const int32_t rival : rivals.on(static_cast<int32_t>(edge)))
          disputes[edge] += is_near[rival] != 0 ? kDispute : 0;
      });
    }
    return next_in_conflict(routes, movable, 0) < 0;
  }

 private:
  void bargain(Candidate& route, const Rivals& rivals, const std::vector<double>& tolls,
               const std::vector<float>& disputes, double ceiling) {
    std::vector<Route> readings = sampler_.split(route.state);
    for (size_t leg = 0; !readings.empty() && leg < readings[0].ways.size(); ++leg) {
      if (auto moved = toll_bargain(sampler_, rivals, {readings[0], leg, ceiling}, tolls, disputes,
                                    control_))
        route = std::move(*moved);
    }
    const auto is_same = [&](const Candidate& other) { return other.state == route.state; };
    if (std::none_of(met_.begin(), met_.end(), is_same)) met_.push_back(route);
  }

  // The first movable route from this turn on that is too near another, or -1.
  int32_t next_in_conflict(const std::vector<Candidate>& routes, const Indices& movable,
                           size_t turn) const {
    for (size_t skipped = 0; skipped < movable.size(); ++skipped) {
      const int32_t member = movable[(turn + skipped) % movable.size()];
      if (!Rivals(routes, member, spacing_.measure, spacing_.least).allow(routes[member].state))
        return member;
    }
    return -1;
  }

  const RouteSampler& sampler_;
  const RouteSpacing& spacing_;
  Control& control_;
  std::vector<Candidate> met_;
};

}  // namespace

std::vector<Candidate> shorten_routes(const RouteSampler& sampler, std::vector<Candidate> routes,
                                      const Indices& movable, size_t count, double bound,
                                      const RouteSpacing& spacing, Control& control) {
  if (routes.empty()) return routes;
  Shortening search(sampler, spacing, control);
  Indices members = movable;
  while (routes.size() < count) {
    std::vector<Candidate> more = routes;
    Indices with_new = members;
    with_new.insert(with_new.begin(), static_cast<int32_t>(more.size()));
    more.push_back(routes[0]);  // a copy, which moves first
    if (!search.make_room(more, with_new, bound)) break;
    routes = std::move(more);
    members = std::move(with_new);
  }
  search.take_turns(routes, members);
  routes.insert(routes.end(), search.met().begin(), search.met().end());
  return routes;
}

}  // namespace divsol
