#include "divsol/select/select.hpp"

#include "divsol/cluster/validate.hpp"
#include "divsol/select/apart.hpp"
#include "support.hpp"

namespace divsol::bindings {
namespace {

Indices select_solutions(const Array<double>& matrix, const std::vector<Array<int32_t>>& members,
                         const std::string& criterion, double beta, std::optional<size_t> count,
                         const Array<int32_t>& keep, uint64_t seed, bool is_unchecked,
                         const py::object& run) {
  const Distances distances = to_distances(matrix);
  const Clusters clusters = to_clusters(members, distances.size);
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

Distances checked_for(const Array<double>& matrix, const Wanted& wanted) {
  const Distances distances = to_distances(matrix);
  for (const int32_t kept : wanted.keep)
    require(static_cast<size_t>(kept) < distances.size, "an index is out of range");
  return distances;
}

template <auto kChoose>
Indices spread(const Array<double>& matrix, const Wanted& wanted, const py::object& run) {
  const Distances distances = checked_for(matrix, wanted);
  return run_released(run, [&](Control& control) { return kChoose(distances, wanted, control); });
}

Indices cheapest_set(const Array<double>& matrix, const Array<double>& given_costs, double least,
                     const Wanted& wanted, const Array<int32_t>& given_start,
                     const py::object& run) {
  const Distances distances = checked_for(matrix, wanted);
  const std::vector<double> costs = to_vector(given_costs);
  require(costs.size() == distances.size &&
              std::all_of(costs.begin(), costs.end(),
                          [](double cost) { return std::abs(cost) < 1e300; }),
          "each solution needs one finite cost");
  const Indices start = to_indices(given_start, distances.size);
  return run_released(run, [&](Control& control) {
    return cheapest(distances, costs, least, wanted, start, control);
  });
}

}  // namespace

void register_select(py::module_& module) {
  py::class_<Wanted>(module, "Wanted")
      .def(py::init<size_t, Indices, uint64_t>(), py::kw_only(), "count"_a, "keep"_a, "seed"_a);
  module.def("farthest_first", spread<farthest_first>, "distances"_a, py::kw_only(), "wanted"_a,
             "run"_a);
  module.def("widest", spread<widest>, "distances"_a, py::kw_only(), "wanted"_a, "run"_a);
  module.def("cheapest", cheapest_set, "distances"_a, py::kw_only(), "costs"_a, "least"_a,
             "wanted"_a, "start"_a, "run"_a);
  module.def("select", select_solutions, "distances"_a, py::kw_only(), "clusters"_a, "criterion"_a,
             "beta"_a, "count"_a, "keep"_a, "seed"_a, "is_unchecked"_a, "run"_a);
}

}  // namespace divsol::bindings
