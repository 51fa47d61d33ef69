#pragma once

#include "divsol/problems/tour/instance.hpp"

namespace divsol {

// A place for each city on a few axes. On none do two cities lie farther apart than their cost
// plus `rounding`, so the widest gap is a lower bound on that cost.
struct Axes {
  std::vector<std::vector<double>> places;  // axis by axis: kFewAxes or kManyAxes of them
  double rounding = 0;
  int hub = -1;  // a city that is free to reach, as an open tour has; the bound ignores it
};

// For symmetric costs.
Axes find_axes(const TourInstance& instance, Control& control);

}  // namespace divsol
