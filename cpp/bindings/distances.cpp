#include "divsol/cluster/jaccard.hpp"
#include "divsol/cluster/validate.hpp"
#include "divsol/cluster/weighted.hpp"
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

// Without columns, they are the rows. Without weights, elements are counted.
Array<double> jaccard_sets(const Rows& given_rows, const std::optional<Rows>& given_columns,
                           uint32_t universe, const std::optional<Array<double>>& weights,
                           double unit, const py::object& run) {
  std::vector<double> units = weights ? to_vector(*weights) : std::vector<double>{};
  require(!weights || (units.size() == universe && unit > 0), "each element needs one weight");
  for (double& weight : units) weight = in_units(weight, unit);
  const auto rows = to_ragged(given_rows, universe);
  const auto others = given_columns ? to_ragged(*given_columns, universe) : Ragged<int32_t>{};
  const auto& columns = given_columns ? others : rows;
  return filled_matrix(rows.size(), columns.size(), run, [&](double* out, Control& control) {
    if (weights) {
      weighted_jaccard(rows, columns, units, out, control);
    } else {
      jaccard(rows, columns, universe, out, control);
    }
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

// The weight of each solution's elements, and a row of amounts for each variable.
using AmountArrays = std::pair<Array<double>, Array<double>>;

void extend_to_amounts(Array<double>& matrix, const AmountArrays& rows, const AmountArrays& columns,
                       double mass, const py::object& run) {
  require(matrix.ndim() == 2 && rows.second.ndim() == 2, "the amounts do not fit the distances");
  const py::ssize_t variables = rows.second.shape(0);
  const auto view = [&](const AmountArrays& arrays, py::ssize_t count) {
    require(arrays.first.size() == count && arrays.second.size() == variables * count,
            "the amounts do not fit the distances");
    return Amounts{static_cast<size_t>(count), arrays.first.data(), arrays.second.data()};
  };
  const Amounts own = view(rows, matrix.shape(0));
  const Amounts others = view(columns, matrix.shape(1));
  double* distances = matrix.mutable_data();
  run_released(run, [&](Control& control) {
    add_amounts(own, others, variables, mass, distances, control);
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
             "weights"_a = py::none(), "unit"_a = 1.0, "run"_a);
  module.def("jaccard_bits", jaccard_bits, "bits"_a, py::kw_only(), "run"_a);
  module.def("add_amounts", extend_to_amounts, "distances"_a.noconvert(), py::kw_only(), "rows"_a,
             "columns"_a, "mass"_a, "run"_a);
  module.def("check_distances", check_distances, "distances"_a, py::kw_only(), "run"_a);
  module.def("diversity", measure, "distances"_a, py::kw_only(), "beta"_a, "run"_a);
}

}  // namespace divsol::bindings
