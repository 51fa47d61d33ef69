#include "divsol/cluster/cluster.hpp"

#include "divsol/cluster/separation.hpp"
#include "support.hpp"

namespace divsol::bindings {
namespace {

using Copies = std::optional<Array<int32_t>>;

Distances with_copies(const Array<double>& matrix, const Copies& copies) {
  Distances distances = to_distances(matrix);
  if (!copies) return distances;
  distances.copies = copies->data();
  require(static_cast<size_t>(copies->size()) == distances.size &&
              std::all_of(copies->data(), copies->data() + copies->size(),
                          [](int32_t count) { return count > 0; }) &&
              SampleRows(distances).size() < (1U << 30),
          "each row needs a positive number of copies");
  return distances;
}

// Without delta, one is chosen. Returns the clusters and the delta.
py::tuple find_clusters(const Array<double>& matrix, const Copies& copies,
                        std::optional<double> delta, double similarity, size_t min_size,
                        size_t max_rounds, const py::object& run) {
  const Distances distances = with_copies(matrix, copies);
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

py::array_t<double> find_silhouettes(const Array<double>& matrix, const Copies& copies,
                                     const std::vector<Array<int32_t>>& members,
                                     const py::object& run) {
  const Distances distances = with_copies(matrix, copies);
  const Clusters clusters = to_clusters(members, distances.size);
  return to_array(run_released(
      run, [&](Control& control) { return silhouettes(distances, clusters, control).values(0); }));
}

}  // namespace

void register_cluster(py::module_& module) {
  module.def("silhouettes", find_silhouettes, "distances"_a, py::kw_only(), "copies"_a = py::none(),
             "clusters"_a, "run"_a);
  module.def("cluster", find_clusters, "distances"_a, py::kw_only(), "copies"_a = py::none(),
             "delta"_a, "similarity"_a, "min_size"_a, "max_rounds"_a, "run"_a);
}

}  // namespace divsol::bindings
