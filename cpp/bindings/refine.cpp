#include "divsol/refine/refine.hpp"

#include "divsol/refine/swap.hpp"
#include "support.hpp"

namespace divsol::bindings {
namespace {

Indices swap_solutions(const Array<double>& matrix, const Array<int32_t>& chosen,
                       const Array<int32_t>& keep, double beta, size_t max_swaps,
                       const py::object& run) {
  const Distances distances = to_distances(matrix);
  const Indices start = to_indices(chosen, distances.size);
  const Indices kept = to_indices(keep, distances.size);
  return run_released(run, [&](Control& control) {
    return improve_by_swaps(distances, start, kept, beta, max_swaps, control);
  });
}

py::tuple refine_states(const Sampler& sampler, const Rows& given, const Array<double>& costs,
                        const RefineSettings& settings, const py::object& run) {
  const Ragged<int32_t> states = to_ragged(given, kAnyIndex);
  require(states.size() == static_cast<size_t>(costs.size()), "each state needs one cost");
  std::vector<Candidate> chosen;
  for (size_t row = 0; row < states.size(); ++row) {
    chosen.push_back({{states[row].begin(), states[row].end()}, costs.data()[row]});
    require(sampler.is_feasible(chosen.back().state), "a solution does not fit the problem");
  }
  Batch batch;
  for (const Candidate& refined : run_released(
           run, [&](Control& control) { return refine(sampler, chosen, settings, control); })) {
    batch.push_back(refined);
  }
  return to_python(std::move(batch));
}

}  // namespace

void register_refine(py::module_& module) {
  py::class_<RefineSettings>(module, "RefineSettings")
      .def(py::init<double, double, size_t, Indices, std::vector<int64_t>, uint64_t>(),
           py::kw_only(), "beta"_a, "ceiling"_a, "tries"_a, "keep"_a, "ignored"_a, "seed"_a);
  module.def("refine", refine_states, "sampler"_a, py::kw_only(), "states"_a, "costs"_a,
             "settings"_a, "run"_a);
  module.def("improve_by_swaps", swap_solutions, "distances"_a, py::kw_only(), "chosen"_a, "keep"_a,
             "beta"_a, "max_swaps"_a, "run"_a);
}

}  // namespace divsol::bindings
