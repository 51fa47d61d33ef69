#include "divsol/problems/route/leg_search.hpp"

#include <algorithm>
#include <array>

#include "divsol/simd.hpp"

namespace divsol {
namespace {

using Factors = std::array<double, 256>;

// A fixed, symmetric sample of the standard normal, each value a sum of twelve uniforms.
const Factors& normal_table() {
  static const Factors table = [] {
    Factors values{};
    Rng rng(0);
    for (size_t at = 0; at < values.size(); at += 2) {
      for (int term = 0; term < 12; ++term) values[at] += rng.uniform() - 0.5;
      values[at + 1] = -values[at];
    }
    return values;
  }();
  return table;
}

}  // namespace

LegSearch::LegSearch(const Region& region, const RouteSettings& settings, Control& control)
    : region_(region),
      control_(control),
      search_(region, settings.lambda, control),
      frontier_(region.size(), kInfinity) {}

Indices LegSearch::monotone_walk(Rng& rng) const {
  Indices walk{region_.source};
  while (walk.back() != region_.target) {
    const auto closer = region_.closer[walk.back()];
    walk.push_back(closer[rng.below(closer.size())]);
  }
  return walk;
}

Indices LegSearch::perturbed_path(int32_t from, int32_t to, const Change& change, Rng& rng) {
  Factors factors = normal_table();
  kernels().decay(factors.data(), factors.size(), change.noise);
  frontier_.clear();
  frontier_.offer(from, 0, -1);
  size_t settled = 0;
  for (int32_t node = frontier_.settle(); node >= 0 && node != to; node = frontier_.settle()) {
    if (settled++ % 4096 == 0) control_.poll();
    const double distance = frontier_.key(node);
    for (const Arc& arc : region_.leaving[node]) {
      if (frontier_.key(arc.node) <= distance) continue;
      double length = static_cast<double>(arc.length) * factors[rng.next() % factors.size()];
      length *= 1 + change.surcharge(arc.edge);
      frontier_.offer(arc.node, distance + length, node);
    }
  }
  return frontier_.way_to(to);
}

Indices LegSearch::settle(Indices walk, Rng& rng) {
  search_.descend(walk, rng);
  return region_.edges_of(walk);
}

std::optional<Indices> LegSearch::draw(int attempt, Rng& rng) {
  if (attempt == 0) rng.next();  // keeps each seed's samples as they were published
  return settle(monotone_walk(rng), rng);
}

std::optional<Indices> LegSearch::reroute(const Indices& way, const Change& change, Rng& rng) {
  Indices walk{region_.source};
  for (const int32_t edge : way) {
    const Span<Arc> arcs = region_.leaving[walk.back()];
    const Arc* arc =
        std::find_if(arcs.begin(), arcs.end(), [&](const Arc& own) { return own.edge == edge; });
    if (arc == arcs.end()) return std::nullopt;
    walk.push_back(arc->node);
  }
  const Indices section = perturbed_path(walk[change.first], walk[change.last], change, rng);
  walk.erase(walk.begin() + change.first, walk.begin() + change.last + 1);
  walk.insert(walk.begin() + change.first, section.begin(), section.end());
  return settle(std::move(walk), rng);
}

}  // namespace divsol
