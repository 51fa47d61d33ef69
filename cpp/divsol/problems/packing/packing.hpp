#pragma once

#include "divsol/arrays.hpp"
#include "divsol/control.hpp"
#include "divsol/random.hpp"

namespace divsol {

// The sets that are free to choose, numbered from 0, and which of them overlap.
class Conflicts {
 public:
  Conflicts(Ragged<int32_t> sets, size_t universe, std::vector<double> weights, Control& control);

  size_t size() const { return weights_.size(); }
  size_t universe() const { return holders_.size(); }
  double weight(int32_t set) const { return weights_[set]; }
  const std::vector<double>& weights() const { return weights_; }
  Span<int32_t> items(int32_t set) const { return sets_[set]; }

  // The other sets that share an item with this one, ascending. It may use `scratch`.
  Span<int32_t> rivals(int32_t set, Indices& scratch) const {
    if (rivals_.size() == size()) return rivals_[set];
    list_rivals(set, scratch);
    return scratch;
  }

 private:
  void list_rivals(int32_t set, Indices& rivals) const;

  Ragged<int32_t> sets_;
  Ragged<int32_t> holders_;
  std::vector<double> weights_;
  Ragged<int32_t> rivals_;  // left empty if it would be too large
};

// A packing under the paper's add and swap moves, which can be changed back.
class Packing {
 public:
  struct Change {
    int32_t set;
    bool added;
  };

  explicit Packing(const Conflicts& conflicts);

  void assign(const Indices& chosen);
  Indices chosen() const;
  bool has(int32_t set) const { return status_[set].blockers >= kChosen; }
  double value() const { return value_; }

  // Adds, in the given order, each set that fits.
  void fill(const Indices& order);
  // Adds a set in place of those that it overlaps.
  void force(int32_t set);
  // Draws uniformly among the improving moves until none is left.
  void descend(Rng& rng);

  // The sets that may fit since a removal.
  const Indices& unsettled() const { return unsettled_; }
  const std::vector<Change>& journal() const { return journal_; }
  void commit() { journal_.clear(); }
  void undo();

 private:
  static constexpr int32_t kChosen = 1 << 30;

  struct Status {
    int32_t blockers = 0;  // the chosen sets that overlap this one, plus kChosen if it is chosen
    int32_t blocker = 0;   // their numbers XORed, which names the blocker when there is one
  };

  void add(int32_t set);
  void remove(int32_t set);
  bool improves(int32_t set) const;
  void unsettle(int32_t set);

  const Conflicts& conflicts_;
  std::vector<Status> status_;
  Indices owner_;  // of each item, or -1
  double value_ = 0;
  Indices unsettled_;  // a superset of the sets with an improving move
  std::vector<char> is_unsettled_;
  std::vector<Change> journal_;
  Indices scratch_;
};

}  // namespace divsol
