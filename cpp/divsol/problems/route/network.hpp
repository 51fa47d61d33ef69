#pragma once

#include <functional>
#include <queue>

#include "divsol/arrays.hpp"
#include "divsol/control.hpp"

namespace divsol {

template <class Key>
using MinHeap = std::priority_queue<std::pair<Key, int32_t>, std::vector<std::pair<Key, int32_t>>,
                                    std::greater<>>;

// The share of a length by which sums in different orders may disagree.
inline constexpr double kRoundingMargin = 1e-9;

// A list of edges, which may be parallel or loops.
struct EdgeList {
  size_t nodes = 0;
  Indices tails;
  Indices heads;
  std::vector<double> weights;
  bool directed = true;
};

// A stretch of route between two nodes that keeps clear of some others.
struct Leg {
  int32_t from;
  int32_t to;  // for a forward search, -1 stands for every node
  Indices avoided;
};

// Shortest ways from or to one node.
struct Tree {
  std::vector<double> distance;  // infinite where the search did not get
  Indices edge;                  // by which each node was reached
};

// The whole graph, without its forbidden edges.
class Network {
 public:
  Network(EdgeList edges, const Indices& forbidden, const Indices& no_through, Control& control);

  // The same graph with other edges forbidden.
  Network without(const Indices& forbidden, Control& control) const;

  size_t nodes() const { return list_.nodes; }
  size_t edges() const { return list_.weights.size(); }
  bool is_directed() const { return list_.directed; }
  int32_t tail(int32_t edge) const { return list_.tails[edge]; }
  int32_t head(int32_t edge) const { return list_.heads[edge]; }
  double weight(int32_t edge) const { return list_.weights[edge]; }
  int32_t across(int32_t edge, int32_t node) const {
    return tail(edge) == node ? head(edge) : tail(edge);
  }
  Span<int32_t> leaving(int32_t node) const { return leaving_[node]; }
  Span<int32_t> entering(int32_t node) const {
    return is_directed() ? entering_[node] : leaving_[node];
  }
  bool is_passable(int32_t node) const { return passable_[node] != 0; }
  // Whether the leg may only start or end at the node.
  bool is_closed(const Leg& leg, int32_t node) const;
  double weight(const Indices& edges) const;

  // Dijkstra from the leg's start, until `slack` past the distance to its end.
  Tree search_forward(const Leg& leg, double slack, Control& control) const;
  // Dijkstra to the leg's end, over the nodes on some way of length at most `limit`.
  Tree search_backward(const Leg& leg, const Tree& forward, double limit, Control& control) const;
  // The edges from the tree's root to a node that it reached.
  Indices way_to(const Tree& tree, int32_t node) const;
  // For each node, the lowest one that edges join it to, whatever their directions.
  Indices pieces() const;

 private:
  template <class Admit>
  Tree search(const Leg& leg, bool forward, const Admit& admit, Control& control) const;

  EdgeList list_;
  Ragged<int32_t> leaving_;
  Ragged<int32_t> entering_;  // empty if undirected
  std::vector<char> passable_;
};

}  // namespace divsol
