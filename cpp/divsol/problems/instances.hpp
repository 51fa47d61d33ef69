// The paper's random instances, shared by the Python package and the benchmarks.
#pragma once

#include "divsol/problems/packing/packing_sampler.hpp"
#include "divsol/problems/route/network.hpp"

namespace divsol {

struct PathInstance {
  EdgeList edges;
  std::vector<double> places;  // x and y of each node
  int32_t source = 0;
  int32_t target = 0;
};

PathInstance random_grid(int side, uint64_t seed);
PathInstance random_unit_disk(int nodes, uint64_t seed, Control& control);

// The x and y of distinct points in the unit square, to six decimals.
std::vector<double> random_points(int count, uint64_t seed);

// Item x + side * y is the cell (x, y).
PackingProblem random_rectangles(int side, int count, uint64_t seed);

}  // namespace divsol
