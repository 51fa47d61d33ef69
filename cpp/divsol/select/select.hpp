#pragma once

#include <optional>

#include "divsol/cluster/cluster.hpp"

namespace divsol {

enum class Criterion : uint8_t { kMin, kAvg, kSolowPolasky };

struct SelectSettings {
  Criterion criterion = Criterion::kSolowPolasky;
  double beta = 10;
  std::optional<size_t> count;  // one solution a cluster if absent
  Indices keep;                 // never eliminated
  uint64_t seed = 0;
};

// The distinct solutions, each in one place.
struct Setup {
  Clusters groups;  // the non-empty clusters, then each kept outlier on its own
  Indices outliers;
};

// For each solution, the one that stands for its copies: the first in `keep`, or else the first.
Indices find_originals(Distances distances, const Indices& keep, Control& control);

// The paper's setup: drops duplicates and gives each shared solution to a smallest cluster.
Setup set_up(Distances distances, const Clusters& clusters, const Indices& keep, Control& control);

// Greedy elimination. Returns the survivors in ascending order.
Indices select(Distances distances, const Setup& setup, const SelectSettings& settings,
               Control& control);

}  // namespace divsol
