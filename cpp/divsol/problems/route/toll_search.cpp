#include "divsol/problems/route/toll_search.hpp"

namespace divsol {
namespace {

constexpr double kFirstToll = 1.5;  // in units of the relative room above the shortest way
constexpr double kTollStep = 2;
constexpr size_t kWalksPerStep = 30;
constexpr double kLeastToll = 0.02;

class TollSearch {
 public:
  TollSearch(const RouteSampler& sampler, const Rivals& rivals, Route& route, size_t leg,
             double ceiling, Control& control)
      : sampler_(sampler),
        rivals_(rivals),
        route_(route),
        leg_(leg),
        corridor_(sampler.forest(route.itinerary, leg).corridor()),
        control_(control),
        ceiling_(ceiling),
        width_(rivals.count() + 1),
        detours_(corridor_, sampler.settings().max_stretch, control),
        frontier_(corridor_.size(), kInfinity) {
    std::vector<Indices> ways = route.ways;
    ways[leg].clear();
    const Indices rest = join_legs(ways, sampler.itineraries()[route.itinerary].links);
    rest_weight_ = sampler.network().weight(rest);
    rest_overlaps_ = rivals.overlaps(rest);
    for (int32_t arc = 0; arc < static_cast<int32_t>(corridor_.arcs.size()); ++arc) {
      const Corridor::Link& link = corridor_.arcs[arc];
      if (corridor_.through(link) <= room()) open_.push_back(arc);
      holders_.push_back(corridor_.through(link) <= room() ? rivals.on(link.edge)
                                                           : Span<int32_t>(nullptr, 0));
    }
  }

  std::optional<Candidate> run(int steps) {
    if (open_.empty() || corridor_.source == corridor_.target) return std::nullopt;
    const double spare = corridor_.shortest() > 0 ? room() / corridor_.shortest() - 1 : 1;
    std::vector<double> tolls(rivals_.count(),
                              kLeastToll + kFirstToll * std::clamp(spare, 0.0, 0.5));
    double change = kTollStep;
    for (int step = 0; step < steps && !control_.expired(); ++step) {
      trees_.grow(corridor_, prices(tolls), frontier_, control_);
      if (trees_.forward.arc[corridor_.target] < 0) break;
      add_up(trees_.forward, true, before_);
      add_up(trees_.backward, false, after_);
      try_forks();
      const double* whole = &before_[corridor_.target * width_];
      for (size_t rival = 0; rival < tolls.size(); ++rival) {
        const bool is_near = whole[rival] > rivals_.allowance(rival, whole[width_ - 1]);
        tolls[rival] *= is_near ? change : 1 / change;
      }
      change = 1 + (change - 1) * 0.85;
    }
    return best_;
  }

 private:
  double room() const { return (ceiling_ - rest_weight_) * (1 + kRoundingMargin / 8); }

  // Tolls are in units of weight for each unit of measure, and stay below the stretch.
  std::vector<double> prices(const std::vector<double>& tolls) {
    if (exchange_ < 0) {
      double weight = 0;
      double measure = 0;
      for (const int32_t arc : open_) {
        weight += corridor_.arcs[arc].weight;
        measure += rivals_.measure(corridor_.arcs[arc].edge);
      }
      exchange_ = measure > 0 ? weight / measure : 0;
    }
    const double highest = std::max(sampler_.settings().max_stretch - 1, kLeastToll);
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

  void try_forks() {
    std::vector<std::pair<double, int32_t>> forks;
    std::vector<double> sums(width_);
    for (const int32_t arc : open_) {
      const Corridor::Link& link = corridor_.arcs[arc];
      const double weight = trees_.weight_via(link);
      if (weight > room() || !trees_.is_fork(corridor_, arc)) continue;
      for (size_t at = 0; at < width_; ++at)
        sums[at] = before_[link.tail * width_ + at] + after_[link.head * width_ + at];
      add_arc(arc, sums.data());
      const double size = sums.back() * (1 + kRoundingMargin);
      bool is_far = true;
      for (size_t rival = 0; rival < rivals_.count() && is_far; ++rival)
        is_far = sums[rival] <= rivals_.allowance(rival, size);
      if (is_far) forks.emplace_back(weight, arc);
    }
    std::sort(forks.begin(), forks.end());
    forks.resize(std::min(forks.size(), kWalksPerStep));
    for (const auto& [weight, arc] : forks) {
      if (weight <= room()) try_walk(trees_.via(corridor_, arc));
    }
  }

  void try_walk(Indices walk) {
    if (!detours_.straighten(walk)) return;
    Route trial = route_;
    trial.ways[leg_] = corridor_.edges_of(walk);
    std::optional<Candidate> whole = sampler_.join(trial, ceiling_);
    if (!whole || !rivals_.allow(whole->state)) return;
    ceiling_ = whole->cost * (1 - kRoundingMargin);
    best_ = std::move(whole);
    route_ = std::move(trial);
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
  std::optional<Candidate> best_;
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

bool Rivals::allow(const Indices& state) const {
  const std::vector<double> sums = overlaps(state);
  for (size_t rival = 0; rival < count(); ++rival) {
    const double either = sums.back() + sizes_[rival] - sums[rival];
    const double apart = either - sums[rival];
    if (apart <= 1e-12 * either || apart / either < least_) return false;
  }
  return true;
}

std::optional<Candidate> toll_search(const RouteSampler& sampler, const Rivals& rivals,
                                     Route& route, size_t leg, double ceiling, int steps,
                                     Control& control) {
  return TollSearch(sampler, rivals, route, leg, ceiling, control).run(steps);
}

}  // namespace divsol
