#include "divsol/problems/route/region.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace divsol {
namespace {

constexpr Length kHop = 64;
constexpr int kTotalBits = 52;  // lengths stay exact in a double too

// An arc far longer than the shortest route is capped, lest it use up the fixed point's range.
void assign_lengths(Ragged<Arc>& arcs, double shortest) {
  const double cap = shortest > 0 ? 1e4 * shortest : kInfinity;
  double total = 0;
  for (const Arc& arc : arcs.items) total += std::min(arc.weight, cap);
  const int shift = total > 0 ? kTotalBits - 1 - std::ilogb(total) : 0;
  for (Arc& arc : arcs.items) {
    arc.length = std::llround(std::ldexp(std::min(arc.weight, cap), shift)) + kHop;
  }
}

Ragged<int32_t> closer_neighbours(const Region& region, Control& control) {
  Frontier<Length> frontier(region.size(), kUnreachable);
  frontier.offer(region.target, 0, -1);
  for (int32_t node = frontier.settle(); node >= 0; node = frontier.settle()) {
    if (node % 1024 == 0) control.poll();
    for (const Arc& arc : region.entering[node])
      frontier.offer(arc.node, frontier.key(node) + arc.length, node);
  }
  Ragged<int32_t> closer;
  for (const int32_t node : identity(region.size())) {
    for (const Arc& arc : region.leaving[node]) {
      if (frontier.key(arc.node) < frontier.key(node)) closer.items.push_back(arc.node);
    }
    closer.end_row();
  }
  return closer;
}

}  // namespace

Region::Region(const Network& network, const Leg& leg, double slack, Control& control) {
  const double shortest = network.search_forward(leg, 0, control).distance[leg.to];
  slack += (shortest + slack) * kRoundingMargin;
  const Tree forward = network.search_forward(leg, slack, control);
  const Tree backward = network.search_backward(leg, forward, shortest + slack, control);
  Indices number(network.nodes(), -1);
  for (const int32_t node : identity(network.nodes())) {
    if (backward.distance[node] == kInfinity) continue;
    number[node] = static_cast<int32_t>(nodes.size());
    nodes.push_back(node);
    to_target.push_back(backward.distance[node]);
  }
  source = number[leg.from];
  target = number[leg.to];

  const int32_t no_entry = network.is_closed(leg, leg.from) ? source : -1;
  const int32_t no_exit = network.is_closed(leg, leg.to) ? leg.to : -1;
  std::vector<Arc> arcs;
  for (const int32_t node : nodes) {
    if (node % 1024 == 0) control.poll();
    arcs.clear();
    for (const int32_t edge : network.leaving(node)) {
      const int32_t next = number[network.across(edge, node)];
      if (next >= 0 && next != no_entry && node != no_exit)
        arcs.push_back({next, edge, 0, network.weight(edge)});
    }
    std::sort(arcs.begin(), arcs.end(), [](const Arc& a, const Arc& b) {
      return std::tie(a.node, a.weight, a.edge) < std::tie(b.node, b.weight, b.edge);
    });
    arcs.erase(std::unique(arcs.begin(), arcs.end(),
                           [](const Arc& a, const Arc& b) { return a.node == b.node; }),
               arcs.end());
    leaving.push_back(arcs);
  }
  assign_lengths(leaving, shortest);
  entering = group<Arc>(size(), [&](const auto& emit) {
    control.poll();
    for (const int32_t node : identity(size())) {
      for (const Arc& arc : leaving[node])
        emit(arc.node, Arc{node, arc.edge, arc.length, arc.weight});
    }
  });
  closer = closer_neighbours(*this, control);
}

const Arc* Region::arc(int32_t from, int32_t to) const {
  const auto arcs = leaving[from];
  const Arc* found =
      std::find_if(arcs.begin(), arcs.end(), [&](const Arc& arc) { return arc.node == to; });
  return found != arcs.end() ? found : nullptr;
}

Indices Region::edges_of(const Indices& path) const {
  Indices edges(path.size() - 1);
  for (size_t at = 0; at < edges.size(); ++at) edges[at] = arc(path[at], path[at + 1])->edge;
  return edges;
}

}  // namespace divsol
