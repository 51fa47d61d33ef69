#include <algorithm>

#include "divsol/select/select.hpp"
#include "divsol/simd.hpp"

namespace divsol {

Indices find_originals(Distances distances, const Indices& keep, Control& control) {
  Indices original(distances.size, -1);
  std::vector<uint64_t> copies(blocks_for(distances.size, 64));
  const auto claim = [&](int32_t solution) {
    if (original[solution] >= 0) return;
    control.poll();
    original[solution] = solution;
    kernels().mark_at_most(distances[solution], distances.size, 0, copies.data());
    for (const int32_t copy : list_bits(copies.data(), copies.size())) {
      if (original[copy] < 0) original[copy] = solution;
    }
  };
  for (const int32_t solution : keep) claim(solution);
  for (const int32_t solution : identity(distances.size)) claim(solution);
  return original;
}

Setup set_up(Distances distances, const Clusters& clusters, const Indices& keep, Control& control) {
  const Indices original = find_originals(distances, keep, control);
  std::vector<Indices> homes(distances.size);
  std::vector<size_t> sizes(clusters.size());
  for (const int32_t cluster : identity(clusters.size())) {
    for (const int32_t member : clusters[cluster]) {
      Indices& own = homes[original[member]];
      if (!own.empty() && own.back() == cluster) continue;
      own.push_back(cluster);
      ++sizes[cluster];
    }
  }

  Setup setup{Clusters(clusters.size()), {}};
  for (const int32_t solution : identity(distances.size)) {
    if (original[solution] != solution) continue;
    const Indices& own = homes[solution];
    if (!own.empty()) {
      const int32_t smallest = *std::min_element(
          own.begin(), own.end(), [&](int32_t a, int32_t b) { return sizes[a] < sizes[b]; });
      for (const int32_t cluster : own) sizes[cluster] -= cluster != smallest ? 1 : 0;
      setup.groups[smallest].push_back(solution);
    } else if (std::find(keep.begin(), keep.end(), solution) != keep.end()) {
      setup.groups.push_back({solution});
    } else {
      setup.outliers.push_back(solution);
    }
  }
  setup.groups.erase(std::remove(setup.groups.begin(), setup.groups.end(), Indices{}),
                     setup.groups.end());
  return setup;
}

}  // namespace divsol
