#include "divsol/problems/instances.hpp"

#include "support.hpp"

namespace divsol::bindings {
namespace {

py::tuple as_tuple(PathInstance instance) {
  EdgeList& edges = instance.edges;
  return py::make_tuple(to_array(std::move(edges.tails)), to_array(std::move(edges.heads)),
                        to_array(std::move(edges.weights)), to_array(std::move(instance.places)),
                        instance.source, instance.target);
}

}  // namespace

void register_instances(py::module_& module) {
  module.def(
      "random_grid", [](int side, uint64_t seed) { return as_tuple(random_grid(side, seed)); },
      py::kw_only(), "side"_a, "seed"_a);
  module.def(
      "random_unit_disk",
      [](int nodes, uint64_t seed, const py::object& run) {
        return as_tuple(run_released(
            run, [&](Control& control) { return random_unit_disk(nodes, seed, control); }));
      },
      py::kw_only(), "nodes"_a, "seed"_a, "run"_a);
  module.def(
      "random_points",
      [](int count, uint64_t seed) { return to_array(random_points(count, seed)); }, py::kw_only(),
      "count"_a, "seed"_a);
  module.def(
      "random_rectangles",
      [](int side, int count, uint64_t seed) {
        const PackingProblem problem = random_rectangles(side, count, seed);
        return py::make_tuple(problem.sets.starts, problem.sets.items, problem.weights);
      },
      py::kw_only(), "side"_a, "count"_a, "seed"_a);
}

}  // namespace divsol::bindings
