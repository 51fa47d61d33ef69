// Conversions and the call wrapper that all bindings share.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>

#include "divsol/arrays.hpp"
#include "divsol/control.hpp"
#include "divsol/errors.hpp"
#include "divsol/problems/sampler.hpp"

namespace py = pybind11;

namespace divsol::bindings {

using namespace py::literals;

void register_sampler(py::module_& module);
void register_tour(py::module_& module);
void register_packing(py::module_& module);
void register_mip(py::module_& module);
void register_route(py::module_& module);
void register_instances(py::module_& module);
void register_distances(py::module_& module);
void register_cluster(py::module_& module);
void register_select(py::module_& module);
void register_refine(py::module_& module);

constexpr size_t kAnyIndex = INT32_MAX;

template <class T>
using Array = py::array_t<T, py::array::c_style | py::array::forcecast>;

template <class T>
std::vector<T> to_vector(const Array<T>& array) {
  return {array.data(), array.data() + array.size()};
}

// Hands the vector's memory to NumPy.
template <class T>
py::array_t<T> to_array(std::vector<T> values) {
  auto owned = std::make_unique<std::vector<T>>(std::move(values));
  const py::capsule owner(owned.get(),
                          [](void* held) { delete static_cast<std::vector<T>*>(held); });
  const std::vector<T>& held = *owned.release();
  return py::array_t<T>(static_cast<py::ssize_t>(held.size()), held.data(), owner);
}

inline Indices to_indices(const Array<int32_t>& array, size_t limit) {
  Indices indices = to_vector(array);
  uint32_t highest = 0;
  for (const int32_t index : indices) highest = std::max(highest, static_cast<uint32_t>(index));
  require(indices.empty() || (highest < limit && highest <= INT32_MAX), "an index is out of range");
  return indices;
}

inline std::vector<Indices> to_clusters(const std::vector<Array<int32_t>>& arrays, size_t limit) {
  std::vector<Indices> clusters;
  clusters.reserve(arrays.size());
  for (const auto& array : arrays) clusters.push_back(to_indices(array, limit));
  return clusters;
}

// Rows stored end to end: their starts, and their items.
using Rows = std::pair<Array<int64_t>, Array<int32_t>>;

inline Ragged<int32_t> to_ragged(const Rows& given, size_t limit) {
  const auto& [starts, items] = given;
  Ragged<int32_t> rows{to_vector(starts), to_indices(items, limit)};
  require(!rows.starts.empty() && rows.starts.front() == 0 && rows.starts.back() == items.size() &&
              std::is_sorted(rows.starts.begin(), rows.starts.end()),
          "the row starts do not match the items");
  return rows;
}

inline Distances to_distances(const Array<double>& matrix) {
  require(matrix.ndim() == 2 && matrix.shape(0) == matrix.shape(1),
          "distances must be a square matrix");
  return {matrix.data(), static_cast<size_t>(matrix.shape(0))};
}

template <class Enum>
Enum to_enum(const std::string& name, const std::vector<std::string>& names) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) throw InputError("unknown name: " + name);
  return static_cast<Enum>(found - names.begin());
}

inline py::tuple to_python(Batch batch) {
  return py::make_tuple(to_array(std::move(batch.states.starts)),
                        to_array(std::move(batch.states.items)), to_array(std::move(batch.costs)));
}

// Runs work(control) without the GIL, under a Python Run: its threads, deadline and progress.
template <class Work>
auto run_released(const py::object& run, const Work& work) {
  const py::object report = run.attr("report");
  Control control(run.attr("workers").cast<int>(), run.attr("remaining")().cast<double>(),
                  [&report](size_t done) {
                    const py::gil_scoped_acquire held;
                    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
                    report(done);
                  });
  const py::gil_scoped_release released;
  return work(control);
}

}  // namespace divsol::bindings
