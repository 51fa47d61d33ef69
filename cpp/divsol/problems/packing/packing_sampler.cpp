#include "divsol/problems/packing/packing_sampler.hpp"

#include <cmath>

#include "divsol/errors.hpp"

namespace divsol {
namespace {

constexpr int kMostForced = 4;  // sets in one try of refinement

constexpr size_t kReferenceEffort = 250'000'000;
constexpr size_t kSampleEffort = 20'000'000;
constexpr size_t kEffortOfTabuMove = 200;  // beside its look at all sets

// Each tabu move looks at all sets, which past this many is time better spent on annealing.
constexpr size_t kMostSetsForTabu = 4000;
constexpr size_t kTabuRuns = 16;
constexpr size_t kMostTabuMoves = 300'000;  // in each run
constexpr size_t kMostRivalUpdates = 50'000'000;
constexpr size_t kPolishingRuns = 4;
constexpr size_t kReturns = 16;  // to the best packing, in each of those
// No one style is best on all kinds of instance.
constexpr TabuStyle kStyles[] = {{8, 0.005, 0}, {20, 0.002, 0}, {8, 0.005, 0}, {10, 0.002, 2},
                                 {8, 0.005, 0}, {20, 0.002, 1}, {8, 0.005, 0}, {20, 0.002, 2}};

// Marks the sets' items, and returns whether each was still unmarked.
bool claim_items(const PackingProblem& problem, const Indices& sets, std::vector<char>& taken) {
  taken.assign(problem.universe, 0);
  for (const int32_t set : sets) {
    for (const int32_t item : problem.sets[set]) {
      if (std::exchange(taken[item], 1) != 0) return false;
    }
  }
  return true;
}

PackingProblem checked(PackingProblem problem) {
  require(problem.weights.size() == problem.sets.size() &&
              std::all_of(problem.weights.begin(), problem.weights.end(),
                          [](double weight) { return weight >= 0 && weight < 1e150; }),
          "each set needs one finite, non-negative weight");
  Indices& required = problem.required;
  std::sort(required.begin(), required.end());
  required.erase(std::unique(required.begin(), required.end()), required.end());
  return problem;
}

Indices free_sets(const PackingProblem& problem) {
  std::vector<char> taken;
  if (!claim_items(problem, problem.required, taken)) {
    throw NoSolution("no packing exists: two required sets overlap", true);
  }
  std::vector<char> decided(problem.sets.size());
  for (const int32_t set : problem.forbidden) decided[set] = 1;
  for (const int32_t set : problem.required) {
    if (std::exchange(decided[set], 1) != 0) {
      throw NoSolution("no packing exists: a set is both required and forbidden", true);
    }
  }
  Indices sets;
  for (const int32_t set : identity(decided.size())) {
    const auto items = problem.sets[set];
    if (decided[set] == 0 &&
        std::none_of(items.begin(), items.end(), [&](int32_t item) { return taken[item] != 0; })) {
      sets.push_back(set);
    }
  }
  return sets;
}

Conflicts conflicts_among(const PackingProblem& problem, const Indices& sets, Control& control) {
  Ragged<int32_t> items;
  std::vector<double> weights;
  for (const int32_t set : sets) {
    items.push_back(problem.sets[set]);
    weights.push_back(problem.weights[set]);
  }
  return {std::move(items), problem.universe, std::move(weights), control};
}

// Small instances need few moves, and dense ones make each move dear.
size_t tabu_moves(const Conflicts& conflicts) {
  const size_t size = conflicts.size();
  size_t rivals = 1;
  Indices scratch;
  for (const int32_t set : identity(size)) rivals += conflicts.rivals(set, scratch).size();
  return std::min(
      {500 + size * size * size / 4000, kMostTabuMoves, kMostRivalUpdates * size / rivals});
}

}  // namespace

PackingSampler::PackingSampler(PackingProblem problem, Control& control)
    : problem_(checked(std::move(problem))),
      free_(free_sets(problem_)),
      conflicts_(conflicts_among(problem_, free_, control)) {}

Candidate PackingSampler::complete(const Indices& free_sets) const {
  Candidate packing{problem_.required, 0};
  packing.state.reserve(packing.state.size() + free_sets.size());
  for (const int32_t set : free_sets) packing.state.push_back(free_[set]);
  if (!problem_.required.empty()) std::sort(packing.state.begin(), packing.state.end());
  for (const int32_t set : packing.state) packing.cost -= problem_.weights[set];
  return packing;
}

Indices PackingSampler::free_part(const Indices& state) const {
  Indices sets;
  for (const int32_t set : state) {
    const auto found = std::lower_bound(free_.begin(), free_.end(), set);
    if (found != free_.end() && *found == set)
      sets.push_back(static_cast<int32_t>(found - free_.begin()));
  }
  return sets;
}

std::unique_ptr<Search> PackingSampler::search(Control& control) const {
  return std::make_unique<PackingSearch>(*this, control);
}

Candidate PackingSampler::reference(uint64_t seed, Control& control) const {
  const size_t size = conflicts_.size() + 1;
  const size_t effort = std::min(100 * size * size, kReferenceEffort);
  const size_t tabu_runs = size <= kMostSetsForTabu ? kTabuRuns : 0;
  const size_t moves = tabu_runs > 0 ? tabu_moves(conflicts_) : 0;
  Candidate best = best_of(tabu_runs > 0 ? tabu_runs + 2 : 8, seed, control,
                           [&](size_t run, Rng& rng) -> std::optional<Candidate> {
                             PackingSearch search(*this, control);
                             const std::optional<Candidate> start = search.draw(kInfinity, rng);
                             if (!start) return std::nullopt;
                             if (run >= tabu_runs)
                               return search.anneal(*start, -kInfinity, effort, rng);
                             return search.tabu_search(*start, -kInfinity, moves,
                                                       kStyles[run % std::size(kStyles)], rng);
                           });
  if (tabu_runs == 0) return best;
  // On a sparse instance, a long run never has all its parts at their best at once.
  return best_of(
      kPolishingRuns, mix(seed), control, [&](size_t run, Rng& rng) -> std::optional<Candidate> {
        PackingSearch search(*this, control);
        Candidate polished = best;
        for (size_t turn = 0; turn < kReturns; ++turn) {
          polished =
              search.tabu_search(polished, -kInfinity, moves / kReturns, kStyles[run % 2], rng);
        }
        return polished;
      });
}

bool PackingSampler::is_feasible(const Indices& state) const {
  std::vector<char> taken;
  const auto is_known = [&](int32_t set) {
    return static_cast<size_t>(set) < problem_.sets.size();
  };
  return std::adjacent_find(state.begin(), state.end(), std::greater_equal<>()) == state.end() &&
         std::all_of(state.begin(), state.end(), is_known) && claim_items(problem_, state, taken);
}

size_t PackingSampler::default_tries() const {
  return std::clamp<size_t>(1000 * conflicts_.size(), 10'000, 150'000);
}

PackingSearch::PackingSearch(const PackingSampler& sampler, Control& control)
    : sampler_(sampler),
      control_(control),
      packing_(sampler.conflicts()),
      intensifier_(sampler.conflicts(), control),
      order_(sampler.conflicts().size()) {}

Candidate PackingSearch::settle(const Indices& free_sets, Rng& rng) {
  packing_.assign(free_sets);
  packing_.descend(rng);
  return sampler_.complete(packing_.chosen());
}

Candidate PackingSearch::anneal(const Candidate& start, double bound, size_t effort, Rng& rng) {
  const double goal = -bound - sampler_.required_weight();
  return settle(intensifier_.anneal(sampler_.free_part(start.state), goal, effort, rng), rng);
}

Candidate PackingSearch::tabu_search(const Candidate& start, double bound, size_t moves,
                                     const TabuStyle& style, Rng& rng) {
  const double goal = -bound - sampler_.required_weight();
  return settle(intensifier_.tabu_search(sampler_.free_part(start.state), goal, moves, style, rng),
                rng);
}

std::optional<Candidate> PackingSearch::draw(double bound, Rng& rng) {
  std::iota(order_.begin(), order_.end(), 0);
  rng.shuffle(order_);
  Candidate packing = settle(order_, rng);
  // Ever longer searches, so that an easy bound costs little.
  const size_t size = order_.size() + 1;
  const size_t most = std::clamp(kSampleEffort, 128 * size, 32'768 * size);
  for (size_t effort = most / 256; packing.cost > bound; effort *= 4) {
    if (effort > most || control_.expired()) return std::nullopt;
    packing = anneal(packing, bound, effort, rng);
    if (packing.cost <= bound || size > kMostSetsForTabu) continue;
    const TabuStyle style{10, 0.002, rng.coin() ? 2 : 0};
    packing = tabu_search(packing, bound, effort / (size / 16 + kEffortOfTabuMove), style, rng);
  }
  return packing;
}

Candidate PackingSearch::vary(const Candidate& start, size_t tries, Judge& judge, Rng& rng) {
  const size_t size = order_.size();
  if (size == 0) return start;
  const double required_weight = sampler_.required_weight();
  packing_.assign(sampler_.free_part(start.state));
  packing_.descend(rng);
  packing_.commit();
  for (size_t attempt = 0; attempt < tries; ++attempt) {
    if (attempt % 64 == 0 && control_.expired()) break;
    const int32_t first = rng.below(size);
    if (packing_.has(first)) continue;
    packing_.force(first);
    for (int extra = rng.below(kMostForced); extra > 0 && !packing_.unsettled().empty(); --extra) {
      const int32_t nearby = rng.pick(packing_.unsettled());
      if (!packing_.has(nearby)) packing_.force(nearby);
    }
    packing_.descend(rng);
    for (const auto [set, added] : packing_.journal()) {
      if (added) {
        judge.add(sampler_.original(set));
      } else {
        judge.remove(sampler_.original(set));
      }
    }
    if (judge.accept(-packing_.value() - required_weight, rng)) {
      packing_.commit();
    } else {
      packing_.undo();
    }
  }
  return sampler_.complete(packing_.chosen());
}

}  // namespace divsol
