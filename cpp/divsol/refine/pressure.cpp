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

Crowd::Crowd(Coding coding, std::vector<Candidate> members, const std::vector<int64_t>& ignored)
    : coding_(coding), members_(std::move(members)), sizes_(members_.size()) {
  for (const int64_t key : ignored) index_.insert(key);
  ignored_count_ = static_cast<int32_t>(index_.keys().size());
  for (const int32_t member : identity(members_.size())) enrol(member);
}

void Crowd::enrol(int32_t member) {
  sizes_[member] = 0;
  for_each_element(coding_, members_[member].state, [&](int64_t key) {
    const int32_t number = index_.insert(key);
    if (number < ignored_count_) return;
    holders_.resize(index_.keys().size());
    holders_[number].push_back(member);
    ++sizes_[member];
  });
}

void Crowd::replace(int32_t member, Candidate candidate) {
  for_each_element(coding_, members_[member].state, [&](int64_t key) {
    const int32_t number = index_.find(key);
    if (number < ignored_count_) return;
    Indices& holders = holders_[number];
    holders.erase(std::find(holders.begin(), holders.end(), member));
  });
  members_[member] = std::move(candidate);
  enrol(member);
}

Pressure::Pressure(const Crowd& crowd, int32_t member, const Climate& climate)
    : Judge(crowd.coding()),
      crowd_(crowd),
      member_(member),
      climate_(climate),
      element_cost_(std::abs(climate.ceiling) /
                    static_cast<double>(crowd.members()[member].state.size() + 1)),
      trial_common_(crowd.members().size()),
      distances_(trial_common_.size()),
      weights_(trial_common_.size() + 1) {
  add_all(crowd.members()[member].state);
  common_ = trial_common_;
  size_ = trial_size_;
  energy_ = energy(crowd.members()[member].cost);
}

double Pressure::usage(int64_t key) const {
  const Indices* holders = crowd_.holders(key);
  if (holders == nullptr) return 0;
  const auto rivals =
      holders->end() - holders->begin() - std::count(holders->begin(), holders->end(), member_);
  return static_cast<double>(rivals) / static_cast<double>(common_.size() - 1);
}

const std::vector<double>& Pressure::distances() {
  kernels().jaccard_row(trial_common_.data(), crowd_.sizes().data(), trial_size_, distances_.size(),
                        distances_.data());
  return distances_;
}

// A sum over rivals of three terms. The middle one is what Solow-Polasky loses to a pair, to first
// order; the flatter one serves the mean distance and the steeper one the least. A wall near the
// ceiling makes room in cost dear, so that it goes to the changes that gain most.
double Pressure::energy(double cost) {
  distances();
  const size_t count = distances_.size();
  for (size_t rival = 0; rival < count; ++rival)
    weights_[rival] = distances_[rival] - climate_.distance;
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
           kFlatWeight * distances_[rival];
  }
  return sum * crowd_.sizes()[member_] + kWallHeight * static_cast<double>(count) * weights_[count];
}

bool Pressure::accept(double cost, Rng& rng) {
  if (cost <= climate_.ceiling) {
    const double trial = energy(cost);
    if (trial <= energy_ + climate_.temperature * rng.uniform()) {
      energy_ = trial;
      common_ = trial_common_;
      size_ = trial_size_;
      return true;
    }
  }
  trial_common_ = common_;
  trial_size_ = size_;
  return false;
}

}  // namespace divsol
