// The shortest route at a given distance from some others is a constrained shortest path. This
// puts a toll on each rival's edges, grows both trees, and checks the walk through every arc
// against every rival at once. Then it raises the tolls of the rivals that are too near, and lowers
// the rest.
#pragma once

#include "divsol/problems/route/route_sampler.hpp"

namespace divsol {

// The routes to keep a weighted Jaccard distance from.
class Rivals {
 public:
  // All the routes but the one numbered `own`.
  Rivals(const std::vector<Candidate>& routes, int32_t own, Span<double> measure, double least);

  size_t count() const { return sizes_.size(); }
  double measure(int32_t edge) const { return measure_[edge]; }
  // The rivals that take an edge.
  Span<int32_t> on(int32_t edge) const {
    const int32_t number = index_.find(edge);
    return number < 0 ? Span<int32_t>(nullptr, 0) : holders_[number];
  }
  // The most that a route of this measure may share with a rival.
  double allowance(size_t rival, double size) const { return share_ * (size + sizes_[rival]); }

  // A state's overlap with each rival, and last its own measure.
  std::vector<double> overlaps(const Indices& state) const;
  // For each rival, whether the state is too near it.
  std::vector<char> conflicts(const Indices& state) const;
  bool allow(const Indices& state) const;

 private:
  Span<double> measure_;
  double least_;
  double share_;
  std::vector<double> sizes_;
  KeyIndex index_;
  Ragged<int32_t> holders_;
};

// One leg of a route, to be changed so that the whole costs at most the ceiling.
struct OpenLeg {
  Route& route;
  size_t leg;
  double ceiling;
};

// Gives the leg the shortest way found that the rivals allow, and returns the whole.
std::optional<Candidate> toll_search(const RouteSampler& sampler, const Rivals& rivals,
                                     const OpenLeg& open, int steps, Control& control);

// The same in one step, where sharing too much with a rival is allowed, at a multiple of its toll.
// `disputes` holds a further toll on each edge of the network.
std::optional<Candidate> toll_bargain(const RouteSampler& sampler, const Rivals& rivals,
                                      const OpenLeg& open, const std::vector<double>& tolls,
                                      const std::vector<float>& disputes, Control& control);

// The toll to start from, where a route may cost this much more than the shortest.
double first_toll(double shortest, double ceiling);

}  // namespace divsol
