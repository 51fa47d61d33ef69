// The paper's 2-opt sweep, move for move. Lower bounds of one byte rule out nearly all pairs of
// edges, many at once. Costs in ticks settle most of the rest, and exact costs the close calls.
#include "divsol/kernels/bytes.hpp"

namespace divsol::DIVSOL_ISA {
namespace {

using bytes::kCount;
using bytes::Vector;

// Rounding down adds under 1 to each of two bounds, and takes under 1 from each of two lengths.
constexpr uint32_t kByteMargin = 3;
constexpr int32_t kTickMargin = 2;

uint8_t capped(uint32_t value) { return static_cast<uint8_t>(value < 255 ? value : 255); }

template <int kAxes, int kClass>
class Sweeper {
 public:
  explicit Sweeper(const SweepTour& tour) : tour_(tour) {}

  void lay_out() const {
    for (int at = 0; at <= tour_.size; ++at) {
      const int32_t* place = tour_.places + static_cast<size_t>(city(at)) * kAxes;
      for (int axis = 0; axis < kAxes; ++axis) {
        places(axis)[at] =
            static_cast<uint8_t>((static_cast<uint32_t>(place[axis]) * tour_.scale) >> 16);
      }
      if (at > 0) lengths()[at - 1] = length_of(ticks(city(at - 1), city(at)));
    }
  }

  // Row i pairs edge (a, b) at position i with each later edge (c, d). The bounds from b to each
  // d are kept, since they are the next row's bounds from a to each c.
  size_t sweep(int begin, int end) const {
    size_t moves = 0;
    Block block{begin, begin + 2, 0};
    refresh(begin, tour_.size);
    while (const uint32_t lanes = seek(block, end)) {
      const ptrdiff_t moved = make_first_move(block.i, block.j, lanes);
      if (moved == 0) {
        block.j += kCount;
      } else {
        ++moves;
        block.j = block.moved = moved + 1;
      }
    }
    return moves;
  }

 private:
  static constexpr int kDigits = kSweepClasses[kClass].digits;
  static constexpr ptrdiff_t kStride = kSweepClasses[kClass].stride;
  struct Block {
    ptrdiff_t i, j;
    ptrdiff_t moved;  // the last position that row i has changed, or 0
  };
  struct Place {
    Vector on[kAxes];
  };

  uint8_t* plane(ptrdiff_t index) const {
    return tour_.planes + index * (kStride > 0 ? kStride : tour_.stride);
  }
  // Each row's bounds start at the same byte, so that a load finds a whole earlier store.
  uint8_t* kept_for(ptrdiff_t row) const { return plane(row & 1); }
  uint8_t* lengths() const { return plane(SweepTour::kLengths); }
  uint8_t* places(int axis) const { return plane(SweepTour::kPlaces + axis); }

  int city(ptrdiff_t at) const {
    int number = 0;
    for (int digit = 0; digit < kDigits; ++digit) number |= places(kAxes + digit)[at] << 8 * digit;
    return number;
  }

  uint32_t ticks(int from, int to) const {
    if (kStride == 0) return tour_.ticks(tour_.context, from, to);
    return tour_.table[static_cast<size_t>(from) * tour_.size + to];
  }

  uint8_t length_of(uint32_t ticks) const {
    return capped(static_cast<uint32_t>((uint64_t{ticks + tour_.allowance} * tour_.scale) >> 16));
  }

  Place place_at(ptrdiff_t at) const {
    Place place;
    for (int axis = 0; axis < kAxes; ++axis) place.on[axis] = bytes::spread(places(axis)[at]);
    return place;
  }

  // Lower bounds on the costs from a place to the positions from `first` on.
  Vector bounds(const Place& from, ptrdiff_t first) const {
    Vector bound = bytes::apart(from.on[0], bytes::load(places(0) + first));
    for (int axis = 1; axis < kAxes; ++axis)
      bound = bytes::larger(bound, bytes::apart(from.on[axis], bytes::load(places(axis) + first)));
    return bound;
  }

  void refresh(ptrdiff_t i, ptrdiff_t last) const {
    const Place a = place_at(i);
    uint8_t* kept = kept_for(i) - (i + 2);
    for (ptrdiff_t j = i + 2; j <= last; j += kCount) bytes::store(kept + j, bounds(a, j));
  }

