#pragma once

#include <optional>

#include "divsol/problems/route/frontier.hpp"
#include "divsol/problems/route/network.hpp"

namespace divsol {

// The arcs that a leg can use within a slack over its shortest way, parallel ones included, with
// numbers of their own. A path is a list of these arcs.
struct Corridor {
  struct Link {
    int32_t tail;
    int32_t head;
    int32_t edge;
    double weight;
  };
  // An arc as seen from one of its ends.
  struct Step {
    int32_t node;  // the other end
    int32_t arc;
  };

  // `way` is a shortest way of the leg.
  Corridor(const Network& network, const Leg& leg, const Indices& way, double slack,
           Control& control);

  size_t size() const { return from_source.size(); }
  double shortest() const { return to_target[source]; }
  // The least weight of a walk that takes the arc.
  double through(const Link& arc) const {
    return from_source[arc.tail] + arc.weight + to_target[arc.head];
  }
  double weight(const Indices& path) const;
  Indices edges_of(const Indices& path) const;
  // Nothing if the edges leave the corridor.
  std::optional<Indices> path_of(const Indices& edges) const;

  int32_t source = 0;
  int32_t target = 0;
  double limit;  // the highest weight of a path
  std::vector<Link> arcs;
  Ragged<Step> leaving;
  Ragged<Step> entering;
  std::vector<double> from_source;
  std::vector<double> to_target;
};

// The shortest ways from a corridor's source, or to its target, under some prices for its arcs.
struct PricedTree {
  Indices arc;    // of each node, on the side of the root; -1 at the root and where not reached
  Indices order;  // the nodes reached, each after its parent
  std::vector<double> price;
  std::vector<double> weight;  // infinite where not reached
};

// Both trees. Any arc gives a walk: from the source to the arc, and on to the target.
struct TreePair {
  // An infinite price closes an arc.
  void grow(const Corridor& corridor, const std::vector<double>& prices, Frontier<double>& frontier,
            Control& control);

  // Puts the way from the source to a node in place of the path.
  void lead_to(const Corridor& corridor, int32_t node, Indices& path) const;
  // Appends the way from a node to the target.
  void lead_on(const Corridor& corridor, int32_t node, Indices& path) const;
  Indices via(const Corridor& corridor, int32_t arc) const;

  // Whether the arc's walk does not turn straight back, and is no other arc's first.
  bool is_fork(const Corridor& corridor, int32_t arc) const;
  double weight_via(const Corridor::Link& arc) const {
    return forward.weight[arc.tail] + arc.weight + backward.weight[arc.head];
  }

  PricedTree forward;
  PricedTree backward;
};

void grow_tree(const Corridor& corridor, bool is_forward, const std::vector<double>& prices,
               Frontier<double>& frontier, Control& control, PricedTree& tree);

}  // namespace divsol
