#pragma once

#include "divsol/problems/packing/intensify.hpp"
#include "divsol/problems/sampler.hpp"

namespace divsol {

struct PackingProblem {
  Ragged<int32_t> sets;
  size_t universe = 0;
  std::vector<double> weights;
  Indices required;
  Indices forbidden;
};

// States are the chosen sets, ascending. The cost is minus their weight.
class PackingSampler : public Sampler {
 public:
  PackingSampler(PackingProblem problem, Control& control);

  // The free sets: those neither required, forbidden nor ruled out by a required one.
  const Conflicts& conflicts() const { return conflicts_; }
  int32_t original(int32_t free_set) const { return free_[free_set]; }
  double required_weight() const { return -complete({}).cost; }
  Candidate complete(const Indices& free_sets) const;
  Indices free_part(const Indices& state) const;

  Coding coding() const override { return Coding::kItems; }
  std::unique_ptr<Search> search(Control& control) const override;
  Candidate reference(uint64_t seed, Control& control) const override;
  double element_cost(int64_t key) const override { return problem_.weights[key]; }
  bool is_feasible(const Indices& state) const override;
  size_t default_tries() const override;
  size_t improving_tries() const override { return default_tries() / 8; }

 private:
  PackingProblem problem_;
  Indices free_;
  Conflicts conflicts_;
};

class PackingSearch : public Search {
 public:
  PackingSearch(const PackingSampler& sampler, Control& control);

  std::optional<Candidate> draw(double bound, Rng& rng) override;
  Candidate vary(const Candidate& start, size_t tries, Judge& judge, Rng& rng) override;

  // The local optimum that the paper's search reaches from the free sets that fit, in order.
  Candidate settle(const Indices& free_sets, Rng& rng);
  Candidate anneal(const Candidate& start, double bound, size_t effort, Rng& rng);
  Candidate tabu_search(const Candidate& start, double bound, size_t moves, const TabuStyle& style,
                        Rng& rng);

 private:
  const PackingSampler& sampler_;
  Control& control_;
  Packing packing_;
  Intensifier intensifier_;
  Indices order_;
};

}  // namespace divsol
