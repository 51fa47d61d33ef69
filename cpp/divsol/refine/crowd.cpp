#include "divsol/refine/crowd.hpp"

#include "divsol/simd.hpp"

namespace divsol {

Crowd::Crowd(Coding coding, std::vector<Candidate> members, const Spacing& spacing)
    : coding_(coding),
      spacing_(spacing),
      members_(std::move(members)),
      sizes_(members_.size()),
      counts_(members_.size()) {
  for (const int64_t key : spacing.ignored) index_.insert(key);
  ignored_count_ = static_cast<int32_t>(index_.keys().size());
  for (const int32_t member : identity(members_.size())) enrol(member);
}

void Crowd::enrol(int32_t member) {
  sizes_[member] = 0;
  counts_[member] = 0;
  for_each_element(coding_, members_[member].state, [&](int64_t key) {
    const int32_t number = index_.insert(key);
    if (number < ignored_count_) return;
    holders_.resize(index_.keys().size());
    holders_[number].push_back(member);
    sizes_[member] += weight(key);
    ++counts_[member];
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

MemberJudge::MemberJudge(const Crowd& crowd, int32_t member, double ceiling, double temperature)
    : Judge(crowd.coding()),
      crowd_(crowd),
      member_(member),
      ceiling_(ceiling),
      temperature_(temperature),
      trial_common_(crowd.members().size()),
      distances_(trial_common_.size()) {
  for_each_element(crowd.coding(), crowd.members()[member].state,
                   [&](int64_t key) { count(key, 1); });
  common_ = trial_common_;
  size_ = trial_size_;
}

double MemberJudge::usage(int64_t key) const {
  const Indices* holders = crowd_.holders(key);
  if (holders == nullptr) return 0;
  const auto rivals =
      holders->end() - holders->begin() - std::count(holders->begin(), holders->end(), member_);
  return static_cast<double>(rivals) / static_cast<double>(std::max<size_t>(common_.size() - 1, 1));
}

const std::vector<double>& MemberJudge::distances() {
  kernels().weighted_row(trial_common_.data(), crowd_.sizes().data(), trial_size_,
                         distances_.size(), distances_.data());
  return distances_;
}

bool MemberJudge::is_clear() {
  distances();
  for (size_t rival = 0; rival < distances_.size(); ++rival) {
    const bool is_near = distances_[rival] == 0 || distances_[rival] < crowd_.least();
    if (is_near && static_cast<int32_t>(rival) != member_) return false;
  }
  return true;
}

bool MemberJudge::accept(double cost, Rng& rng) {
  if (cost <= ceiling_) {
    const double trial = energy(cost);
    if (trial <= energy_ + temperature_ * rng.uniform()) {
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

Indices movable_members(size_t count, const Indices& keep) {
  Indices movable;
  for (const int32_t member : identity(count)) {
    if (std::count(keep.begin(), keep.end(), member) == 0) movable.push_back(member);
  }
  return movable;
}

}  // namespace divsol
