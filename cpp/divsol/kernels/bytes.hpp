// Vectors of unsigned bytes. AVX-512 takes those of AVX2, since the rows that use them are short.
#pragma once

#include <string.h>

#include "divsol/kernels/target.hpp"

namespace divsol::DIVSOL_ISA::bytes {

#ifndef DIVSOL_BASELINE
constexpr int kCount = 32;
using Vector = __m256i;
inline Vector load(const uint8_t* at) {
  return _mm256_loadu_si256(reinterpret_cast<const Vector*>(at));
}
inline void store(uint8_t* at, Vector a) { _mm256_storeu_si256(reinterpret_cast<Vector*>(at), a); }
inline Vector spread(uint8_t value) { return _mm256_set1_epi8(static_cast<char>(value)); }
inline Vector load_backwards(const uint8_t* at) {
  const auto* halves = reinterpret_cast<const __m128i*>(at);
  const Vector swapped = _mm256_inserti128_si256(
      _mm256_castsi128_si256(_mm_loadu_si128(halves + 1)), _mm_loadu_si128(halves), 1);
  return _mm256_shuffle_epi8(
      swapped, _mm256_setr_epi8(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13,
                                12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));
}
// The shorter way from a to b on a circle of 256.
inline Vector apart(Vector a, Vector b) { return _mm256_abs_epi8(_mm256_sub_epi8(a, b)); }
inline Vector larger(Vector a, Vector b) { return _mm256_max_epu8(a, b); }
inline Vector capped_sum(Vector a, Vector b) { return _mm256_adds_epu8(a, b); }
inline Vector choose(Vector mask, Vector yes, Vector no) {
  return _mm256_or_si256(_mm256_and_si256(mask, yes), _mm256_andnot_si256(mask, no));
}
// A bit for each lane where a <= b.
inline uint32_t at_most(Vector a, Vector b) {
  return static_cast<uint32_t>(_mm256_movemask_epi8(_mm256_cmpeq_epi8(larger(a, b), b)));
}
#else
// Plain loops, which compilers turn into SSE2 or NEON.
constexpr int kCount = 16;
struct Vector {
  uint8_t lane[kCount];
};
template <class Lane>
inline Vector each(Lane lane) {
  Vector result;
  for (int at = 0; at < kCount; ++at) result.lane[at] = static_cast<uint8_t>(lane(at));
  return result;
}
inline uint8_t lesser(uint8_t a, uint8_t b) { return a < b ? a : b; }
inline Vector load(const uint8_t* at) {
  Vector result;
  memcpy(result.lane, at, kCount);
  return result;
}
inline void store(uint8_t* at, Vector a) { memcpy(at, a.lane, kCount); }
inline Vector spread(uint8_t value) {
  return each([&](int) { return value; });
}
inline Vector load_backwards(const uint8_t* first) {
  return each([&](int at) { return first[kCount - 1 - at]; });
}
inline Vector apart(Vector a, Vector b) {
  return each([&](int at) { return lesser(a.lane[at] - b.lane[at], b.lane[at] - a.lane[at]); });
}
inline Vector larger(Vector a, Vector b) {
  return each([&](int at) { return a.lane[at] > b.lane[at] ? a.lane[at] : b.lane[at]; });
}
inline Vector capped_sum(Vector a, Vector b) {
  return each([&](int at) { return a.lane[at] + lesser(b.lane[at], 255 - a.lane[at]); });
}
inline Vector choose(Vector mask, Vector yes, Vector no) {
  return each(
      [&](int at) { return (mask.lane[at] & yes.lane[at]) | (~mask.lane[at] & no.lane[at]); });
}
inline uint32_t at_most(Vector a, Vector b) {
  static constexpr Vector kBits{{1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128}};
  const Vector holds = each([&](int at) { return a.lane[at] <= b.lane[at] ? 255 : 0; });
  const Vector bits = each([&](int at) { return holds.lane[at] & kBits.lane[at]; });
  uint64_t halves[2];
  memcpy(halves, bits.lane, kCount);
  const auto sum = [](uint64_t half) { return (half * 0x0101010101010101ULL) >> 56; };
  return static_cast<uint32_t>(sum(halves[0]) | sum(halves[1]) << 8);
}
#endif

// All ones in the last `count` lanes, for a count up to kCount.
inline Vector last_lanes(ptrdiff_t count) {
  static constexpr uint64_t kOnes = ~uint64_t{0};
  static constexpr uint64_t kRamp[] = {0, 0, 0, 0, kOnes, kOnes, kOnes, kOnes};
  return load(reinterpret_cast<const uint8_t*>(kRamp) + 32 - kCount + count);
}

}  // namespace divsol::DIVSOL_ISA::bytes
