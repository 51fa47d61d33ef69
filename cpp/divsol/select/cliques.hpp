// Sets of solutions that are pairwise far enough apart: cliques in the graph of such pairs.
#pragma once

#include "divsol/arrays.hpp"
#include "divsol/control.hpp"
#include "divsol/random.hpp"

namespace divsol {

// Looks for the cheapest clique of a given size. A tabu search finds good ones of any size, and a
// branch and bound then finds the best, unless its budget ends first.
class ApartSearch {
 public:
  // `candidates` are in order of cost. Without costs, the first clique ends the search.
  ApartSearch(Distances distances, Indices candidates, const double* costs, double least,
              Control& control);

  // Takes each candidate in turn that fits, up to `size`.
  Indices greedy(size_t size) const;

  // A clique of this size, or nothing. It starts from those of `start` that are candidates.
  Indices run(size_t size, const Indices& start, Rng& rng);

  // How often it has gone through all candidates.
  size_t passes() const { return passes_; }

 private:
  using Words = std::vector<uint64_t>;

  void tabu_search(const Indices& start, Rng& rng);
  void count_conflicts(int32_t place, int32_t change);
  int32_t best_outsider(double price, size_t step, Rng& rng) const;
  void branch(size_t depth, double cost);
  const Words& partners(int32_t place);
  void record(const Indices& places, double cost);
  bool is_done() const { return !has_costs_ && !best_.empty(); }

  Distances distances_;
  Indices candidates_;  // the rest is by place in this list
  std::vector<double> costs_;
  bool has_costs_;
  double least_;
  Control& control_;

  size_t size_ = 0;
  Indices best_;
  double best_cost_ = kInfinity;
  size_t passes_ = 0;

  Indices conflicts_;               // with the tabu search's members
  std::vector<size_t> tabu_until_;  // the step at which each may enter

  std::vector<Words> partners_;  // the later places that are far enough; built on demand
  std::vector<Words> open_;      // at each depth
  Indices path_;
  size_t words_read_ = 0;
};

}  // namespace divsol
