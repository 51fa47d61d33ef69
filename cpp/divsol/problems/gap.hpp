#pragma once

#include <algorithm>
#include <cmath>

#include "divsol/control.hpp"

namespace divsol {

// How much more than a reference a solution may cost. The larger allowance holds.
struct Gap {
  double relative = kInfinity;
  double absolute = 0;

  double bound(double reference) const {
    if (relative == kInfinity || reference == kInfinity) return kInfinity;
    return reference + std::max(relative * std::abs(reference), absolute);
  }
};

}  // namespace divsol
