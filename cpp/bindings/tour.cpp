#include "divsol/problems/tour/tour_sampler.hpp"
#include "support.hpp"

namespace divsol::bindings {
namespace {

using Pairs = std::vector<std::pair<int32_t, int32_t>>;

Metric to_metric(const std::string& name) {
  return to_enum<Metric>(
      name, {"euclidean", "euc_6dp", "euc_2d", "ceil_2d", "att", "geo", "haversine", "matrix"});
}

std::vector<Link> to_links(const Pairs& pairs) {
  std::vector<Link> links;
  for (const auto& [from, to] : pairs) links.push_back({from, to});
  return links;
}

std::unique_ptr<Sampler> tour_sampler(const std::string& metric, const Array<double>& values,
                                      bool use_sweep, const Pairs& required, const Pairs& forbidden,
                                      const py::object& run) {
  require(values.ndim() == 2, "the cities' array has the wrong shape");
  const size_t size = values.shape(0);
  std::vector<double> copy = to_vector(values);
  return run_released(run, [&](Control& control) {
    Cities cities(to_metric(metric), size, std::move(copy), control);
    return std::make_unique<TourSampler>(
        TourInstance(std::move(cities), to_links(required), to_links(forbidden), control),
        use_sweep, control);
  });
}

py::array_t<double> leg_costs(const std::string& metric, const Array<double>& points,
                              const Array<int32_t>& tails, const Array<int32_t>& heads,
                              const py::object& run) {
  const size_t size = points.size() / 2;
  const Indices from = to_indices(tails, size);
  const Indices to = to_indices(heads, size);
  require(from.size() == to.size(), "each leg needs two ends");
  std::vector<double> copy = to_vector(points);
  return to_array(run_released(run, [&](Control& control) {
    const Cities cities(to_metric(metric), size, std::move(copy), control);
    std::vector<double> costs(from.size());
    for (size_t leg = 0; leg < costs.size(); ++leg) costs[leg] = cities(from[leg], to[leg]);
    return costs;
  }));
}

}  // namespace

void register_tour(py::module_& module) {
  module.def("leg_costs", leg_costs, py::kw_only(), "metric"_a, "points"_a, "tails"_a, "heads"_a,
             "run"_a);
  module.def("tour_sampler", tour_sampler, py::kw_only(), "metric"_a, "values"_a, "use_sweep"_a,
             "required"_a, "forbidden"_a, "run"_a);
}

}  // namespace divsol::bindings
