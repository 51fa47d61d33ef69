#include "divsol/refine/pressure.hpp"

#include <cmath>

#include "divsol/simd.hpp"

namespace divsol {
namespace {

constexpr double kFlatWeight = 0.75;
constexpr double kMiddleWeight = 0.25;
constexpr double kSteepWeight = 0.005;
constexpr double kWallWidth = 0.4;   // in mean costs of an element
constexpr double kWallHeight = 0.3;  // in elements shared with every rival

}  // namespace

Pressure::Pressure(const Crowd& crowd, int32_t member, const Climate& climate)
    : MemberJudge(crowd, member, climate.ceiling, climate.temperature),
      climate_(climate),
      element_cost_(std::abs(climate.ceiling) /
                    static_cast<double>(crowd.members()[member].state.size() + 1)),
      weights_(crowd.members().size() + 1) {
  energy_ = energy(crowd.members()[member].cost);
}

// A sum over rivals of three terms. The middle one is what Solow-Polasky loses to a pair, to first
// order; the flatter one serves the mean distance and the steeper one the least. A wall near the
// ceiling makes room in cost dear, so that it goes to the changes that gain most.
double Pressure::energy(double cost) {
  if (crowd_.least() > 0 && !is_clear()) return kInfinity;
  const std::vector<double>& apart = distances();
  const size_t count = apart.size();
  for (size_t rival = 0; rival < count; ++rival) weights_[rival] = apart[rival] - climate_.distance;
  const double wall_width = kWallWidth * element_cost_;
  const bool has_wall = wall_width > 0 && wall_width < kInfinity;
  weights_[count] = has_wall ? (climate_.ceiling - cost) / (wall_width * climate_.rate) : kInfinity;
  kernels().decay(weights_.data(), count + 1, climate_.rate);
  double sum = 0;
  for (size_t rival = 0; rival < count; ++rival) {
    if (static_cast<int32_t>(rival) == member_) continue;
    const double weight = weights_[rival];
    const double square = weight * weight;
    sum += (kMiddleWeight * weight + kSteepWeight * square * square / 4) / climate_.rate -
           kFlatWeight * apart[rival];
  }
  return sum * crowd_.element_count(member_) +
         kWallHeight * static_cast<double>(count) * weights_[count];
}

}  // namespace divsol
