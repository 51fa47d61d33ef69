#include "divsol/problems/gap.hpp"
#include "support.hpp"

namespace divsol::bindings {
namespace {

py::tuple draw(const Sampler& sampler, uint64_t seed, size_t first, uint32_t count, double bound,
               const py::object& run) {
  return to_python(run_released(run, [&](Control& control) {
    return draw_samples(sampler, seed, first, count, bound, control);
  }));
}

py::tuple reference(const Sampler& sampler, uint64_t seed, const py::object& run) {
  Batch batch;
  batch.push_back(
      run_released(run, [&](Control& control) { return sampler.reference(seed, control); }));
  return to_python(std::move(batch));
}

py::tuple index_elements(const std::string& coding, const Rows& given, const py::object& run) {
  const Ragged<int32_t> states = to_ragged(given, kAnyIndex);
  Incidence result = run_released(run, [&](Control& control) {
    return incidence(to_enum<Coding>(coding, {"items", "edges", "arcs"}), states, control);
  });
  return py::make_tuple(to_array(std::move(result.keys)), to_array(std::move(result.sets.starts)),
                        to_array(std::move(result.sets.items)));
}

}  // namespace

void register_sampler(py::module_& module) {
  py::class_<Gap>(module, "Gap")
      .def(py::init<double, double>(), py::kw_only(), "relative"_a, "absolute"_a)
      .def("bound", &Gap::bound, "reference"_a);
  py::class_<Sampler>(module, "Sampler")
      .def("draw", draw, py::kw_only(), "seed"_a, "first"_a, "count"_a, "bound"_a, "run"_a)
      .def("reference", reference, py::kw_only(), "seed"_a, "run"_a)
      .def("default_tries", &Sampler::default_tries)
      .def("improving_tries", &Sampler::improving_tries)
      .def("caveat", &Sampler::caveat);
  module.def("incidence", index_elements, py::kw_only(), "coding"_a, "states"_a, "run"_a);
}

}  // namespace divsol::bindings
