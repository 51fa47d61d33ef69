#include "divsol/problems/packing/packing_sampler.hpp"
#include "support.hpp"

namespace divsol::bindings {
namespace {

std::unique_ptr<Sampler> packing_sampler(const Rows& sets, uint32_t universe,
                                         const Array<double>& weights,
                                         const Array<int32_t>& required,
                                         const Array<int32_t>& forbidden, const py::object& run) {
  PackingProblem problem{to_ragged(sets, universe), universe, to_vector(weights),
                         to_indices(required, weights.size()),
                         to_indices(forbidden, weights.size())};
  return run_released(run, [&](Control& control) {
    return std::make_unique<PackingSampler>(std::move(problem), control);
  });
}

}  // namespace

void register_packing(py::module_& module) {
  module.def("packing_sampler", packing_sampler, py::kw_only(), "sets"_a, "universe"_a, "weights"_a,
             "required"_a, "forbidden"_a, "run"_a);
}

}  // namespace divsol::bindings
