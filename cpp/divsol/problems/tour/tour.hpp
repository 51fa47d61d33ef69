#pragma once

#include <algorithm>
#include <array>

#include "divsol/arrays.hpp"

namespace divsol {

// A cycle that can be changed by reversing paths, and changed back.
class Tour {
 public:
  // Edges (a, b) and (c, d), met in that order, became (a, c) and (b, d).
  using Exchange = std::array<int32_t, 4>;

  void assign(const Indices& order) {
    order_ = order;
    size_ = static_cast<int>(order.size());
    position_.resize(size_);
    for (int at = 0; at < size_; ++at) position_[order_[at]] = at;
    mirrored_ = false;
    journal_.clear();
  }

  int step(int city, bool forward) const {
    const int at = position_[city];
    if (forward != mirrored_) return order_[at + 1 == size_ ? 0 : at + 1];
    return order_[at == 0 ? size_ - 1 : at - 1];
  }
  int next(int city) const { return step(city, true); }
  int ahead(int city, int steps) const {
    return order_[(position_[city] + (mirrored_ ? size_ - steps : steps)) % size_];
  }

  // Whether `city` lies on the way from `first` to `last`, both included.
  bool between(int first, int city, int last, bool forward) const {
    if (forward == mirrored_) std::swap(first, last);
    return span(position_[first], position_[city]) <= span(position_[first], position_[last]);
  }

  void exchange(int a, int b, int c, int d) {
    if (b == c) return;
    reverse_path(a, b, c);
    journal_.push_back({a, b, c, d});
  }

  // a [b..c] [d..e] f becomes a [d..e] [b..c] f. No path changes direction.
  void swap_paths(int a, int b, int c, int d, int e, int f) {
    exchange(a, b, e, f);
    exchange(a, e, d, c);
    exchange(e, c, b, f);
  }

  // The exchanges since the last commit.
  const std::vector<Exchange>& journal() const { return journal_; }
  void commit() { journal_.clear(); }
  void undo() {
    for (; !journal_.empty(); journal_.pop_back()) {
      reverse_path(journal_.back()[0], journal_.back()[2], journal_.back()[1]);
    }
  }

  Indices order() const { return mirrored_ ? Indices(order_.rbegin(), order_.rend()) : order_; }

 private:
  int span(int from, int to) const { return to >= from ? to - from : to - from + size_; }

  // Reverses b..c, where b follows a. Reversing the rest is the same seen in a mirror.
  void reverse_path(int a, int b, int c) {
    if (span(position_[a], position_[b]) != 1) std::swap(b, c);
    int low = position_[b];
    int high = position_[c];
    int count = span(low, high) + 1;
    if (2 * count > size_) {
      low = position_[c] + 1;
      high = position_[b] - 1;
      count = size_ - count;
      mirrored_ = !mirrored_;
    }
    int32_t* const order = order_.data();
    int32_t* const position = position_.data();
    for (int swaps = count / 2; swaps > 0;) {
      if (low == size_) low = 0;
      if (high < 0) high = size_ - 1;
      const int run = std::min({swaps, size_ - low, high + 1});  // until an end wraps round
      swaps -= run;
      for (const int stop = low + run; low < stop; ++low, --high) {
        const int32_t first = order[low];
        const int32_t last = order[high];
        order[low] = last;
        order[high] = first;
        position[last] = low;
        position[first] = high;
      }
    }
  }

  int size_ = 0;
  Indices order_;
  Indices position_;
  bool mirrored_ = false;
  std::vector<Exchange> journal_;
};

}  // namespace divsol
