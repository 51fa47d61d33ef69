#include "divsol/problems/packing/packing.hpp"

#include <algorithm>

#include "divsol/bits.hpp"

namespace divsol {
namespace {

constexpr size_t kMaxStoredRivals = 50'000'000;

}  // namespace

Conflicts::Conflicts(Ragged<int32_t> sets, size_t universe, std::vector<double> weights,
                     Control& control)
    : sets_(std::move(sets)), weights_(std::move(weights)) {
  holders_ = group<int32_t>(universe, [&](const auto& emit) {
    for (const int32_t set : identity(size())) {
      for (const int32_t item : sets_[set]) emit(item, set);
    }
  });
  Indices rivals;
  for (const int32_t set : identity(size())) {
    control.poll();
    list_rivals(set, rivals);
    if (rivals_.items.size() + rivals.size() > kMaxStoredRivals) {
      rivals_ = {};
      break;
    }
    rivals_.push_back(rivals);
  }
}

void Conflicts::list_rivals(int32_t set, Indices& rivals) const {
  size_t mentions = 0;
  for (const int32_t item : sets_[set]) mentions += holders_[item].size();
  if (1000 * mentions < size()) {  // sorting a few is quicker than scanning a bit for every set
    rivals.clear();
    for (const int32_t item : sets_[set]) {
      std::remove_copy(holders_[item].begin(), holders_[item].end(), std::back_inserter(rivals),
                       set);
    }
    std::sort(rivals.begin(), rivals.end());
    rivals.erase(std::unique(rivals.begin(), rivals.end()), rivals.end());
    return;
  }
  std::vector<uint64_t> marks(blocks_for(size(), 64));
  for (const int32_t item : sets_[set]) {
    for (const int32_t holder : holders_[item]) set_bit(marks.data(), holder);
  }
  clear_bit(marks.data(), set);
  rivals = list_bits(marks.data(), marks.size());
}

Packing::Packing(const Conflicts& conflicts) : conflicts_(conflicts) { assign({}); }

void Packing::assign(const Indices& chosen) {
  status_.assign(conflicts_.size(), {});
  owner_.assign(conflicts_.universe(), -1);
  is_unsettled_.assign(conflicts_.size(), 0);
  unsettled_.clear();
  value_ = 0;
  fill(chosen);
  for (int32_t set = 0; set < static_cast<int32_t>(status_.size()); ++set) {
    if (status_[set].blockers <= 1) unsettle(set);
  }
  commit();
}

Indices Packing::chosen() const {
  Indices sets(status_.size() + 1);
  size_t count = 0;
  for (int32_t set = 0; set < static_cast<int32_t>(status_.size()); ++set) {
    sets[count] = set;
    count += has(set) ? 1 : 0;
  }
  return {sets.data(), sets.data() + count};
}

void Packing::fill(const Indices& order) {
  for (const int32_t set : order) {
    if (status_[set].blockers == 0) add(set);
  }
}

void Packing::add(int32_t set) {
  status_[set].blockers += kChosen;
  value_ += conflicts_.weight(set);
  journal_.push_back({set, true});
  for (const int32_t item : conflicts_.items(set)) owner_[item] = set;
  for (const int32_t rival : conflicts_.rivals(set, scratch_)) {
    ++status_[rival].blockers;
    status_[rival].blocker ^= set;
  }
}

// Only a removal can give a set an improving move: a free set that gains a blocker had one already.
void Packing::remove(int32_t set) {
  status_[set].blockers -= kChosen;
  value_ -= conflicts_.weight(set);
  journal_.push_back({set, false});
  unsettle(set);
  for (const int32_t item : conflicts_.items(set)) owner_[item] = -1;
  for (const int32_t rival : conflicts_.rivals(set, scratch_)) {
    status_[rival].blocker ^= set;
    if (--status_[rival].blockers <= 1) unsettle(rival);
  }
}

void Packing::unsettle(int32_t set) {
  if (is_unsettled_[set] != 0) return;
  is_unsettled_[set] = 1;
  unsettled_.push_back(set);
}

bool Packing::improves(int32_t set) const {
  const Status status = status_[set];
  return status.blockers == 0 ||
         (status.blockers == 1 && conflicts_.weight(set) > conflicts_.weight(status.blocker));
}

void Packing::force(int32_t set) {
  if (status_[set].blockers == 1) remove(status_[set].blocker);
  if (status_[set].blockers > 0) {
    for (const int32_t item : conflicts_.items(set)) {
      if (owner_[item] >= 0) remove(owner_[item]);
    }
  }
  add(set);
}

void Packing::descend(Rng& rng) {
  // Dropping the draws that turn out not to improve keeps the choice uniform among the rest.
  while (!unsettled_.empty()) {
    int32_t& drawn = unsettled_[rng.below(unsettled_.size())];
    const int32_t set = std::exchange(drawn, unsettled_.back());
    unsettled_.pop_back();
    is_unsettled_[set] = 0;
    if (improves(set)) force(set);
  }
}

void Packing::undo() {
  for (size_t count = journal_.size(); count-- > 0;) {
    const Change change = journal_[count];
    if (change.added) {
      remove(change.set);
    } else {
      add(change.set);
    }
  }
  for (const int32_t set : unsettled_) is_unsettled_[set] = 0;
  unsettled_.clear();
  commit();
}

}  // namespace divsol
