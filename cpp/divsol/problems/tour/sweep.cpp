#include "divsol/problems/tour/sweep.hpp"

#include "divsol/problems/tour/axes.hpp"
#include "divsol/random.hpp"
#include "divsol/simd.hpp"

namespace divsol {
namespace {

constexpr size_t kSampledCosts = 255;
constexpr double kUsualTicks = 12'000;  // for the upper quartile of the costs; outliers go unknown
constexpr double kWidestPlace = 2e9;
constexpr double kUsualBytes = 55;

int class_of(int size) {
  int at = 0;
  while (size > kSweepClasses[at].most_cities) ++at;
  return at;
}

std::vector<double> some_costs(const Cities& cities) {
  Rng rng(0);
  std::vector<double> costs(kSampledCosts);
  for (double& cost : costs) {
    const int from = rng.below(cities.size());
    cost = cities(from, (from + 1 + rng.below(cities.size() - 1)) % cities.size());
  }
  std::sort(costs.begin(), costs.end());
  return costs;
}

}  // namespace

Sweep::Sweep(const TourInstance& instance, Control& control) : instance_(instance) {
  const int size = instance.cities.size();
  if (size < 4) return;
  const Axes axes = find_axes(instance, control);
  const std::vector<double> costs = some_costs(instance.cities);
  const double usual = costs[kSampledCosts * 3 / 4];
  ticks_per_cost_ = kUsualTicks / std::max(usual > 0 ? usual : costs.back(), 1e-100);
  for (const double cost : costs)
    mean_ticks_ += std::min<double>(cost * ticks_per_cost_, kUnknownCost) / kSampledCosts;
  hub_ = axes.hub;
  axes_ = static_cast<int>(axes.places.size());
  // One tick for each rounding down, of costs and of places, and one for floating point.
  allowance_ = 3 + static_cast<uint32_t>(std::min(axes.rounding * ticks_per_cost_, 1e6));
  for (int city = 0; city < size; ++city) {
    for (const auto& axis : axes.places) {
      const double place = std::clamp(axis[city] * ticks_per_cost_, -kWidestPlace, kWidestPlace);
      places_.push_back(static_cast<int32_t>(std::floor(place)));
    }
  }
  if (kSweepClasses[class_of(size)].stride == 0) return;
  std::vector<uint16_t> table(static_cast<size_t>(size) * size);
  control.for_ranges(size, 256, [&](size_t begin, size_t end) {
    for (auto from = static_cast<int>(begin); from < static_cast<int>(end); ++from) {
      for (int to = 0; to < from; ++to)
        table[from * size + to] = table[to * size + from] = static_cast<uint16_t>(ticks(from, to));
    }
  });
  table_ = std::move(table);
}

uint32_t Sweep::ticks(int from, int to) const {
  if (!table_.empty()) return table_[from * instance_.cities.size() + to];
  if (from == hub_ || to == hub_) return kUnknownCost;
  return static_cast<uint32_t>(
      std::min<double>(instance_.cities(from, to) * ticks_per_cost_, kUnknownCost));
}

bool Sweep::improves(int a, int b, int c, int d) const {
  const Cities& cost = instance_.cities;
  return gains(cost(a, b) + cost(c, d), cost(a, c) + cost(b, d)) &&
         instance_.rules.permit({{a, b}, {c, d}}, {{a, c}, {b, d}});
}

// A finer scale rounds less, but wraps more far cities round to look near. Shorter edges bear more.
uint32_t Sweep::scale_for(const Indices& order) const {
  const size_t step = order.size() / 32 + 1;
  double sum = 0;
  double count = 0;
  for (size_t at = 1; at < order.size(); at += step, ++count)
    sum += ticks(order[at - 1], order[at]);
  const double unit = std::sqrt(sum / count * mean_ticks_) / kUsualBytes;
  return static_cast<uint32_t>(0x1p16 / std::clamp(unit, 1.0, 256.0));
}

void Sweep::descend(Indices& order, Control& control) const {
  const int size = static_cast<int>(order.size());
  if (size < 4) return;
  SweepTour tour{};
  tour.size_class = class_of(size);
  const SweepClass& layout = kSweepClasses[tour.size_class];
  tour.stride = layout.stride > 0 ? layout.stride : size + kSweepPadding;
  tour.size = size;
  tour.axes = axes_;
  tour.table = table_.data();
  tour.ticks = [](const void* self, int from, int to) {
    return static_cast<const Sweep*>(self)->ticks(from, to);
  };
  tour.improves = [](const void* self, int a, int b, int c, int d) {
    return static_cast<const Sweep*>(self)->improves(a, b, c, d);
  };
  tour.context = this;
  tour.trust_ticks = !instance_.rules.any();
  tour.places = places_.data();
  tour.allowance = allowance_;
  AlignedVector<uint8_t> buffer(kSweepPadding +
                                (SweepTour::kPlaces + axes_ + layout.digits) * tour.stride);
  tour.planes = &buffer[kSweepPadding];

  const auto digits = [&](int digit) {
    return tour.planes + (SweepTour::kPlaces + axes_ + digit) * tour.stride;
  };
  for (int digit = 0; digit < layout.digits; ++digit) {
    *std::transform(order.begin(), order.end(), digits(digit), [=](int32_t city) {
      return static_cast<uint8_t>(city >> 8 * digit);
    }) = static_cast<uint8_t>(order[0] >> 8 * digit);
  }
  const auto read_order = [&] {
    std::copy_n(digits(0), size, order.begin());
    for (int digit = 1; digit < layout.digits; ++digit) {
      std::transform(order.begin(), order.end(), digits(digit), order.begin(),
                     [=](int32_t city, uint8_t value) { return city | value << 8 * digit; });
    }
  };

  // Stops once every row has been clean since the last move, which may be in mid-sweep.
  const Kernels& kernel = kernels();
  const int rows = size - 2;
  const int chunk = rows < 300 ? 16 : 64;
  size_t moves_at_scale = order.size();
  int64_t work = 0;
  for (int begin = 0, clean = 0; clean < rows;) {
    if (begin == 0 && moves_at_scale >= order.size()) {
      read_order();
      tour.scale = scale_for(order);
      kernel.lay_out_tour(tour);
      moves_at_scale = 0;
    }
    const int end = std::min(rows, begin + chunk);
    const size_t moves = kernel.sweep_rows(tour, begin, end);
    moves_at_scale += moves;
    clean = moves > 0 ? 0 : clean + end - begin;
    begin = end == rows ? 0 : end;
    work += rows;
    if (work > 50'000) {
      control.poll();
      work = 0;
    }
  }
  read_order();
}

}  // namespace divsol
