#include "divsol/problems/tour/cities.hpp"

#include <algorithm>

#include "divsol/errors.hpp"

namespace divsol {
namespace {

constexpr double kPi = 3.14159265358979323846;
constexpr double kMeanEarthRadius = 6371.0088;
constexpr double kTsplibPi = 3.141592;
constexpr double kTsplibEarthRadius = 6378.388;
constexpr int kMaxPlanarTable = 250;  // a larger table misses the cache and loses to arithmetic
constexpr int kMaxSphereTable = 2500;
constexpr double kSphereNoise = 1e-3;  // kilometres: asin and acos lose half their digits near 1

double to_radians(Metric metric, double value) {
  if (metric == Metric::kHaversine) return value * kPi / 180;
  const double degrees = std::trunc(value);
  return kTsplibPi * (degrees + 5 * (value - degrees) / 3) / 180;
}

}  // namespace

Cities::Cities(Metric metric, size_t size, std::vector<double> values, Control& control)
    : metric_(metric), size_(static_cast<int>(size)) {
  require(size > 0 && size < (1U << 30) &&
              values.size() == size * (metric == Metric::kMatrix ? size : 2),
          "the cities' array has the wrong shape");
  require(std::all_of(values.begin(), values.end(),
                      [&](double value) {
                        return std::abs(value) < 1e150 && (value >= 0 || metric != Metric::kMatrix);
                      }),
          "coordinates must be finite, and distances finite and non-negative");
  if (metric == Metric::kMatrix) {
    matrix_ = std::move(values);
    for (int from = 0; from < size_ && symmetric_; ++from) {
      control.poll();
      for (int to = 0; to < from; ++to)
        symmetric_ = symmetric_ && (*this)(from, to) == (*this)(to, from);
    }
    return;
  }
  for (size_t city = 0; city < size; ++city) {
    if (is_planar()) {
      points_.push_back({values[2 * city], values[2 * city + 1], 0});
      continue;
    }
    const double latitude = to_radians(metric, values[2 * city]);
    const double longitude = to_radians(metric, values[2 * city + 1]);
    radians_.insert(radians_.end(), {latitude, longitude});
    points_.push_back({std::cos(latitude) * std::cos(longitude),
                       std::cos(latitude) * std::sin(longitude), std::sin(latitude)});
  }
  if (size_ > (is_planar() ? kMaxPlanarTable : kMaxSphereTable)) return;
  std::vector<double> table(size * size);
  for (int from = 0; from < size_; ++from) {
    control.poll();
    for (int to = 0; to < from; ++to)
      table[from * size + to] = table[to * size + from] = compute(from, to);
  }
  matrix_ = std::move(table);
}

double Cities::along(const Point& direction, int city) const {
  const Point& point = points_[city];
  if (is_planar()) {
    const double length =
        (point[0] - points_[0][0]) * direction[0] + (point[1] - points_[0][1]) * direction[1];
    return metric_ == Metric::kAtt ? length / std::sqrt(10) : length;
  }
  const double sine = point[0] * direction[0] + point[1] * direction[1] + point[2] * direction[2];
  return (metric_ == Metric::kGeo ? kTsplibEarthRadius : kMeanEarthRadius) *
         std::asin(std::clamp(sine, -1.0, 1.0));
}

double Cities::rounding() const {
  if (metric_ == Metric::kGeo || metric_ == Metric::kHaversine) return kSphereNoise;
  double noise = 0;  // of `along`, whose terms may be huge and cancel
  for (const Point& point : points_)
    noise = std::max(noise, 1e-15 * std::hypot(point[0] - points_[0][0], point[1] - points_[0][1]));
  if (metric_ == Metric::kSixDecimals) return noise + 0.5e-6;
  return metric_ == Metric::kRounded ? noise + 0.5 : noise;
}

double Cities::on_sphere(int from, int to) const {
  if (metric_ == Metric::kHaversine) {
    const Point& a = points_[from];
    const Point& b = points_[to];
    const double chord = std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
    return 2 * kMeanEarthRadius * std::asin(std::min(1.0, chord / 2));
  }
  const double* a = &radians_[2 * static_cast<size_t>(from)];
  const double* b = &radians_[2 * static_cast<size_t>(to)];
  const double across = std::cos(a[1] - b[1]);
  const double cosine =
      ((1 + across) * std::cos(a[0] - b[0]) - (1 - across) * std::cos(a[0] + b[0])) / 2;
  return std::floor(kTsplibEarthRadius * std::acos(std::clamp(cosine, -1.0, 1.0)) + 1);
}

}  // namespace divsol
