#include "divsol/problems/route/detours.hpp"

#include <algorithm>

namespace divsol {
namespace {

constexpr int kMaxRepairs = 50;

}  // namespace

Detours::Detours(const Corridor& corridor, double stretch, Control& control)
    : corridor_(corridor),
      stretch_(stretch),
      control_(control),
      frontier_(corridor.size(), kInfinity),
      position_(corridor.size()) {}

size_t Detours::number_nodes(const Indices& walk) {
  position_[corridor_.source] = 0;
  for (size_t at = 1; at <= walk.size(); ++at) {
    const int32_t node = node_at(walk, at);
    const auto earlier = static_cast<size_t>(position_[node]);
    if (earlier < at && node_at(walk, earlier) == node) return at - 1;
    position_[node] = static_cast<int32_t>(at);
  }
  return walk.size();
}

void Detours::erase_loops(Indices& walk) {
  position_[corridor_.source] = 0;
  size_t kept = 0;
  for (size_t at = 0; at < walk.size(); ++at) {
    const int32_t node = corridor_.arcs[walk[at]].head;
    const auto earlier = static_cast<size_t>(position_[node]);
    if (earlier <= kept && node_at(walk, earlier) == node) {
      kept = earlier;
    } else {
      walk[kept++] = walk[at];
      position_[node] = static_cast<int32_t>(kept);
    }
  }
  walk.resize(kept);
}

// Section i..j is a detour if along[i] + stretch * distance(i, j) < along[j]. One search from all
// nodes at once, each starting at its own mileage, finds every such j and the way to cut it.
// Distances from the source and to the target bound how early a node can still reach a later one,
// which rules out most of them from the start.
bool Detours::search(const Indices& walk, size_t count) {
  if (stretch_ == kInfinity) return false;
  along_.resize(count + 1);
  along_[0] = 0;
  for (size_t at = 0; at < count; ++at)
    along_[at + 1] = along_[at] + corridor_.arcs[walk[at]].weight;
  tolerance_ = 1e-12 * along_[count];
  by_target_.resize(count + 2);
  by_source_.resize(count + 2);
  by_target_[count + 1] = by_source_[count + 1] = -kInfinity;
  frontier_.clear();
  bool is_suspect = false;
  for (size_t at = count + 1; at-- > 0;) {
    const int32_t node = node_at(walk, at);
    const double by_target = along_[at] + stretch_ * corridor_.to_target[node];
    const double by_source = along_[at] - stretch_ * corridor_.from_source[node];
    if (by_target < by_target_[at + 1] && by_source < by_source_[at + 1]) {
      frontier_.offer(node, along_[at], -1);
      is_suspect = true;
    }
    by_target_[at] = std::max(by_target_[at + 1], by_target);
    by_source_[at] = std::max(by_source_[at + 1], by_source);
  }
  size_t ahead = 0;
  size_t settled = 0;
  for (int32_t node = frontier_.settle(); node >= 0; node = frontier_.settle()) {
    if (++settled % 4096 == 0) control_.poll();
    const double mileage = frontier_.key(node);
    while (ahead <= count && along_[ahead] <= mileage) ++ahead;
    for (const Corridor::Step& step : corridor_.leaving[node]) {
      const double reached = mileage + stretch_ * corridor_.arcs[step.arc].weight;
      if (reached + stretch_ * corridor_.to_target[step.node] < by_target_[ahead] &&
          reached - stretch_ * corridor_.from_source[step.node] < by_source_[ahead]) {
        frontier_.offer(step.node, reached, step.arc);
      }
    }
  }
  return is_suspect;
}

size_t Detours::sound_prefix(const Indices& walk) {
  const size_t count = number_nodes(walk);
  if (!search(walk, count)) return count;
  for (size_t at = 1; at <= count; ++at) {
    if (ends_detour(walk, at)) return at - 1;
  }
  return count;
}

bool Detours::straighten(Indices& walk) {
  for (int repair = 0; repair < kMaxRepairs; ++repair) {
    erase_loops(walk);
    if (!search(walk, walk.size())) return true;
    size_t at = walk.size();
    while (at > 0 && !ends_detour(walk, at)) --at;
    if (at == 0) return true;
    Indices backwards(walk.rbegin(), walk.rend() - static_cast<ptrdiff_t>(at));
    while (at > 0) {
      if (!ends_detour(walk, at)) {
        backwards.push_back(walk[--at]);
        continue;
      }
      int32_t node = node_at(walk, at);
      for (; frontier_.parent(node) >= 0; node = corridor_.arcs[backwards.back()].tail)
        backwards.push_back(frontier_.parent(node));
      at = position_[node];
    }
    walk.assign(backwards.rbegin(), backwards.rend());
  }
  return false;
}

}  // namespace divsol
