#include "divsol/problems/route/corridor.hpp"

#include <algorithm>

namespace divsol {
namespace {

// Takes out the nodes with a single neighbour, and then those that this leaves with one.
void drop_dead_ends(const Network& network, const Leg& leg, Indices open, Indices& number) {
  while (!open.empty()) {
    const int32_t node = open.back();
    open.pop_back();
    if (number[node] < 0 || node == leg.from || node == leg.to) continue;
    int32_t neighbour = -1;
    const auto has_another = [&](Span<int32_t> edges) {
      return std::any_of(edges.begin(), edges.end(), [&](int32_t edge) {
        const int32_t next = network.across(edge, node);
        if (number[next] < 0) return false;
        if (neighbour < 0) neighbour = next;
        return next != neighbour;
      });
    };
    if (has_another(network.leaving(node)) || has_another(network.entering(node))) continue;
    number[node] = -1;
    if (neighbour >= 0) open.push_back(neighbour);
  }
}

}  // namespace

Corridor::Corridor(const Network& network, const Leg& leg, const Indices& way, double slack,
                   Control& control) {
  slack += (network.weight(way) + slack) * kRoundingMargin;
  limit = network.weight(way) + slack;
  const Tree forward = network.search_forward(leg, slack, control);
  const Tree backward = network.search_backward(leg, forward, limit, control);
  Indices number(network.nodes(), -1);
  Indices nodes;
  for (int32_t node = 0; node < static_cast<int32_t>(number.size()); ++node) {
    if (backward.distance[node] == kInfinity) continue;
    number[node] = 0;
    nodes.push_back(node);
  }
  drop_dead_ends(network, leg, nodes, number);
  for (const int32_t node : nodes) {
    if (number[node] < 0) continue;
    number[node] = static_cast<int32_t>(size());
    from_source.push_back(forward.distance[node]);
    to_target.push_back(backward.distance[node]);
  }
  source = number[leg.from];
  target = number[leg.to];

  // No route enters its source or leaves its target, but a way round a detour may.
  const int32_t no_entry = network.is_closed(leg, leg.from) ? source : -1;
  const int32_t no_exit = network.is_closed(leg, leg.to) ? target : -1;
  for (const int32_t node : nodes) {
    if (node % 1024 == 0) control.poll();
    if (number[node] < 0) continue;
    for (const int32_t edge : network.leaving(node)) {
      const Link arc{number[node], number[network.across(edge, node)], edge, network.weight(edge)};
      if (arc.head < 0 || arc.head == no_entry || arc.tail == no_exit || through(arc) > limit)
        continue;
      leaving.items.push_back({arc.head, static_cast<int32_t>(arcs.size())});
      arcs.push_back(arc);
    }
    leaving.end_row();
  }
  entering = group<Step>(size(), [&](const auto& emit) {
    for (int32_t arc = 0; arc < static_cast<int32_t>(arcs.size()); ++arc)
      emit(arcs[arc].head, Step{arcs[arc].tail, arc});
  });
}

double Corridor::weight(const Indices& path) const {
  double total = 0;
  for (const int32_t arc : path) total += arcs[arc].weight;
  return total;
}

Indices Corridor::edges_of(const Indices& path) const {
  Indices edges(path.size());
  for (size_t at = 0; at < path.size(); ++at) edges[at] = arcs[path[at]].edge;
  return edges;
}

std::optional<Indices> Corridor::path_of(const Indices& edges) const {
  Indices path;
  int32_t node = source;
  for (const int32_t edge : edges) {
    const Span<Step> steps = leaving[node];
    const Step* step = std::find_if(steps.begin(), steps.end(),
                                    [&](const Step& own) { return arcs[own.arc].edge == edge; });
    if (step == steps.end()) return std::nullopt;
    path.push_back(step->arc);
    node = step->node;
  }
  return path;
}

void grow_tree(const Corridor& corridor, bool is_forward, const std::vector<double>& prices,
               Frontier<double>& frontier, Control& control, PricedTree& tree) {
  const Ragged<Corridor::Step>& steps = is_forward ? corridor.leaving : corridor.entering;
  const int32_t goal = is_forward ? corridor.target : corridor.source;
  tree.arc.assign(corridor.size(), -1);
  tree.price.assign(corridor.size(), kInfinity);
  tree.weight.assign(corridor.size(), kInfinity);
  tree.order.clear();
  frontier.clear();
  frontier.offer(is_forward ? corridor.source : corridor.target, 0, -1);
  for (int32_t node = frontier.settle(); node >= 0; node = frontier.settle()) {
    if (tree.order.size() % 4096 == 0) control.poll();
    tree.order.push_back(node);
    const double price = tree.price[node] = frontier.key(node);
    tree.arc[node] = frontier.parent(node);
    tree.weight[node] = 0;
    if (tree.arc[node] >= 0) {
      const Corridor::Link& arc = corridor.arcs[tree.arc[node]];
      tree.weight[node] = tree.weight[is_forward ? arc.tail : arc.head] + arc.weight;
    }
    if (node == goal) continue;
    for (const Corridor::Step& step : steps[node])
      frontier.offer(step.node, price + prices[step.arc], step.arc);
  }
}

void TreePair::grow(const Corridor& corridor, const std::vector<double>& prices,
                    Frontier<double>& frontier, Control& control) {
  grow_tree(corridor, true, prices, frontier, control, forward);
  grow_tree(corridor, false, prices, frontier, control, backward);
}

void TreePair::lead_to(const Corridor& corridor, int32_t node, Indices& path) const {
  path.clear();
  for (int32_t arc = forward.arc[node]; arc >= 0; arc = forward.arc[corridor.arcs[arc].tail])
    path.push_back(arc);
  std::reverse(path.begin(), path.end());
}

void TreePair::lead_on(const Corridor& corridor, int32_t node, Indices& path) const {
  for (int32_t arc = backward.arc[node]; arc >= 0; arc = backward.arc[corridor.arcs[arc].head])
    path.push_back(arc);
}

Indices TreePair::via(const Corridor& corridor, int32_t arc) const {
  Indices path;
  path.reserve(256);
  lead_to(corridor, corridor.arcs[arc].tail, path);
  path.push_back(arc);
  lead_on(corridor, corridor.arcs[arc].head, path);
  return path;
}

bool TreePair::is_fork(const Corridor& corridor, int32_t arc) const {
  const Corridor::Link& link = corridor.arcs[arc];
  if (link.tail == corridor.target || link.head == corridor.source) return false;
  if (forward.arc[link.head] == arc && link.head != corridor.target) return false;
  const int32_t before = forward.arc[link.tail];
  const int32_t after = backward.arc[link.head];
  return weight_via(link) < kInfinity && (before < 0 || corridor.arcs[before].tail != link.head) &&
         (after < 0 || corridor.arcs[after].head != link.tail);
}

}  // namespace divsol
