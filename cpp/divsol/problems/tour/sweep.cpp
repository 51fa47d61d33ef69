#include "divsol/problems/tour/sweep.hpp"

#include "divsol/simd.hpp"

namespace divsol {
namespace {

constexpr double kGridSide = 32'000;   // squared distances, with margin, fit in 31 bits
constexpr double kSmallestMap = 1e-7;  // of a sphere, in its radii; below, rounding blurs the grid

bool improves(const void* context, int a, int b, int c, int d) {
  const auto& instance = *static_cast<const TourInstance*>(context);
  const Cities& cost = instance.cities;
  return gains(cost(a, b) + cost(c, d), cost(a, c) + cost(b, d)) &&
         instance.rules.permit({{a, b}, {c, d}}, {{a, c}, {b, d}});
}

}  // namespace

Sweep::Sweep(const TourInstance& instance, Control& control)
    : instance_(instance), control_(control) {
  const Cities::Map map = instance.cities.map();
  const auto& points = map.places;
  if (points.empty()) return;
  Cities::Point low = points[0];
  double side = 0;
  for (const auto& point : points)
    low = {std::min(low[0], point[0]), std::min(low[1], point[1]), 0};
  for (const auto& point : points) side = std::max({side, point[0] - low[0], point[1] - low[1]});
  if (side < (instance.cities.is_planar() ? 1e-100 : kSmallestMap)) return;
  const double scale = kGridSide / (side * map.stretch);
  for (const auto& point : points) {
    const auto on_grid = [&](int axis) {
      return static_cast<int32_t>(std::lround((point[axis] - low[axis]) * scale));
    };
    grid_points_.push_back(on_grid(0) | on_grid(1) << 16);
  }
  // A gain is made of four lengths, each off by the grid's and the metric's rounding.
  slack_ = static_cast<float>(4 * (1.5 * map.stretch + std::min(map.rounding * scale, 1e6)));
  stretch_ = static_cast<float>(map.stretch);
}

void Sweep::descend(Indices& order) {
  if (order.size() < 4) return;
  if (grid_points_.empty()) {
    descend_on_costs(order);
  } else {
    descend_on_grid(order);
  }
}

// Stops once every row has been clean since the last move, which may be in mid-sweep.
template <class Rows>
void Sweep::until_settled(const Rows& sweep_rows) {
  const int rows = instance_.cities.size() - 2;
  const int chunk = rows < 300 ? 8 : 32;
  int64_t work = 0;
  for (int begin = 0, clean = 0; clean < rows;) {
    const int end = std::min(rows, begin + chunk);
    clean = sweep_rows(begin, end) > 0 ? 0 : clean + end - begin;
    begin = end == rows ? 0 : end;
    work += rows;
    if (work > 50'000) {
      control_.poll();
      work = 0;
    }
  }
}

void Sweep::descend_on_grid(Indices& order) {
  const size_t size = order.size();
  const size_t stride = blocks_for(size + 1, 16) * 16 + kSweepPadding;
  buffer_.assign(3 * stride + kSweepPadding, 0);
  int32_t* city = &buffer_[kSweepPadding];
  const SweepTour tour{static_cast<int>(size),
                       city,
                       city + stride,
                       city + 2 * stride,
                       slack_,
                       stretch_,
                       improves,
                       &instance_,
                       !instance_.rules.any()};
  std::copy(order.begin(), order.end(), city);
  city[size] = city[0];
  for (size_t at = 0; at <= size; ++at) tour.point[at] = grid_points_[city[at]];
  const Kernels& kernel = kernels();
  kernel.measure_reach(tour);
  until_settled([&](int begin, int end) { return kernel.sweep_rows(tour, begin, end); });
  std::copy_n(city, size, order.begin());
}

void Sweep::descend_on_costs(Indices& order) {
  const Cities& cost = instance_.cities;
  const int size = cost.size();
  order.push_back(order[0]);
  std::vector<double> lengths(size);
  for (int at = 0; at < size; ++at) lengths[at] = cost(order[at], order[at + 1]);
  until_settled([&](int begin, int end) {
    size_t moves = 0;
    for (int i = begin; i < end; ++i) {
      for (int j = i + 2; j < (i == 0 ? size - 1 : size); ++j) {
        const double first = cost(order[i], order[j]);
        if (first >= lengths[i] + lengths[j]) continue;
        const double second = cost(order[i + 1], order[j + 1]);
        if (first + second >= lengths[i] + lengths[j]) continue;
        if (!improves(&instance_, order[i], order[i + 1], order[j], order[j + 1])) continue;
        std::reverse(&order[i + 1], &order[j + 1]);
        std::reverse(&lengths[i + 1], &lengths[j]);
        lengths[i] = first;
        lengths[j] = second;
        ++moves;
      }
    }
    return moves;
  });
  order.pop_back();
}

}  // namespace divsol
