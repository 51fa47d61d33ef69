#pragma once

#include "divsol/problems/packing/packing.hpp"

namespace divsol {

// Simulated annealing on packings. A move forces a set in and drops those that it overlaps.
class Annealer {
 public:
  Annealer(const Conflicts& conflicts, Control& control);

  // Cools once and returns the best packing met. It stops early at a value of `goal`. Effort
  // counts each set looked at or updated, so it tracks time however dense the conflicts are.
  Indices run(const Indices& start, double goal, size_t effort, Rng& rng);

 private:
  void force(int32_t set);
  void change(int32_t set, bool add);

  const Conflicts& conflicts_;
  Control& control_;
  double unit_;  // weights are whole multiples of this, so that sums do not drift
  Indices weights_;
  std::vector<int64_t> loss_;  // of forcing each set in; very high for a chosen one
  Indices owner_;
  Indices chosen_;
  Indices place_;
  double value_ = 0;
  size_t spent_ = 0;
  std::vector<int64_t> tolerances_;
  Indices scratch_;
};

}  // namespace divsol
