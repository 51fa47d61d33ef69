#pragma once

#include "divsol/kernels/kernels.hpp"
#include "divsol/problems/tour/instance.hpp"

namespace divsol {

// The paper's search: first-improvement 2-opt over all pairs in order, for symmetric costs.
class Sweep {
 public:
  Sweep(const TourInstance& instance, Control& control);

  void descend(Indices& order);

 private:
  template <class Rows>
  void until_settled(const Rows& sweep_rows);
  void descend_on_grid(Indices& order);
  void descend_on_costs(Indices& order);

  const TourInstance& instance_;
  Control& control_;
  Indices grid_points_;
  float slack_ = 0;
  float stretch_ = 1;
  AlignedVector<int32_t> buffer_;
};

}  // namespace divsol
