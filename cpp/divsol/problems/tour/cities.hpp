#pragma once

#include <array>
#include <cmath>

#include "divsol/arrays.hpp"
#include "divsol/control.hpp"

namespace divsol {

enum class Metric : uint8_t {
  kEuclidean,
  kSixDecimals,  // the paper's
  kRounded,      // TSPLIB EUC_2D
  kCeiling,      // TSPLIB CEIL_2D
  kAtt,          // TSPLIB ATT
  kGeo,          // TSPLIB GEO, on DDD.MM coordinates
  kHaversine,    // kilometres, on (latitude, longitude) in degrees
  kMatrix,
};

// The cost of travel between cities.
class Cities {
 public:
  using Point = std::array<double, 3>;

  // `values` holds two coordinates a city, or the matrix row by row.
  Cities(Metric metric, size_t size, std::vector<double> values, Control& control);

  int size() const { return size_; }
  bool is_symmetric() const { return symmetric_; }
  bool is_planar() const { return metric_ < Metric::kGeo; }

  // Places in space whose straight-line distances rank pairs as costs do. None for a matrix.
  const std::vector<Point>& points() const { return points_; }

  // How far a city lies along a unit direction, as a cost. On a sphere, that is its latitude with
  // the direction as the pole. Two cities differ in it by at most their cost plus `rounding`.
  double along(const Point& direction, int city) const;
  double rounding() const;

  double operator()(int from, int to) const {
    return matrix_.empty() ? compute(from, to) : matrix_[static_cast<size_t>(from) * size_ + to];
  }

 private:
  double compute(int from, int to) const {
    if (!is_planar()) return on_sphere(from, to);
    const double dx = points_[from][0] - points_[to][0];
    const double dy = points_[from][1] - points_[to][1];
    const double square = dx * dx + dy * dy;
    const double length = std::sqrt(metric_ == Metric::kAtt ? square / 10 : square);
    if (metric_ == Metric::kEuclidean) return length;
    if (metric_ == Metric::kSixDecimals) return round_down(length * 1e6 + 0.5) / 1e6;
    if (metric_ == Metric::kRounded) return round_down(length + 0.5);
    const double whole = round_down(length);
    return whole + static_cast<double>(whole < length);
  }
  // std::floor is a library call on baseline x86-64.
  static double round_down(double value) {
    return value < 0x1p52 ? static_cast<double>(static_cast<int64_t>(value)) : value;
  }
  double on_sphere(int from, int to) const;

  Metric metric_;
  int size_;
  bool symmetric_ = true;
  std::vector<Point> points_;
  std::vector<double> radians_;
  std::vector<double> matrix_;
};

inline double squared_gap(const Cities::Point& a, const Cities::Point& b) {
  const Cities::Point gap{a[0] - b[0], a[1] - b[1], a[2] - b[2]};
  return gap[0] * gap[0] + gap[1] * gap[1] + gap[2] * gap[2];
}

}  // namespace divsol
