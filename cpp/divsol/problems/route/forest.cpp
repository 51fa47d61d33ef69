#include "divsol/problems/route/forest.hpp"

#include <algorithm>

namespace divsol {
namespace {

constexpr double kPenalty = 4;  // over all rounds, in units of the gap
constexpr double kNoise = 1;
constexpr double kExcessScale = 0.2;
constexpr double kCrossedShare = 0.3;
constexpr double kLeastGap = 0.01;  // ties need some noise to tell them apart
constexpr double kMostGap = 1;

// A walk is the more natural, the longer its plateau: the stretch that lies in both trees.
void list_forks(const Corridor& corridor, double scale, Forest::Round& round) {
  const auto& [forward, backward] = round.trees;
  std::vector<double> plateau(corridor.size());
  for (const int32_t node : forward.order) {
    const int32_t arc = forward.arc[node];
    if (arc < 0 || backward.arc[corridor.arcs[arc].tail] != arc) continue;
    plateau[node] = plateau[corridor.arcs[arc].tail] + corridor.arcs[arc].weight;
  }
  double total = 0;
  for (int32_t arc = 0; arc < static_cast<int32_t>(corridor.arcs.size()); ++arc) {
    const Corridor::Link& link = corridor.arcs[arc];
    const double weight = round.trees.weight_via(link);
    if (weight > corridor.limit || !round.trees.is_fork(corridor, arc)) continue;
    const double length =
        link.weight / 4 + (backward.arc[link.tail] == arc ? plateau[link.tail] : 0);
    const double excess = (forward.price[link.tail] + link.weight + backward.price[link.head] -
                           backward.price[corridor.source]) /
                          (kExcessScale * scale);
    total += (length / scale + 1e-6) / (1 + std::min(excess * excess, 1e6));
    round.forks.push_back(arc);
    round.chances.push_back(total);
  }
}

}  // namespace

int32_t Forest::Round::pick(Rng& rng) const {
  const double point = rng.uniform() * chances.back();
  return forks[std::upper_bound(chances.begin(), chances.end() - 1, point) - chances.begin()];
}

const std::vector<Forest::Round>& Forest::rounds(Control& control) const {
  const std::lock_guard<std::mutex> held(growing_);
  if (rounds_.empty()) rounds_ = grow(control);
  return rounds_;
}

std::vector<Forest::Round> Forest::grow(Control& control) const {
  const double unit = corridor_.shortest() > 0 ? corridor_.shortest() : 1;
  const double gap =
      std::clamp((corridor_.limit - corridor_.shortest()) / unit, kLeastGap, kMostGap);
  const double step = 1 + kPenalty * gap / static_cast<double>(settings_.rounds);
  // A shortest path under factors from 1 to the stretch has no detour.
  const double highest = std::max(settings_.max_stretch, 1 + kLeastGap);
  std::vector<double> factors(corridor_.arcs.size(), 1);
  std::vector<double> prices(factors.size());
  Frontier<double> frontier(corridor_.size(), kInfinity);
  Rng rng(settings_.seed, ~uint64_t{0});
  const double kept_seconds = std::max(control.remaining() / 2, 0.0);  // for drawing
  std::vector<Round> rounds;
  for (size_t number = 0; number < settings_.rounds; ++number) {
    if (number > 0 && control.remaining() < kept_seconds) break;
    const double noise = number == 0 ? 0 : kNoise * gap * rng.uniform();
    for (size_t arc = 0; arc < prices.size(); ++arc) {
      const double factor = std::min(factors[arc] * (1 + noise * rng.uniform()), highest);
      prices[arc] = corridor_.arcs[arc].weight * factor + 1e-12 * unit * rng.uniform();
    }
    Round round;
    round.trees.grow(corridor_, prices, frontier, control);
    list_forks(corridor_, gap * unit, round);
    Indices best;
    round.trees.lead_on(corridor_, corridor_.source, best);
    for (const int32_t arc : best) factors[arc] *= step;
    for (PricedTree* tree : {&round.trees.forward, &round.trees.backward})
      *tree = {std::move(tree->arc), {}, {}, {}};
    if (!round.forks.empty()) rounds.push_back(std::move(round));
  }
  return rounds;
}

ForestMoves::ForestMoves(const Forest& forest, Control& control)
    : forest_(forest),
      corridor_(forest.corridor()),
      control_(control),
      detours_(corridor_, forest.max_stretch(), control),
      frontier_(corridor_.size(), kInfinity) {}

std::optional<Indices> ForestMoves::draw(int /*attempt*/, Rng& rng) {
  if (corridor_.source == corridor_.target) return Indices{};
  if (rounds_ == nullptr) rounds_ = &forest_.rounds(control_);
  if (rounds_->empty()) return std::nullopt;
  const Forest::Round& round = rng.pick(*rounds_);
  Indices path = round.trees.via(corridor_, round.pick(rng));
  while (rng.uniform() < kCrossedShare) cross(path, rng.pick(*rounds_).trees, rng);
  return finish(std::move(path));
}

void ForestMoves::cross(Indices& path, const TreePair& trees, Rng& rng) const {
  const int at = rng.below(path.size());
  const Corridor::Link& arc = corridor_.arcs[path[at]];
  if (rng.coin()) {
    if (trees.backward.arc[arc.head] < 0) return;
    path.resize(at + 1);
    trees.lead_on(corridor_, arc.head, path);
  } else if (trees.forward.arc[arc.tail] >= 0) {
    const Indices rest(path.begin() + at, path.end());
    trees.lead_to(corridor_, arc.tail, path);
    path.insert(path.end(), rest.begin(), rest.end());
  }
}

std::optional<Indices> ForestMoves::reroute(const Indices& way, const Change& change, Rng& rng) {
  std::optional<Indices> path = corridor_.path_of(way);
  if (!path) return std::nullopt;
  const int32_t to = corridor_.arcs[(*path)[change.last - 1]].head;
  frontier_.clear();
  frontier_.offer(corridor_.arcs[(*path)[change.first]].tail, 0, -1);
  size_t settled = 0;
  // Prices are never below weights, so the distances to the target can guide the search.
  for (int32_t node = frontier_.settle(); node != to; node = frontier_.settle()) {
    if (settled++ % 4096 == 0) control_.poll();
    const double key = frontier_.key(node);
    for (const Corridor::Step& step : corridor_.leaving[node]) {
      if (frontier_.key(step.node) <= key) continue;
      const Corridor::Link& arc = corridor_.arcs[step.arc];
      const double price =
          arc.weight * (1 + change.noise * rng.uniform()) * (1 + change.surcharge(arc.edge));
      const double gain = corridor_.to_target[node] - corridor_.to_target[step.node];
      frontier_.offer(step.node, key + std::max(price - gain, 0.0), step.arc);
    }
  }
  Indices section;
  for (int32_t arc = frontier_.parent(to); arc >= 0;
       arc = frontier_.parent(corridor_.arcs[arc].tail))
    section.push_back(arc);
  path->erase(path->begin() + change.first, path->begin() + change.last);
  path->insert(path->begin() + change.first, section.rbegin(), section.rend());
  return finish(std::move(*path));
}

std::optional<Indices> ForestMoves::finish(Indices path) {
  if (!detours_.straighten(path)) return std::nullopt;
  for (int32_t& arc : path) arc = corridor_.arcs[arc].edge;
  return path;
}

}  // namespace divsol
