// Jaccard distances in which elements differ in weight, or variables differ by degree.
#pragma once

#include <algorithm>
#include <cmath>

#include "divsol/arrays.hpp"
#include "divsol/control.hpp"

namespace divsol {

// A weight as a whole number of units. Sums of these are exact in any order, so copies are at
// distance 0, and every step agrees on every distance.
inline double in_units(double weight, double unit) {
  return std::min(std::ceil(weight / unit), 0x1p48);
}

// Writes the rows x columns distances 1 - weight(both) / weight(either). Weights are in units.
void weighted_jaccard(const Ragged<int32_t>& rows, const Ragged<int32_t>& columns,
                      const std::vector<double>& weights, double* distances, Control& control);

// Solutions that also have variables with values from 0 to the variable's weight.
struct Amounts {
  size_t count;
  const double* sizes;   // the weight of each solution's elements
  const double* values;  // variable by variable
};

// Extends the rows x columns Jaccard distances to the amounts. A variable counts as two elements,
// one held as far as its value goes and one for the rest. `mass` is the weight of all variables.
void add_amounts(const Amounts& rows, const Amounts& columns, size_t variables, double mass,
                 double* distances, Control& control);

}  // namespace divsol
