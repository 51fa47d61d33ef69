#include "divsol/problems/route/toll_search.hpp"

namespace divsol {
namespace {

constexpr double kFirstToll = 2;  // in units of the relative room above the shortest way
constexpr double kTollStep = 2;
constexpr size_t kWalksPerStep = 30;
constexpr double kFine = 2;
constexpr double kBargainReach = 3;  // times the toll that keeps the trees within the stretch
constexpr double kLeastToll = 0.02;

class TollSearch {
 public:
  TollSearch(const RouteSampler& sampler, const Rivals& rivals, const OpenLeg& open,
             Control& control)
      : sampler_(sampler),
        rivals_(rivals),
        route_(open.route),
        leg_(open.leg),
        corridor_(sampler.forest(route_.itinerary, leg_).corridor()),
        control_(control),
        ceiling_(open.ceiling),
        width_(rivals.count() + 1),
        detours_(corridor_, sampler.settings().max_stretch, control),
        frontier_(corridor_.size(), kInfinity) {
    std::vector<Indices> ways = route_.ways;
    ways[leg_].clear();
    const Indices rest = join_legs(ways, sampler.itineraries()[route_.itinerary].links);
    rest_weight_ = sampler.network().weight(rest);
    rest_overlaps_ = rivals.overlaps(rest);
    for (int32_t arc = 0; arc < static_cast<int32_t>(corridor_.arcs.size()); ++arc) {
      const Corridor::Link& link = corridor_.arcs[arc];
      if (corridor_.through(link) <= room()) open_.push_back(arc);
      holders_.push_back(corridor_.through(link) <= room() ? rivals.on(link.edge)
                                                           : Span<int32_t>(nullptr, 0));
    }
  }

  std::optional<Candidate> bargain(const std::vector<double>& tolls,
                                   const std::vector<float>& disputes) {
    std::vector<double> all = prices(tolls, kBargainReach);
    for (const int32_t arc : open_)
      all[arc] += disputes[corridor_.arcs[arc].edge] * corridor_.arcs[arc].weight;
    if (!grow(all)) return std::nullopt;
    std::vector<double> fines = tolls;
    for (double& fine : fines) fine *= kFine * exchange_;
    std::optional<Candidate> best;
    double lowest = kInfinity;
    Route chosen = route_;
    for (const auto& [price, arc] : best_forks(fines)) {
      if (price + rest_weight_ >= lowest) break;
      Route trial = route_;
      std::optional<Candidate> whole = route_via(arc, trial);
      if (!whole) continue;
      const double own = whole->cost + fined(rivals_.overlaps(whole->state), fines);
      if (own >= lowest) continue;
      lowest = own;
      best = std::move(whole);
      chosen = std::move(trial);
    }
    route_ = std::move(chosen);
    return best;
  }

  std::optional<Candidate> run(int steps) {
    std::vector<double> tolls(rivals_.count(), first_toll(corridor_.shortest(), room()));
    const std::vector<double> fines(tolls.size(), kInfinity);
    std::optional<Candidate> best;
    double change = kTollStep;
    for (int step = 0; step < steps && !control_.expired() && grow(prices(tolls, 1)); ++step) {
      for (const auto& [weight, arc] : best_forks(fines)) {
        if (weight > room()) break;
        Route trial = route_;
        std::optional<Candidate> whole = route_via(arc, trial);
        if (!whole || !rivals_.allow(whole->state)) continue;
        ceiling_ = whole->cost * (1 - kRoundingMargin);
        best = std::move(whole);
        route_ = std::move(trial);
      }
      const double* whole = &before_[corridor_.target * width_];
      for (size_t rival = 0; rival < tolls.size(); ++rival) {
        const bool is_near = whole[rival] > rivals_.allowance(rival, whole[width_ - 1]);
        tolls[rival] *= is_near ? change : 1 / change;
      }
      change = 1 + (change - 1) * 0.85;
    }
    return best;
  }

 private:
  double room() const { return (ceiling_ - rest_weight_) * (1 + kRoundingMargin / 8); }

  // Tolls are in units of weight for each unit of measure.
  std::vector<double> prices(const std::vector<double>& tolls, double reach) {
    if (exchange_ < 0) {
      double weight = 0;
      double measure = 0;
      for (const int32_t arc : open_) {
        weight += corridor_.arcs[arc].weight;
        measure += rivals_.measure(corridor_.arcs[arc].edge);
      }
      exchange_ = measure > 0 ? weight / measure : 0;
    }
    const double highest = reach * std::max(sampler_.settings().max_stretch - 1, kLeastToll);
    std::vector<double> all(corridor_.arcs.size(), kInfinity);
    for (const int32_t arc : open_) {
      const Corridor::Link& link = corridor_.arcs[arc];
      if (corridor_.through(link) > room()) continue;
      double toll = 0;
      for (const int32_t rival : holders_[arc]) toll += tolls[rival];
      all[arc] = link.weight;
      if (toll > 0) all[arc] += std::min(toll, highest) * exchange_ * rivals_.measure(link.edge);
    }
    return all;
  }

  void add_arc(int32_t arc, double* sums) const {
    const double measure = rivals_.measure(corridor_.arcs[arc].edge);
    for (const int32_t rival : holders_[arc]) sums[rival] += measure;
    sums[width_ - 1] += measure;
  }

