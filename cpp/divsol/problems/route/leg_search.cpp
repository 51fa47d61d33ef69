#include "divsol/problems/route/leg_search.hpp"

#include <algorithm>
#include <array>

#include "divsol/simd.hpp"

namespace divsol {
namespace {

constexpr int kMaxRepairs = 50;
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
      settings_(settings),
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

Indices LegSearch::perturbed_path(int32_t from, int32_t to, double sigma,
                                  const Surcharge& surcharge, Rng& rng) {
  Factors factors = normal_table();
  kernels().decay(factors.data(), factors.size(), sigma);
  frontier_.clear();
  frontier_.offer(from, 0, -1);
  size_t settled = 0;
  for (int32_t node = frontier_.settle(); node >= 0 && node != to; node = frontier_.settle()) {
    if (settled++ % 4096 == 0) control_.poll();
    const double distance = frontier_.key(node);
    for (const Arc& arc : region_.leaving[node]) {
      if (frontier_.key(arc.node) <= distance) continue;
      double length = static_cast<double>(arc.length) * factors[rng.next() % factors.size()];
      if (surcharge) length *= 1 + surcharge(arc.edge);
      frontier_.offer(arc.node, distance + length, node);
    }
  }
  return frontier_.way_to(to);
}

std::optional<Indices> LegSearch::settle(Indices walk, Rng& rng) {
  for (int repair = 0; repair < kMaxRepairs; ++repair) {
    search_.descend(walk, rng);
    if (!settings_.monotone && settings_.max_stretch < kInfinity && cut_detours(walk)) continue;
    return region_.edges_of(walk);
  }
  return std::nullopt;
}

// Section i..j is a detour if along[i] + stretch * distance(i, j) < along[j]. One search from all
// stops at once, each starting at its own mileage, finds every such j and the way to cut it.
bool LegSearch::cut_detours(Indices& path) {
  const double stretch = settings_.max_stretch;
  std::vector<double> along(path.size());
  for (size_t at = 1; at < path.size(); ++at)
    along[at] = along[at - 1] + region_.arc(path[at - 1], path[at])->weight;
  // Distances from the source and to the target bound how early a node can still reach a stop.
  std::vector<double> by_target(path.size() + 1, -kInfinity);
  std::vector<double> by_source = by_target;
  frontier_.clear();
  for (size_t at = path.size(); at-- > 0;) {
    by_target[at] = std::max(by_target[at + 1], along[at] + stretch * region_.to_target[path[at]]);
    by_source[at] =
        std::max(by_source[at + 1], along[at] - stretch * region_.from_source[path[at]]);
    frontier_.offer(path[at], along[at], -1);
  }
  size_t ahead = 0;
  size_t settled = 0;
  for (int32_t node = frontier_.settle(); node >= 0; node = frontier_.settle()) {
    if (++settled % 4096 == 0) control_.poll();
    const double mileage = frontier_.key(node);
    while (ahead < path.size() && along[ahead] <= mileage) ++ahead;
    for (const Arc& arc : region_.leaving[node]) {
      const double reached = mileage + stretch * arc.weight;
      if (reached + stretch * region_.to_target[arc.node] < by_target[ahead] &&
          reached - stretch * region_.from_source[arc.node] < by_source[ahead]) {
        frontier_.offer(arc.node, reached, node);
      }
    }
  }

  Indices backwards;
  bool is_cut = false;
  for (size_t at = path.size(); at-- > 0;) {
    if (frontier_.key(path[at]) < along[at] - 1e-12 * along.back()) {
      const Indices way = frontier_.way_to(path[at]);
      backwards.insert(backwards.end(), way.rbegin(), way.rend() - 1);
      at = std::find(path.begin(), path.end(), way[0]) - path.begin();
      is_cut = true;
    }
    backwards.push_back(path[at]);
  }
  path.assign(backwards.rbegin(), backwards.rend());
  return is_cut;
}

}  // namespace divsol
