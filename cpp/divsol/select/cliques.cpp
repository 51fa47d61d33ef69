#include "divsol/select/cliques.hpp"

#include <algorithm>

#include "divsol/bits.hpp"
#include "divsol/simd.hpp"

namespace divsol {
namespace {

constexpr size_t kTabuSteps = 300;
constexpr size_t kTabuStepsPerMember = 60;
constexpr size_t kMostTabuSteps = 3000;
constexpr size_t kNeverFree = ~size_t{0};
constexpr double kPriceStep = 1.15;
constexpr size_t kMostWordsRead = 3'000'000;
constexpr size_t kDeepestBranch = 64;

}  // namespace

ApartSearch::ApartSearch(Distances distances, Indices candidates, const double* costs, double least,
                         Control& control)
    : distances_(distances),
      candidates_(std::move(candidates)),
      costs_(candidates_.size()),
      least_(least),
      control_(control),
      partners_(candidates_.size()) {
  for (size_t place = 0; costs != nullptr && place < costs_.size(); ++place) {
    costs_[place] = costs[candidates_[place]] - costs[candidates_[0]];
  }
  has_costs_ = !costs_.empty() && costs_.back() > 0;
}

Indices ApartSearch::greedy(size_t size) const {
  Indices clique;
  for (const int32_t candidate : candidates_) {
    const auto is_far = [&](int32_t member) { return distances_[member][candidate] >= least_; };
    if (clique.size() < size && std::all_of(clique.begin(), clique.end(), is_far))
      clique.push_back(candidate);
  }
  return clique;
}

Indices ApartSearch::run(size_t size, const Indices& start, Rng& rng) {
  if (size == 0 || size > candidates_.size()) return {};
  size_ = size;
  best_.clear();
  best_cost_ = kInfinity;
  tabu_search(start, rng);
  if (!is_done() && size <= kDeepestBranch) {
    open_.assign(size + 1, Words(blocks_for(candidates_.size(), 64)));
    for (size_t place = 0; place < candidates_.size(); ++place) set_bit(open_[0].data(), place);
    words_read_ = 0;
    branch(0, 0);
  }
  return best_;
}

void ApartSearch::record(const Indices& places, double cost) {
  if (cost >= best_cost_) return;
  best_cost_ = cost;
  best_.clear();
  for (const int32_t place : places) best_.push_back(candidates_[place]);
}

void ApartSearch::count_conflicts(int32_t place, int32_t change) {
  const double* row = distances_[candidates_[place]];
  for (size_t other = 0; other < conflicts_.size(); ++other) {
    conflicts_[other] += row[candidates_[other]] < least_ ? change : 0;
  }
  conflicts_[place] -= change;
  ++passes_;
}

int32_t ApartSearch::best_outsider(double price, size_t step, Rng& rng) const {
  int32_t best = -1;
  double lowest = kInfinity;
  // Starting anywhere breaks ties at random.
  const size_t count = costs_.size();
  for (size_t seen = 0, place = rng.below(count); seen < count;
       ++seen, place = place + 1 == count ? 0 : place + 1) {
    const double score = costs_[place] + price * conflicts_[place];
    if (score < lowest && tabu_until_[place] <= step) {
      lowest = score;
      best = static_cast<int32_t>(place);
    }
  }
  return best;
}

// The set keeps its size, and each pair that is too close has a price. The price falls while there
// is no such pair and rises while there is, so the search keeps to the edge of what is allowed.
void ApartSearch::tabu_search(const Indices& start, Rng& rng) {
  conflicts_.assign(candidates_.size(), 0);
  tabu_until_.assign(candidates_.size(), 0);
  const double highest_price = has_costs_ ? 2 * costs_.back() : 1;
  double price = highest_price / 4;
  Indices members;
  const auto enter = [&](int32_t place) {
    members.push_back(place);
    tabu_until_[place] = kNeverFree;
    count_conflicts(place, 1);
  };
  for (const int32_t solution : start) {
    const auto found = std::find(candidates_.begin(), candidates_.end(), solution);
    if (found != candidates_.end() && members.size() < size_)
      enter(static_cast<int32_t>(found - candidates_.begin()));
  }
  while (members.size() < size_) enter(best_outsider(highest_price, 0, rng));

  const size_t longest_tenure = std::min<size_t>(20, (candidates_.size() - size_) / 2 + 1);
  const size_t steps = std::min(kTabuSteps + kTabuStepsPerMember * size_, kMostTabuSteps);
  for (size_t step = 0; step < steps; ++step) {
    if (step % 16 == 0) control_.poll();
    const bool is_clique = std::all_of(members.begin(), members.end(),
                                       [&](int32_t at) { return conflicts_[at] == 0; });
    if (is_clique) {
      double cost = 0;
      for (const int32_t place : members) cost += costs_[place];
      record(members, cost);
    }
    const int32_t newcomer = is_done() ? -1 : best_outsider(price, step, rng);
    if (newcomer < 0) return;
    price = is_clique ? price / kPriceStep : std::min(price * kPriceStep, highest_price);
    rng.shuffle(members);
    enter(newcomer);
    const auto worst =
        std::max_element(members.begin(), members.end() - 1, [&](int32_t a, int32_t b) {
          return costs_[a] + price * conflicts_[a] < costs_[b] + price * conflicts_[b];
        });
    count_conflicts(*worst, -1);
    tabu_until_[*worst] = step + 1 + rng.below(longest_tenure + 1);
    members.erase(worst);
  }
}

const ApartSearch::Words& ApartSearch::partners(int32_t place) {
  Words& words = partners_[place];
  if (!words.empty()) return words;
  control_.poll();
  words.resize(open_[0].size());
  const double* row = distances_[candidates_[place]];
  for (size_t other = place + 1; other < candidates_.size(); ++other) {
    words[other / 64] |= static_cast<uint64_t>(row[candidates_[other]] >= least_) << (other % 64);
  }
  words_read_ += 4 * words.size();
  return words;
}

void ApartSearch::branch(size_t depth, double cost) {
  if (depth == size_) {
    record(path_, cost);
    return;
  }
  const size_t missing = size_ - depth;
  const size_t words = open_[depth].size();
  const Indices open = list_bits(open_[depth].data(), words);
  words_read_ += 2 * words + 32;
  for (size_t at = 0; at + missing <= open.size() && words_read_ < kMostWordsRead && !is_done();
       ++at) {
    double lower_bound = cost;
    for (size_t next = at; next < at + missing; ++next) lower_bound += costs_[open[next]];
    if (lower_bound >= best_cost_) return;
    const Words& far = partners(open[at]);
    words_read_ += words + missing;
    if (kernels().count_common(open_[depth].data(), far.data(), words) + 1 < missing) continue;
    for (size_t word = 0; word < words; ++word)
      open_[depth + 1][word] = open_[depth][word] & far[word];
    path_.push_back(open[at]);
    branch(depth + 1, cost + costs_[open[at]]);
    path_.pop_back();
  }
}

}  // namespace divsol
