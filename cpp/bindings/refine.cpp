#include "divsol/refine/refine.hpp"

#include <mutex>
#include <unordered_map>

#include "divsol/cluster/weighted.hpp"
#include "divsol/refine/swap.hpp"
#include "support.hpp"

namespace divsol::bindings {
namespace {

// Without beta, the swaps raise the mean distance.
Indices swap_solutions(const Array<double>& matrix, const Array<int32_t>& chosen,
                       const Array<int32_t>& keep, std::optional<double> beta, double least,
                       size_t max_swaps, const py::object& run) {
  const Distances distances = to_distances(matrix);
  const Indices start = to_indices(chosen, distances.size);
  const Indices kept = to_indices(keep, distances.size);
  return run_released(run, [&](Control& control) {
    return beta ? improve_by_swaps(distances, start, kept, *beta, max_swaps, control, least)
                : improve_mean_by_swaps(distances, start, kept, max_swaps, control, least);
  });
}

// Asks Python once for each element's weight.
class AskedWeights {
 public:
  explicit AskedWeights(py::object weigh) : weigh_(std::move(weigh)) {}

  double operator()(int64_t key) {
    const std::scoped_lock lock(mutex_);
    const auto found = known_.find(key);
    if (found != known_.end()) return found->second;
    const py::gil_scoped_acquire held;
    return known_[key] = weigh_(key).cast<double>();
  }

 private:
  py::object weigh_;
  std::mutex mutex_;
  std::unordered_map<int64_t, double> known_;
};

struct SpacingArguments {
  double least;
  std::vector<int64_t> ignored;
  std::optional<double> unit;  // absent counts elements
  py::object weigh;            // takes a key; None weighs each element by its own cost
};

template <auto kSearch>
py::tuple search_states(const Sampler& sampler, const Rows& given, const Array<double>& costs,
                        RefineSettings settings, const SpacingArguments& spacing,
                        const py::object& run) {
  const Ragged<int32_t> states = to_ragged(given, kAnyIndex);
  require(states.size() == static_cast<size_t>(costs.size()), "each state needs one cost");
  std::vector<Candidate> chosen;
  for (size_t row = 0; row < states.size(); ++row) {
    chosen.push_back({{states[row].begin(), states[row].end()}, costs.data()[row]});
    require(sampler.is_feasible(chosen.back().state), "a solution does not fit the problem");
  }
  AskedWeights asked(spacing.weigh);
  settings.spacing = {{}, spacing.ignored, spacing.least};
  if (spacing.unit) {
    settings.spacing.weigh = [&, unit = *spacing.unit,
                              is_own = spacing.weigh.is_none()](int64_t key) {
      return in_units(is_own ? sampler.element_cost(key) : asked(key), unit);
    };
  }
  Batch batch;
  for (const Candidate& found : run_released(
           run, [&](Control& control) { return kSearch(sampler, chosen, settings, control); })) {
    batch.push_back(found);
  }
  return to_python(std::move(batch));
}

}  // namespace

void register_refine(py::module_& module) {
  py::class_<RefineSettings>(module, "RefineSettings")
      .def(py::init([](double beta, double ceiling, size_t tries, Indices keep, uint64_t seed) {
             return RefineSettings{beta, ceiling, tries, std::move(keep), {}, seed};
           }),
           py::kw_only(), "beta"_a, "ceiling"_a, "tries"_a, "keep"_a, "seed"_a);
  py::class_<SpacingArguments>(module, "Spacing")
      .def(py::init<double, std::vector<int64_t>, std::optional<double>, py::object>(),
           py::kw_only(), "least"_a, "ignored"_a, "unit"_a, "weigh"_a);
  module.def("refine", search_states<refine>, "sampler"_a, py::kw_only(), "states"_a, "costs"_a,
             "settings"_a, "spacing"_a, "run"_a);
  module.def("economise", search_states<economise>, "sampler"_a, py::kw_only(), "states"_a,
             "costs"_a, "settings"_a, "spacing"_a, "run"_a);
  module.def("improve_by_swaps", swap_solutions, "distances"_a, py::kw_only(), "chosen"_a, "keep"_a,
             "beta"_a, "least"_a, "max_swaps"_a, "run"_a);
}

}  // namespace divsol::bindings
