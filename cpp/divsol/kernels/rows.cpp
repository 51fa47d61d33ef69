// Element-wise work on rows of distances.
#include <cstring>

#include "divsol/kernels/target.hpp"

namespace divsol::DIVSOL_ISA {
namespace {

uint64_t eight_at_most(const double* values, double limit) {
#if defined(DIVSOL_AVX512)
  return _mm512_cmp_pd_mask(_mm512_loadu_pd(values), _mm512_set1_pd(limit), _CMP_LE_OQ);
#elif defined(DIVSOL_AVX2)
  const auto four = [&](const double* at) {
    return static_cast<uint64_t>(
        _mm256_movemask_pd(_mm256_cmp_pd(_mm256_loadu_pd(at), _mm256_set1_pd(limit), _CMP_LE_OQ)));
  };
  return four(values) | four(values + 4) << 4;
#else
  uint64_t bits = 0;
  for (int j = 0; j < 8; ++j) bits |= static_cast<uint64_t>(values[j] <= limit) << j;
  return bits;
#endif
}

uint64_t equal_of_32(const int32_t* values, int32_t wanted) {
  uint64_t bits = 0;
#if defined(DIVSOL_AVX512)
  for (int j = 0; j < 32; j += 16) {
    bits |=
        uint64_t{_mm512_cmpeq_epi32_mask(_mm512_loadu_si512(values + j), _mm512_set1_epi32(wanted))}
        << j;
  }
#elif defined(DIVSOL_AVX2)
  for (int j = 0; j < 32; j += 8) {
    const __m256i equal =
        _mm256_cmpeq_epi32(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(values + j)),
                           _mm256_set1_epi32(wanted));
    bits |= static_cast<uint64_t>(_mm256_movemask_ps(_mm256_castsi256_ps(equal))) << j;
  }
#else
  int32_t any = 0;
  for (int j = 0; j < 32; ++j) any |= values[j] == wanted ? 1 : 0;
  for (int j = 0; any != 0 && j < 32; ++j) bits |= static_cast<uint64_t>(values[j] == wanted) << j;
#endif
  return bits;
}

}  // namespace

void jaccard_row(const int32_t* common, const int32_t* sizes, int32_t size, size_t count,
                 double* distances) {
  // One division of exact integers, so equal fractions give equal distances.
  for (size_t j = 0; j < count; ++j) {
    const int32_t either = size - common[j] + sizes[j];
    distances[j] = static_cast<double>(either - common[j]) / (either > 1 ? either : 1);
  }
}

void weighted_row(const double* common, const double* sizes, double size, size_t count,
                  double* distances) {
  for (size_t j = 0; j < count; ++j) {
    const double either = size - common[j] + sizes[j];
    distances[j] = (either - common[j]) / (either > 1 ? either : 1);
  }
}

void mark_at_most(const double* values, size_t count, double limit, uint64_t* words) {
  for (size_t first = 0; first < count; first += 64) {
    uint64_t bits = 0;
    if (first + 64 <= count) {
      for (size_t j = 0; j < 64; j += 8) bits |= eight_at_most(values + first + j, limit) << j;
    } else {
      for (size_t j = 0; first + j < count; ++j) {
        bits |= static_cast<uint64_t>(values[first + j] <= limit) << j;
      }
    }
    words[first / 64] = bits;
  }
}

void mark_similar(const int32_t* common, const double* demands, double demand, uint64_t* words) {
#ifdef DIVSOL_AVX512
  for (size_t j = 0; j < kStrip; j += 8) {
    const __m256i counts = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(common + j));
    const __m512d shortfall =
        _mm512_sub_pd(_mm512_loadu_pd(demands + j), _mm512_cvtepi32_pd(counts));
    reinterpret_cast<uint8_t*>(words)[j / 8] =
        _mm512_cmp_pd_mask(shortfall, _mm512_set1_pd(-demand), _CMP_LE_OQ);
  }
#else
  alignas(64) double shortfall[kStrip];
  for (size_t j = 0; j < kStrip; ++j) shortfall[j] = demands[j] - common[j];
  mark_at_most(shortfall, kStrip, -demand, words);
#endif
}

size_t keep_between(const double* values, size_t count, double low, double high, double* kept,
                    size_t* tally) {
  size_t size = 0;
  size_t zeros = 0;
  size_t below = 0;
  size_t j = 0;
#ifdef DIVSOL_AVX512
  for (; j + 8 <= count; j += 8) {
    const __m512d eight = _mm512_loadu_pd(values + j);
    const __mmask8 under = _mm512_cmp_pd_mask(eight, _mm512_set1_pd(low), _CMP_LT_OQ);
    const auto inside = static_cast<__mmask8>(eight_at_most(values + j, high) & ~under);
    _mm512_storeu_pd(kept + size, _mm512_maskz_compress_pd(inside, eight));
    size += popcount(inside);
    below += popcount(under);
    zeros += popcount(eight_at_most(values + j, 0));
  }
#endif
  for (; j < count; ++j) {
    const double value = values[j];
    kept[size] = value;
    size += static_cast<size_t>(value >= low) & static_cast<size_t>(value <= high);
    below += static_cast<size_t>(value < low);
    zeros += static_cast<size_t>(value <= 0);
  }
  tally[0] += zeros;
  tally[1] += below;
  return size;
}

size_t list_least(const int32_t* values, size_t count, int32_t* positions) {
  int32_t least = INT32_MAX;
  for (size_t j = 0; j < count; ++j) least = values[j] < least ? values[j] : least;
  size_t listed = 0;
  for (size_t first = 0; first < count; first += 32) {
    for (uint64_t bits = equal_of_32(values + first, least); bits != 0; bits &= bits - 1) {
      positions[listed++] = static_cast<int32_t>(first) + lowest_bit(bits);
    }
  }
  return listed;
}

void decay(double* values, size_t count, double rate) {
  constexpr double kRounder = 0x1.8p52;  // adding it leaves the nearest integer in the low bits
  constexpr double kLog2E = 0x1.71547652b82fep0;
  constexpr double kLn2High = 0x1.62e42feep-1;
  constexpr double kLn2Low = 0x1.a39ef35793c76p-33;
  // Smaller results could only make denormal numbers downstream, which are slow.
  constexpr double kFloor = -100;
  for (size_t j = 0; j < count; ++j) {
    const double raw = -rate * values[j];
    const double x = raw > kFloor ? raw : kFloor;
    const double shifted = x * kLog2E + kRounder;
    const double halvings = shifted - kRounder;
    const double rest = x - halvings * kLn2High - halvings * kLn2Low;
    double series = 1.0 / 6227020800;
    const double factorials[] = {479001600, 39916800, 3628800, 362880, 40320, 5040, 720,
                                 120,       24,       6,       2,      1,     1};
    for (const double factorial : factorials) series = series * rest + 1 / factorial;
    uint64_t bits = 0;
    std::memcpy(&bits, &shifted, sizeof bits);
    bits = (bits + 1023) << 52;
    double scale = 0;
    std::memcpy(&scale, &bits, sizeof scale);
    values[j] = raw > kFloor ? series * scale : 0;
  }
}

}  // namespace divsol::DIVSOL_ISA
