#include "divsol/problems/route/route_sampler.hpp"

#include <map>

#include "divsol/errors.hpp"

namespace divsol {
namespace {

constexpr double kMostSurcharge = 6;
constexpr int kDrawsPerLeg = 30;
constexpr size_t kLeastRounds = 3;

class RouteSearch : public Search {
 public:
  RouteSearch(const RouteSampler& sampler, Control& control)
      : sampler_(sampler), control_(control) {}

  std::optional<Candidate> draw(double bound, Rng& rng) override {
    const size_t index = rng.below(sampler_.itineraries().size());
    Route route{index, sampler_.itineraries()[index].ways};
    Indices legs = identity(route.ways.size());
    rng.shuffle(legs);
    std::optional<Candidate> drawn;
    for (const int32_t leg : legs) {
      for (int attempt = 0; attempt < kDrawsPerLeg; ++attempt) {
        std::optional<Candidate> changed =
            change_leg(route, leg, moves(index, leg).draw(attempt, rng), bound);
        if (changed) {
          drawn = std::move(changed);
          break;
        }
        if (control_.expired()) break;
      }
    }
    return drawn;
  }

  Candidate vary(const Candidate& start, size_t tries, Judge& judge, Rng& rng) override {
    Candidate present = start;
    std::vector<Route> readings = sampler_.split(start.state);
    if (readings.empty()) return present;
    Route& route = readings[0];
    const size_t edges = sampler_.network().edges();
    std::vector<float> usage(edges < 100 * tries * start.state.size() ? edges : 0, -1);
    const auto used = [&](int32_t edge) -> double {
      if (usage.empty()) return static_cast<float>(judge.usage(edge));
      if (usage[edge] < 0) usage[edge] = static_cast<float>(judge.usage(edge));
      return usage[edge];
    };
    for (size_t attempt = 0; attempt < tries && !control_.expired(); ++attempt) {
      Route trial = route;
      const size_t leg = rng.below(trial.ways.size());
      const size_t nodes = trial.ways[leg].size() + 1;
      if (nodes < 2) continue;
      // A section, which often runs to an end, is routed anew, away from the other routes.
      const auto size = static_cast<int>(nodes);
      const int one = std::clamp(rng.below(2 * nodes) - size / 2, 0, size - 1);
      const int other = std::clamp(rng.below(2 * nodes) - size / 2, 0, size - 1);
      const double rate = kMostSurcharge * rng.uniform() * rng.uniform();
      const LegMoves::Change change{one == other ? 0 : std::min(one, other),
                                    one == other ? size - 1 : std::max(one, other), rng.uniform(),
                                    [&](int32_t edge) { return rate * used(edge); }};
      std::optional<Indices> way =
          moves(trial.itinerary, leg).reroute(trial.ways[leg], change, rng);
      std::optional<Candidate> changed = change_leg(trial, leg, std::move(way), judge.ceiling());
      if (!changed) continue;
      judge.remove_all(present.state);
      judge.add_all(changed->state);
      if (!judge.accept(changed->cost, rng)) continue;
      present = std::move(*changed);
      route = std::move(trial);
    }
    return present;
  }

 private:
  LegMoves& moves(size_t itinerary, size_t leg) {
    std::unique_ptr<LegMoves>& own = moves_[{itinerary, leg}];
    if (!own && sampler_.settings().monotone) {
      own = std::make_unique<LegSearch>(sampler_.region(itinerary, leg), sampler_.settings(),
                                        control_);
    } else if (!own) {
      own = std::make_unique<ForestMoves>(sampler_.forest(itinerary, leg), control_);
    }
    return *own;
  }

  // Makes the way the route's leg, unless the route is then too long or not simple.
  std::optional<Candidate> change_leg(Route& route, size_t leg, std::optional<Indices> way,
                                      double bound) const {
    if (!way) return std::nullopt;
    std::swap(route.ways[leg], *way);
    std::optional<Candidate> whole = sampler_.join(route, bound);
    if (!whole) std::swap(route.ways[leg], *way);
    return whole;
  }

