#include "check.hpp"
#include "divsol/problems/instances.hpp"
#include "divsol/problems/route/alternatives.hpp"
#include "divsol/problems/route/toll_search.hpp"
#include "divsol/problems/tour/tour_sampler.hpp"
#include "divsol/refine/refine.hpp"

namespace divsol::test {
namespace {

// Samples within 10% and refines, on one thread and on three. Returns every solution met.
std::vector<Candidate> exercise(const Sampler& sampler) {
  Control one(1);
  Control three(3);
  const double reference = sampler.reference(0, three).cost;
  const double bound = reference + 0.1 * std::abs(reference);
  const Batch batch = draw_samples(sampler, 0, 0, 12, bound, one);
  CHECK(batch.states.size() > 6);
  CHECK(batch.states.items == draw_samples(sampler, 0, 0, 12, bound, three).states.items);
  std::vector<Candidate> solutions;
  for (size_t row = 0; row < batch.states.size(); ++row) {
    const Indices state(batch.states[row].begin(), batch.states[row].end());
    if (std::none_of(solutions.begin(), solutions.end(),
                     [&](const Candidate& other) { return other.state == state; })) {
      solutions.push_back({state, batch.costs[row]});
    }
  }
  const RefineSettings settings{10, bound, 300, {0}, {}, 0};
  const auto refined = refine(sampler, solutions, settings, one);
  CHECK(refined[0].state == solutions[0].state);
  CHECK(refined.back().state == refine(sampler, solutions, settings, three).back().state);
  solutions.insert(solutions.end(), refined.begin(), refined.end());
  for (const Candidate& solution : solutions)
    CHECK(solution.cost <= bound && sampler.is_feasible(solution.state));
  return solutions;
}

TEST(tours_are_two_opt_optima) {
  Control control;
  for (const int size : {1, 2, 3, 4, 5, 17, 70}) {
    for (const Metric metric : {Metric::kEuclidean, Metric::kHaversine}) {
      const Cities cost(metric, size, random_points(size, 0), control);
      for (const Candidate& tour :
           exercise(TourSampler(TourInstance(cost, {}, {}, control), true, control))) {
        const auto city = [&](int at) { return tour.state[at % size]; };
        for (int i = 0; i < size; ++i) {
          for (int j = i + 1; j < size; ++j) {
            CHECK(cost(city(i), city(j)) + cost(city(i + 1), city(j + 1)) >
                  cost(city(i), city(i + 1)) + cost(city(j), city(j + 1)) - 1e-9);
          }
        }
      }
    }
  }
}

TEST(asymmetric_tours_keep_to_the_rules) {
  Control control;
  const Cities cost(Metric::kMatrix, 20, random_points(200, 0), control);
  for (const Candidate& tour : exercise(
           TourSampler(TourInstance(cost, {{0, 5}}, {{5, 6}, {5, 7}}, control), false, control))) {
    CHECK(tour.state[1] == 5 && tour.state[2] != 6 && tour.state[2] != 7);
    CHECK(tour.cost == tour_cost(cost, tour.state));
  }
}

TEST(undoing_restores_a_tour_and_the_running_cost_is_true) {
  Control control;
  const TourInstance instance(Cities(Metric::kEuclidean, 40, random_points(40, 1), control), {}, {},
                              control);
  Descent descent(instance, control);
  descent.load(identity(40));
  Rng rng(0);
  for (int round = 0; round < 50; ++round) {
    descent.double_bridge(30, rng);
    descent.descend(Descent::Moves::kThreeOpt);
    CHECK(std::abs(descent.cost() - tour_cost(instance.cities, descent.tour().order())) < 1e-9);
    descent.undo();
    for (int city = 0; city < 40; ++city) CHECK(descent.tour().next(city) == (city + 1) % 40);
  }
}

TEST(packings_have_no_improving_move) {
  Control control;
  const PackingProblem problem = random_rectangles(8, 40, 0);
  for (const Candidate& packing : exercise(PackingSampler(problem, control))) {
    for (const int32_t set : identity(40)) {
      Indices blockers;
      for (const int32_t other : packing.state) {
        const auto a = problem.sets[set];
        const auto b = problem.sets[other];
        if (std::find_first_of(a.begin(), a.end(), b.begin(), b.end()) != a.end())
          blockers.push_back(other);
      }
      CHECK(blockers.size() > 1 ||
            (blockers.size() == 1 && problem.weights[blockers[0]] >= problem.weights[set]));
    }
  }
}

TEST(routes_are_simple_and_pass_the_required_edges) {
  Control control;
  const PathInstance grid = random_grid(9, 0);
  for (const Indices& required : {Indices{}, Indices{60, 62, 100}}) {
    for (const bool monotone : {false, true}) {
      const RouteSampler sampler(Network(grid.edges, {3}, {20}, control), grid.source, grid.target,
                                 required, {0.1, 0}, {monotone}, control);
      for (const Candidate& route : exercise(sampler)) {
        for (const int32_t edge : required)
          CHECK(std::count(route.state.begin(), route.state.end(), edge) == 1);
        CHECK(std::count(route.state.begin(), route.state.end(), 3) == 0);
      }
    }
  }
}

TEST(routes_with_stops_are_listed_shortened_and_added_at_a_distance) {
  Control control;
  const PathInstance grid = random_grid(9, 0);
  const auto network = std::make_shared<const Network>(grid.edges, Indices{}, Indices{}, control);
  for (const Trip& trip : {Trip{{grid.source, grid.target}, {}},
                           Trip{{grid.source, 70, 4, grid.target}, {{60, 62, 100}}}}) {
    const RouteSampler sampler(network, trip, {0.3, 0}, {}, control);
    exercise(sampler);
    std::vector<Candidate> routes{sampler.reference(0, control)};
    const double bound = 1.3 * routes[0].cost;
    const Batch listed = list_routes(sampler, bound, 20, 1000, control).routes;
    CHECK(listed.costs.size() == 20 && listed.costs[0] == routes[0].cost);
    CHECK(std::is_sorted(listed.costs.begin(), listed.costs.end()));

    const RouteSpacing spacing{grid.edges.weights, 0.4, 4};
    for (int added = 0; added < 2; ++added) {
      if (auto route = another_route(sampler, routes, bound, spacing, control))
        routes.push_back(*route);
    }
    CHECK(routes.size() == 3);
    auto shortened = shorten_routes(sampler, routes, {1, 2}, 3, bound, spacing, control);
    shortened.resize(3);

    for (const int32_t at : identity(routes.size())) {
      CHECK(shortened[at].cost <= routes[at].cost && sampler.is_feasible(shortened[at].state));
      CHECK(Rivals(shortened, at, spacing.measure, spacing.least).allow(shortened[at].state));
    }
  }
}

}  // namespace
}  // namespace divsol::test
