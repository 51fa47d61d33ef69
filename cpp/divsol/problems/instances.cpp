#include "divsol/problems/instances.hpp"

#include <array>
#include <cmath>
#include <set>

#include "divsol/errors.hpp"

namespace divsol {
namespace {

constexpr int kLongestSide = 5;
constexpr int kMaxSide = 3000;
constexpr uint64_t kStream = uint64_t{1} << 62;  // apart from the streams of samples

void add_edge(EdgeList& edges, int tail, int head, double weight) {
  edges.tails.push_back(tail);
  edges.heads.push_back(head);
  edges.weights.push_back(weight);
}

bool is_connected(const EdgeList& edges, Control& control) {
  const Tree tree = Network(edges, {}, {}, control).search_forward({0, 0, {}}, kInfinity, control);
  return std::count(tree.distance.begin(), tree.distance.end(), kInfinity) == 0;
}

}  // namespace

PathInstance random_grid(int side, uint64_t seed) {
  require(side >= 1 && side <= kMaxSide, "side must be from 1 to 3,000");
  Rng rng(seed, kStream);
  PathInstance grid{{static_cast<size_t>(side) * side, {}, {}, {}, false}, {}, 0, side * side - 1};
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      const int node = x + side * y;
      grid.places.insert(grid.places.end(), {static_cast<double>(x), static_cast<double>(y)});
      if (x + 1 < side) add_edge(grid.edges, node, node + 1, 100'000 + rng.below(900'001));
      if (y + 1 < side) add_edge(grid.edges, node, node + side, 100'000 + rng.below(900'001));
    }
  }
  return grid;
}

PathInstance random_unit_disk(int nodes, uint64_t seed, Control& control) {
  require(nodes >= 1 && nodes <= 20'000, "n must be from 1 to 20,000");
  Rng rng(seed, kStream);
  const double radius = 2 / std::sqrt(nodes);
  PathInstance disk;
  const auto x = [&](size_t node) { return disk.places[2 * node]; };
  const auto y = [&](size_t node) { return disk.places[2 * node + 1]; };
  do {
    disk = {
        {static_cast<size_t>(nodes), {}, {}, {}, false}, random_points(nodes, rng.next()), 0, 0};
    for (int a = 0; a < nodes; ++a) {
      control.poll();
      if (x(a) + y(a) < x(disk.source) + y(disk.source)) disk.source = a;
      if (x(a) + y(a) > x(disk.target) + y(disk.target)) disk.target = a;
      for (int b = a + 1; b < nodes; ++b) {
        const double length =
            std::sqrt((x(a) - x(b)) * (x(a) - x(b)) + (y(a) - y(b)) * (y(a) - y(b)));
        if (length <= radius) add_edge(disk.edges, a, b, std::round(length * 1e6) / 1e6);
      }
    }
  } while (!is_connected(disk.edges, control));
  return disk;
}

std::vector<double> random_points(int count, uint64_t seed) {
  require(count >= 1 && count <= 200'000, "n must be from 1 to 200,000");
  Rng rng(seed, kStream);
  KeyIndex taken;
  while (taken.keys().size() < static_cast<size_t>(count)) {
    const int x = rng.below(1'000'001);
    taken.insert(pair_key(x, rng.below(1'000'001)));
  }
  std::vector<double> points;
  for (const int64_t key : taken.keys()) {
    points.insert(points.end(),
                  {static_cast<double>(key >> 32) / 1e6, static_cast<int32_t>(key) / 1e6});
  }
  return points;
}

PackingProblem random_rectangles(int side, int count, uint64_t seed) {
  require(side >= 1 && side <= kMaxSide, "side must be from 1 to 3,000");
  const int longest = std::min(side, kLongestSide);
  const int64_t spans = longest * side - longest * (longest - 1) / 2;
  require(
      count >= 1 && count <= std::min<int64_t>(spans * spans, 100'000),
      "n must be from 1 to 100,000, and at most the number of different rectangles on the grid");
  Rng rng(seed, kStream);
  PackingProblem problem;
  problem.universe = static_cast<size_t>(side) * side;
  using Box = std::array<int, 4>;  // left, bottom, right, top
  std::set<Box> taken;
  while (taken.size() < static_cast<size_t>(count)) {
    const int x = rng.below(side);
    const int y = rng.below(side);
    int dx = rng.below(longest);
    int dy = rng.below(longest);
    // The rectangle turns about its corner, in any of the four ways that stay on the grid.
    std::vector<Box> turns;
    for (int turn = 0; turn < 4; ++turn, dy = std::exchange(dx, -dy)) {
      const Box box{std::min(x, x + dx), std::min(y, y + dy), std::max(x, x + dx),
                    std::max(y, y + dy)};
      if (std::min(box[0], box[1]) >= 0 && std::max(box[2], box[3]) < side) turns.push_back(box);
    }
    if (turns.empty()) continue;
    const Box box = rng.pick(turns);
    if (!taken.insert(box).second) continue;
    Indices cells;
    for (int row = box[1]; row <= box[3]; ++row) {
      for (int column = box[0]; column <= box[2]; ++column) cells.push_back(column + side * row);
    }
    problem.sets.push_back(cells);
    problem.weights.push_back(std::round(rng.uniform(1, 5) * static_cast<double>(cells.size())));
  }
  return problem;
}

}  // namespace divsol
