// Matrix products: the cubic part of the linear algebra, and weighted overlaps.
#include "divsol/kernels/target.hpp"

namespace divsol::DIVSOL_ISA {
namespace {

#if defined(DIVSOL_AVX512)
using Lanes = __m512d;
constexpr size_t kHeight = 3;  // kHeight x kWidth sums stay in registers
constexpr size_t kWidth = 8;
Lanes load(const double* at) { return _mm512_loadu_pd(at); }
void store(double* at, Lanes lanes) { _mm512_storeu_pd(at, lanes); }
Lanes minus_product(Lanes sum, Lanes a, double b) {
  return _mm512_fnmadd_pd(a, _mm512_set1_pd(b), sum);
}
#elif defined(DIVSOL_AVX2)
using Lanes = __m256d;
constexpr size_t kHeight = 3;
constexpr size_t kWidth = 4;
Lanes load(const double* at) { return _mm256_loadu_pd(at); }
void store(double* at, Lanes lanes) { _mm256_storeu_pd(at, lanes); }
Lanes minus_product(Lanes sum, Lanes a, double b) {
  return _mm256_fnmadd_pd(a, _mm256_set1_pd(b), sum);
}
#else
#ifdef __GNUC__
using Lanes = double __attribute__((vector_size(16), aligned(8), may_alias));
#else
using Lanes = double;
#endif
constexpr size_t kHeight = 4;
constexpr size_t kWidth = 2;
Lanes load(const double* at) { return *reinterpret_cast<const Lanes*>(at); }
void store(double* at, Lanes lanes) { *reinterpret_cast<Lanes*>(at) = lanes; }
Lanes minus_product(Lanes sum, Lanes a, double b) { return sum - a * b; }
#endif

constexpr size_t kLanes = sizeof(Lanes) / sizeof(double);

#ifdef __GNUC__
#define DIVSOL_UNROLL _Pragma("GCC unroll 16")
#else
#define DIVSOL_UNROLL
#endif

template <size_t kColumns>
void subtract_block(double* block, const double* left, const double* right, size_t step,
                    size_t depth) {
  Lanes sums[kColumns][kHeight];
  DIVSOL_UNROLL
  for (size_t c = 0; c < kColumns; ++c) {
    DIVSOL_UNROLL
    for (size_t r = 0; r < kHeight; ++r) sums[c][r] = load(block + c * kTile + r * kLanes);
  }
  for (size_t k = 0; k < depth; ++k, left += kTile, right += step) {
    DIVSOL_UNROLL
    for (size_t c = 0; c < kColumns; ++c) {
      DIVSOL_UNROLL
      for (size_t r = 0; r < kHeight; ++r) {
        sums[c][r] = minus_product(sums[c][r], load(left + r * kLanes), right[c]);
      }
    }
  }
  DIVSOL_UNROLL
  for (size_t c = 0; c < kColumns; ++c) {
    DIVSOL_UNROLL
    for (size_t r = 0; r < kHeight; ++r) store(block + c * kTile + r * kLanes, sums[c][r]);
  }
}

#ifdef DIVSOL_AVX512
constexpr size_t kSums = 16;

// Adds the weight to those lanes of the s-th sum whose bits are set.
Lanes add_where(Lanes sum, const uint64_t* words, size_t /*first*/, size_t s, double weight) {
  return _mm512_mask_add_pd(sum, reinterpret_cast<const uint8_t*>(words)[s], sum,
                            _mm512_set1_pd(weight));
}
#else
constexpr size_t kSums = 8;

// Each byte as eight numbers: -1 for a set bit, and else 0.
struct NegatedBits {
  alignas(64) double of[256][8] = {};
  constexpr NegatedBits() {
    for (int byte = 0; byte < 256; ++byte) {
      for (int bit = 0; bit < 8; ++bit) of[byte][bit] = -((byte >> bit) & 1);
    }
  }
};
constexpr NegatedBits kNegatedBits;

// Every product is exact, so fusing changes nothing.
Lanes add_where(Lanes sum, const uint64_t* words, size_t first, size_t s, double weight) {
  const double* eight = kNegatedBits.of[(*words >> first >> (s * kLanes / 8 * 8)) & 255];
  return minus_product(sum, load(eight + s * kLanes % 8), weight);
}
#endif

}  // namespace

void weigh_strip(const uint64_t* strip, const int32_t* rows, const double* weights, size_t count,
                 double* sums) {
  for (size_t first = 0; first < kStrip; first += kSums * kLanes) {
    Lanes own[kSums];
    DIVSOL_UNROLL
    for (size_t s = 0; s < kSums; ++s) own[s] = load(sums + first + s * kLanes);
    for (size_t at = 0; at < count; ++at) {
      const uint64_t* words = strip + rows[at] * kStripWords + first / 64;
      const double weight = weights[rows[at]];
      DIVSOL_UNROLL
      for (size_t s = 0; s < kSums; ++s) own[s] = add_where(own[s], words, first % 64, s, weight);
    }
    DIVSOL_UNROLL
    for (size_t s = 0; s < kSums; ++s) store(sums + first + s * kLanes, own[s]);
  }
}

void subtract_product(double* tile, const double* left, const double* right, size_t depth) {
  for (size_t row = 0; row < kTile; row += kHeight * kLanes) {
    for (size_t column = 0; column < kTile; column += kWidth) {
      subtract_block<kWidth>(tile + column * kTile + row, left + row, right + column, kTile, depth);
    }
  }
}

void subtract_combination(double* column, const double* left, const double* weights, size_t depth) {
  for (size_t row = 0; row < kTile; row += kHeight * kLanes) {
    subtract_block<1>(column + row, left + row, weights, 1, depth);
  }
}

}  // namespace divsol::DIVSOL_ISA
