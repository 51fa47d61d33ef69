// The paper's eight instance classes.
#pragma once

#include <chrono>
#include <string>
#include <variant>

#include "divsol/problems/instances.hpp"
#include "divsol/select/diversity.hpp"

namespace divsol::bench {

using Points = std::vector<double>;
using Instance = std::variant<PathInstance, Points, PackingProblem>;
using Solutions = std::vector<Candidate>;

inline constexpr double kBeta = 10;

const std::vector<std::string>& class_names();
Instance make_instance(const std::string& class_name, uint64_t seed);
std::unique_ptr<Sampler> make_sampler(const Instance& instance, Control& control);

// The matrix of Jaccard distances.
class Matrix {
 public:
  Matrix(Coding coding, const Ragged<int32_t>& states, Control& control);
  Matrix(Coding coding, const Solutions& solutions, Control& control);
  Distances view() const { return {values_.data(), size_}; }
  Diversity diversity_of(const Indices& members, Control& control) const;

 private:
  size_t size_;
  std::vector<double> values_;
};

template <class Work>
double seconds_of(const Work& work) {
  const Control clock;
  work();
  return clock.elapsed();
}

}  // namespace divsol::bench
