#pragma once

#include <cstddef>
#include <cstdint>

namespace divsol {

struct RouteSettings {
  bool monotone = false;  // the paper's sampler, with no limit on stretch
  double max_stretch = 2;
  double lambda = 1.1;
  size_t rounds = 12;  // the pairs of trees that the other sampler grows
  uint64_t seed = 0;   // for their noise
};

}  // namespace divsol
