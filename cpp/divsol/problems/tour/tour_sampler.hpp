#pragma once

#include "divsol/problems/sampler.hpp"
#include "divsol/problems/tour/descent.hpp"
#include "divsol/problems/tour/sweep.hpp"

namespace divsol {

// States are city orders that start at city 0 and, if symmetric, go on to its lower neighbour.
class TourSampler : public Sampler {
 public:
  // Asymmetric costs always take the neighbour search, since 2-opt reverses paths.
  TourSampler(TourInstance instance, bool use_sweep, Control& control);
  TourSampler(const TourSampler&) = delete;  // the sweep refers to the instance

  const TourInstance& instance() const { return instance_; }
  const Sweep* sweep() const { return sweep_ ? &*sweep_ : nullptr; }

  Coding coding() const override { return instance_.coding(); }
  std::unique_ptr<Search> search(Control& control) const override;
  Candidate reference(uint64_t seed, Control& control) const override;
  double element_cost(int64_t key) const override {
    return instance_.cities(static_cast<int>(key >> 32), static_cast<int32_t>(key));
  }
  bool is_feasible(const Indices& state) const override;
  size_t default_tries() const override;
  size_t improving_tries() const override;

 private:
  TourInstance instance_;
  std::optional<Sweep> sweep_;
};

class TourSearch : public Search {
 public:
  TourSearch(const TourSampler& sampler, Control& control);

  std::optional<Candidate> draw(double bound, Rng& rng) override;
  Candidate vary(const Candidate& start, size_t tries, Judge& judge, Rng& rng) override;
  Candidate improve(const Candidate& start, size_t tries, Judge& judge, Rng& rng) override;

  // The local optimum that the sampler's own search reaches from a feasible order.
  Candidate settle(Indices order);

  // A long iterated local search.
  Candidate intensify(const Indices& order, Rng& rng);

 private:
  struct Kicks {
    size_t count;
    int longest_path;
    double tolerance;  // the loss that is accepted at first, in mean links; at the end it is none
  };

  void descend_once(const Indices& order);
  void descend_sparingly(Indices order, double goal, Rng& rng);
  // Kicks and repairs the descent's tour until it costs at most `goal`, and settles it.
  Candidate kick_until(double goal, const Kicks& kicks, Rng& rng);
  bool is_beyond_sweep(double bound);
  Candidate in_standard_form(Indices order) const;
  bool escape(const Judge& judge, Rng& rng);
  bool nudge(Rng& rng);
  void submit(Judge& judge, Rng& rng);

  const TourInstance& instance_;
  const Sweep* sweep_;  // null for the neighbour search
  Control& control_;
  Descent descent_;
  std::optional<double> trial_cost_;  // of one sweep, from a fixed start
};

}  // namespace divsol
