#pragma once

#include "divsol/problems/sampler.hpp"

namespace divsol {

struct RefineSettings {
  double beta = 10;
  double ceiling = kInfinity;    // no refined solution costs more
  size_t tries = 0;              // over all solutions
  Indices keep;                  // positions left as they are
  std::vector<int64_t> ignored;  // elements left out of distances
  uint64_t seed = 0;
};

// Pushes distinct local optima further apart. Their Solow-Polasky diversity does not fall.
std::vector<Candidate> refine(const Sampler& sampler, std::vector<Candidate> chosen,
                              const RefineSettings& settings, Control& control);

}  // namespace divsol
