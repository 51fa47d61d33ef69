#include "divsol/problems/route/route_sampler.hpp"
#include "support.hpp"

namespace divsol::bindings {
namespace {

// A graph in NumPy's arrays.
struct EdgeArrays {
  uint32_t nodes;
  Array<int32_t> tails;
  Array<int32_t> heads;
  Array<double> weights;
  bool directed;
};

struct Trip {
  uint32_t source;
  uint32_t target;
  Array<int32_t> no_through;  // nodes
  Array<int32_t> required;    // edges
  Array<int32_t> forbidden;
};

std::unique_ptr<Sampler> route_sampler(const EdgeArrays& graph, const Trip& trip, const Gap& gap,
                                       const RouteSettings& settings, const py::object& run) {
  const uint32_t nodes = graph.nodes;
  require(trip.source < nodes && trip.target < nodes && nodes < kAnyIndex,
          "an index is out of range");
  EdgeList edges{nodes, to_indices(graph.tails, nodes), to_indices(graph.heads, nodes),
                 to_vector(graph.weights), graph.directed};
  const Indices closed = to_indices(trip.no_through, nodes);
  const Indices needed = to_indices(trip.required, edges.weights.size());
  const Indices banned = to_indices(trip.forbidden, edges.weights.size());
  return run_released(run, [&](Control& control) {
    return std::make_unique<RouteSampler>(
        Network(std::move(edges), banned, closed, control), static_cast<int32_t>(trip.source),
        static_cast<int32_t>(trip.target), needed, gap, settings, control);
  });
}

}  // namespace

void register_route(py::module_& module) {
  using Ints = Array<int32_t>;
  py::class_<EdgeArrays>(module, "EdgeArrays")
      .def(py::init<uint32_t, Ints, Ints, Array<double>, bool>(), py::kw_only(), "nodes"_a,
           "tails"_a, "heads"_a, "weights"_a, "directed"_a);
  py::class_<Trip>(module, "Trip")
      .def(py::init<uint32_t, uint32_t, Ints, Ints, Ints>(), py::kw_only(), "source"_a, "target"_a,
           "no_through"_a, "required"_a, "forbidden"_a);
  py::class_<RouteSettings>(module, "RouteSettings")
      .def(py::init<bool, double, double>(), py::kw_only(), "monotone"_a, "max_stretch"_a, "lam"_a);
  module.def("route_sampler", route_sampler, py::kw_only(), "graph"_a, "trip"_a, "gap"_a,
             "settings"_a, "run"_a);
}

}  // namespace divsol::bindings
