#include "divsol/cluster/separation.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "divsol/errors.hpp"
#include "divsol/random.hpp"

namespace divsol {
namespace {

constexpr size_t kColumnsPerTask = 1024;
constexpr size_t kProbedRows = 512;
constexpr size_t kProbesPerRow = 32;
constexpr size_t kBins = 200;
constexpr size_t kHalfWindow = 5;  // in bins
constexpr double kValleyDepth = 0.7;
constexpr double kChanceCount = 5;
constexpr double kNarrowDelta = 0.02;  // for many families whose humps run into each other
constexpr double kClearSeparation = 0.2;
constexpr double kClearLead = 0.03;
// Copies are at distance 0, which would give any few frequent solutions a perfect silhouette. So
// a cluster counts as at least this wide, as a share of the mean distance.
constexpr double kLeastWidth = 0.2;

// The distances of some random pairs.
struct Histogram {
  std::array<double, kBins> counts{};
  double bin_width = 0;
  double mean = 0;  // of those above 0
  bool has_copies = false;
};

Histogram probe_distances(Distances distances) {
  std::vector<double> probes;
  Histogram histogram;
  Rng rng(0);
  const SampleRows samples(distances);
  for (size_t turn = 0; turn < kProbedRows; ++turn) {
    const size_t row = rng.below(samples.size());
    for (size_t probe = 0; probe < kProbesPerRow; ++probe) {
      const size_t column = rng.below(samples.size());
      const double distance = distances[samples[row]][samples[column]];
      histogram.has_copies = histogram.has_copies || (distance == 0 && row != column);
      if (distance > 0) probes.push_back(distance);
    }
  }
  if (probes.empty()) return histogram;
  const double highest = *std::max_element(probes.begin(), probes.end());
  histogram.bin_width = highest / kBins;
  for (const double distance : probes) {
    ++histogram.counts[std::min(static_cast<size_t>(distance / highest * kBins), kBins - 1)];
    histogram.mean += distance / static_cast<double>(probes.size());
  }
  return histogram;
}

struct Moments {
  double count = 0;
  double sum = 0;
  double squares = 0;

