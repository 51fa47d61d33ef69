#pragma once

#include "divsol/problems/packing/packing.hpp"

namespace divsol {

struct TabuStyle {
  int tenure;    // a dropped set stays out for up to this many moves, and more on a plateau
  double noise;  // the share of moves that are random
  int tilt;      // moves see each weight divided by the set's size to the power of tilt / 4
};

// Two strong searches on packings. A move forces a set in and drops those that it overlaps. Both
// return the best packing met, and stop early at a value of `goal`.
class Intensifier {
 public:
  Intensifier(const Conflicts& conflicts, Control& control);

  // Cools once. Effort counts each set looked at or updated, so it tracks time however dense the
  // conflicts are. It suits large instances, where one pass makes many moves.
  Indices anneal(const Indices& start, double goal, size_t effort, Rng& rng);

  // Makes the move that loses least, again and again. Without a tilt, a few large sets can shut out
  // the many small ones that would be worth more.
  Indices tabu_search(const Indices& start, double goal, size_t moves, const TabuStyle& style,
                      Rng& rng);

 private:
  void load(const Indices& start, int tilt);
  void change(int32_t set, bool add);
  // Returns whether the goal is reached.
  bool force(int32_t set, double goal);

  const Conflicts& conflicts_;
  Control& control_;
  int tilt_ = -1;
  Indices weights_;              // in whole units, so that sums do not drift
  AlignedVector<int32_t> loss_;  // of forcing each set in; very high for a barred or chosen one
  Indices owner_;
  Indices chosen_;
  Indices place_;
  Indices dropped_;  // by the last move
  double value_ = 0;
  Indices best_;
  double best_value_ = 0;
  size_t spent_ = 0;
  Indices tolerances_;
  Indices scratch_;
};

}  // namespace divsol
