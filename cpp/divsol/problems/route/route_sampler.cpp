#include "divsol/problems/route/route_sampler.hpp"

#include <map>

#include "divsol/errors.hpp"

namespace divsol {
namespace {

constexpr double kMostSurcharge = 6;

constexpr int kDrawsPerLeg = 30;
constexpr double kLeastSigma = 0.2;
constexpr double kMostSigma = 1.5;

// A route as the edges of each leg of one itinerary.
struct Route {
  size_t itinerary;
  std::vector<Indices> ways;
};

class RouteSearch : public Search {
 public:
  RouteSearch(const RouteSampler& sampler, Control& control)
      : sampler_(sampler), network_(sampler.network()), control_(control) {}

  std::optional<Candidate> draw(double bound, Rng& rng) override {
    const size_t index = rng.below(sampler_.itineraries().size());
    Route route{index, sampler_.itineraries()[index].ways};
    Indices legs = identity(route.ways.size());
    rng.shuffle(legs);
    std::optional<Candidate> drawn;
    for (const int32_t leg : legs) {
      LegSearch& search = leg_search(index, leg);
      const Region& region = sampler_.region(index, leg);
      double sigma = rng.uniform(kLeastSigma, kMostSigma);
      for (int attempt = 0; attempt < kDrawsPerLeg; ++attempt, sigma *= 0.8) {
        Indices walk = sampler_.settings().monotone
                           ? search.monotone_walk(rng)
                           : search.perturbed_path(region.source, region.target, sigma, {}, rng);
        std::optional<Candidate> changed = change_leg(route, leg, std::move(walk), bound, rng);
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
    std::optional<Route> route = split(start.state);
    std::vector<float> usage(
        network_.edges() < 100 * tries * start.state.size() ? network_.edges() : 0, -1);
    const auto used = [&](int32_t edge) -> double {
      if (usage.empty()) return static_cast<float>(judge.usage(edge));
      if (usage[edge] < 0) usage[edge] = static_cast<float>(judge.usage(edge));
      return usage[edge];
    };
    for (size_t attempt = 0; route && attempt < tries && !control_.expired(); ++attempt) {
      Route trial = *route;
      const size_t leg = rng.below(trial.ways.size());
      Indices walk = region_nodes(trial, leg);
      if (walk.size() < 2) continue;
      // A section, which often runs to an end, is routed anew, away from the other routes.
      const auto size = static_cast<int>(walk.size());
      const int one = std::clamp(rng.below(2 * walk.size()) - size / 2, 0, size - 1);
      const int other = std::clamp(rng.below(2 * walk.size()) - size / 2, 0, size - 1);
      const int first = one == other ? 0 : std::min(one, other);
      const int last = one == other ? size - 1 : std::max(one, other);
      const double rate = kMostSurcharge * rng.uniform() * rng.uniform();
      const Indices section = leg_search(trial.itinerary, leg)
                                  .perturbed_path(
                                      walk[first], walk[last], rng.uniform(0, 1),
                                      [&](int32_t edge) { return rate * used(edge); }, rng);
      walk.erase(walk.begin() + first, walk.begin() + last + 1);
      walk.insert(walk.begin() + first, section.begin(), section.end());
      std::optional<Candidate> changed =
          change_leg(trial, leg, std::move(walk), judge.ceiling(), rng);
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
  LegSearch& leg_search(size_t itinerary, size_t leg) {
    return searches_
        .try_emplace({itinerary, leg}, sampler_.region(itinerary, leg), sampler_.settings(),
                     control_)
        .first->second;
  }

  // Settles the walk and makes it the route's leg, unless the route is then too long or not simple.
  std::optional<Candidate> change_leg(Route& route, size_t leg, Indices walk, double bound,
                                      Rng& rng) {
    std::optional<Indices> way = leg_search(route.itinerary, leg).settle(std::move(walk), rng);
    if (!way) return std::nullopt;
    std::swap(route.ways[leg], *way);
    Candidate whole{join_legs(route.ways, sampler_.itineraries()[route.itinerary].links), 0};
    whole.cost = network_.weight(whole.state);
    if (whole.cost <= bound && (route.ways.size() == 1 || sampler_.is_feasible(whole.state)))
      return whole;
    std::swap(route.ways[leg], *way);
    return std::nullopt;
  }

  // Empty if the leg leaves its region.
  Indices region_nodes(const Route& route, size_t leg) const {
    const Region& region = sampler_.region(route.itinerary, leg);
    Indices nodes{region.source};
    for (const int32_t edge : route.ways[leg]) {
      const int32_t next = region.find(network_.across(edge, region.nodes[nodes.back()]));
      if (next < 0 || region.arc(nodes.back(), next) == nullptr) return {};
      nodes.push_back(next);
    }
    return nodes.back() == region.target ? nodes : Indices{};
  }

  // Finds an itinerary that the edges follow.
  std::optional<Route> split(const Indices& edges) const {
    for (size_t index = 0; index < sampler_.itineraries().size(); ++index) {
      const Itinerary& itinerary = sampler_.itineraries()[index];
      Route route{index, {}};
      auto from = edges.begin();
      for (const Indices& link : itinerary.links) {
        const auto to = std::search(from, edges.end(), link.begin(), link.end());
        if (to == edges.end()) break;
        route.ways.emplace_back(from, to);
        from = to + static_cast<ptrdiff_t>(link.size());
      }
      route.ways.emplace_back(from, edges.end());
      bool fits = route.ways.size() == itinerary.ways.size();
      for (size_t leg = 0; fits && leg < route.ways.size(); ++leg)
        fits = !region_nodes(route, leg).empty();
      if (fits) return route;
    }
    return std::nullopt;
  }

  const RouteSampler& sampler_;
  const Network& network_;
  Control& control_;
  std::map<std::pair<size_t, size_t>, LegSearch> searches_;
};

}  // namespace

RouteSampler::RouteSampler(Network network, int32_t source, int32_t target, const Indices& required,
                           Gap gap, const RouteSettings& settings, Control& control)
    : network_(std::move(network)), settings_(settings) {
  require(
      settings.lambda > 1 && settings.max_stretch >= 1 && gap.relative >= 0 && gap.absolute >= 0,
      "lam must exceed 1, max_stretch must be at least 1 and gaps must not be negative");
  itineraries_ = find_itineraries(network_, source, target, required, gap, control);
  const double bound = gap.bound(itineraries()[0].cost);
  for (const Itinerary& itinerary : itineraries()) {
    auto& regions = regions_.emplace_back();
    for (const Leg& leg : itinerary.legs)
      regions.emplace_back(network_, leg, bound - itinerary.cost, control);
  }
}

std::unique_ptr<Search> RouteSampler::search(Control& control) const {
  return std::make_unique<RouteSearch>(*this, control);
}

Candidate RouteSampler::reference(uint64_t /*seed*/, Control& /*control*/) const {
  return {itineraries()[0].edges(), itineraries()[0].cost};
}

const char* RouteSampler::caveat() const {
  return itineraries_.is_optimal ? ""
                                 : "The reference is the shortest route found through the required "
                                   "edges; a shorter one may exist.";
}

bool RouteSampler::is_feasible(const Indices& state) const {
  Indices nodes{itineraries()[0].legs.front().from};
  for (const int32_t edge : state) {
    if (static_cast<size_t>(edge) >= network_.edges()) return false;
    const int32_t here = nodes.back();
    if (network_.tail(edge) != here && (network_.is_directed() || network_.head(edge) != here))
      return false;
    nodes.push_back(network_.across(edge, here));
  }
  if (nodes.back() != itineraries()[0].legs.back().to) return false;
  std::sort(nodes.begin(), nodes.end());
  return std::adjacent_find(nodes.begin(), nodes.end()) == nodes.end();
}

size_t RouteSampler::default_tries() const {
  size_t arcs = 1;
  for (const Region& region : regions_[0]) arcs = std::max(arcs, region.leaving.items.size());
  return std::clamp<size_t>(30'000'000 / arcs, 200, 6000);
}

}  // namespace divsol
