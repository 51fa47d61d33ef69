#include "divsol/cluster/jaccard.hpp"
#include "divsol/cluster/validate.hpp"
#include "divsol/select/diversity.hpp"
#include "support.hpp"

namespace divsol::bindings {
namespace {

template <class Fill>
Array<double> filled_matrix(size_t rows, size_t columns, const py::object& run, const Fill& fill) {
  Array<double> matrix({rows, columns});
  double* values = matrix.mutable_data();
  run_released(run, [&](Control& control) { fill(values, control); });
  return matrix;
}

// Without columns, they are the rows.
Array<double> jaccard_sets(const Rows& given_rows, const std::optional<Rows>& given_columns,
                           uint32_t universe, const py::object& run) {
  const auto rows = to_ragged(given_rows, universe);
  const auto others = given_columns ? to_ragged(*given_columns, universe) : Ragged<int32_t>{};
  const auto& columns = given_columns ? others : rows;
  return filled_matrix(rows.size(), columns.size(), run, [&](double* out, Control& control) {
    jaccard(rows, columns, universe, out, control);
  });
}

Array<double> jaccard_bits(const Array<uint64_t>& bits, const py::object& run) {
  require(bits.ndim() == 2 && bits.shape(1) < (1 << 24), "packed bits must be a matrix");
  const size_t count = bits.shape(0);
  const size_t words = bits.shape(1);
  return filled_matrix(count, count, run, [&](double* out, Control& control) {
    jaccard(bits.data(), count, words, out, control);
  });
}

void check_distances(const Array<double>& matrix, const py::object& run) {
  const Distances distances = to_distances(matrix);
  run_released(run,
               [&](Control& control) { validate(distances, identity(distances.size), control); });
}

py::tuple measure(const Array<double>& matrix, double beta, const py::object& run) {
  const Distances distances = to_distances(matrix);
  const Diversity result =
      run_released(run, [&](Control& control) { return diversity(distances, beta, control); });
  return py::make_tuple(result.min, result.avg, result.solow_polasky);
}

}  // namespace

void register_distances(py::module_& module) {
  module.def("jaccard_sets", jaccard_sets, py::kw_only(), "rows"_a, "columns"_a, "universe"_a,
             "run"_a);
  module.def("jaccard_bits", jaccard_bits, "bits"_a, py::kw_only(), "run"_a);
  module.def("check_distances", check_distances, "distances"_a, py::kw_only(), "run"_a);
  module.def("diversity", measure, "distances"_a, py::kw_only(), "beta"_a, "run"_a);
}

}  // namespace divsol::bindings
