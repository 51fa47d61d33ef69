#include "divsol/problems/mip/repair.hpp"

#include <algorithm>
#include <cmath>

#include "divsol/control.hpp"
#include "divsol/errors.hpp"
#include "divsol/random.hpp"

namespace divsol {
namespace {

class Repairer {
 public:
  Repairer(IntegerModel model, std::vector<double> start, uint64_t seed)
      : model_(std::move(model)),
        values_(std::move(start)),
        rng_(seed),
        rows_(model_.rows.size()),
        free_at_(values_.size(), 0) {
    for (size_t column = 0; column < values_.size(); ++column) {
      values_[column] = std::clamp(values_[column], model_.lower[column], model_.upper[column]);
    }
    drop_fixed();
    for (size_t row = 0; row < rows_.size(); ++row) normalise(row);
    columns_ = group<Entry>(values_.size(), [&](const auto& emit) {
      for (size_t row = 0; row < rows_.size(); ++row) {
        for (int64_t at = first(row); at < first(row + 1); ++at) {
          emit(model_.rows.items[at], Entry{static_cast<int32_t>(row), model_.coefficients[at]});
        }
      }
    });
    recount();
  }

  Repaired run(uint64_t effort) {
    std::optional<std::vector<double>> found;
    while (effort_ < effort && !is_stuck_) {
      if (violated_.empty()) recount();  // sums that were updated many times have drifted
      if (violated_.empty()) {
        found = values_;
        if (!raise_goals()) break;
      }
      step();
    }
    return {std::move(found), effort_};
  }

 private:
  static constexpr double kTolerance = 1e-10, kFlatPenalty = 0.3;
  static constexpr double kStressGrowth = 1.01, kLargestStress = 1e9;
  static constexpr int kRowsPerStep = 2, kMovesPerRow = 48, kLongestScan = 4096;
  static constexpr int kShortestBan = 2, kBanSpread = 4;

  struct Entry {
    int32_t row;
    double coefficient;
  };
  struct RowState {
    double sum = 0, floor = 0, ceiling = 0, weight = 1;
    int32_t place = -1;  // among the violated rows

    double excess(double at) const { return std::max({floor - at, at - ceiling, 0.0}); }
    double penalty(double at) const {
      const double amount = excess(at);
      return amount > kTolerance ? amount + kFlatPenalty : 0;
    }
  };
  struct Move {
    int32_t column = -1;
    double change = 0, loss = kInfinity;
  };

  int64_t first(size_t row) const { return model_.rows.starts[row]; }

  void drop_fixed() {
    int64_t kept = 0, at = 0;
    for (size_t row = 0; row < rows_.size(); ++row) {
      double fixed = 0;
      for (; at < first(row + 1); ++at) {
        const int32_t column = model_.rows.items[at];
        if (model_.lower[column] == model_.upper[column]) {
          fixed += model_.coefficients[at] * values_[column];
        } else if (model_.coefficients[at] != 0) {
          model_.rows.items[kept] = column;
          model_.coefficients[kept++] = model_.coefficients[at];
        }
      }
      model_.rows.starts[row + 1] = kept;
      model_.floors[row] -= fixed;
      model_.ceilings[row] -= fixed;
    }
    effort_ += at;
  }

  // Violations count in units of a row's mean coefficient.
  void normalise(size_t row) {
    double total = 0;
    for (int64_t at = first(row); at < first(row + 1); ++at) {
      total += std::abs(model_.coefficients[at]);
    }
    const double unit = total > 0 ? total / static_cast<double>(model_.rows[row].size()) : 1;
    for (int64_t at = first(row); at < first(row + 1); ++at) model_.coefficients[at] /= unit;
    rows_[row].floor = model_.floors[row] / unit;
    rows_[row].ceiling = model_.ceilings[row] / unit;
    model_.rises[row] /= unit;
  }

  void recount() {
    for (size_t row = 0; row < rows_.size(); ++row) {
      rows_[row].sum = 0;
      for (int64_t at = first(row); at < first(row + 1); ++at) {
        rows_[row].sum += model_.coefficients[at] * values_[model_.rows.items[at]];
      }
      file(static_cast<int32_t>(row));
    }
    effort_ += 1 + values_.size() + rows_.size() + first(rows_.size());
  }

  void file(int32_t row) {
    RowState& state = rows_[row];
    const bool is_violated = state.excess(state.sum) > kTolerance;
    if (is_violated && state.place < 0) {
      state.place = static_cast<int32_t>(violated_.size());
      violated_.push_back(row);
    } else if (!is_violated && state.place >= 0) {
      rows_[violated_.back()].place = state.place;
      violated_[state.place] = violated_.back();
      violated_.pop_back();
      state.place = -1;
    }
  }

