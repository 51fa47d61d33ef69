#include "experiment.hpp"

#include <cmath>
#include <cstdio>

#include "divsol/problems/route/route_sampler.hpp"
#include "divsol/refine/refine.hpp"
#include "divsol/refine/swap.hpp"
#include "noah.hpp"
#include "yen.hpp"

namespace divsol::bench {
namespace {

constexpr size_t kMaxYenPaths = 100'000;
constexpr size_t kQuickDivisor = 100;
constexpr double kQuickSeconds = 0.2;

const std::vector<std::pair<std::string, Criterion>> kCriteria{
    {"MIN", Criterion::kMin}, {"AVG", Criterion::kAvg}, {"SP", Criterion::kSolowPolasky}};

class Trial {
 public:
  explicit Trial(const Experiment& experiment) : experiment_(experiment) {
    const Instance instance = make_instance(experiment.class_name, experiment.seed);
    preparing_ = seconds_of([&] { sampler_ = make_sampler(instance, control_); });
    sampling_ = seconds_of([&] { samples_ = draw(experiment.samples); });
    shared_ = preparing_ + sampling_ + seconds_of([&] {
                matrix_.emplace(sampler_->coding(), samples_.states, control_);
                setup_ =
                    set_up(matrix_->view(), cluster(matrix_->view(), {}, control_), {}, control_);
              });
  }

  void run() {
    std::puts("method,solutions,d_min,d_avg,d_sp,objective,seconds");
    const size_t count = setup_.groups.size();
    const Indices first = first_distinct(count);
    report("MSLS", take(first), preparing_ + seconds_of([&] { draw(first.back() + 1); }));
    Indices chosen;
    double slowest = 0;
    double seconds = 0;
    for (const auto& [name, criterion] : kCriteria) {
      const SelectSettings settings{criterion, kBeta, {}, {}, experiment_.seed};
      seconds = shared_ +
                seconds_of([&] { chosen = select(matrix_->view(), setup_, settings, control_); });
      slowest = std::max(slowest, seconds);
      report("SCS-" + name, take(chosen), seconds);
    }
    Solutions refined;
    seconds += seconds_of([&] { refined = refine_chosen(chosen); });
    report("SCS-SP-refined", refined, seconds);

    if (const auto* routes = dynamic_cast<const RouteSampler*>(sampler_.get())) {
      run_yen("Yen", *routes, count, false);
      run_yen("Yen-LS", *routes, count, true);
      return;
    }
    const bool is_large = experiment_.class_name.find("900") != std::string::npos;
    const bool is_cut = experiment_.quick && is_large;
    for (const auto& [name, criterion] : kCriteria) {
      run_noah("NOAH-" + name + "-O", take(first), criterion, is_cut ? kQuickSeconds : kInfinity);
      run_noah("NOAH-" + name + "-T", take(first), criterion, slowest);
      run_noah("NOAH-" + name + "-R", take(first), criterion, seconds);
      if (!is_large) run_noah("NOAH-" + name + "-B", take(first), criterion, seconds, worst());
    }
  }

 private:
  Batch draw(size_t count) {
    return draw_samples(*sampler_, experiment_.seed, 0, count, kInfinity, control_);
  }

  double worst() const { return *std::max_element(samples_.costs.begin(), samples_.costs.end()); }

  Solutions take(const Indices& indices) const {
    Solutions solutions;
    for (const int32_t index : indices) {
      solutions.push_back(
          {{samples_.states[index].begin(), samples_.states[index].end()}, samples_.costs[index]});
    }
    return solutions;
  }

  Indices first_distinct(size_t count) {
    Indices first = set_up(matrix_->view(), {}, {}, control_).outliers;
    first.resize(count);
    return first;
  }

  // The same steps as solve(refine=True, keep_best=False).
  Solutions refine_chosen(const Indices& chosen) {
    const Indices swapped =
        improve_by_swaps(matrix_->view(), chosen, {}, kBeta, 10 * chosen.size(), control_);
    const size_t tries = sampler_->default_tries() / (experiment_.quick ? kQuickDivisor : 1);
    return refine(*sampler_, take(swapped), {kBeta, worst(), tries, {}, {}, experiment_.seed},
                  control_);
  }

  void run_noah(const std::string& name, const Solutions& start, Criterion criterion, double limit,
                double barrier = kInfinity) {
    Solutions found;
    const double seconds = seconds_of(
        [&] { found = noah(*sampler_, start, criterion, limit, barrier, experiment_.seed); });
    report(name, found, seconds);
  }

  void run_yen(const std::string& name, const RouteSampler& sampler, size_t count,
               bool local_optima_only) {
    Solutions found;
    const double seconds = seconds_of([&] {
      const Region& region = sampler.region(0, 0);
      LegSearch search(region, sampler.settings(), control_);
      Yen yen(region);
      Rng rng(0);
      const size_t most = kMaxYenPaths / (experiment_.quick ? kQuickDivisor : 1);
      for (size_t seen = 0; seen < most && found.size() < count; ++seen) {
        const std::optional<Indices> path = yen.next();
        if (!path) break;
        const Indices edges = region.edges_of(*path);
        if (!local_optima_only || search.settle(*path, rng) == edges) {
          found.push_back({edges, sampler.network().weight(edges)});
        }
      }
    });
    report(name, found, preparing_ + seconds);
  }

  void report(const std::string& method, const Solutions& solutions, double seconds) {
    const Diversity measures =
        diversity(Matrix(sampler_->coding(), solutions, control_).view(), kBeta, control_);
    double total = 0;
    for (const Candidate& solution : solutions) total += std::abs(solution.cost);
    std::printf("%s,%zu,%.12g,%.12g,%.12g,%.12g,%.6g\n", method.c_str(), solutions.size(),
                measures.min, measures.avg, measures.solow_polasky,
                total / static_cast<double>(solutions.size()), seconds);
  }

  const Experiment& experiment_;
  Control control_;
  std::unique_ptr<Sampler> sampler_;
  Batch samples_;
  std::optional<Matrix> matrix_;
  Setup setup_;
  double preparing_ = 0;
  double sampling_ = 0;
  double shared_ = 0;  // the time of everything before selection
};

}  // namespace

void run_experiment(const Experiment& experiment) { Trial(experiment).run(); }

}  // namespace divsol::bench
