// The paper's 2-opt sweep, move for move, testing many positions at once on a coarse grid.
#include <math.h>

#include "divsol/kernels/target.hpp"

namespace divsol::DIVSOL_ISA {
namespace {

// Points differ from their true place by under 0.71 units, so lengths err by under 1.42.
constexpr float kReachMargin = 3;

int32_t squared(int32_t p, int32_t q) {
  const int32_t dx = (p & 0xffff) - (q & 0xffff);
  const int32_t dy = (p >> 16) - (q >> 16);
  return dx * dx + dy * dy;
}

float length(int32_t p, int32_t q) { return sqrtf(static_cast<float>(squared(p, q))); }

int32_t reach_of(const SweepTour& tour, float length) {
  const float reach = (length + kReachMargin) * tour.stretch;
  return static_cast<int32_t>(reach * reach);
}

#if defined(DIVSOL_AVX512)
constexpr int kLanes = 16;
using Ints = __m512i;
Ints load(const int32_t* at) { return _mm512_loadu_si512(at); }
void store(int32_t* at, Ints lanes) { _mm512_storeu_si512(at, lanes); }
Ints spread(int32_t value) { return _mm512_set1_epi32(value); }
Ints backwards(Ints lanes) {
  return _mm512_permutexvar_epi32(
      _mm512_setr_epi32(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0), lanes);
}
Ints squares(Ints p, Ints q) {
  const Ints difference = _mm512_sub_epi16(p, q);
  return _mm512_madd_epi16(difference, difference);
}
unsigned either_less(Ints a, Ints b, Ints c, Ints d) {
  return _mm512_mask_cmpge_epi32_mask(_mm512_cmpge_epi32_mask(a, b), c, d) ^ 0xffffU;
}
// The lanes where sqrt(a) + sqrt(b) - sqrt(c) < limit, give or take kRootError.
constexpr float kRootError = 10;
unsigned roots_less(Ints a, Ints b, Ints c, float limit) {
  const auto root = [](Ints lanes) {
    const __m512 value = _mm512_cvtepi32_ps(_mm512_max_epi32(lanes, spread(1)));
    return _mm512_mul_ps(value, _mm512_rsqrt14_ps(value));
  };
  return _mm512_cmp_ps_mask(_mm512_sub_ps(_mm512_add_ps(root(a), root(b)), root(c)),
                            _mm512_set1_ps(limit), _CMP_LT_OQ);
}
#elif defined(DIVSOL_AVX2)
constexpr int kLanes = 8;
using Ints = __m256i;
Ints load(const int32_t* at) { return _mm256_loadu_si256(reinterpret_cast<const Ints*>(at)); }
void store(int32_t* at, Ints lanes) { _mm256_storeu_si256(reinterpret_cast<Ints*>(at), lanes); }
Ints spread(int32_t value) { return _mm256_set1_epi32(value); }
Ints backwards(Ints lanes) {
  return _mm256_permutevar8x32_epi32(lanes, _mm256_setr_epi32(7, 6, 5, 4, 3, 2, 1, 0));
}
Ints squares(Ints p, Ints q) {
  const Ints difference = _mm256_sub_epi16(p, q);
  return _mm256_madd_epi16(difference, difference);
}
unsigned either_less(Ints a, Ints b, Ints c, Ints d) {
  const Ints less = _mm256_or_si256(_mm256_cmpgt_epi32(b, a), _mm256_cmpgt_epi32(d, c));
  return static_cast<unsigned>(_mm256_movemask_ps(_mm256_castsi256_ps(less)));
}
constexpr float kRootError = 1;
unsigned roots_less(Ints a, Ints b, Ints c, float limit) {
  const auto root = [](Ints lanes) { return _mm256_sqrt_ps(_mm256_cvtepi32_ps(lanes)); };
  const __m256 sum = _mm256_sub_ps(_mm256_add_ps(root(a), root(b)), root(c));
  return static_cast<unsigned>(
      _mm256_movemask_ps(_mm256_cmp_ps(sum, _mm256_set1_ps(limit), _CMP_LT_OQ)));
}
#else
constexpr int kLanes = 1;
using Ints = int32_t;
Ints load(const int32_t* at) { return *at; }
void store(int32_t* at, Ints value) { *at = value; }
Ints spread(int32_t value) { return value; }
Ints backwards(Ints value) { return value; }
Ints squares(Ints p, Ints q) { return squared(p, q); }
unsigned either_less(Ints a, Ints b, Ints c, Ints d) { return a < b || c < d ? 1 : 0; }
constexpr float kRootError = 1;
unsigned roots_less(Ints a, Ints b, Ints c, float limit) {
  const auto root = [](Ints value) { return sqrtf(static_cast<float>(value)); };
  return root(a) + root(b) - root(c) < limit ? 1 : 0;
}
#endif

// Swaps and mirrors the first and the last block. Both are read before either is written.
void swap_ends(int32_t* first, int count) {
  const Ints front = load(first);
  const Ints back = load(first + count - kLanes);
  store(first, backwards(back));
  store(first + count - kLanes, backwards(front));
}

// Reverses up to 2 * kLanes items.
void reverse_middle(int32_t* first, int count) {
#ifdef DIVSOL_AVX512
  const Ints front = load(first);
  const Ints back = load(first + count - kLanes);
  const unsigned lanes = (1U << (count < kLanes ? count : kLanes)) - 1;
  _mm512_mask_storeu_epi32(first, static_cast<__mmask16>(lanes), backwards(back));
  _mm512_mask_storeu_epi32(first + count - kLanes,
                           static_cast<__mmask16>(count < kLanes ? 0 : 0xffff), backwards(front));
#else
  if (count >= kLanes) {
    swap_ends(first, count);
    return;
  }
  for (int32_t* last = first + count - 1; first < last; ++first, --last) {
    const int32_t kept = *first;
    *first = *last;
    *last = kept;
  }
#endif
}

// Reverses `count` cities and the edges between them, in one loop to spare branch misses.
void reverse(const SweepTour& tour, int first, int count) {
  int32_t* point = tour.point + first;
  int32_t* reach = tour.reach + first;
  int32_t* city = tour.city + first;
  for (; count > 2 * kLanes;
       count -= 2 * kLanes, point += kLanes, reach += kLanes, city += kLanes) {
    swap_ends(point, count);
    swap_ends(reach, count - 1);
    swap_ends(city, count);
  }
  reverse_middle(point, count);
  reverse_middle(reach, count - 1);
  reverse_middle(city, count);
}

// Makes the move on edges i and j if it truly gains.
bool try_move(const SweepTour& tour, int i, int j, float first_length) {
  const int32_t* point = tour.point;
  const int32_t* city = tour.city;
  const float joined_first = length(point[i], point[j]);
  const float joined_second = length(point[i + 1], point[j + 1]);
  const float gain =
      first_length + length(point[j], point[j + 1]) - tour.stretch * (joined_first + joined_second);
  const bool is_clear = tour.trust_grid && gain > tour.slack;
  if (!is_clear && !tour.improves(tour.context, city[i], city[i + 1], city[j], city[j + 1])) {
    return false;
  }
  reverse(tour, i + 1, j - i);
  tour.reach[i] = reach_of(tour, joined_first);
  tour.reach[j] = reach_of(tour, joined_second);
  return true;
}

// Finds the first block from j on where edge i might gain, and returns its lanes.
unsigned scan(const SweepTour& tour, int i, int& j, float limit) {
  const int32_t* point = tour.point;
  const Ints a = spread(point[i]);
  const Ints b = spread(point[i + 1]);
  const Ints first_reach = spread(tour.reach[i]);
  for (; j < tour.size; j += kLanes) {
    const Ints to_c = squares(a, load(point + j));
    const Ints to_d = squares(b, load(point + j + 1));
    const Ints second_reach = load(tour.reach + j);
    // A gain needs a new edge shorter than the old one that it meets.
    unsigned lanes = either_less(to_c, first_reach, to_d, second_reach);
    if (lanes == 0) continue;
    lanes &= roots_less(to_c, to_d, second_reach, limit);
    if (lanes != 0) return lanes;
  }
  return 0;
}

}  // namespace

void measure_reach(const SweepTour& tour) {
  const int size = tour.size;
  for (int i = 0; i < size; ++i)
    tour.reach[i] = reach_of(tour, length(tour.point[i], tour.point[i + 1]));
}

size_t sweep_rows(const SweepTour& tour, int begin, int end) {
  size_t moves = 0;
  for (int i = begin; i < end; ++i) {
    const int stop = i == 0 ? tour.size - 1 : tour.size;
    for (int j = i + 2; j < stop; ++j) {
      const float first_length = length(tour.point[i], tour.point[i + 1]);
      const unsigned lanes =
          scan(tour, i, j, tour.stretch * first_length + tour.slack + kRootError);
      if (lanes == 0) break;
      j += lowest_bit(lanes);
      if (j < stop && try_move(tour, i, j, first_length)) ++moves;
    }
  }
  return moves;
}

}  // namespace divsol::DIVSOL_ISA
