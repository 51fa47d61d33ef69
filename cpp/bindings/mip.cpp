#include "divsol/problems/mip/repair.hpp"
#include "support.hpp"

namespace divsol::bindings {
namespace {

py::tuple repair_integers(const Rows& rows, const Array<double>& coefficients,
                          const Array<double>& floors, const Array<double>& ceilings,
                          const Array<double>& rises, const Array<double>& lower,
                          const Array<double>& upper, const Array<double>& start, uint64_t effort,
                          uint64_t seed) {
  IntegerModel model{to_ragged(rows, start.size()),
                     to_vector(coefficients),
                     to_vector(floors),
                     to_vector(ceilings),
                     to_vector(rises),
                     to_vector(lower),
                     to_vector(upper)};
  std::vector<double> values = to_vector(start);
  Repaired repaired = [&] {
    const py::gil_scoped_release released;
    return repair(std::move(model), std::move(values), effort, seed);
  }();
  if (!repaired.values) return py::make_tuple(py::none(), repaired.effort);
  return py::make_tuple(to_array(std::move(*repaired.values)), repaired.effort);
}

}  // namespace

void register_mip(py::module_& module) {
  module.def("repair_integers", repair_integers, py::kw_only(), "rows"_a, "coefficients"_a,
             "floors"_a, "ceilings"_a, "rises"_a, "lower"_a, "upper"_a, "start"_a, "effort"_a,
             "seed"_a);
}

}  // namespace divsol::bindings