  // Moves on to the first block that might hold a gain, and returns its lanes.
  DIVSOL_NOINLINE uint32_t seek(Block& block, ptrdiff_t end) const {
    const Sweeper self = *this;  // a copy, which stores of bytes cannot alias
    const ptrdiff_t size = tour_.size;
    for (auto [i, j, moved] = block;; j = i + 2, moved = 0) {
      const Place b = self.place_at(i + 1);
      const Vector own =
          bytes::capped_sum(bytes::spread(self.lengths()[i]), bytes::spread(kByteMargin));
      const uint8_t* to_c = self.kept_for(i) - (i + 2);
      uint8_t* kept = self.kept_for(i + 1) - (i + 2);
      for (; j < size; j += kCount) {
        const Vector to_d = self.bounds(b, j + 1);
        const uint32_t lanes =
            bytes::at_most(bytes::capped_sum(bytes::load(to_c + j), to_d),
                           bytes::capped_sum(bytes::load(self.lengths() + j), own));
        bytes::store(kept + j, to_d);
        if (lanes != 0) {
          block = {i, j, moved};
          return lanes;
        }
      }
      if (++i == end) return 0;
      if (moved > 0) self.refresh(i, moved);
    }
  }

  // Makes the move of the first lane that truly gains, and returns its position, or else 0.
  ptrdiff_t make_first_move(ptrdiff_t i, ptrdiff_t first, uint32_t lanes) const {
    const ptrdiff_t stop = i == 0 ? tour_.size - 1 : tour_.size;
    const int a = city(i);
    const int b = city(i + 1);
    const uint32_t ab = ticks(a, b);
    for (; lanes != 0; lanes &= lanes - 1) {
      const ptrdiff_t j = first + lowest_bit(lanes);
      if (j >= stop) break;
      const int c = city(j);
      const int d = city(j + 1);
      const uint32_t cd = ticks(c, d);
      const uint32_t ac = ticks(a, c);
      const uint32_t bd = ticks(b, d);
      const auto gain = static_cast<int32_t>(ab + cd - ac - bd);
      const bool are_known = ((ab + 1) | (cd + 1) | (ac + 1) | (bd + 1)) <= kUnknownCost;
      if (are_known && gain < -kTickMargin) continue;
      if ((are_known && gain > kTickMargin && tour_.trust_ticks) ||
          tour_.improves(tour_.context, a, b, c, d)) {
        reverse(i + 1, j - i);
        lengths()[i] = length_of(ac);
        lengths()[j] = length_of(bd);
        return j;
      }
    }
    return 0;
  }

  // Reverses `count` cities and the edges between them.
  DIVSOL_NOINLINE void reverse(ptrdiff_t from, ptrdiff_t count) const {
    const ptrdiff_t step = plane(1) - plane(0);
    uint8_t* first = lengths() + from;
    if (count <= kCount) {
      reverse_few(first, count - 1, bytes::last_lanes(count - 1));
      const Vector mask = bytes::last_lanes(count);
      for (int at = 1; at <= kAxes + kDigits; ++at) reverse_few(first + at * step, count, mask);
      return;
    }
    for (; count > kCount; first += kCount, count -= 2 * kCount) {
      swap_ends(first, count - 1);
      for (int at = 1; at <= kAxes + kDigits; ++at) swap_ends(first + at * step, count);
    }
    if (count > 1) reverse(first - lengths(), count);
  }

  // Swaps and mirrors the first and the last vector. Both are read before either is written.
  static void swap_ends(uint8_t* first, ptrdiff_t count) {
    const Vector front = bytes::load_backwards(first);
    const Vector back = bytes::load_backwards(first + count - kCount);
    bytes::store(first, back);
    bytes::store(first + count - kCount, front);
  }

  // It writes nothing past the end, where the scan is about to read.
  static void reverse_few(uint8_t* first, ptrdiff_t count, Vector mask) {
    uint8_t* last = first + count - kCount;
    bytes::store(last, bytes::choose(mask, bytes::load_backwards(first), bytes::load(last)));
  }

  const SweepTour tour_;
};

template <int kAxes, class Action>
auto with_class(const SweepTour& tour, Action action) {
  if (tour.size_class == 0) return action(Sweeper<kAxes, 0>(tour));
  return tour.size_class == 1 ? action(Sweeper<kAxes, 1>(tour)) : action(Sweeper<kAxes, 2>(tour));
}

template <class Action>
auto with_sweeper(const SweepTour& tour, Action action) {
  return tour.axes == kFewAxes ? with_class<kFewAxes>(tour, action)
                               : with_class<kManyAxes>(tour, action);
}

}  // namespace

void lay_out_tour(const SweepTour& tour) {
  with_sweeper(tour, [](const auto& sweeper) { sweeper.lay_out(); });
}

size_t sweep_rows(const SweepTour& tour, int begin, int end) {
  return with_sweeper(tour, [=](const auto& sweeper) { return sweeper.sweep(begin, end); });
}

}  // namespace divsol::DIVSOL_ISA