  // The overlaps of the way between the root and each node. The forward ones count the other legs.
  void add_up(const PricedTree& tree, bool is_forward, std::vector<double>& sums) const {
    sums.resize(corridor_.size() * width_);
    for (const int32_t node : tree.order) {
      double* own = &sums[node * width_];
      const int32_t arc = tree.arc[node];
      if (arc < 0) {
        for (size_t at = 0; at < width_; ++at) own[at] = is_forward ? rest_overlaps_[at] : 0;
        continue;
      }
      const int32_t parent = is_forward ? corridor_.arcs[arc].tail : corridor_.arcs[arc].head;
      for (size_t at = 0; at < width_; ++at) own[at] = sums[parent * width_ + at];
      add_arc(arc, own);
    }
  }

  // False if there is no way to find.
  bool grow(const std::vector<double>& priced) {
    if (open_.empty() || corridor_.source == corridor_.target) return false;
    trees_.grow(corridor_, priced, frontier_, control_);
    if (trees_.forward.arc[corridor_.target] < 0) return false;
    add_up(trees_.forward, true, before_);
    add_up(trees_.backward, false, after_);
    return true;
  }

  // What a route with these overlaps pays for sharing more than it may.
  double fined(const std::vector<double>& sums, const std::vector<double>& fines) const {
    double total = 0;
    for (size_t rival = 0; rival < fines.size(); ++rival) {
      const double excess =
          sums[rival] - rivals_.allowance(rival, sums.back() * (1 + kRoundingMargin));
      if (excess > 0) total += fines[rival] * excess;
    }
    return total;
  }

  // The arcs whose walks cost least, fines included, each with that cost.
  std::vector<std::pair<double, int32_t>> best_forks(const std::vector<double>& fines) const {
    std::vector<std::pair<double, int32_t>> forks;
    std::vector<double> sums(width_);
    for (const int32_t arc : open_) {
      const Corridor::Link& link = corridor_.arcs[arc];
      const double weight = trees_.weight_via(link);
      if (weight > room() || !trees_.is_fork(corridor_, arc)) continue;
      for (size_t at = 0; at < width_; ++at)
        sums[at] = before_[link.tail * width_ + at] + after_[link.head * width_ + at];
      add_arc(arc, sums.data());
      const double price = weight + fined(sums, fines);
      if (price < kInfinity) forks.emplace_back(price, arc);
    }
    const auto last = forks.begin() + static_cast<ptrdiff_t>(std::min(forks.size(), kWalksPerStep));
    std::partial_sort(forks.begin(), last, forks.end());
    return {forks.begin(), last};
  }

  std::optional<Candidate> route_via(int32_t arc, Route& route) {
    Indices walk = trees_.via(corridor_, arc);
    if (!detours_.straighten(walk)) return std::nullopt;
    route.ways[leg_] = corridor_.edges_of(walk);
    return sampler_.join(route, ceiling_);
  }

  const RouteSampler& sampler_;
  const Rivals& rivals_;
  Route& route_;
  size_t leg_;
  const Corridor& corridor_;
  Control& control_;
  double ceiling_;
  size_t width_;
  Detours detours_;
  Frontier<double> frontier_;
  double rest_weight_;  // of the other legs
  std::vector<double> rest_overlaps_;
  Indices open_;  // the arcs within the first ceiling
  std::vector<Span<int32_t>> holders_;
  double exchange_ = -1;
  TreePair trees_;
  std::vector<double> before_;
  std::vector<double> after_;
};

}  // namespace

Rivals::Rivals(const std::vector<Candidate>& routes, int32_t own, Span<double> measure,
               double least)
    : measure_(measure), least_(least), share_((1 - least) / (2 - least)) {
  std::vector<std::pair<int32_t, int32_t>> taken;
  for (const int32_t route : identity(routes.size())) {
    if (route == own) continue;
    double size = 0;
    for_each_element(Coding::kItems, routes[route].state, [&](int64_t edge) {
      taken.emplace_back(index_.insert(edge), static_cast<int32_t>(count()));
      size += measure_[edge];
    });
    sizes_.push_back(size);
  }
  holders_ = group<int32_t>(index_.keys().size(), [&](const auto& emit) {
    for (const auto& [number, rival] : taken) emit(number, rival);
  });
}

std::vector<double> Rivals::overlaps(const Indices& state) const {
  std::vector<double> sums(count() + 1);
  for_each_element(Coding::kItems, state, [&](int64_t edge) {
    for (const int32_t rival : on(static_cast<int32_t>(edge))) sums[rival] += measure_[edge];
    sums.back() += measure_[edge];
  });
  return sums;
}

std::vector<char> Rivals::conflicts(const Indices& state) const {
  const std::vector<double> sums = overlaps(state);
  std::vector<char> is_near(count());
  for (size_t rival = 0; rival < count(); ++rival) {
    const double either = sums.back() + sizes_[rival] - sums[rival];
    const double apart = either - sums[rival];
    is_near[rival] = static_cast<char>(apart <= 0 || apart / either < least_);
  }
  return is_near;
}

bool Rivals::allow(const Indices& state) const {
  const std::vector<char> is_near = conflicts(state);
  return std::count(is_near.begin(), is_near.end(), 1) == 0;
}

std::optional<Candidate> toll_search(const RouteSampler& sampler, const Rivals& rivals,
                                     const OpenLeg& open, int steps, Control& control) {
  return TollSearch(sampler, rivals, open, control).run(steps);
}

std::optional<Candidate> toll_bargain(const RouteSampler& sampler, const Rivals& rivals,
                                      const OpenLeg& open, const std::vector<double>& tolls,
                                      const std::vector<float>& disputes, Control& control) {
  return TollSearch(sampler, rivals, open, control).bargain(tolls, disputes);
}

double first_toll(double shortest, double ceiling) {
  const double spare = shortest > 0 ? ceiling / shortest - 1 : 1;
  return kLeastToll + kFirstToll * std::clamp(spare, 0.0, 0.5);
}

}  // namespace divsol
