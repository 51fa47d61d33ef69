#pragma once

#include "divsol/problems/route/frontier.hpp"
#include "divsol/problems/route/network.hpp"

namespace divsol {

// A weight in fixed point, plus a trace for each hop. Sums are exact, so every search agrees on
// every distance, and links of zero weight compare by their number.
using Length = int64_t;
inline constexpr Length kUnreachable = int64_t{1} << 61;

struct Arc {
  int32_t node;
  int32_t edge;
  Length length;
  double weight;
};

// The part of a network that a leg can use within a slack over its shortest way. It is a simple
// graph with its own node numbers: of parallel edges, it keeps the cheapest.
struct Region {
  Region(const Network& network, const Leg& leg, double slack, Control& control);

  size_t size() const { return nodes.size(); }
  const Arc* arc(int32_t from, int32_t to) const;
  // The network's edges along a path of the region's nodes.
  Indices edges_of(const Indices& path) const;

  Indices nodes;  // their numbers in the network, ascending
  int32_t source = 0;
  int32_t target = 0;
  Ragged<Arc> leaving;
  Ragged<Arc> entering;
  std::vector<double> to_target;
  Ragged<int32_t> closer;  // the neighbours that are nearer to the target
};

}  // namespace divsol