  const RouteSampler& sampler_;
  Control& control_;
  std::map<std::pair<size_t, size_t>, std::unique_ptr<LegMoves>> moves_;
};

Trip direct_trip(int32_t source, int32_t target, const Indices& required) {
  Trip trip{{source, target}, {}};
  for (const int32_t edge : required) trip.required.push_back({edge});
  return trip;
}

std::optional<Route> read_as(const Network& network, const Itinerary& itinerary, size_t index,
                             const Indices& edges) {
  Route route{index, {}};
  auto next = edges.begin();
  for (const Leg& leg : itinerary.legs) {
    if (!route.ways.empty()) {
      const Indices& link = itinerary.links[route.ways.size() - 1];
      const auto [unmatched, after] = std::mismatch(link.begin(), link.end(), next, edges.end());
      if (unmatched != link.end()) return std::nullopt;
      next = after;
    }
    Indices& way = route.ways.emplace_back();
    for (int32_t node = leg.from; node != leg.to; node = network.across(way.back(), node)) {
      if (next == edges.end()) return std::nullopt;
      way.push_back(*next++);
    }
  }
  if (next != edges.end()) return std::nullopt;
  return route;
}

}  // namespace

RouteSampler::RouteSampler(std::shared_ptr<const Network> network, const Trip& trip, Gap gap,
                           const RouteSettings& settings, Control& control)
    : network_(std::move(network)), stops_(trip.stops), settings_(settings) {
  require(
      settings.lambda > 1 && settings.max_stretch >= 1 && gap.relative >= 0 && gap.absolute >= 0,
      "lam must exceed 1, max_stretch must be at least 1 and gaps must not be negative");
  itineraries_ = plan_trip(*network_, trip, gap, control);
  const double bound = gap.bound(itineraries()[0].cost);
  RouteSettings shared_out = settings;
  shared_out.rounds = std::max(kLeastRounds, blocks_for(settings.rounds, itineraries().size()));
  for (const Itinerary& itinerary : itineraries()) {
    const double slack = std::max(bound - itinerary.cost, 0.0);
    auto& regions = regions_.emplace_back();
    auto& forests = forests_.emplace_back();
    for (size_t leg = 0; leg < itinerary.legs.size(); ++leg) {
      if (settings.monotone) {
        regions.emplace_back(*network_, itinerary.legs[leg], slack, control);
      } else {
        forests.emplace_back(
            Corridor(*network_, itinerary.legs[leg], itinerary.ways[leg], slack, control),
            shared_out);
      }
    }
  }
}

RouteSampler::RouteSampler(Network network, int32_t source, int32_t target, const Indices& required,
                           Gap gap, const RouteSettings& settings, Control& control)
    : RouteSampler(std::make_shared<const Network>(std::move(network)),
                   direct_trip(source, target, required), gap, settings, control) {}

size_t RouteSampler::forks() const {
  size_t forks = 0;
  for (const Forest& forest : forests_[0])
    forks += forest.corridor().arcs.size() + 1 - forest.corridor().size();
  return forks;
}

Candidate RouteSampler::candidate(Indices edges) const {
  const double cost = network_->weight(edges);
  if (stops_.size() > 2) {
    KeyIndex passed;
    for (int32_t& edge : edges) {
      if (passed.find(edge) >= 0) edge += kRepeat;
      passed.insert(edge % kRepeat);
    }
  }
  return {std::move(edges), cost};
}

std::optional<Candidate> RouteSampler::join(const Route& route, double bound) const {
  const std::vector<Indices>& links = itineraries()[route.itinerary].links;
  Candidate whole = candidate(join_legs(route.ways, links));
  const bool may_cross = route.ways.size() + 1 > stops_.size();
  if (whole.cost > bound || (may_cross && !is_feasible(whole.state))) return std::nullopt;
  return whole;
}

std::vector<Route> RouteSampler::split(const Indices& state) const {
  Indices edges = state;
  for (int32_t& edge : edges) edge %= kRepeat;
  std::vector<Route> readings;
  for (size_t index = 0; index < itineraries().size(); ++index) {
    if (std::optional<Route> route = read_as(*network_, itineraries()[index], index, edges))
      readings.push_back(std::move(*route));
  }
  return readings;
}

std::unique_ptr<Search> RouteSampler::search(Control& control) const {
  return std::make_unique<RouteSearch>(*this, control);
}

Candidate RouteSampler::reference(uint64_t /*seed*/, Control& /*control*/) const {
  return candidate(itineraries()[0].edges());
}

const char* RouteSampler::caveat() const {
  return itineraries_.is_optimal ? ""
                                 : "The reference is the shortest route found through the required "
                                   "edges; a shorter one may exist.";
}

bool RouteSampler::is_feasible(const Indices& state) const {
  auto next = state.begin();
  for (size_t stop = 1; stop < stops_.size(); ++stop) {
    Indices nodes{stops_[stop - 1]};
    while (nodes.back() != stops_[stop]) {
      if (next == state.end()) return false;
      const int32_t edge = *next++ % kRepeat;
      if (static_cast<size_t>(edge) >= network_->edges()) return false;
      const int32_t here = nodes.back();
      if (network_->tail(edge) != here && (network_->is_directed() || network_->head(edge) != here))
        return false;
      nodes.push_back(network_->across(edge, here));
    }
    std::sort(nodes.begin(), nodes.end());
    if (std::adjacent_find(nodes.begin(), nodes.end()) != nodes.end()) return false;
  }
  return next == state.end();
}

size_t RouteSampler::default_tries() const {
  size_t arcs = 1;
  for (const Region& region : regions_[0]) arcs = std::max(arcs, region.leaving.items.size());
  for (const Forest& forest : forests_[0]) arcs = std::max(arcs, forest.corridor().arcs.size());
  return std::clamp<size_t>(30'000'000 / arcs, 200, 6000);
}

}  // namespace divsol
