#include "noah.hpp"

#include "divsol/problems/tour/tour_sampler.hpp"

namespace divsol::bench {
namespace {

constexpr int kIdleGenerations = 20;

// Makes a child by crossover if it is given two parents, and by mutation if the second is null.
using Breed = std::function<Candidate(const Indices&, const Indices*, Rng&)>;

// Partially mapped crossover: a slice of the donor, put in place by swaps.
Indices pmx(Indices child, const Indices& donor, Rng& rng) {
  Indices position(child.size());
  for (const int32_t at : identity(child.size())) position[child[at]] = at;
  const int one = rng.below(child.size());
  const int other = rng.below(child.size());
  for (int at = std::min(one, other); at <= std::max(one, other); ++at) {
    const int32_t from = position[donor[at]];
    position[child[at]] = from;
    position[donor[at]] = at;
    std::swap(child[at], child[from]);
  }
  return child;
}

Breed tour_breeder(const TourSampler& sampler, Control& control) {
  return [search = std::make_shared<TourSearch>(sampler, control)](const Indices& parent,
                                                                   const Indices* mate, Rng& rng) {
    if (mate != nullptr) return search->settle(pmx(parent, *mate, rng));
    Indices child = parent;
    const int one = rng.below(child.size());
    std::swap(child[one], child[rng.below(child.size())]);
    return search->settle(std::move(child));
  };
}

Breed packing_breeder(const PackingSampler& sampler, Control& control) {
  return [search = std::make_shared<PackingSearch>(sampler, control)](
             const Indices& parent, const Indices* mate, Rng& rng) {
    Indices child = parent;
    if (mate == nullptr) {
      child.erase(child.begin() + rng.below(child.size()));
    } else {
      // The parents' sets in random order, each where it fits. Those in both always do.
      child.clear();
      std::set_union(parent.begin(), parent.end(), mate->begin(), mate->end(),
                     std::back_inserter(child));
      rng.shuffle(child);
    }
    return search->settle(child, rng);
  };
}

double score(const Diversity& measures, Criterion criterion) {
  if (criterion == Criterion::kMin) return measures.min;
  return criterion == Criterion::kAvg ? measures.avg : measures.solow_polasky;
}

}  // namespace

Solutions noah(const Sampler& sampler, Solutions population, Criterion criterion, double seconds,
               double barrier, uint64_t seed) {
  Control control(1, seconds);
  const auto* tours = dynamic_cast<const TourSampler*>(&sampler);
  const Breed breed = tours != nullptr
                          ? tour_breeder(*tours, control)
                          : packing_breeder(dynamic_cast<const PackingSampler&>(sampler), control);
  const size_t size = population.size();
  const auto measure = [&](const Matrix& matrix, const Indices& members) {
    return score(matrix.diversity_of(members, control), criterion);
  };
  double best = measure(Matrix(sampler.coding(), population, control), identity(size));
  Rng rng(seed, uint64_t{1} << 61);
  for (int idle = 0; seconds == kInfinity ? idle < kIdleGenerations : !control.expired();) {
    Solutions all = population;
    while (all.size() < 2 * size) {
      const Indices& parent = rng.pick(population).state;
      const Indices* mate = rng.coin() ? &rng.pick(population).state : nullptr;
      Candidate child = breed(parent, mate, rng);
      if (child.cost <= barrier) all.push_back(std::move(child));
    }
    const Matrix matrix(sampler.coding(), all, control);
    // Copies may raise the mean distance, so AVG keeps them, as the paper's NOAH does.
    const Clusters everyone{identity(all.size())};
    const Setup setup = criterion == Criterion::kAvg ? Setup{everyone, {}}
                                                     : set_up(matrix.view(), everyone, {}, control);
    const Indices survivors =
        select(matrix.view(), setup, {criterion, kBeta, size, {}, rng.next()}, control);
    const double value = measure(matrix, survivors);
    if (value <= best * (1 + 1e-12)) {
      ++idle;
      continue;
    }
    idle = 0;
    best = value;
    for (size_t at = 0; at < size; ++at) population[at] = std::move(all[survivors[at]]);
  }
  return population;
}

}  // namespace divsol::bench
