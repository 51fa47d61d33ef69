// What refinement asks of a search: move away from the other chosen solutions.
#pragma once

#include "divsol/refine/crowd.hpp"

namespace divsol {

struct Climate {
  double rate;         // how much more a near rival weighs than a far one
  double distance;     // the mean distance, at which a rival has unit weight
  double temperature;  // in elements shared with one rival
  double ceiling;      // the highest cost allowed
};

// Judges a member by how crowded it is among the others.
class Pressure final : public MemberJudge {
 public:
  Pressure(const Crowd& crowd, int32_t member, const Climate& climate);

 private:
  double energy(double cost) override;

  Climate climate_;
  double element_cost_;
  std::vector<double> weights_;
};

}  // namespace divsol
