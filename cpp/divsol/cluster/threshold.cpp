#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>
#include <optional>

#include "divsol/cluster/cluster.hpp"
#include "divsol/random.hpp"
#include "divsol/simd.hpp"

namespace divsol {
namespace {

constexpr size_t kRowsPerTask = 128;
constexpr size_t kProbes = 2048;
constexpr double kLeastPositive = std::numeric_limits<double>::min();

// The distances of all pairs, split at a bracket [low, high].
struct Census {
  size_t positive = 0;
  size_t below = 0;  // positive ones only
  std::vector<double> inside;
  std::map<double, size_t> tallied;  // in place of `inside`, where rows have copies

  // The distance with this rank among those in the bracket, if it holds that many.
  std::optional<double> ranked(size_t rank) {
    for (const auto& [distance, pairs] : tallied) {
      if (rank <= pairs) return distance;
      rank -= pairs;
    }
    if (rank > inside.size()) return std::nullopt;
    const auto nth = inside.begin() + static_cast<ptrdiff_t>(rank - 1);
    std::nth_element(inside.begin(), nth, inside.end());
    return *nth;
  }
};

Census take_census_of_copies(Distances distances, double low, double high, Control& control) {
  Census census;
  for (size_t row = 0; row < distances.size; ++row) {
    control.poll();
    for (size_t column = 0; column < row; ++column) {
      const double distance = distances[row][column];
      const size_t pairs =
          distance > 0 ? distances.copies_of(row) * distances.copies_of(column) : 0;
      census.positive += pairs;
      census.below += distance < low ? pairs : 0;
      if (distance >= low && distance <= high) census.tallied[distance] += pairs;
    }
  }
  return census;
}

Census take_census(Distances distances, double low, double high, Control& control) {
  if (distances.copies != nullptr) return take_census_of_copies(distances, low, high, control);
  Census census;
  std::mutex mutex;
  control.for_ranges(distances.size, kRowsPerTask, [&](size_t begin, size_t end) {
    std::vector<double> kept(end + kListPadding);
    for (size_t row = begin; row < end; ++row) {
      size_t tally[2] = {0, 0};
      const size_t count =
          kernels().keep_between(distances[row], row, low, high, kept.data(), tally);
      const std::scoped_lock lock(mutex);
      census.positive += row - tally[0];
      census.below += tally[1] - tally[0];
      census.inside.insert(census.inside.end(), kept.data(), kept.data() + count);
    }
  });
  return census;
}

size_t rank_for(double delta, size_t count) {
  // The factor undoes the rounding that makes 0.07 * 100 exceed 7.
  const double rank = std::ceil(delta * static_cast<double>(count) * (1 - 1e-14));
  return std::clamp<size_t>(static_cast<size_t>(rank), 1, count);
}

}  // namespace

double threshold(Distances distances, double delta, Control& control) {
  if (distances.size < 2 || delta <= kCopiesOnly) return 0;
  // Random pairs bracket the answer, so that only a few distances need to be ranked.
  std::vector<double> probes;
  Rng rng(0);
  const SampleRows samples(distances);
  for (size_t probe = 0; probe < kProbes; ++probe) {
    const size_t row = samples[rng.below(samples.size())];
    const double distance = distances[row][samples[rng.below(samples.size())]];
    if (distance >= kLeastPositive) probes.push_back(distance);
  }
  const auto count = static_cast<double>(probes.size());
  const auto probe_at = [&](double rank) {
    if (rank < 0) return kLeastPositive;
    if (rank >= count) return kInfinity;
    const auto nth = probes.begin() + static_cast<ptrdiff_t>(rank);
    std::nth_element(probes.begin(), nth, probes.end());
    return *nth;
  };
  double margin = 1 + 3 * std::sqrt(count * delta * (1 - delta));
  while (true) {
    const double low = probe_at(delta * count - margin);
    Census census = take_census(distances, low, probe_at(delta * count + margin), control);
    if (census.positive == 0) return 0;
    const size_t rank = rank_for(delta, census.positive);
    if (rank <= census.below && low == kLeastPositive) return low;
    if (rank > census.below) {
      if (const auto found = census.ranked(rank - census.below)) return *found;
    }
    margin *= 4;
  }
}

double delta_for(Distances distances, double limit, Control& control) {
  if (limit < kLeastPositive) return kCopiesOnly;
  const Census census = take_census(distances, std::nextafter(limit, kInfinity), 0, control);
  if (census.below == 0) return kCopiesOnly;
  return static_cast<double>(census.below) / static_cast<double>(census.positive);
}

BitMatrix threshold_graph(Distances distances, double limit, Control& control) {
  BitMatrix graph(distances.size);
  control.for_ranges(distances.size, kRowsPerTask, [&](size_t begin, size_t end) {
    for (size_t row = begin; row < end; ++row) {
      kernels().mark_at_most(distances[row], distances.size, limit, graph[row]);
      set_bit(graph[row], row);
    }
  });
  return graph;
}

}  // namespace divsol
