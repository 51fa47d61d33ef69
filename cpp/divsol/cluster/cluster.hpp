// Every step gives, for rows with copies, what it would give for a matrix that repeats those rows.
#pragma once

#include <algorithm>

#include "divsol/bits.hpp"
#include "divsol/control.hpp"

namespace divsol {

using Clusters = std::vector<Indices>;

inline constexpr size_t kMaxClusters = 10'000;
inline constexpr double kCopiesOnly = 1e-12;  // a delta at or below this joins only copies

struct ClusterSettings {
  double delta = 0.1;
  double similarity = 0.15;
  size_t min_size = 5;
  size_t max_rounds = 99;
};

// The samples that a matrix stands for, numbered copy by copy.
class SampleRows {
 public:
  explicit SampleRows(Distances distances) : count_(distances.copies ? 0 : distances.size) {
    for (size_t row = 0; distances.copies != nullptr && row < distances.size; ++row)
      ends_.push_back(count_ += distances.copies_of(row));
  }

  size_t size() const { return count_; }
  size_t operator[](size_t sample) const {
    if (ends_.empty()) return sample;
    return std::upper_bound(ends_.begin(), ends_.end(), sample) - ends_.begin();
  }

 private:
  size_t count_;
  std::vector<size_t> ends_;
};

// The ceil(delta * count)-th smallest of the non-zero distances over pairs, or 0 if there is none.
double threshold(Distances distances, double delta, Control& control);

// The delta whose threshold joins just the pairs that are at most `limit` apart.
double delta_for(Distances distances, double limit, Control& control);

// Joins the pairs at most `limit` apart. Every vertex is its own neighbour.
BitMatrix threshold_graph(Distances distances, double limit, Control& control);

// Data polishing: each round joins the vertices whose closed neighbourhoods are similar.
BitMatrix polish(BitMatrix graph, double similarity, size_t max_rounds, Control& control,
                 const int32_t* copies = nullptr);

// The maximal cliques with at least min_size vertices, biggest first.
Clusters maximal_cliques(const BitMatrix& graph, size_t min_size, Control& control,
                         const int32_t* copies = nullptr);

inline Clusters cluster_within(Distances distances, double limit, const ClusterSettings& settings,
                               Control& control) {
  const BitMatrix polished = polish(threshold_graph(distances, limit, control), settings.similarity,
                                    settings.max_rounds, control, distances.copies);
  return maximal_cliques(polished, settings.min_size, control, distances.copies);
}

inline Clusters cluster(Distances distances, const ClusterSettings& settings, Control& control) {
  return cluster_within(distances, threshold(distances, settings.delta, control), settings,
                        control);
}

}  // namespace divsol
