#include "divsol/problems/sampler.hpp"

#include "divsol/errors.hpp"

namespace divsol {

Batch draw_samples(const Sampler& sampler, uint64_t seed, size_t first, size_t count, double bound,
                   Control& control) {
  std::vector<std::optional<Candidate>> drawn(count);
  Searches searches(sampler, control);
  control.for_each(count, [&](size_t index, int worker) {
    // The very first sample is always tried, so that a short deadline still gives an answer.
    if (first + index > 0 && control.expired()) return;
    Rng rng(seed, first + index);
    drawn[index] = searches[worker].draw(bound, rng);
    if (drawn[index]) control.advance();
  });
  size_t total = 0;
  for (const auto& candidate : drawn) total += candidate ? candidate->state.size() : 0;
  Batch batch;
  batch.states.items.reserve(total);
  for (const auto& candidate : drawn) {
    if (candidate) batch.push_back(*candidate);
  }
  return batch;
}

Candidate best_of(size_t attempts, uint64_t seed, Control& control,
                  const std::function<std::optional<Candidate>(size_t, Rng&)>& attempt) {
  std::vector<std::optional<Candidate>> found(attempts);
  control.for_each(attempts, [&](size_t index, int) {
    if (index > 0 && control.expired()) return;
    Rng rng(seed, ~index);
    found[index] = attempt(index, rng);
  });
  const Candidate* best = nullptr;
  for (const auto& candidate : found) {
    if (candidate && (best == nullptr || candidate->cost < best->cost)) best = &*candidate;
  }
  if (best == nullptr) {
    throw NoSolution("no solution was found under these conditions, though one may exist", false);
  }
  return *best;
}

}  // namespace divsol
