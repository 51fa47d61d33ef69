#pragma once

#include "divsol/refine/crowd.hpp"

namespace divsol {

struct RefineSettings {
  double beta = 10;
  double ceiling = kInfinity;  // no refined solution costs more
  size_t tries = 0;            // over all solutions
  Indices keep;                // positions left as they are
  Spacing spacing;
  uint64_t seed = 0;
};

// Pushes distinct local optima further apart. Their Solow-Polasky diversity does not fall.
std::vector<Candidate> refine(const Sampler& sampler, std::vector<Candidate> chosen,
                              const RefineSettings& settings, Control& control);

// Makes options cheaper while they keep the least distance. They may start too close, or as copies.
// Returns the distinct solutions met on the way, for selection to choose among.
std::vector<Candidate> economise(const Sampler& sampler, const std::vector<Candidate>& start,
                                 const RefineSettings& settings, Control& control);

}  // namespace divsol
