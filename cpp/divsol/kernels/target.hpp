// What the kernels of one instruction set share. The build defines DIVSOL_ISA.
#pragma once

#include <type_traits>

#include "divsol/kernels/kernels.hpp"

#ifndef DIVSOL_BASELINE
#include <immintrin.h>
#endif
#ifdef _MSC_VER
#include <intrin.h>
#endif

// For a loop that needs the registers to itself.
#ifdef _MSC_VER
#define DIVSOL_NOINLINE __declspec(noinline)
#else
#define DIVSOL_NOINLINE __attribute__((noinline))
#endif

namespace divsol::DIVSOL_ISA {

#define DIVSOL_KERNEL(name) std::remove_pointer_t<decltype(Kernels::name)> name
DIVSOL_KERNEL(count_strip);
DIVSOL_KERNEL(count_common);
DIVSOL_KERNEL(list_bits);
DIVSOL_KERNEL(jaccard_row);
DIVSOL_KERNEL(weigh_strip);
DIVSOL_KERNEL(weighted_row);
DIVSOL_KERNEL(mark_at_most);
DIVSOL_KERNEL(mark_similar);
DIVSOL_KERNEL(keep_between);
DIVSOL_KERNEL(list_least);
DIVSOL_KERNEL(decay);
DIVSOL_KERNEL(subtract_product);
DIVSOL_KERNEL(subtract_combination);
DIVSOL_KERNEL(lay_out_tour);
DIVSOL_KERNEL(sweep_rows);
#undef DIVSOL_KERNEL

inline int lowest_bit(uint64_t word) {
#ifdef _MSC_VER
  unsigned long position = 0;
  _BitScanForward64(&position, word);
  return static_cast<int>(position);
#else
  return __builtin_ctzll(word);
#endif
}

inline size_t popcount(uint64_t word) {
#ifdef DIVSOL_BASELINE
  word -= (word >> 1) & 0x5555555555555555ULL;
  word = (word & 0x3333333333333333ULL) + ((word >> 2) & 0x3333333333333333ULL);
  return (((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0fULL) * 0x0101010101010101ULL) >> 56;
#else
  return static_cast<size_t>(_mm_popcnt_u64(word));
#endif
}

}  // namespace divsol::DIVSOL_ISA
