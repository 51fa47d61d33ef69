// What a problem type gives to sampling and refinement. Costs are minimised.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "divsol/control.hpp"
#include "divsol/problems/judge.hpp"

namespace divsol {

struct Candidate {
  Indices state;
  double cost = 0;
};

// One thread's working memory. No result depends on what it did before.
class Search {
 public:
  virtual ~Search() = default;

  // A random local optimum that costs at most `bound`, if the search reaches one.
  virtual std::optional<Candidate> draw(double bound, Rng& rng) = 0;

  // Makes `tries` changes to a local optimum, keeping those that the judge accepts, and
  // returns the local optimum that it ends on.
  virtual Candidate vary(const Candidate& start, size_t tries, Judge& judge, Rng& rng) = 0;

  // The same for a judge that wants a lower cost, and distance only up to a point.
  virtual Candidate improve(const Candidate& start, size_t tries, Judge& judge, Rng& rng) {
    return vary(start, tries, judge, rng);
  }
};

class Sampler {
 public:
  virtual ~Sampler() = default;
  virtual Coding coding() const = 0;
  virtual std::unique_ptr<Search> search(Control& control) const = 0;

  // The best solution that a strong search finds. The deadline shortens that search.
  virtual Candidate reference(uint64_t seed, Control& control) const = 0;

  // An element's own length or value, by which distances may weigh it.
  virtual double element_cost(int64_t key) const = 0;

  // What the user should know about the reference, if anything.
  virtual const char* caveat() const { return ""; }

  // Whether a state from outside can be passed to Search::vary.
  virtual bool is_feasible(const Indices& state) const = 0;

  // The number of refinement tries that fits in a few seconds.
  virtual size_t default_tries() const = 0;

  // The number of tries of Search::improve for each option.
  virtual size_t improving_tries() const { return default_tries() / 16; }
};

// One search for each worker, made on first use.
class Searches {
 public:
  Searches(const Sampler& sampler, Control& control)
      : sampler_(sampler), control_(control), searches_(control.workers()) {}

  Search& operator[](int worker) {
    if (!searches_[worker]) searches_[worker] = sampler_.search(control_);
    return *searches_[worker];
  }

 private:
  const Sampler& sampler_;
  Control& control_;
  std::vector<std::unique_ptr<Search>> searches_;
};

struct Batch {
  Ragged<int32_t> states;
  std::vector<double> costs;

  void push_back(const Candidate& candidate) {
    states.push_back(candidate.state);
    costs.push_back(candidate.cost);
  }
};

// Draws the samples numbered [first, first + count), leaving out those that miss the bound or
// the deadline. Each has its own random stream.
Batch draw_samples(const Sampler& sampler, uint64_t seed, size_t first, size_t count, double bound,
                   Control& control);

// The cheapest result of attempt(number, rng) over a fixed number of streams that no sample uses.
Candidate best_of(size_t attempts, uint64_t seed, Control& control,
                  const std::function<std::optional<Candidate>(size_t, Rng&)>& attempt);

}  // namespace divsol
