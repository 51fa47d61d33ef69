#pragma once

#include <functional>
#include <optional>

#include "divsol/problems/route/path_search.hpp"

namespace divsol {

struct RouteSettings {
  bool monotone = false;  // the paper's start, with no limit on stretch
  double max_stretch = 2;
  double lambda = 1.1;
};

// Draws locally optimal paths across one region. Paths are lists of the region's nodes.
class LegSearch {
 public:
  using Surcharge = std::function<double(int32_t)>;  // for an edge, as a share of its weight

  LegSearch(const Region& region, const RouteSettings& settings, Control& control);

  // The paper's start: a random walk that always gets closer to the target.
  Indices monotone_walk(Rng& rng) const;

  // A shortest path under weights scaled by log-normal factors, and by the surcharge if given.
  Indices perturbed_path(int32_t from, int32_t to, double sigma, const Surcharge& surcharge,
                         Rng& rng);

  // The edges of the local optimum, within the stretch limit, that a walk leads to.
  std::optional<Indices> settle(Indices walk, Rng& rng);

 private:
  bool cut_detours(Indices& path);

  const Region& region_;
  RouteSettings settings_;
  Control& control_;
  PathSearch search_;
  Frontier<double> frontier_;
};

}  // namespace divsol
