#include "divsol/problems/route/alternatives.hpp"
#include "support.hpp"

namespace divsol::bindings {
namespace {

using SharedNetwork = std::shared_ptr<Network>;

SharedNetwork make_network(uint32_t nodes, const Array<int32_t>& tails, const Array<int32_t>& heads,
                           const Array<double>& weights, bool directed,
                           const Array<int32_t>& no_through, const py::object& run) {
  require(nodes < kAnyIndex && weights.size() < kRepeat, "an index is out of range");
  EdgeList edges{nodes, to_indices(tails, nodes), to_indices(heads, nodes), to_vector(weights),
                 directed};
  const Indices closed = to_indices(no_through, nodes);
  return run_released(run, [&](Control& control) {
    return std::make_shared<Network>(std::move(edges), Indices{}, closed, control);
  });
}

// The distances to some nodes, and the edges of the ways there.
py::tuple shortest_ways(const Network& network, uint32_t source, const Array<int32_t>& targets,
                        const py::object& run) {
  require(source < network.nodes(), "an index is out of range");
  const Indices ends = to_indices(targets, network.nodes());
  return to_python(run_released(run, [&](Control& control) {
    const Tree tree = network.search_forward({static_cast<int32_t>(source), -1, {}}, 0, control);
    Batch ways;
    for (const int32_t end : ends) ways.push_back({network.way_to(tree, end), tree.distance[end]});
    return ways;
  }));
}

std::unique_ptr<RouteSampler> route_sampler(const SharedNetwork& network,
                                            const Array<int32_t>& stops,
                                            const std::vector<Array<int32_t>>& required,
                                            const Array<int32_t>& forbidden, const Gap& gap,
                                            const RouteSettings& settings, const py::object& run) {
  require(network != nullptr, "a network is needed");
  Trip trip{to_indices(stops, network->nodes()), {}};
  for (const auto& edges : required) trip.required.push_back(to_indices(edges, network->edges()));
  const Indices banned = to_indices(forbidden, network->edges());
  return run_released(run, [&](Control& control) {
    return std::make_unique<RouteSampler>(
        banned.empty() ? network : std::make_shared<Network>(network->without(banned, control)),
        trip, gap, settings, control);
  });
}

const RouteSampler& perturbed(const RouteSampler& sampler) {
  require(!sampler.settings().monotone, "the paper's sampler has no such search");
  return sampler;
}

std::vector<Candidate> to_routes(const RouteSampler& sampler, const Rows& given,
                                 const Array<double>& costs) {
  const Ragged<int32_t> states = to_ragged(given, kAnyIndex);
  require(states.size() == static_cast<size_t>(costs.size()), "each state needs one cost");
  std::vector<Candidate> routes;
  for (size_t row = 0; row < states.size(); ++row) {
    routes.push_back({{states[row].begin(), states[row].end()}, costs.data()[row]});
    require(sampler.is_feasible(routes.back().state), "a solution does not fit the problem");
  }
  return routes;
}

RouteSpacing to_spacing(const RouteSampler& sampler, const Array<double>& measure, double least,
                        int steps) {
  const size_t edges = perturbed(sampler).network().edges();
  require(static_cast<size_t>(measure.size()) == edges, "each edge needs a measure");
  return {{measure.data(), edges}, least, steps};
}

py::array_t<int32_t> usable_edges(const RouteSampler& sampler) {
  Indices edges;
  for (size_t index = 0; index < perturbed(sampler).itineraries().size(); ++index) {
    const Itinerary& itinerary = sampler.itineraries()[index];
    for (const Indices& link : itinerary.links) edges.insert(edges.end(), link.begin(), link.end());
    for (size_t leg = 0; leg < itinerary.legs.size(); ++leg) {
      for (const auto& arc : sampler.forest(index, leg).corridor().arcs) edges.push_back(arc.edge);
    }
  }
  return to_array(std::move(edges));
}

py::tuple listed_routes(const RouteSampler& sampler, double bound, uint32_t count,
                        uint32_t most_walks, const py::object& run) {
  RouteListing listing = run_released(run, [&](Control& control) {
    return list_routes(perturbed(sampler), bound, count, most_walks, control);
  });
  return py::make_tuple(to_python(std::move(listing.routes)), listing.is_complete);
}

py::tuple shortened_routes(const RouteSampler& sampler, const Rows& states,
                           const Array<double>& costs, const Array<int32_t>& movable,
                           uint32_t count, double bound, const Array<double>& measure, double least,
                           int steps, const py::object& run) {
  const std::vector<Candidate> routes = to_routes(sampler, states, costs);
  const Indices members = to_indices(movable, routes.size());
  const RouteSpacing spacing = to_spacing(sampler, measure, least, steps);
  return to_python(run_released(run, [&](Control& control) {
    Batch batch;
    for (const Candidate& route :
         shorten_routes(sampler, routes, members, count, bound, spacing, control))
      batch.push_back(route);
    return batch;
  }));
}

py::tuple further_route(const RouteSampler& sampler, const Rows& states, const Array<double>& costs,
                        double bound, const Array<double>& measure, double least, int steps,
                        const py::object& run) {
  const std::vector<Candidate> routes = to_routes(sampler, states, costs);
  const RouteSpacing spacing = to_spacing(sampler, measure, least, steps);
  return to_python(run_released(run, [&](Control& control) {
    Batch batch;
    if (auto route = another_route(sampler, routes, bound, spacing, control))
      batch.push_back(*route);
    return batch;
  }));
}

}  // namespace

void register_route(py::module_& module) {
  py::class_<Network, SharedNetwork>(module, "Network")
      .def(py::init(&make_network), py::kw_only(), "nodes"_a, "tails"_a, "heads"_a, "weights"_a,
           "directed"_a, "no_through"_a, "run"_a)
      .def("pieces", [](const Network& network) { return to_array(network.pieces()); })
      .def("shortest_ways", shortest_ways, py::kw_only(), "source"_a, "targets"_a, "run"_a);
  py::class_<RouteSettings>(module, "RouteSettings")
      .def(py::init<bool, double, double, uint32_t, uint64_t>(), py::kw_only(), "monotone"_a,
           "max_stretch"_a, "lam"_a, "rounds"_a, "seed"_a);
  py::class_<RouteSampler, Sampler>(module, "RouteSampler")
      .def(py::init(&route_sampler), py::kw_only(), "network"_a, "stops"_a, "required"_a,
           "forbidden"_a, "gap"_a, "settings"_a, "run"_a)
      .def("usable_edges", usable_edges)
      .def("forks", &RouteSampler::forks)
      .def("listed", listed_routes, py::kw_only(), "bound"_a, "count"_a, "most_walks"_a, "run"_a)
      .def("shorten", shortened_routes, py::kw_only(), "states"_a, "costs"_a, "movable"_a,
           "count"_a, "bound"_a, "measure"_a, "least"_a, "steps"_a, "run"_a)
      .def("another", further_route, py::kw_only(), "states"_a, "costs"_a, "bound"_a, "measure"_a,
           "least"_a, "steps"_a, "run"_a);
  module.attr("REPEAT") = kRepeat;
}

}  // namespace divsol::bindings
