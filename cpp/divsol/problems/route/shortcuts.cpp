#include "divsol/problems/route/shortcuts.hpp"

#include <algorithm>
#include <tuple>

namespace divsol {
namespace {

constexpr size_t kMaxCachedEntries = 2'000'000;

}  // namespace

Shortcuts::Shortcuts(const Region& region, double lambda, Control& control)
    : region_(region),
      lambda_(lambda),
      control_(control),
      frontier_(region.size(), kUnreachable),
      balls_(2 * region.size()),
      marks_(region.size(), kUnreachable) {}

void Shortcuts::trim() {
  if (ways_.size() + 4 * pairs_.size() < kMaxCachedEntries) return;
  pair_index_ = {};
  pairs_.clear();
  ways_.clear();
}

Shortcuts::Range Shortcuts::shorter_than(int32_t a, int32_t b, Length limit) {
  const size_t number = pair_index_.insert(pair_key(a, b));
  if (number == pairs_.size()) pairs_.emplace_back();
  Pair& pair = pairs_[number];
  if (pair.limit < limit) pair = {limit, find_ways(a, b, limit)};
  const Way* ways = ways_.data() + pair.range.start;
  uint32_t count = 0;
  while (count < pair.range.count && ways[count].total < limit) ++count;
  return {pair.range.start, count};
}

const Shortcuts::Ball& Shortcuts::ball(int32_t centre, bool forward, Length radius) {
  Ball& ball = balls_[2 * static_cast<size_t>(centre) + (forward ? 1 : 0)];
  if (ball.radius >= radius) return ball;
  control_.poll();
  ball.radius = radius + radius / 4;  // room to grow, so that a ball is not rebuilt often
  ball_entries_ -= ball.nodes.size();
  ball.nodes.clear();
  const Ragged<Arc>& arcs = forward ? region_.leaving : region_.entering;
  for (const Arc& arc : arcs[centre]) marks_[arc.node] = arc.length;
  frontier_.clear();
  frontier_.offer(centre, 0, -1);
  for (int32_t node = frontier_.settle(); node >= 0; node = frontier_.settle()) {
    const Length distance = frontier_.key(node);
    const auto scaled =
        static_cast<Length>(std::min(lambda_ * static_cast<double>(distance), 0x1p59));
    if (node != centre)
      ball.nodes.push_back({distance, marks_[node] != kUnreachable ? marks_[node] : scaled, node});
    for (const Arc& arc : arcs[node]) {
      if (distance + arc.length <= ball.radius)
        frontier_.offer(arc.node, distance + arc.length, node);
    }
  }
  for (const Arc& arc : arcs[centre]) marks_[arc.node] = kUnreachable;
  ball_entries_ += ball.nodes.size();
  return ball;
}

Shortcuts::Range Shortcuts::find_ways(int32_t a, int32_t b, Length limit) {
  if (ball_entries_ > kMaxCachedEntries) {
    balls_ = std::vector<Ball>(balls_.size());
    ball_entries_ = 0;
  }
  const std::vector<Reach>& after_a = ball(a, true, limit).nodes;
  const std::vector<Reach>& before_b = ball(b, false, limit).nodes;
  const size_t start = ways_.size();
  size_t marked = 0;
  for (; marked < before_b.size() && before_b[marked].distance < limit; ++marked) {
    marks_[before_b[marked].node] = before_b[marked].relaxed;
  }
  marks_[b] = 0;
  for (const Reach& reach : after_a) {
    if (reach.distance >= limit) break;
    const Length total = reach.relaxed + marks_[reach.node];
    if (total < limit) ways_.push_back({total, reach.relaxed, reach.node == b ? -1 : reach.node});
  }
  marks_[b] = kUnreachable;
  for (size_t at = 0; at < marked; ++at) marks_[before_b[at].node] = kUnreachable;
  std::sort(ways_.begin() + static_cast<ptrdiff_t>(start), ways_.end(),
            [](const Way& x, const Way& y) {
              return std::tie(x.total, x.via) < std::tie(y.total, y.via);
            });
  return {static_cast<uint32_t>(start), static_cast<uint32_t>(ways_.size() - start)};
}

Indices Shortcuts::shortest_path(int32_t a, int32_t b) {
  frontier_.clear();
  frontier_.offer(a, 0, -1);
  for (int32_t node = frontier_.settle(); node >= 0 && node != b; node = frontier_.settle()) {
    for (const Arc& arc : region_.leaving[node])
      frontier_.offer(arc.node, frontier_.key(node) + arc.length, node);
  }
  return frontier_.way_to(b);
}

}  // namespace divsol
