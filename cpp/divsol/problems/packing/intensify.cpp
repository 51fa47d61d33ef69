#include "divsol/problems/packing/intensify.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "divsol/simd.hpp"

namespace divsol {
namespace {

constexpr int32_t kBarred = 1 << 30;
constexpr double kLargestLoss = 0x1p28;
constexpr size_t kTolerances = 4096;
constexpr size_t kStages = 32;
constexpr double kHot = 0.25;  // temperatures, as multiples of the start's mean weight
constexpr double kCold = 0.05;
constexpr size_t kRun = 256;  // sets looked at for each random offset into the tolerances
constexpr size_t kLongestBar = 128;
constexpr size_t kWidestPlateau = 100;

}  // namespace

Intensifier::Intensifier(const Conflicts& conflicts, Control& control)
    : conflicts_(conflicts),
      control_(control),
      place_(conflicts.size()),
      tolerances_(kTolerances + kRun) {}

void Intensifier::load(const Indices& start, int tilt) {
  if (std::exchange(tilt_, tilt) != tilt) {
    std::vector<double> tilted = conflicts_.weights();
    double heaviest = std::numeric_limits<double>::min();
    size_t largest = 1;  // no set overlaps more chosen ones than it has items
    for (const int32_t set : identity(tilted.size())) {
      const size_t size = std::max<size_t>(conflicts_.items(set).size(), 1);
      for (int power = 0; power < tilt; ++power)
        tilted[set] /= std::sqrt(std::sqrt(static_cast<double>(size)));
      heaviest = std::max(heaviest, tilted[set]);
      largest = std::max(largest, size);
    }
    const double units = kLargestLoss / static_cast<double>(largest);
    weights_.clear();
    for (const double weight : tilted)
      weights_.push_back(static_cast<int32_t>(weight / heaviest * units));
  }
  loss_.assign(blocks_for(weights_.size(), 32) * 32, INT32_MAX);
  for (size_t set = 0; set < weights_.size(); ++set) loss_[set] = -weights_[set];
  owner_.assign(conflicts_.universe(), -1);
  chosen_.clear();
  value_ = 0;
  for (const int32_t set : start) change(set, true);
  best_ = start;
  best_value_ = value_;
}

void Intensifier::change(int32_t set, bool add) {
  const int32_t weight = add ? weights_[set] : -weights_[set];
  const auto rivals = conflicts_.rivals(set, scratch_);
  spent_ += rivals.size() + 2 * conflicts_.items(set).size();
  for (const int32_t rival : rivals) loss_[rival] += weight;
  for (const int32_t item : conflicts_.items(set)) owner_[item] = add ? set : -1;
  loss_[set] += add ? kBarred : -kBarred;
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

bool Intensifier::force(int32_t set, double goal) {
  dropped_.clear();
  for (const int32_t item : conflicts_.items(set)) {
    if (owner_[item] < 0) continue;
    dropped_.push_back(owner_[item]);
    change(owner_[item], false);
  }
  change(set, true);
  if (value_ <= best_value_) return false;
  best_value_ = value_;
  best_ = chosen_;
  return best_value_ >= goal;
}

Indices Intensifier::anneal(const Indices& start, double goal, size_t effort, Rng& rng) {
  load(start, 0);
  double mean_weight = 0;
  for (const int32_t set : start) mean_weight += weights_[set] / static_cast<double>(start.size());
  size_t moves = 0;

  // Metropolis thresholds, -log(u), drawn once and read at random offsets.
  std::vector<double> exponentials(tolerances_.size());
  for (double& value : exponentials) value = -std::log(1 - rng.uniform());
  for (size_t stage = 0; stage < kStages; ++stage) {
    const double temperature =
        mean_weight * kHot * std::pow(kCold / kHot, static_cast<double>(stage) / (kStages - 1));
    for (size_t at = 0; at < tolerances_.size(); ++at) {
      tolerances_[at] =
          static_cast<int32_t>(std::min(temperature * exponentials[at], kLargestLoss));
    }
    spent_ = 0;
    for (size_t pass = 0; spent_ <= effort / kStages; ++pass) {
      if (pass % 16 == 0 && control_.expired()) return best_;
      spent_ += weights_.size() + 1;
      for (size_t first = 0; first < weights_.size(); first += kRun) {
        const int32_t* tolerance = &tolerances_[rng.below(kTolerances)];
        const int32_t* loss = &loss_[first];
        const size_t count = std::min(kRun, weights_.size() - first);
        for (size_t at = 0; at < count; ++at) {
          if (loss[at] > tolerance[at]) continue;
          if (++moves % 256 == 0 && control_.expired()) return best_;
          if (force(static_cast<int32_t>(first + at), goal)) return best_;
        }
      }
    }
  }
  return best_;
}

Indices Intensifier::tabu_search(const Indices& start, double goal, size_t moves,
                                 const TabuStyle& style, Rng& rng) {
  load(start, style.tilt);
  const auto list_least = kernels().list_least;
  const auto is_barred = [&](int32_t set) { return loss_[set] > kBarred / 2; };
  std::array<Indices, kLongestBar> freed;  // by move, in a ring
  Indices least(loss_.size());
  for (size_t move = 0; move < moves && !weights_.empty(); ++move) {
    if (move % 64 == 0 && control_.expired()) break;
    for (const int32_t set : freed[move % kLongestBar]) loss_[set] -= kBarred;
    freed[move % kLongestBar].clear();
    const size_t ties = list_least(loss_.data(), loss_.size(), least.data());
    const int32_t set =
        rng.uniform() < style.noise ? rng.below(weights_.size()) : least[rng.below(ties)];
    if (is_barred(set)) continue;
    if (force(set, goal)) break;
    for (const int32_t dropped : dropped_) {
      loss_[dropped] += kBarred;
      const size_t bar = 2 + rng.below(style.tenure + std::min(ties, kWidestPlateau));
      freed[(move + bar) % kLongestBar].push_back(dropped);
    }
  }
  return best_;
}

}  // namespace divsol
