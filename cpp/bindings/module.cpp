#include "divsol/simd.hpp"
#include "support.hpp"

namespace {

// The exception classes live in Python, where they pickle and carry their documentation.
void translate(std::exception_ptr thrown) {
  const auto type = [](const char* name) {
    return py::module_::import("divsol.errors").attr(name);
  };
  try {
    if (thrown) std::rethrow_exception(std::move(thrown));
  } catch (const divsol::InputError& error) {
    py::set_error(type("InputError"), error.what());
  } catch (const divsol::NoSolution& error) {
    const py::object no_solution = type("NoSolution");
    py::set_error(no_solution, no_solution(error.what(), error.proven));
  }
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  py::register_local_exception_translator(translate);
  module.def("simd", [] { return divsol::kernels().name; });
  divsol::bindings::register_sampler(module);
  divsol::bindings::register_tour(module);
  divsol::bindings::register_packing(module);
  divsol::bindings::register_mip(module);
  divsol::bindings::register_route(module);
  divsol::bindings::register_instances(module);
  divsol::bindings::register_distances(module);
  divsol::bindings::register_cluster(module);
  divsol::bindings::register_select(module);
  divsol::bindings::register_refine(module);
}