  bool raise_goals() {
    double reached = kInfinity;
    for (size_t row = 0; row < rows_.size(); ++row) {
      if (model_.rises[row] > 0) {
        reached = std::min(reached, (rows_[row].sum - rows_[row].floor) / model_.rises[row]);
      }
    }
    if (reached == kInfinity) return false;
    for (size_t row = 0; row < rows_.size(); ++row) {
      rows_[row].floor += (reached + 1) * model_.rises[row];
      file(static_cast<int32_t>(row));
    }
    return !violated_.empty();
  }

  void step() {
    ++steps_;
    Move best;
    for (int count = 0; count < kRowsPerStep && count < static_cast<int>(violated_.size());
         ++count) {
      consider(rng_.pick(violated_), best);
    }
    if (best.loss >= 0) stress_violated();
    effort_ += 20 + violated_.size();
    if (best.column < 0) return;
    values_[best.column] += best.change;
    free_at_[best.column] = steps_ + kShortestBan + rng_.below(kBanSpread);
    for (const Entry& entry : columns_[best.column]) {
      rows_[entry.row].sum += entry.coefficient * best.change;
      file(entry.row);
    }
    effort_ += 2 * columns_[best.column].size();
  }

  // Each addition is larger than the last, which lets old weights fade.
  void stress_violated() {
    for (const int32_t row : violated_) rows_[row].weight += stress_;
    stress_ *= kStressGrowth;
    if (stress_ < kLargestStress) return;
    for (RowState& state : rows_) state.weight = state.weight / stress_ + 1 / kLargestStress;
    stress_ = 1;
  }

  // Tries some of the moves that would help a violated row.
  void consider(int32_t row, Move& best) {
    const RowState& state = rows_[row];
    const double need = (state.sum < state.floor ? state.floor : state.ceiling) - state.sum;
    const auto length = static_cast<int64_t>(model_.rows[row].size());
    if (length == 0) {
      is_stuck_ = true;
      return;
    }
    const int64_t offset = rng_.below(length), scan = std::min<int64_t>(length, kLongestScan);
    int64_t seen = 0;
    for (int tried = 0; seen < scan && tried < kMovesPerRow; ++seen) {
      const int64_t at = first(row) + offset + seen - (offset + seen < length ? 0 : length);
      const int32_t column = model_.rows.items[at];
      const double coefficient = model_.coefficients[at];
      const bool is_up = (need > 0) == (coefficient > 0);
      const double room =
          is_up ? model_.upper[column] - values_[column] : values_[column] - model_.lower[column];
      if (room < 1 || free_at_[column] > steps_) continue;
      ++tried;
      const double size = room < 2 ? 1 : std::min(room, std::ceil(std::abs(need / coefficient)));
      const double change = is_up ? size : -size, loss = loss_of(column, change);
      const bool is_older =
          loss == best.loss && best.column >= 0 && free_at_[column] < free_at_[best.column];
      if (loss < best.loss || is_older) best = {column, change, loss};
    }
    effort_ += seen;
  }

  double loss_of(int32_t column, double change) {
    double loss = 0;
    for (const Entry& entry : columns_[column]) {
      const RowState& state = rows_[entry.row];
      const double after = state.penalty(state.sum + entry.coefficient * change);
      loss += state.weight * (after - state.penalty(state.sum));
    }
    effort_ += 4 + columns_[column].size();
    return loss;
  }

  IntegerModel model_;
  std::vector<double> values_;
  Rng rng_;
  std::vector<RowState> rows_;
  std::vector<uint64_t> free_at_;  // the step from which a variable may move again
  Ragged<Entry> columns_;
  Indices violated_;
  double stress_ = 1;
  bool is_stuck_ = false;  // on a violated row with nothing left to move
  uint64_t steps_ = 0, effort_ = 0;
};

}  // namespace

Repaired repair(IntegerModel model, std::vector<double> start, uint64_t effort, uint64_t seed) {
  const size_t height = model.rows.size();
  require(model.coefficients.size() == model.rows.items.size() && model.floors.size() == height &&
              model.ceilings.size() == height && model.rises.size() == height &&
              model.lower.size() == start.size() && model.upper.size() == start.size(),
          "the model's arrays do not fit together");
  for (size_t column = 0; column < start.size(); ++column) {
    require(model.lower[column] <= model.upper[column], "a variable's bounds are crossed");
  }
  return Repairer(std::move(model), std::move(start), seed).run(effort);
}

}  // namespace divsol
