// Local search for models whose variables are all integers.
#pragma once

#include <optional>

#include "divsol/arrays.hpp"

namespace divsol {

struct IntegerModel {
  Ragged<int32_t> rows;              // the columns of each row
  std::vector<double> coefficients;  // beside rows.items
  std::vector<double> floors, ceilings;
  // A row with a positive rise is a goal. Once all rows hold, the goals' floors go up together, in
  // proportion to their rises, until one of them lies a whole rise above what was reached.
  std::vector<double> rises;
  std::vector<double> lower, upper;
};

struct Repaired {
  std::optional<std::vector<double>> values;  // the last point at which all rows held
  uint64_t effort;                            // the matrix entries visited
};

// Moves one variable at a time to lessen the weighted violation of the rows, and adds weight to
// the rows that stay violated. With no goals, it stops at the first point that satisfies them all.
Repaired repair(IntegerModel model, std::vector<double> start, uint64_t effort, uint64_t seed);

}  // namespace divsol
