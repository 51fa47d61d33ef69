#include "divsol/problems/route/network.hpp"

#include <algorithm>

#include "divsol/errors.hpp"

namespace divsol {

Network::Network(EdgeList edges, const Indices& forbidden, const Indices& no_through,
                 Control& control)
    : list_(std::move(edges)), passable_(list_.nodes, 1) {
  const size_t count = list_.weights.size();
  require(list_.tails.size() == count && list_.heads.size() == count &&
              std::all_of(list_.weights.begin(), list_.weights.end(),
                          [](double weight) { return weight >= 0 && weight < 1e150; }),
          "each edge needs two ends and a finite, non-negative weight");
  for (const int32_t node : no_through) passable_[node] = 0;
  std::vector<char> usable(count, 1);
  for (const int32_t edge : forbidden) usable[edge] = 0;
  const auto incident = [&](bool at_tail, bool at_head) {
    return group<int32_t>(nodes(), [&](const auto& emit) {
      control.poll();
      for (int32_t edge = 0; edge < static_cast<int32_t>(count); ++edge) {
        if (usable[edge] == 0 || tail(edge) == head(edge)) continue;
        if (at_tail) emit(tail(edge), edge);
        if (at_head) emit(head(edge), edge);
      }
    });
  };
  leaving_ = incident(true, !is_directed());
  if (is_directed()) entering_ = incident(false, true);
}

Network Network::without(const Indices& forbidden, Control& control) const {
  Network rest(list_, forbidden, {}, control);
  rest.passable_ = passable_;
  return rest;
}

bool Network::is_closed(const Leg& leg, int32_t node) const {
  return !is_passable(node) || std::count(leg.avoided.begin(), leg.avoided.end(), node) > 0;
}

double Network::weight(const Indices& edges) const {
  double total = 0;
  for (const int32_t edge : edges) total += weight(edge);
  return total;
}

template <class Admit>
Tree Network::search(const Leg& leg, bool forward, const Admit& admit, Control& control) const {
  const int32_t root = forward ? leg.from : leg.to;
  const int32_t goal = forward ? leg.to : leg.from;
  const Ragged<int32_t>& incident = forward || !is_directed() ? leaving_ : entering_;
  std::vector<char> open = passable_;
  for (const int32_t node : leg.avoided) open[node] = 0;
  Tree tree{std::vector<double>(nodes(), kInfinity), Indices(nodes(), -1)};
  MinHeap<double> heap;
  tree.distance[root] = 0;
  heap.emplace(0, root);
  for (size_t step = 0; !heap.empty(); ++step) {
    if (step % 4096 == 0) control.poll();
    const auto [distance, node] = heap.top();
    heap.pop();
    if (distance > tree.distance[node] || (node != root && open[node] == 0)) continue;
    for (const int32_t edge : incident[node]) {
      const int32_t next = across(edge, node);
      const double reached = distance + weight(edge);
      if (reached >= tree.distance[next] || (open[next] == 0 && next != goal && goal >= 0) ||
          !admit(tree, next, reached))
        continue;
      tree.distance[next] = reached;
      tree.edge[next] = edge;
      heap.emplace(reached, next);
    }
  }
  return tree;
}

Tree Network::search_forward(const Leg& leg, double slack, Control& control) const {
  const auto admit = [&](const Tree& tree, int32_t, double distance) {
    return leg.to < 0 || distance <= tree.distance[leg.to] + slack;
  };
  return search(leg, true, admit, control);
}

Tree Network::search_backward(const Leg& leg, const Tree& forward, double limit,
                              Control& control) const {
  const auto admit = [&](const Tree&, int32_t node, double distance) {
    return forward.distance[node] < kInfinity && forward.distance[node] + distance <= limit;
  };
  return search(leg, false, admit, control);
}

Indices Network::way_to(const Tree& tree, int32_t node) const {
  Indices edges;
  for (; tree.edge[node] >= 0; node = across(tree.edge[node], node))
    edges.push_back(tree.edge[node]);
  std::reverse(edges.begin(), edges.end());
  return edges;
}

Indices Network::pieces() const {
  Indices roots = identity(nodes());
  const auto root = [&](int32_t node) {
    while (roots[node] != node) node = roots[node] = roots[roots[node]];
    return node;
  };
  for (int32_t edge = 0; edge < static_cast<int32_t>(edges()); ++edge) {
    const int32_t one = root(tail(edge));
    const int32_t other = root(head(edge));
    roots[std::max(one, other)] = std::min(one, other);
  }
  for (int32_t& parent : roots) parent = roots[parent];
  return roots;
}

}  // namespace divsol
