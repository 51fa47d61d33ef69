#include "divsol/select/select.hpp"

#include "divsol/cluster/validate.hpp"
#include "support.hpp"

namespace divsol::bindings {
namespace {

Indices select_solutions(const Array<double>& matrix, const std::vector<Array<int32_t>>& members,
                         const std::string& criterion, double beta, std::optional<size_t> count,
                         const Array<int32_t>& keep, uint64_t seed, bool is_unchecked,
                         const py::object& run) {
  const Distances distances = to_distances(matrix);
  Clusters clusters;
  for (const auto& array : members) clusters.push_back(to_indices(array, distances.size));
  SelectSettings settings{Criterion::kSolowPolasky, beta, count, to_indices(keep, distances.size),
                          seed};
  if (criterion == "min") settings.criterion = Criterion::kMin;
  if (criterion == "avg") settings.criterion = Criterion::kAvg;
  return run_released(run, [&](Control& control) {
    const Setup setup = set_up(distances, clusters, settings.keep, control);
    if (is_unchecked) {  // selection never reads the rows of copies
      Indices rows = setup.outliers;
      for (const Indices& group : setup.groups) rows.insert(rows.end(), group.begin(), group.end());
      std::sort(rows.begin(), rows.end());
      validate(distances, rows, control);
    }
    return select(distances, setup, settings, control);
  });
}

}  // namespace

void register_select(py::module_& module) {
  module.def("select", select_solutions, "distances"_a, py::kw_only(), "clusters"_a, "criterion"_a,
             "beta"_a, "count"_a, "keep"_a, "seed"_a, "is_unchecked"_a, "run"_a);
}

}  // namespace divsol::bindings
