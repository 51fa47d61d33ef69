#include "classes.hpp"

#include "divsol/cluster/jaccard.hpp"
#include "divsol/errors.hpp"
#include "divsol/problems/route/route_sampler.hpp"
#include "divsol/problems/tour/tour_sampler.hpp"

namespace divsol::bench {
namespace {

Ragged<int32_t> states_of(const Solutions& solutions) {
  Ragged<int32_t> states;
  for (const Candidate& solution : solutions) states.push_back(solution.state);
  return states;
}

}  // namespace

const std::vector<std::string>& class_names() {
  static const std::vector<std::string> names{"SP-Grid-100", "SP-Grid-900", "SP-EUD-100",
                                              "SP-EUD-900",  "TSP-100",     "TSP-900",
                                              "SPP-100",     "SPP-900"};
  return names;
}

Instance make_instance(const std::string& class_name, uint64_t seed) {
  const auto& names = class_names();
  const auto index =
      static_cast<size_t>(std::find(names.begin(), names.end(), class_name) - names.begin());
  if (index == names.size()) throw InputError("unknown class " + class_name + "; try TSP-100");
  const int side = index % 2 == 0 ? 10 : 30;
  Control control;
  if (index < 2) return random_grid(side, seed);
  if (index < 4) return random_unit_disk(side * side, seed, control);
  if (index < 6) return random_points(side * side, seed);
  return random_rectangles(side, side * side, seed);
}

std::unique_ptr<Sampler> make_sampler(const Instance& instance, Control& control) {
  if (const auto* path = std::get_if<PathInstance>(&instance)) {
    return std::make_unique<RouteSampler>(Network(path->edges, {}, {}, control), path->source,
                                          path->target, Indices{}, Gap{}, RouteSettings{true},
                                          control);
  }
  if (const auto* points = std::get_if<Points>(&instance)) {
    Cities cities(Metric::kSixDecimals, points->size() / 2, *points, control);
    return std::make_unique<TourSampler>(TourInstance(std::move(cities), {}, {}, control), true,
                                         control);
  }
  return std::make_unique<PackingSampler>(std::get<PackingProblem>(instance), control);
}

Matrix::Matrix(Coding coding, const Ragged<int32_t>& states, Control& control)
    : size_(states.size()), values_(size_ * size_) {
  const Incidence table = incidence(coding, states, control);
  jaccard(table.sets, table.sets, table.keys.size(), values_.data(), control);
}

Matrix::Matrix(Coding coding, const Solutions& solutions, Control& control)
    : Matrix(coding, states_of(solutions), control) {}

Diversity Matrix::diversity_of(const Indices& members, Control& control) const {
  std::vector<double> among;
  for (const int32_t row : members) {
    for (const int32_t column : members) among.push_back(view()[row][column]);
  }
  return diversity({among.data(), members.size()}, kBeta, control);
}

}  // namespace divsol::bench
