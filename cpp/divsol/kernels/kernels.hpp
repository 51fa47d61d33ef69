// The inner loops, which are compiled once for each instruction set.
//
// Sources in this folder take raw pointers and use no templates from Eigen or the standard
// library: the linker could otherwise hand their AVX copy of one to baseline code.
#pragma once

#include <cstddef>
#include <cstdint>

namespace divsol {

constexpr size_t kStrip = 512;  // sets whose overlaps are counted at once
constexpr size_t kStripWords = kStrip / 64;
constexpr size_t kListPadding = 16;  // spare room after the output of list_bits
constexpr size_t kTile = 24;         // the side of a matrix tile

// A tour in the layout that the 2-opt sweep scans: planes of one byte for each position, with
// kSweepPadding to spare on both sides. Position `size` repeats position 0.
constexpr int kSweepPadding = 64;
constexpr int kFewAxes = 4;
constexpr int kManyAxes = 8;
constexpr uint32_t kUnknownCost = 0xffff;

// Tours fall into classes by size. Fixed strides spare the kernel many registers.
struct SweepClass {
  int most_cities;
  int digits;        // of a city's number, in base 256
  ptrdiff_t stride;  // from plane to plane; 0 where it goes by the size, and there is no table
};
constexpr SweepClass kSweepClasses[] = {{256, 1, 320}, {4096, 2, 4672}, {1 << 30, 4, 0}};

struct SweepTour {
  // The planes, in order: two for the kernel's own use; the length of the edge to the next city;
  // the city's place on each axis, modulo 256; and the digits of its number in base 256.
  static constexpr int kLengths = 2;
  static constexpr int kPlaces = 3;
  uint8_t* planes;
  ptrdiff_t stride;
  int size;
  int size_class;
  int axes;  // kFewAxes or kManyAxes

  // Costs in ticks, rounded down, row by row. If there is no table, `ticks` gives them.
  const uint16_t* table;
  uint32_t (*ticks)(const void* context, int from, int to);
  // Decides exactly whether edges (a, b) and (c, d) should become (a, c) and (b, d).
  bool (*improves)(const void* context, int a, int b, int c, int d);
  const void* context;
  bool trust_ticks;  // whether a clear gain in ticks needs no exact check

  const int32_t* places;  // in ticks, city by city; no two differ by more than cost + allowance
  uint32_t allowance;
  uint32_t scale;  // the bytes' units in 2^16 ticks, from 256 to 2^16
};

struct Kernels {
  const char* name;

  // counts[j] = how many of the listed rows have bit j, for j below kStrip.
  void (*count_strip)(const uint64_t* strip, size_t stride, const int32_t* rows, size_t count,
                      int32_t* counts);
  size_t (*count_common)(const uint64_t* a, const uint64_t* b, size_t words);
  size_t (*list_bits)(const uint64_t* words, size_t count, int32_t* positions);

  // Jaccard distances from one set to `count` others, given their overlaps and sizes.
  void (*jaccard_row)(const int32_t* common, const int32_t* sizes, int32_t size, size_t count,
                      double* distances);
  // sums[j] += the total weight of the listed rows that have bit j, for j below kStrip.
  void (*weigh_strip)(const uint64_t* strip, const int32_t* rows, const double* weights,
                      size_t count, double* sums);
  // jaccard_row on weights, which are whole numbers.
  void (*weighted_row)(const double* common, const double* sizes, double size, size_t count,
                       double* distances);
  // Sets bit j where values[j] <= limit.
  void (*mark_at_most)(const double* values, size_t count, double limit, uint64_t* words);
  // Sets bit j where common[j] >= demands[j] + demand, for j below kStrip.
  void (*mark_similar)(const int32_t* common, const double* demands, double demand,
                       uint64_t* words);
  // Copies the values in [low, high] to `kept`, which has kListPadding to spare, and returns
  // their number. Adds the numbers of zeros and of values below `low` to tally[0] and tally[1].
  size_t (*keep_between)(const double* values, size_t count, double low, double high, double* kept,
                         size_t* tally);
  // Lists the positions of the least value, and returns their number. `count` is a multiple of 32.
  size_t (*list_least)(const int32_t* values, size_t count, int32_t* positions);
  // values[j] = exp(-rate * values[j]), to the same bits on every instruction set.
  void (*decay)(double* values, size_t count, double rate);

  // tile -= left * right^T. All three have kTile rows and are stored by column.
  void (*subtract_product)(double* tile, const double* left, const double* right, size_t depth);
  // column -= left * weights, for one such block of kTile rows.
  void (*subtract_combination)(double* column, const double* left, const double* weights,
                               size_t depth);

  // Fills the planes of lengths and places from those of the cities.
  void (*lay_out_tour)(const SweepTour& tour);
  // First-improvement 2-opt over rows [begin, end) of the sweep. Returns the number of moves.
  size_t (*sweep_rows)(const SweepTour& tour, int begin, int end);
};

}  // namespace divsol
