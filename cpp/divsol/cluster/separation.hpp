// How well clusters are separated, and the threshold that separates them best.
#pragma once

#include "divsol/cluster/cluster.hpp"

namespace divsol {

// Each sample's mean distance to its own cluster and to the nearest other one. A sample in several
// clusters counts in the first.
struct Silhouettes {
  std::vector<double> own;  // infinite for a sample that is alone or in no cluster
  std::vector<double> other;

  // (other - own) / max(other, own), or 0 where one is missing. `own` counts as at least `floor`.
  std::vector<double> values(double floor) const;
  double mean(Distances distances, double floor) const;
};

Silhouettes silhouettes(Distances distances, const Clusters& clusters, Control& control);

// Clusters at settings.delta, unless another is clearly better. That one is then written there.
Clusters cluster_at_best_delta(Distances distances, ClusterSettings& settings, Control& control);

}  // namespace divsol
