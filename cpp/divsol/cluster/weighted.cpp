#include "divsol/cluster/weighted.hpp"

#include <algorithm>
#include <array>
#include <functional>

#include "divsol/bits.hpp"
#include "divsol/cluster/jaccard.hpp"
#include "divsol/simd.hpp"

namespace divsol {
namespace {

constexpr size_t kWeightedRowsPerTask = 64;
constexpr double kLeastInexact = 0x1p53;

// Elements that the same sets hold, such as the edges of a road between two junctions, as one.
class Bundles {
 public:
  explicit Bundles(size_t universe) : bundle_(universe), splits_(1) {}

  void split_by(const Ragged<int32_t>& sets) {
    for (size_t row = 0; row < sets.size(); ++row) {
      ++turn_;
      for (const int32_t element : sets[row]) {
        const int32_t old = bundle_[element];
        if (splits_[old].turn != turn_) {
          splits_[old] = {turn_, static_cast<int32_t>(splits_.size())};
          splits_.emplace_back();
        }
        bundle_[element] = splits_[old].into;
      }
      if (splits_.size() > 2 * bundle_.size() + 4096) renumber();
    }
  }

  // The weight of each bundle. From here on, a bundle's first element stands for it.
  std::vector<double> close(const std::vector<double>& weights) {
    renumber();
    std::vector<double> totals(splits_.size());
    int32_t next = 0;
    for (size_t element = 0; element < bundle_.size(); ++element) {
      totals[bundle_[element]] += weights[element];
      bundle_[element] = bundle_[element] == next ? next++ : -1;
    }
    return totals;
  }

  Ragged<int32_t> of(const Ragged<int32_t>& sets) const {
    Ragged<int32_t> bundled{{0}, Indices(sets.items.size())};
    int64_t size = 0;
    for (size_t row = 0; row < sets.size(); ++row) {
      for (const int32_t element : sets[row]) {
        bundled.items[size] = bundle_[element];
        size += bundle_[element] >= 0 ? 1 : 0;
      }
      bundled.starts.push_back(size);
    }
    return bundled;
  }

 private:
  struct Split {
    int32_t turn = 0;
    int32_t into = -1;
  };

  void renumber() {
    Indices number(splits_.size(), -1);
    int32_t count = 0;
    for (int32_t& bundle : bundle_) {
      if (number[bundle] < 0) number[bundle] = count++;
      bundle = number[bundle];
    }
    splits_.assign(count, {});
  }

  Indices bundle_;
  std::vector<Split> splits_;
  int32_t turn_ = 0;
};

std::vector<double> total_weights(const Ragged<int32_t>& sets, const std::vector<double>& weights) {
  std::vector<double> totals(sets.size());
  for (size_t row = 0; row < sets.size(); ++row) {
    for (const int32_t element : sets[row]) totals[row] += weights[element];
  }
  return totals;
}

// The rows in an order that puts like ones together, each as its changes from the one before.
// Sums are exact, so adding and taking away gives what summing afresh would.
struct RowChanges {
  Indices order;
  Ragged<int32_t> added;
  Ragged<int32_t> removed;

  RowChanges(const Ragged<int32_t>& rows, size_t universe) : order(identity(rows.size())) {
    std::sort(order.begin(), order.end(), [&](int32_t a, int32_t b) {
      return std::lexicographical_compare(rows[a].begin(), rows[a].end(), rows[b].begin(),
                                          rows[b].end());
    });
    Indices last_held(universe, -2);
    for (const int32_t at : identity(rows.size())) {
      for (const int32_t item : rows[order[at]]) {
        if (last_held[item] != at - 1) added.items.push_back(item);
        last_held[item] = at;
      }
      for (const int32_t item : rows[order[std::max(at - 1, 0)]]) {
        if (last_held[item] != at) removed.items.push_back(item);
      }
      added.end_row();
      removed.end_row();
    }
  }

  size_t count(size_t at) const { return added[at].size() + removed[at].size(); }
};

void weigh_overlaps(const Ragged<int32_t>& rows, const Ragged<int32_t>& columns,
                    const std::vector<double>& weights, double* distances, Control& control) {
  const std::vector<double> row_sizes = total_weights(rows, weights);
  const std::vector<double> sizes = total_weights(columns, weights);
  std::vector<double> negated(weights.size());
  std::transform(weights.begin(), weights.end(), negated.begin(), std::negate<>());
  const RowChanges changes(rows, weights.size());
  const Kernels& kernel = kernels();
  AlignedVector<uint64_t> strip;
  for (size_t first = 0; first < sizes.size(); first += kStrip) {
    const size_t width = std::min(kStrip, sizes.size() - first);
    strip.assign(weights.size() * kStripWords, 0);
    fill_strip(columns, first, width, strip.data(), control);
    const auto out = [&](size_t at) {
      return distances + changes.order[at] * sizes.size() + first;
    };
    control.for_ranges(rows.size(), kWeightedRowsPerTask, [&](size_t begin, size_t end) {
      alignas(64) std::array<double, kStrip> common{};
      const auto add = [&](Span<int32_t> items, const std::vector<double>& each) {
        kernel.weigh_strip(strip.data(), items.begin(), each.data(), items.size(), common.data());
      };
      for (size_t at = begin; at < end; ++at) {
        const int32_t row = changes.order[at];
        if (at > begin && changes.count(at) == 0) {
          std::copy_n(out(at - 1), width, out(at));
          continue;
        }
        if (at > begin && changes.count(at) < rows[row].size() &&
            row_sizes[changes.order[at - 1]] < kLeastInexact) {
          add(changes.removed[at], negated);
          add(changes.added[at], weights);
        } else {
          common.fill(0);
          add(rows[row], weights);
        }
        kernel.weighted_row(common.data(), &sizes[first], row_sizes[row], width, out(at));
      }
    });
  }
}

}  // namespace

void weighted_jaccard(const Ragged<int32_t>& rows, const Ragged<int32_t>& columns,
                      const std::vector<double>& weights, double* distances, Control& control) {
  const bool is_square = &rows == &columns;
  Bundles bundles(weights.size());
  bundles.split_by(rows);
  if (!is_square) bundles.split_by(columns);
  const std::vector<double> totals = bundles.close(weights);
  const Ragged<int32_t> own = bundles.of(rows);
  const Ragged<int32_t> others = is_square ? Ragged<int32_t>{} : bundles.of(columns);
  weigh_overlaps(own, is_square ? own : others, totals, distances, control);
}

void add_amounts(const Amounts& rows, const Amounts& columns, size_t variables, double mass,
                 double* distances, Control& control) {
  control.for_each(rows.count, [&](size_t row, int) {
    std::vector<double> apart(columns.count);
    for (size_t variable = 0; variable < variables; ++variable) {
      const double own = rows.values[variable * rows.count + row];
      const double* others = columns.values + variable * columns.count;
      for (size_t j = 0; j < columns.count; ++j) apart[j] += std::abs(own - others[j]);
    }
    double* out = distances + row * columns.count;
    for (size_t j = 0; j < columns.count; ++j) {
      const double either = (rows.sizes[row] + columns.sizes[j]) / (2 - out[j]);
      const double whole = either + mass + apart[j];
      out[j] = whole > 0 ? std::min(1.0, (either * out[j] + 2 * apart[j]) / whole) : 0;
    }
  });
}

}  // namespace divsol
