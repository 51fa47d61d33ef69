// Choosing a given number of solutions by the least distance among them.
#pragma once

#include "divsol/arrays.hpp"
#include "divsol/control.hpp"

namespace divsol {

// All of these return `keep` and then others, never a copy, and fewer if there are too few.
struct Wanted {
  size_t count;
  Indices keep;
  uint64_t seed = 0;
};

// Adds the solution that is farthest from those taken so far. With none kept, it takes the first.
Indices farthest_first(Distances distances, const Wanted& wanted, Control& control);

// The set with the greatest least distance that is found; never worse than farthest_first.
Indices widest(Distances distances, const Wanted& wanted, Control& control);

// As many solutions as fit pairwise at least `least` apart, and of such sets the cheapest found.
// `start` is a set to begin from, which may be empty.
Indices cheapest(Distances distances, const std::vector<double>& costs, double least,
                 const Wanted& wanted, const Indices& start, Control& control);

}  // namespace divsol
