#include "divsol/problems/packing/anneal.hpp"

#include <algorithm>
#include <cmath>

namespace divsol {
namespace {

constexpr int64_t kChosen = int64_t{1} << 61;
constexpr size_t kTolerances = 4096;
constexpr size_t kStages = 32;
constexpr double kHot = 0.25;  // temperatures, as multiples of the start's mean weight
constexpr double kCold = 0.05;
constexpr size_t kRun = 256;  // sets looked at for each random offset into the tolerances

}  // namespace

Annealer::Annealer(const Conflicts& conflicts, Control& control)
    : conflicts_(conflicts),
      control_(control),
      place_(conflicts.size()),
      tolerances_(kTolerances + kRun) {
  double heaviest = std::numeric_limits<double>::min();
  for (const double weight : conflicts.weights()) heaviest = std::max(heaviest, weight);
  unit_ = heaviest / 0x1p30;
  for (const double weight : conflicts.weights())
    weights_.push_back(static_cast<int32_t>(weight / unit_));
}

void Annealer::change(int32_t set, bool add) {
  const int64_t weight = add ? weights_[set] : -weights_[set];
  const auto rivals = conflicts_.rivals(set, scratch_);
  spent_ += rivals.size() + 2 * conflicts_.items(set).size();
  for (const int32_t rival : rivals) loss_[rival] += weight;
  for (const int32_t item : conflicts_.items(set)) owner_[item] = add ? set : -1;
  loss_[set] += add ? kChosen : -kChosen;
  value_ += add ? conflicts_.weight(set) : -conflicts_.weight(set);
  if (add) {
    place_[set] = static_cast<int32_t>(chosen_.size());
    chosen_.push_back(set);
  } else {
    place_[chosen_.back()] = place_[set];
    chosen_[place_[set]] = chosen_.back();
    chosen_.pop_back();
  }
}

void Annealer::force(int32_t set) {
  for (const int32_t item : conflicts_.items(set)) {
    if (owner_[item] >= 0) change(owner_[item], false);
  }
  change(set, true);
}

Indices Annealer::run(const Indices& start, double goal, size_t effort, Rng& rng) {
  loss_.clear();
  for (const int32_t weight : weights_) loss_.push_back(-weight);
  owner_.assign(conflicts_.universe(), -1);
  chosen_.clear();
  value_ = 0;
  for (const int32_t set : start) change(set, true);
  Indices best = start;
  double best_value = value_;
  size_t moves = 0;
  const double mean_weight =
      value_ / unit_ / static_cast<double>(std::max<size_t>(start.size(), 1));

  // Metropolis thresholds, -log(u), drawn once and read at random offsets.
  std::vector<double> exponentials(tolerances_.size());
  for (double& value : exponentials) value = -std::log(1 - rng.uniform());
  for (size_t stage = 0; stage < kStages; ++stage) {
    const double temperature =
        mean_weight * kHot * std::pow(kCold / kHot, static_cast<double>(stage) / (kStages - 1));
    for (size_t at = 0; at < tolerances_.size(); ++at) {
      tolerances_[at] = static_cast<int64_t>(temperature * exponentials[at]);
    }
    spent_ = 0;
    for (size_t pass = 0; spent_ <= effort / kStages; ++pass) {
      if (pass % 16 == 0 && control_.expired()) return best;
      spent_ += loss_.size() + 1;
      for (size_t first = 0; first < loss_.size(); first += kRun) {
        const int64_t* tolerance = &tolerances_[rng.below(kTolerances)];
        const int64_t* loss = &loss_[first];
        const size_t count = std::min(kRun, loss_.size() - first);
        for (size_t at = 0; at < count; ++at) {
          if (loss[at] > tolerance[at]) continue;
          if (++moves % 256 == 0 && control_.expired()) return best;
          force(static_cast<int32_t>(first + at));
          if (value_ <= best_value) continue;
          best_value = value_;
          best = chosen_;
          if (best_value >= goal) return best;
        }
      }
    }
  }
  return best;
}

}  // namespace divsol
