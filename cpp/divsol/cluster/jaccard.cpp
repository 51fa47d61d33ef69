#include "divsol/cluster/jaccard.hpp"

#include <algorithm>
#include <array>

#include "divsol/bits.hpp"
#include "divsol/simd.hpp"

namespace divsol {
namespace {

constexpr size_t kSetsPerTask = 64;

// Fills the matrix kStrip columns at a time. fill(first, width, strip) sets, for each element,
// the bits of the sets that hold it; members(row, scratch) lists a set.
template <class Fill, class Members>
void by_strips(const Indices& row_sizes, const Indices& sizes, size_t universe, const Fill& fill,
               const Members& members, double* distances, Control& control) {
  const size_t count = sizes.size();
  const Kernels& kernel = kernels();
  AlignedVector<uint64_t> strip;
  for (size_t first = 0; first < count; first += kStrip) {
    const size_t width = std::min(kStrip, count - first);
    strip.assign((universe + 1) * kStripWords, 0);
    fill(first, width, strip.data());
    control.for_ranges(row_sizes.size(), kSetsPerTask, [&](size_t begin, size_t end) {
      alignas(64) std::array<int32_t, kStrip> common{};
      Indices scratch;
      for (size_t row = begin; row < end; ++row) {
        kernel.count_strip(strip.data(), kStripWords, members(row, scratch), row_sizes[row],
                           common.data());
        kernel.jaccard_row(common.data(), sizes.data() + first, row_sizes[row], width,
                           distances + row * count + first);
      }
    });
  }
}

// Transposes 64 x 64 bits by swapping ever smaller off-diagonal blocks.
void transpose(std::array<uint64_t, 64>& block) {
  uint64_t mask = 0xffffffffULL;
  for (size_t span = 32; span > 0; span /= 2, mask ^= mask << span) {
    for (size_t base = 0; base < 64; base += 2 * span) {
      for (size_t row = base; row < base + span; ++row) {
        const uint64_t changed = ((block[row] >> span) ^ block[row + span]) & mask;
        block[row] ^= changed << span;
        block[row + span] ^= changed;
      }
    }
  }
}

Indices sizes_of(const Ragged<int32_t>& sets) {
  Indices sizes(sets.size());
  for (size_t row = 0; row < sets.size(); ++row)
    sizes[row] = static_cast<int32_t>(sets[row].size());
  return sizes;
}

}  // namespace

void fill_strip(const Ragged<int32_t>& sets, size_t first, size_t width, uint64_t* strip,
                Control& control) {
  for (size_t offset = 0; offset < width; ++offset) {
    if (offset % 64 == 0) control.poll();
    for (const int32_t element : sets[first + offset])
      set_bit(strip + element * kStripWords, offset);
  }
}

void jaccard(const Ragged<int32_t>& rows, const Ragged<int32_t>& columns, size_t universe,
             double* distances, Control& control) {
  const auto fill = [&](size_t first, size_t width, uint64_t* strip) {
    fill_strip(columns, first, width, strip, control);
  };
  const auto members = [&](size_t row, Indices&) { return rows[row].begin(); };
  by_strips(sizes_of(rows), sizes_of(columns), universe, fill, members, distances, control);
}

void jaccard(const uint64_t* bits, size_t count, size_t words, double* distances,
             Control& control) {
  const Kernels& kernel = kernels();
  Indices sizes(count);
  for (size_t row = 0; row < count; ++row) {
    sizes[row] =
        static_cast<int32_t>(kernel.count_common(bits + row * words, bits + row * words, words));
  }
  const auto fill = [&](size_t first, size_t width, uint64_t* strip) {
    for (size_t offset = 0; offset < width; offset += 64) {
      control.poll();
      for (size_t word = 0; word < words; ++word) {
        std::array<uint64_t, 64> block{};
        for (size_t row = 0; row < std::min<size_t>(64, width - offset); ++row) {
          block[row] = bits[(first + offset + row) * words + word];
        }
        transpose(block);
        for (size_t bit = 0; bit < 64; ++bit) {
          strip[(64 * word + bit) * kStripWords + offset / 64] = block[bit];
        }
      }
    }
  };
  const auto members = [&](size_t row, Indices& scratch) {
    scratch.resize(64 * words + kListPadding);
    kernel.list_bits(bits + row * words, words, scratch.data());
    return scratch.data();
  };
  by_strips(sizes, sizes, 64 * words, fill, members, distances, control);
}

}  // namespace divsol
