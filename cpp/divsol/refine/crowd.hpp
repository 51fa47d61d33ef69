#pragma once

#include "divsol/problems/sampler.hpp"

namespace divsol {

// How distances between options are measured, and the least that must stay between them.
struct Spacing {
  std::function<double(int64_t)> weigh;  // in whole units, from any thread; absent counts elements
  std::vector<int64_t> ignored;
  double least = 0;
};

// The options, indexed by element.
class Crowd {
 public:
  Crowd(Coding coding, std::vector<Candidate> members, const Spacing& spacing);

  Coding coding() const { return coding_; }
  double least() const { return spacing_.least; }
  const std::vector<Candidate>& members() const { return members_; }
  const std::vector<double>& sizes() const { return sizes_; }  // by weight
  int32_t element_count(int32_t member) const { return counts_[member]; }
  double weight(int64_t key) const { return spacing_.weigh ? spacing_.weigh(key) : 1; }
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
  const Spacing& spacing_;
  std::vector<Candidate> members_;
  std::vector<double> sizes_;
  Indices counts_;
  KeyIndex index_;
  int32_t ignored_count_ = 0;
  std::vector<Indices> holders_;
  Indices nobody_;
};

// A judge that follows one member's distances to its rivals, and anneals an energy.
class MemberJudge : public Judge {
 public:
  double ceiling() const override { return ceiling_; }
  double usage(int64_t key) const override;
  void add(int64_t key) override { count(key, 1); }
  void remove(int64_t key) override { count(key, -1); }
  bool accept(double cost, Rng& rng) override;

  // The distances to all members, as of the last changes.
  const std::vector<double>& distances();
  // Whether no rival is a copy, or closer than the least distance.
  bool is_clear();

 protected:
  MemberJudge(const Crowd& crowd, int32_t member, double ceiling, double temperature);

  // What the judge lowers. It is infinite for a solution that is not allowed.
  virtual double energy(double cost) = 0;

  const Crowd& crowd_;
  int32_t member_;
  double energy_ = 0;  // of the last accepted solution; a subclass sets the first

 private:
  void count(int64_t key, double sign) {
    const Indices* holders = crowd_.holders(key);
    if (holders == nullptr) return;
    const double change = sign * crowd_.weight(key);
    trial_size_ += change;
    for (const int32_t holder : *holders) trial_common_[holder] += change;
  }

  double ceiling_;
  double temperature_;
  std::vector<double> common_;
  std::vector<double> trial_common_;
  double size_ = 0;
  double trial_size_ = 0;
  std::vector<double> distances_;
};

// The positions below `count` that are not kept.
Indices movable_members(size_t count, const Indices& keep);

}  // namespace divsol
