#pragma once

#include "divsol/kernels/kernels.hpp"
#include "divsol/problems/tour/instance.hpp"

namespace divsol {

// The paper's search: first-improvement 2-opt over all pairs in order, for symmetric costs.
// It holds the costs and their lower bounds in whole ticks, and all threads share it.
class Sweep {
 public:
  Sweep(const TourInstance& instance, Control& control);

  void descend(Indices& order, Control& control) const;

 private:
  uint32_t ticks(int from, int to) const;
  bool improves(int a, int b, int c, int d) const;
  uint32_t scale_for(const Indices& order) const;

  const TourInstance& instance_;
  double ticks_per_cost_ = 0;
  double mean_ticks_ = 0;  // between any two cities
  int hub_ = -1;
  int axes_ = 0;
  uint32_t allowance_ = 0;
  Indices places_;
  std::vector<uint16_t> table_;
};

}  // namespace divsol
