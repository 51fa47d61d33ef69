#pragma once

#include "divsol/arrays.hpp"
#include "divsol/control.hpp"

namespace divsol {

// Swaps chosen solutions for others while that raises the Solow-Polasky diversity, at most
// max_swaps times. Those in `keep` stay, and all stay in their places in the list.
// No swap brings two solutions closer than `least`.
Indices improve_by_swaps(Distances distances, Indices chosen, const Indices& keep, double beta,
                         size_t max_swaps, Control& control, double least = 0);

// The same for the mean distance.
Indices improve_mean_by_swaps(Distances distances, Indices chosen, const Indices& keep,
                              size_t max_swaps, Control& control, double least);

}  // namespace divsol
