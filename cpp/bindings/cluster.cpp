#include "divsol/cluster/cluster.hpp"

#include "divsol/cluster/separation.hpp"
#include "support.hpp"

namespace divsol::bindings {
namespace {

// Without delta, one is chosen. Returns the clusters and the delta.
py::tuple find_clusters(const Array<double>& matrix, std::optional<double> delta, double similarity,
                        size_t min_size, size_t max_rounds, const py::object& run) {
  const Distances distances = to_distances(matrix);
  ClusterSettings settings{delta.value_or(ClusterSettings{}.delta), similarity, min_size,
                           max_rounds};
  require(settings.delta > 0 && settings.delta <= 1, "delta must lie in (0, 1]");
  const Clusters clusters = run_released(run, [&](Control& control) {
    return delta ? cluster(distances, settings, control)
                 : cluster_at_best_delta(distances, settings, control);
  });
  py::list arrays;
  for (const Indices& members : clusters) {
    arrays.append(to_array(std::vector<int64_t>(members.begin(), members.end())));
  }
  return py::make_tuple(arrays, settings.delta);
}

py::array_t<double> find_silhouettes(const Array<double>& matrix,
                                     const std::vector<Array<int32_t>>& members,
                                     const py::object& run) {
  const Distances distances = to_distances(matrix);
  const Clusters clusters = to_clusters(members, distances.size);
  return to_array(run_released(
      run, [&](Control& control) { return silhouettes(distances, clusters, control).values(0); }));
}

}  // namespace

void register_cluster(py::module_& module) {
  module.def("silhouettes", find_silhouettes, "distances"_a, py::kw_only(), "clusters"_a, "run"_a);
  module.def("cluster", find_clusters, "distances"_a, py::kw_only(), "delta"_a, "similarity"_a,
             "min_size"_a, "max_rounds"_a, "run"_a);
}

}  // namespace divsol::bindings