  void add(size_t bin, double times) {
    const auto value = static_cast<double>(bin);
    count += times;
    sum += times * value;
    squares += times * value * value;
  }
  double mean() const { return sum / count; }
  // Minus twice the log-likelihood of a normal curve, up to a constant, for a part of `total`.
  double misfit(double total) const {
    return count * (std::log(squares / count - mean() * mean() + 1) - 2 * std::log(count / total));
  }
};

// Where to cut the bins below `end` in two so that a score of the two parts is lowest, or 0.
template <class Score>
size_t best_cut(const Histogram& histogram, size_t end, const Score& score) {
  Moments low;
  Moments high;
  for (size_t bin = 0; bin < end; ++bin) high.add(bin, histogram.counts[bin]);
  size_t best = 0;
  double lowest = kInfinity;
  for (size_t cut = 1; cut < end; ++cut) {
    low.add(cut - 1, histogram.counts[cut - 1]);
    high.add(cut - 1, -histogram.counts[cut - 1]);
    if (low.count == 0 || high.count == 0) continue;
    const double own = score(low, high);
    if (own < lowest) {
      lowest = own;
      best = cut;
    }
  }
  size_t last = best;  // the middle of an empty valley is the safest place
  while (best > 0 && histogram.counts[last] == 0) ++last;
  return (best + last) / 2;
}

// Whether the counts are much higher somewhere on each side of a cut, below `end`.
bool is_valley(const Histogram& histogram, size_t cut, size_t end) {
  const auto around = [&](size_t bin) {
    const auto counts = histogram.counts.begin();
    return std::accumulate(counts + (bin - std::min(bin, kHalfWindow)),
                           counts + std::min(bin + kHalfWindow, kBins), 0.0);
  };
  std::array<double, 2> peaks{};
  for (size_t bin = 0; bin < end; ++bin) {
    double& peak = peaks[bin < cut ? 0 : 1];
    peak = std::max(peak, around(bin));
  }
  return cut > 0 && around(cut) + kChanceCount < kValleyDepth * std::min(peaks[0], peaks[1]);
}

// Pairs within families and pairs across them make two humps. Kittler and Illingworth's cut finds
// a small lower hump, and again within that for nested families; Otsu's cut suits two large ones.
std::vector<double> promising_limits(const Histogram& histogram) {
  const auto misfit = [](const Moments& low, const Moments& high) {
    return low.misfit(low.count + high.count) + high.misfit(low.count + high.count);
  };
  const auto overlap = [](const Moments& low, const Moments& high) {
    return -low.count * high.count * (high.mean() - low.mean()) * (high.mean() - low.mean());
  };
  const size_t first = best_cut(histogram, kBins, misfit);
  std::vector<double> limits;
  std::vector<double> below;
  for (const auto& [cut, end] : {std::pair{first, kBins},
                                 {best_cut(histogram, first, misfit), first},
                                 {best_cut(histogram, kBins, overlap), kBins}}) {
    const double count =
        std::accumulate(histogram.counts.begin(), histogram.counts.begin() + cut, 0.0);
    const auto is_alike = [&](double other) { return std::abs(count - other) < 0.03 * other; };
    if (!is_valley(histogram, cut, end) || std::any_of(below.begin(), below.end(), is_alike))
      continue;
    below.push_back(count);
    limits.push_back(static_cast<double>(cut) * histogram.bin_width);
  }
  if (histogram.has_copies) limits.push_back(0);
  return limits;
}

}  // namespace

std::vector<double> Silhouettes::values(double floor) const {
  std::vector<double> all(own.size());
  for (size_t sample = 0; sample < own.size(); ++sample) {
    const double width = std::max(own[sample], floor);
    const double larger = std::max(width, other[sample]);
    if (larger > 0 && larger < kInfinity) all[sample] = (other[sample] - width) / larger;
  }
  return all;
}

double Silhouettes::mean(Distances distances, double floor) const {
  const std::vector<double> all = values(floor);
  double sum = 0;
  for (size_t row = 0; row < all.size(); ++row)
    sum += all[row] * static_cast<double>(distances.copies_of(row));
  return sum / static_cast<double>(std::max<size_t>(SampleRows(distances).size(), 1));
}

Silhouettes silhouettes(Distances distances, const Clusters& clusters, Control& control) {
  Silhouettes result{std::vector<double>(distances.size, kInfinity),
                     std::vector<double>(distances.size, kInfinity)};
  if (clusters.size() < 2) return result;
  Indices home(distances.size, -1);
  Ragged<int32_t> members;
  for (const int32_t cluster : identity(clusters.size())) {
    for (const int32_t member : clusters[cluster]) {
      if (home[member] >= 0) continue;
      home[member] = cluster;
      members.items.push_back(member);
    }
    members.end_row();
  }
  control.for_ranges(distances.size, kColumnsPerTask, [&](size_t begin, size_t end) {
    for (const int32_t cluster : identity(clusters.size())) {
      control.poll();
      double size = 0;
      std::array<double, kColumnsPerTask> sums{};
      for (const int32_t member : members[cluster]) {
        const double* row = distances[member] + begin;
        const auto copies = static_cast<double>(distances.copies_of(member));
        size += copies;
        for (size_t at = 0; at < end - begin; ++at) sums[at] += copies * row[at];
      }
      for (size_t sample = begin; sample < end && size > 0; ++sample) {
        if (home[sample] != cluster) {
          result.other[sample] = std::min(result.other[sample], sums[sample - begin] / size);
        } else if (size > 1) {
          result.own[sample] = sums[sample - begin] / (size - 1);
        }
      }
    }
  });
  return result;
}

Clusters cluster_at_best_delta(Distances distances, ClusterSettings& settings, Control& control) {
  Clusters best = cluster(distances, settings, control);
  if (distances.size < 2) return best;
  const Histogram histogram = probe_distances(distances);
  const double floor = kLeastWidth * histogram.mean;
  double to_beat = std::max(
      silhouettes(distances, best, control).mean(distances, floor) + kClearLead, kClearSeparation);
  double chosen = -1;
  const auto consider = [&](double limit) {
    try {
      Clusters clusters = cluster_within(distances, limit, settings, control);
      const double score = silhouettes(distances, clusters, control).mean(distances, floor);
      if (score <= to_beat) return;
      to_beat = score;
      chosen = limit;
      best = std::move(clusters);
    } catch (const InputError&) {
      return;  // too many cliques, so it separates nothing
    }
  };
  const std::vector<double> limits = promising_limits(histogram);
  for (const double limit : limits) consider(limit);
  if (to_beat == kClearSeparation && limits.size() < 3)
    consider(threshold(distances, kNarrowDelta, control));
  if (chosen >= 0) settings.delta = delta_for(distances, chosen, control);
  return best;
}

}  // namespace divsol
