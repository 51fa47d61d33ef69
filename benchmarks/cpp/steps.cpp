#include "steps.hpp"

#include <cstdio>
#include <optional>

#include "classes.hpp"
#include "divsol/select/select.hpp"
#include "divsol/simd.hpp"

namespace divsol::bench {

void time_steps(const std::string& class_name, size_t samples, bool as_json) {
  const Instance instance = make_instance(class_name, 0);
  Control control;
  std::unique_ptr<Sampler> sampler;
  Batch batch;
  std::optional<Matrix> matrix;
  Clusters clusters;
  Indices chosen;
  const double sampling = seconds_of([&] {
    sampler = make_sampler(instance, control);
    batch = draw_samples(*sampler, 0, 0, samples, kInfinity, control);
  });
  const double measuring =
      seconds_of([&] { matrix.emplace(sampler->coding(), batch.states, control); });
  const Distances distances = matrix.value().view();
  const double clustering = seconds_of([&] { clusters = cluster(distances, {}, control); });
  const double selecting = seconds_of(
      [&] { chosen = select(distances, set_up(distances, clusters, {}, control), {}, control); });
  const char* layout =
      as_json
          ? R"({"class": "%s", "samples": %zu, "kernels": "%s", "clusters": %zu, "chosen": %zu, )"
            R"("seconds": {"sampling": %g, "distances": %g, "clustering": %g, "selection": %g}})"
          : "%s: %zu samples on one thread, %s kernels; %zu clusters, %zu chosen\n"
            "sampling   %9.4f s\ndistances  %9.4f s\nclustering %9.4f s\nselection  %9.4f s";
  std::printf(layout, class_name.c_str(), samples, kernels().name, clusters.size(), chosen.size(),
              sampling, measuring, clustering, selecting);
  std::puts("");
}

}  // namespace divsol::bench
