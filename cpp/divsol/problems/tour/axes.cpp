#include "divsol/problems/tour/axes.hpp"

#include "divsol/kernels/kernels.hpp"
#include "divsol/random.hpp"

namespace divsol {
namespace {

using Axis = std::vector<double>;
using Direction = Cities::Point;

constexpr double kHalfRoot = 0.70710678118654752;
constexpr double kGoldenAngle = 2.39996322972865332;
constexpr int kPoles = 24;
constexpr int kLandmarks = 16;
constexpr int kTrialPairs = 256;
constexpr double kTightEnough = 0.9;  // the mean share of a cost that a bound reaches

// Four directions in the plane of two, at equal angles.
std::vector<Direction> compass(const Direction& east, const Direction& north) {
  std::vector<Direction> directions{east, north, {}, {}};
  for (size_t at = 0; at < 3; ++at) {
    directions[2][at] = kHalfRoot * (east[at] + north[at]);
    directions[3][at] = kHalfRoot * (east[at] - north[at]);
  }
  return directions;
}

// The compass at the cities' centre, which suits a region, and then poles all over the globe.
std::vector<Direction> poles_for(const std::vector<Cities::Point>& points) {
  Cities::Point sum{};
  for (const auto& [x, y, z] : points) sum = {sum[0] + x, sum[1] + y, sum[2] + z};
  const double longitude = std::atan2(sum[1], sum[0]);
  const double latitude = std::atan2(sum[2], std::hypot(sum[0], sum[1]));
  std::vector<Direction> poles =
      compass({-std::sin(longitude), std::cos(longitude), 0},
              {-std::sin(latitude) * std::cos(longitude), -std::sin(latitude) * std::sin(longitude),
               std::cos(latitude)});
  for (int pole = 0; pole < kPoles; ++pole) {
    const double height = (pole + 0.5) / kPoles;
    const double radius = std::sqrt(1 - height * height);
    poles.push_back(
        {radius * std::cos(pole * kGoldenAngle), radius * std::sin(pole * kGoldenAngle), height});
  }
  return poles;
}

std::vector<Axis> axes_in_space(const Cities& cities) {
  std::vector<Axis> axes;
  for (const Direction& direction :
       cities.is_planar() ? compass({1, 0, 0}, {0, 1, 0}) : poles_for(cities.points())) {
    Axis& axis = axes.emplace_back(cities.size());
    for (int city = 0; city < cities.size(); ++city) axis[city] = cities.along(direction, city);
  }
  return axes;
}

int find_hub(const Cities& cities) {
  for (int city = 0; city < cities.size(); ++city) {
    int other = 0;
    while (other < cities.size() && (other == city || cities(city, other) == 0)) ++other;
    if (other == cities.size()) return city;
  }
  return -1;
}

// The shortest ways from a city. Unlike a row of the matrix, they obey the triangle inequality.
Axis ways_from(const Cities& cities, int source, int hub, Control& control) {
  Axis way(cities.size(), kInfinity);
  way[source] = 0;
  Indices open = identity(way.size());
  if (hub >= 0) {
    way[hub] = 0;
    open.erase(open.begin() + hub);
  }
  for (int city = source; open.size() > 1;) {
    if (open.size() % 64 == 0) control.poll();
    open.erase(std::lower_bound(open.begin(), open.end(), city));
    const int from = city;
    const double so_far = way[from];
    double least = kInfinity;
    for (const int32_t other : open) {
      const double length = way[other] = std::min(way[other], so_far + cities(from, other));
      if (length < least) {
        least = length;
        city = other;
      }
    }
  }
  return way;
}

// Each landmark is the city farthest from those before it.
std::vector<Axis> axes_of_landmarks(const Cities& cities, int hub, Control& control) {
  std::vector<Axis> axes;
  Axis nearest(cities.size(), kInfinity);
  if (hub >= 0) nearest[hub] = -1;
  while (axes.size() < kLandmarks) {
    const auto farthest = std::max_element(nearest.begin(), nearest.end()) - nearest.begin();
    axes.push_back(ways_from(cities, static_cast<int>(farthest), hub, control));
    for (size_t city = 0; city < nearest.size(); ++city)
      nearest[city] = std::min(nearest[city], axes.back()[city]);
  }
  return axes;
}

// Tries sets of axes on some pairs of cities, near and far.
class AxisTrial {
 public:
  AxisTrial(const TourInstance& instance, const std::vector<Axis>& axes) : shares_(axes.size()) {
    Rng rng(0);
    for (int pair = 0; pair < kTrialPairs; ++pair) {
      const int a = rng.below(instance.cities.size());
      const auto near = instance.neighbours[a];
      const int b = pair % 2 == 0 && near.size() > 0 ? near[near.size() - 1].city
                                                     : rng.below(instance.cities.size());
      const double cost = instance.cities(a, b);
      for (size_t axis = 0; axis < axes.size(); ++axis)
        shares_[axis][pair] = cost > 0 ? std::abs(axes[axis][a] - axes[axis][b]) / cost : 0;
    }
  }

  // Swaps each chosen axis in turn for the best of all. Returns the mean share of a cost reached.
  double improve(Indices& chosen) const {
    double best = 0;
    for (size_t turn = 0; turn < 2 * chosen.size(); ++turn) {
      const size_t slot = turn % chosen.size();
      Shares others{};
      for (size_t at = 0; at < chosen.size(); ++at) {
        for (int pair = 0; pair < kTrialPairs && at != slot; ++pair)
          others[pair] = std::max(others[pair], shares_[chosen[at]][pair]);
      }
      for (const int32_t axis : identity(shares_.size())) {
        double sum = 0;
        for (int pair = 0; pair < kTrialPairs; ++pair)
          sum += std::max(others[pair], shares_[axis][pair]);
        if (sum <= best) continue;
        best = sum;
        chosen[slot] = axis;
      }
    }
    return best / kTrialPairs;
  }

 private:
  using Shares = std::array<double, kTrialPairs>;
  std::vector<Shares> shares_;
};

}  // namespace

Axes find_axes(const TourInstance& instance, Control& control) {
  const Cities& cities = instance.cities;
  Axes axes;
  axes.rounding = cities.rounding();
  if (cities.points().empty()) axes.hub = find_hub(cities);
  const std::vector<Axis> offered = cities.points().empty()
                                        ? axes_of_landmarks(cities, axes.hub, control)
                                        : axes_in_space(cities);
  Indices chosen = identity(kFewAxes);
  if (offered.size() > kFewAxes) {
    const AxisTrial trial(instance, offered);
    if (trial.improve(chosen) < kTightEnough) {
      chosen.resize(kManyAxes);
      trial.improve(chosen);
    }
  }
  for (const int32_t axis : chosen) axes.places.push_back(offered[axis]);
  return axes;
}

}  // namespace divsol
