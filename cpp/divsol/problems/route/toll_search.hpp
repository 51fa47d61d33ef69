// The shortest route at a given distance from some others is a constrained shortest path. This
// puts a toll on each rival's edges, grows both trees, and checks the walk through every arc against
// every rival at once. Then it raises the tolls of the rivals that are too near, and lowers the rest.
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
  bool allow(const Indices& state) const;

 private:
  Span<double> measure_;
  double least_;
  double share_;
  std::vector<double> sizes_;
  KeyIndex index_;
  Ragged<int32_t> holders_;
};

// Gives one leg of the route the shortest way found that the rivals allow, if the whole then costs
// at most the ceiling, and returns the whole.
std::optional<Candidate> toll_search(const RouteSampler& sampler, const Rivals& rivals, Route& route,
                                     size_t leg, double ceiling, int steps, Control& control);

}  // namespace divsol
