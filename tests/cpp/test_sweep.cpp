#include "check.hpp"
#include "divsol/problems/instances.hpp"
#include "divsol/problems/tour/start.hpp"
#include "divsol/problems/tour/sweep.hpp"

namespace divsol::test {
namespace {

Indices swept_plainly(const TourInstance& instance, Indices t) {
  const Cities& cost = instance.cities;
  const int size = cost.size();
  t.push_back(t[0]);
  for (bool improved = true; improved;) {
    improved = false;
    for (int i = 0; i < size - 2; ++i) {
      for (int j = i + 2; j < (i == 0 ? size - 1 : size); ++j) {
        const int a = t[i], b = t[i + 1], c = t[j], d = t[j + 1];
        if (gains(cost(a, b) + cost(c, d), cost(a, c) + cost(b, d)) &&
            instance.rules.permit({{a, b}, {c, d}}, {{a, c}, {b, d}})) {
          std::reverse(t.begin() + i + 1, t.begin() + j + 1);
          improved = true;
        }
      }
    }
  }
  t.pop_back();
  return t;
}

void check_sweep(Metric metric, int size, std::vector<double> values,
                 const std::vector<Link>& required = {}) {
  Control control;
  const TourInstance instance(Cities(metric, size, std::move(values), control), required, {},
                              control);
  const Sweep sweep(instance, control);
  Rng rng(size);
  for (int round = 0; round < (size < 100 ? 4 : 1); ++round) {
    Indices order = random_order(instance, rng);
    const Indices expected = swept_plainly(instance, order);
    sweep.descend(order, control);
    CHECK(order == expected);
  }
}

TEST(the_sweep_makes_the_plain_moves_on_a_plane) {
  for (const int size : {3, 4, 5, 18, 33, 34, 35, 66, 67, 130, 256, 257})
    check_sweep(Metric::kSixDecimals, size, random_points(size, size));
  for (const Metric metric : {Metric::kEuclidean, Metric::kSixDecimals, Metric::kRounded,
                              Metric::kCeiling, Metric::kAtt}) {
    for (const double side : {0.0, 1e-120, 1e-5, 3.0, 40.0, 1e9, 1e140}) {
      std::vector<double> places = random_points(40, 1);
      for (double& value : places) value *= side;
      check_sweep(metric, 40, places);
      for (double& value : places) value = std::round(value) + 1e6;  // ties, far from the origin
      check_sweep(metric, 40, places, {{0, 1}, {7, 3}});
      places[0] = places[21] = -1e13;
      check_sweep(metric, 40, places);
      places[1] = -1e15;
      places[0] = 1e15;
      check_sweep(metric, 40, places);
    }
  }
}

TEST(the_sweep_makes_the_plain_moves_on_a_sphere) {
  for (const Metric metric : {Metric::kHaversine, Metric::kGeo}) {
    for (const double degrees : {1e-6, 0.02, 3.0, 40.0, 100.0, 170.0}) {
      std::vector<double> places = random_points(60, 2);
      for (size_t at = 0; at < places.size(); ++at)
        places[at] = at % 2 == 0 ? 88 - degrees * places[at] : 179 + 2 * degrees * places[at];
      check_sweep(metric, 60, places);
    }
  }
}

TEST(the_sweep_makes_the_plain_moves_on_any_matrix) {
  constexpr int kSize = 70;
  Control control;
  const Cities plane(Metric::kEuclidean, kSize, random_points(kSize, 3), control);
  Rng rng(0);
  const std::function<double(int, int)> kinds[] = {
      [&](int a, int b) { return plane(a, b); },
      [&](int a, int b) { return plane(a, b) * rng.uniform(1, 1.5); },
      [&](int a, int b) { return std::round(9 * plane(a, b)); },
      [&](int a, int b) { return a == 9 || b == 9 ? 0 : plane(a, b); },
      [&](int a, int b) { return rng.below(8) == 0 ? 1e12 : plane(a, b); },
      [&](int a, int b) { return rng.below(8) == 0 ? plane(a, b) : 1e12; },
      [&](int, int) { return rng.uniform(); },
      [&](int, int) { return rng.below(20) / 19; },
      [&](int, int) { return 0; }};
  for (const auto& cost : kinds) {
    std::vector<double> matrix(kSize * kSize);
    for (int a = 0; a < kSize; ++a) {
      for (int b = 0; b < a; ++b) matrix[a * kSize + b] = matrix[b * kSize + a] = cost(a, b);
    }
    check_sweep(Metric::kMatrix, kSize, matrix);
    check_sweep(Metric::kMatrix, kSize, matrix, {{9, 4}});
  }
}

// On a circle the best tour is known, and it is the only one with no crossing.
TEST(the_sweep_untangles_more_cities_than_its_table_holds) {
  const int size = kSweepClasses[1].most_cities + 1;
  std::vector<double> places;
  for (int city = 0; city < size; ++city)
    places.insert(places.end(), {std::cos(6.28 * city / size), std::sin(6.28 * city / size)});
  Control control;
  const TourInstance instance(Cities(Metric::kEuclidean, size, places, control), {}, {}, control);
  Indices order = identity(size);
  std::reverse(order.begin() + 3000, order.end() - 1);
  std::reverse(order.begin() + 5, order.begin() + 900);
  Sweep(instance, control).descend(order, control);
  CHECK(order == identity(size));
}

}  // namespace
}  // namespace divsol::test
