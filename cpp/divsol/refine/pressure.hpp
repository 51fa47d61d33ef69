// What refinement asks of a search: move away from the other chosen solutions.
#pragma once

#include "divsol/problems/sampler.hpp"

namespace divsol {

// The chosen solutions, indexed by element.
class Crowd {
 public:
  // Distances leave out the `ignored` elements.
  Crowd(Coding coding, std::vector<Candidate> members, const std::vector<int64_t>& ignored);

  Coding coding() const { return coding_; }
  const std::vector<Candidate>& members() const { return members_; }
  const Indices& sizes() const { return sizes_; }
  void replace(int32_t member, Candidate candidate);

  // The members that hold an element, or null if it is ignored.
  const Indices* holders(int64_t key) const {
    const int32_t number = index_.find(key);
    if (number < 0) return &nobody_;
    return number < ignored_count_ ? nullptr : &holders_[number];
  }

 private:
  void enrol(int32_t member);

  Coding coding_;
  std::vector<Candidate> members_;
  Indices sizes_;
  KeyIndex index_;
  int32_t ignored_count_ = 0;
  std::vector<Indices> holders_;
  Indices nobody_;
};

struct Climate {
  double rate;         // how much more a near rival weighs than a far one
  double distance;     // the mean distance, at which a rival has unit weight
  double temperature;  // in elements shared with one rival
  double ceiling;      // the highest cost allowed
};

// Follows one member's changes, and judges them by how crowded it is among the others.
class Pressure final : public Judge {
 public:
  Pressure(const Crowd& crowd, int32_t member, const Climate& climate);

  double ceiling() const override { return climate_.ceiling; }

  double usage(int64_t key) const override;

  void add(int64_t key) override { count(key, 1); }
  void remove(int64_t key) override { count(key, -1); }
  bool accept(double cost, Rng& rng) override;

  // The Jaccard distances to all members, as of the last changes.
  const std::vector<double>& distances();

 private:
  void count(int64_t key, int32_t change) {
    const Indices* holders = crowd_.holders(key);
    if (holders == nullptr) return;
    trial_size_ += change;
    for (const int32_t holder : *holders) trial_common_[holder] += change;
  }
  double energy(double cost);

  const Crowd& crowd_;
  int32_t member_;
  Climate climate_;
  double element_cost_;
  Indices common_;
  Indices trial_common_;
  int32_t size_ = 0;
  int32_t trial_size_ = 0;
  double energy_ = 0;
  std::vector<double> distances_;
  std::vector<double> weights_;
};

}  // namespace divsol
