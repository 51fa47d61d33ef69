#include "divsol/refine/swap.hpp"

#include <Eigen/Core>
#include <algorithm>

#include "divsol/errors.hpp"
#include "divsol/select/diversity.hpp"
#include "divsol/simd.hpp"

namespace divsol {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr double kLeastGain = 1e-9;

bool fits(Distances distances, const Indices& chosen, Index slot, Index solution, double least) {
  return std::all_of(chosen.begin(), chosen.end(), [&](int32_t other) {
    const double distance = distances[other][solution];
    return other == chosen[slot] || (distance >= least && distance > 0);
  });
}

// Offers each slot in turn to swap(slot), which says whether it changed, until none does.
template <class Swap>
void until_no_swap(const Indices& chosen, const Indices& keep, size_t max_swaps, Control& control,
                   const Swap& swap) {
  size_t unchanged = 0;
  for (size_t turn = 0; unchanged < chosen.size() && max_swaps > 0; ++turn) {
    control.poll();
    const auto slot = static_cast<Index>(turn % chosen.size());
    ++unchanged;
    if (std::find(keep.begin(), keep.end(), chosen[slot]) != keep.end() || !swap(slot)) continue;
    unchanged = 0;
    --max_swaps;
  }
}

// The chosen set regressed on every solution: with A = M^-1 and m a solution's similarities to
// the chosen, it holds A m, the residual 1 - m'A m and the shortfall 1 - m'A 1. Adding the
// solution gains shortfall^2 / residual. Each change is a rank-one update.
class Regression {
 public:
  Regression(Distances distances, size_t slots, double beta)
      : distances_(distances),
        beta_(beta),
        occupant_(slots, -1),
        inverse_(MatrixXd::Zero(static_cast<Index>(slots), static_cast<Index>(slots))),
        loadings_(MatrixXd::Zero(static_cast<Index>(distances.size), inverse_.rows())),
        weights_(VectorXd::Zero(inverse_.rows())),
        residuals_(VectorXd::Ones(loadings_.rows())),
        shortfalls_(residuals_) {}

  void add(Index slot, int32_t solution) {
    const double residual = residuals_(solution);
    require(residual > kLeastPivot, kSingularMessage);
    VectorXd similarities = Eigen::Map<const VectorXd>(distances_[solution], loadings_.rows());
    kernels().decay(similarities.data(), distances_.size, beta_);
    VectorXd novelty = similarities;
    for (Index other = 0; other < inverse_.rows(); ++other) {
      if (occupant_[other] >= 0) novelty -= similarities(occupant_[other]) * loadings_.col(other);
    }
    VectorXd direction = -loadings_.row(solution).transpose();
    direction(slot) = 1;
    update(direction, novelty, shortfalls_(solution), 1 / residual);
    occupant_[slot] = solution;
  }

  void remove(Index slot) {
    update(inverse_.col(slot), loadings_.col(slot), weights_(slot), -1 / inverse_(slot, slot));
    occupant_[slot] = -1;
  }

  // The solution that gains most in place of the slot's own, or -1 if none gains.
  int32_t best_replacement(Index slot, double least) const {
    const double scale = 1 / inverse_(slot, slot);
    double most = weights_(slot) * weights_(slot) * scale;
    int32_t best = -1;
    for (Index solution = 0; solution < loadings_.rows(); ++solution) {
      if (residuals_(solution) < 1e3 * kLeastPivot) continue;  // a copy of a chosen one
      const double loading = loadings_(solution, slot);
      const double shortfall = shortfalls_(solution) + loading * weights_(slot) * scale;
      const double gain =
          shortfall * shortfall / (residuals_(solution) + loading * loading * scale);
      if (gain > most + kLeastGain && fits(distances_, occupant_, slot, solution, least)) {
        most = gain;
        best = static_cast<int32_t>(solution);
      }
    }
    return best;
  }

 private:
  void update(const VectorXd& direction, const VectorXd& novelty, double shortfall, double scale) {
    inverse_.noalias() += (scale * direction) * direction.transpose();
    loadings_.noalias() += novelty * (scale * direction).transpose();
    weights_ += scale * shortfall * direction;
    residuals_ -= scale * novelty.cwiseAbs2();
    shortfalls_ -= scale * shortfall * novelty;
  }

  Distances distances_;
  double beta_;
  Indices occupant_;
  MatrixXd inverse_;
  MatrixXd loadings_;
  VectorXd weights_;
  VectorXd residuals_;
  VectorXd shortfalls_;
};

}  // namespace

Indices improve_by_swaps(Distances distances, Indices chosen, const Indices& keep, double beta,
                         size_t max_swaps, Control& control, double least) {
  if (chosen.size() < 2) return chosen;
  Regression regression(distances, chosen.size(), beta);
  for (const int32_t slot : identity(chosen.size())) {
    control.poll();
    regression.add(slot, chosen[slot]);
  }
  until_no_swap(chosen, keep, max_swaps, control, [&](Index slot) {
    const int32_t replacement = regression.best_replacement(slot, least);
    if (replacement < 0) return false;
    regression.remove(slot);
    regression.add(slot, replacement);
    chosen[slot] = replacement;
    return true;
  });
  return chosen;
}

Indices improve_mean_by_swaps(Distances distances, Indices chosen, const Indices& keep,
                              size_t max_swaps, Control& control, double least) {
  const auto row = [&](int32_t solution) {
    return Eigen::Map<const VectorXd>(distances[solution], static_cast<Index>(distances.size));
  };
  VectorXd sums = VectorXd::Zero(static_cast<Index>(distances.size));
  for (const int32_t solution : chosen) sums += row(solution);
  until_no_swap(chosen, keep, max_swaps, control, [&](Index slot) {
    const int32_t before = chosen[slot];
    sums -= row(before);
    for (const int32_t solution : identity(distances.size)) {
      if (sums(solution) > sums(chosen[slot]) + kLeastGain &&
          fits(distances, chosen, slot, solution, least))
        chosen[slot] = solution;
    }
    sums += row(chosen[slot]);
    return chosen[slot] != before;
  });
  return chosen;
}

}  // namespace divsol
