#include "divsol/cluster/cluster.hpp"

#include "support.hpp"

namespace divsol::bindings {
namespace {

py::list find_clusters(const Array<double>& matrix, double delta, double similarity,
                       size_t min_size, size_t max_rounds, const py::object& run) {
  const Distances distances = to_distances(matrix);
  require(delta > 0 && delta <= 1, "delta must lie in (0, 1]");
  Clusters clusters = run_released(run, [&](Control& control) {
    return cluster(distances, {delta, similarity, min_size, max_rounds}, control);
  });
  py::list arrays;
  for (const Indices& members : clusters) {
    arrays.append(to_array(std::vector<int64_t>(members.begin(), members.end())));
  }
  return arrays;
}

}  // namespace

void register_cluster(py::module_& module) {
  module.def("cluster", find_clusters, "distances"_a, py::kw_only(), "delta"_a, "similarity"_a,
             "min_size"_a, "max_rounds"_a, "run"_a);
}

}  // namespace divsol::bindings
