#include "check.hpp"
#include "divsol/problems/instances.hpp"
#include "divsol/problems/tour/start.hpp"
#include "divsol/problems/tour/tour_sampler.hpp"

namespace divsol::test {
namespace {

// The cheapest tour that three cuts lead to, by trying each in full.
double best_after_three_cuts(const Cities& cities, const Indices& order) {
  const int size = cities.size();
  double best = kInfinity;
  for (int first = 0; first < size; ++first) {
    for (int second = first; second <= size; ++second) {
      for (int third = second; third <= size; ++third) {
        for (int shape = 0; shape < (cities.is_symmetric() ? 8 : 2); ++shape) {
          Indices other = order;
          const auto at = other.begin();
          if ((shape & 2) != 0) std::reverse(at + first, at + second);
          if ((shape & 4) != 0) std::reverse(at + second, at + third);
          if ((shape & 1) != 0) std::rotate(at + first, at + second, at + third);
          best = std::min(best, tour_cost(cities, other));
        }
      }
    }
  }
  return best;
}

// On nine cities the neighbour lists are complete.
TEST(discounts_hide_no_exchange_of_three_links) {
  constexpr int kSize = 9;
  Control control;
  for (int seed = 0; seed < 60; ++seed) {
    Rng rng(seed);
    std::vector<double> matrix(kSize * kSize);
    for (double& cost : matrix) cost = seed % 2 == 0 ? rng.uniform() : rng.below(5);
    for (int cell = 0; cell < kSize * kSize && seed % 3 == 1; ++cell)
      matrix[cell] = matrix[cell % kSize * kSize + cell / kSize];
    const Cities cities =
        seed % 3 == 0 ? Cities(Metric::kEuclidean, kSize, random_points(kSize, seed), control)
                      : Cities(Metric::kMatrix, kSize, matrix, control);
    const TourSampler sampler(TourInstance(cities, {}, {}, control), false, control);
    const Candidate tour = sampler.search(control)->draw(kInfinity, rng).value();
    CHECK(best_after_three_cuts(cities, tour.state) > tour.cost - 1e-9);
  }
}

TEST(kicks_keep_the_cost_and_the_rules_and_can_be_undone) {
  constexpr int kSize = 210;
  Control control;
  const Cities plane(Metric::kEuclidean, kSize, random_points(kSize, 0), control);
  const Cities one_way(Metric::kMatrix, kSize, random_points(kSize * kSize / 2, 0), control);
  for (const Cities* cities : {&plane, &one_way}) {
    const TourInstance instance(*cities, {{3, 4}}, {}, control);
    Rng rng(0);
    Descent descent(instance, control);
    descent.load(greedy_order(instance, rng, control));
    int kicks = 0;
    for (int round = 0; round < 300; ++round) {
      const int follower = descent.tour().next(0);
      const double before = descent.cost();
      kicks += descent.double_bridge(30, rng) ? 1 : 0;
      descent.descend(Descent::Moves::kThreeOpt);
      const Tour& tour = descent.tour();
      CHECK(std::abs(descent.cost() - tour_cost(*cities, tour.order())) < 1e-9);
      CHECK(tour.next(3) == 4 || (cities->is_symmetric() && tour.next(4) == 3));
      if (round % 2 == 0) {
        descent.commit();
        continue;
      }
      descent.undo();
      CHECK(tour.next(0) == follower && std::abs(tour_cost(*cities, tour.order()) - before) < 1e-9);
    }
    CHECK(kicks > 250);
  }
}

TEST(a_bound_beyond_the_sweep_still_gives_its_optima) {
  constexpr int kSize = 210;
  Control one(1);
  Control three(3);
  const Cities cities(Metric::kEuclidean, kSize, random_points(kSize, 1), one);
  const TourSampler sampler(TourInstance(cities, {}, {}, one), true, one);
  const Batch unbounded = draw_samples(sampler, 0, 0, 8, kInfinity, one);
  const double mean = std::accumulate(unbounded.costs.begin(), unbounded.costs.end(), 0.0) / 8;
  CHECK(draw_samples(sampler, 0, 0, 8, 2 * mean, one).states.items == unbounded.states.items);

  const Batch batch = draw_samples(sampler, 0, 0, 8, 0.93 * mean, one);
  CHECK(batch.states.size() == 8);
  CHECK(draw_samples(sampler, 0, 0, 8, 0.93 * mean, three).states.items == batch.states.items);
  for (size_t row = 0; row < 8; ++row) {
    const Indices order(batch.states[row].begin(), batch.states[row].end());
    Indices swept = order;
    sampler.sweep()->descend(swept, one);
    CHECK(swept == order && sampler.is_feasible(order) && tour_cost(cities, order) <= 0.93 * mean);
  }
}

}  // namespace
}  // namespace divsol::test
