#include "divsol/select/apart.hpp"

#include <algorithm>
#include <cmath>

#include "divsol/select/cliques.hpp"
#include "divsol/select/select.hpp"

namespace divsol {
namespace {

constexpr size_t kMostPasses = 30'000;

// The least distance over the pairs in which one is not kept. The kept come first.
double least_distance(Distances distances, const Indices& set, size_t kept) {
  double least = kInfinity;
  for (size_t a = kept; a < set.size(); ++a) {
    for (size_t b = 0; b < a; ++b) least = std::min(least, distances[set[a]][set[b]]);
  }
  return least;
}

// The solutions, in the given order, less those that copy an earlier one or a kept one.
Indices without_copies(Distances distances, const Indices& order, const Indices& keep,
                       Control& control) {
  Indices first = keep;
  first.insert(first.end(), order.begin(), order.end());
  const Indices original = find_originals(distances, first, control);
  Indices distinct;
  std::copy_if(order.begin(), order.end(), std::back_inserter(distinct),
               [&](int32_t at) { return original[at] == at; });
  return distinct;
}

Indices clear_of(Distances distances, Indices solutions, const Indices& keep, double least) {
  for (const int32_t kept : keep) {
    const auto is_near = [&](int32_t solution) { return distances[kept][solution] < least; };
    solutions.erase(std::remove_if(solutions.begin(), solutions.end(), is_near), solutions.end());
  }
  return solutions;
}

Indices joined(Indices first, const Indices& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace

Indices farthest_first(Distances distances, const Wanted& wanted, Control& control) {
  Indices set = wanted.keep;
  if (set.empty() && wanted.count > 0 && distances.size > 0) set.push_back(0);
  std::vector<double> nearest(distances.size, kInfinity);
  for (size_t at = 0; at < set.size() && set.size() < wanted.count; ++at) {
    control.poll();
    const double* row = distances[set[at]];
    for (size_t other = 0; other < distances.size; ++other)
      nearest[other] = std::min(nearest[other], row[other]);
    const auto farthest = std::max_element(nearest.begin(), nearest.end());
    if (at + 1 == set.size() && *farthest > 0)
      set.push_back(static_cast<int32_t>(farthest - nearest.begin()));
  }
  return set;
}

// Asks again and again for a set that is just wider than the last.
Indices widest(Distances distances, const Wanted& wanted, Control& control) {
  Indices set = farthest_first(distances, wanted, control);
  const size_t kept = wanted.keep.size();
  if (set.size() < std::max<size_t>({wanted.count, kept + 1, 2})) return set;
  const Indices distinct =
      without_copies(distances, identity(distances.size), wanted.keep, control);
  Rng rng(wanted.seed);
  for (size_t passes = 0; passes < kMostPasses;) {
    const double least = std::nextafter(least_distance(distances, set, kept), kInfinity);
    ApartSearch search(distances, clear_of(distances, distinct, wanted.keep, least), nullptr, least,
                       control);
    const Indices wider = search.run(set.size() - kept, set, rng);
    if (wider.empty()) break;
    set = joined(wanted.keep, wider);
    passes += search.passes();
  }
  return set;
}

Indices cheapest(Distances distances, const std::vector<double>& costs, double least,
                 const Wanted& wanted, const Indices& start, Control& control) {
  const Indices& keep = wanted.keep;
  if (wanted.count <= keep.size()) return keep;
  least = std::max(least, std::numeric_limits<double>::min());
  Indices order = identity(distances.size);
  std::stable_sort(order.begin(), order.end(),
                   [&](int32_t a, int32_t b) { return costs[a] < costs[b]; });
  const Indices distinct = without_copies(distances, order, keep, control);
  const Indices candidates = clear_of(distances, distinct, keep, least);
  const size_t size = std::min(wanted.count - keep.size(), candidates.size());

  ApartSearch any(distances, candidates, nullptr, least, control);
  Indices set = any.greedy(size);
  const auto adopt_if_larger = [&](const Indices& other) {
    Indices own;
    for (const int32_t solution : clear_of(distances, other, keep, least)) {
      const auto original = std::find_if(candidates.begin(), candidates.end(),
                                         [&](int32_t at) { return distances[solution][at] == 0; });
      if (original != candidates.end()) own.push_back(*original);
    }
    if (own.size() > set.size() && own.size() <= size && least_distance(distances, own, 0) >= least)
      set = own;
  };
  adopt_if_larger(start);
  Rng rng(wanted.seed);
  while (set.size() < size) {
    const size_t before = set.size();
    adopt_if_larger(any.run(before + 1, set, rng));
    // Whatever `widest` reaches must be reached here too.
    if (set.size() == before)
      adopt_if_larger(widest(distances, {keep.size() + before + 1, keep, wanted.seed}, control));
    if (set.size() == before) break;
  }
  return joined(
      keep,
      ApartSearch(distances, candidates, costs.data(), least, control).run(set.size(), set, rng));
}

}  // namespace divsol
