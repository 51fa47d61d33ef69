#pragma once

#include "divsol/arrays.hpp"
#include "divsol/control.hpp"

namespace divsol {

// Sets, in each element's row of a strip, the bits of those of `width` sets that hold it.
void fill_strip(const Ragged<int32_t>& sets, size_t first, size_t width, uint64_t* strip,
                Control& control);

// Writes the rows x columns Jaccard distances of sets whose distinct members lie below `universe`.
void jaccard(const Ragged<int32_t>& rows, const Ragged<int32_t>& columns, size_t universe,
             double* distances, Control& control);

// The square matrix for `count` rows of packed bits, each `words` long.
void jaccard(const uint64_t* bits, size_t count, size_t words, double* distances, Control& control);

}  // namespace divsol
