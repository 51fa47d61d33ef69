#include "divsol/problems/route/listing.hpp"

#include <tuple>

#include "divsol/problems/route/detours.hpp"

namespace divsol {
namespace {

constexpr size_t kMaxListedEntries = 10'000'000;

// The walk that follows an earlier one for `kept` arcs, takes `arc`, and then the shortest way on.
struct Deviation {
  double weight;
  int32_t walk;
  int32_t kept;
  int32_t arc;

  bool operator>(const Deviation& other) const {
    return std::tie(weight, walk, kept, arc) >
           std::tie(other.weight, other.walk, other.kept, other.arc);
  }
};

}  // namespace

// Every walk is one chain of deviations, and none is made after a loop or a detour.
Listing list_ways(const Corridor& corridor, double stretch, size_t count, size_t most_walks,
                  Control& control) {
  std::vector<double> weights;
  weights.reserve(corridor.arcs.size());
  for (const Corridor::Link& arc : corridor.arcs) weights.push_back(arc.weight);
  TreePair trees;
  Frontier<double> frontier(corridor.size(), kInfinity);
  grow_tree(corridor, false, weights, frontier, control, trees.backward);
  Detours detours(corridor, stretch, control);
  std::priority_queue<Deviation, std::vector<Deviation>, std::greater<>> open;
  Ragged<int32_t> walks;
  Listing listing;
  Indices walk;
  for (;;) {
    const size_t fixed = walk.size();
    trees.lead_on(corridor, walk.empty() ? corridor.source : corridor.arcs[walk.back()].head, walk);
    const size_t sound = detours.sound_prefix(walk);
    if (sound == walk.size()) listing.ways.push_back(corridor.edges_of(walk));
    double along = 0;
    for (size_t at = 0; at <= sound && at < walk.size(); ++at) {
      const Corridor::Link& taken = corridor.arcs[walk[at]];
      for (const Corridor::Step& step : corridor.leaving[taken.tail]) {
        const double weight = along + weights[step.arc] + trees.backward.weight[step.node];
        const bool turns_back = at > 0 && step.node == corridor.arcs[walk[at - 1]].tail;
        if (at < fixed || step.arc == walk[at] || turns_back || weight > corridor.limit ||
            weight == kInfinity)
          continue;
        open.push({weight, static_cast<int32_t>(walks.size()), static_cast<int32_t>(at), step.arc});
      }
      along += taken.weight;
    }
    walks.push_back(walk);
    listing.is_complete = open.empty();
    if (open.empty() || listing.ways.size() >= count || walks.size() >= most_walks ||
        walks.items.size() + open.size() > kMaxListedEntries || control.expired())
      return listing;
    const Deviation next = open.top();
    open.pop();
    walk.assign(walks[next.walk].begin(), walks[next.walk].begin() + next.kept);
    walk.push_back(next.arc);
  }
}

}  // namespace divsol
