#pragma once

#include "divsol/problems/route/leg_moves.hpp"
#include "divsol/problems/route/path_search.hpp"
#include "divsol/problems/route/settings.hpp"

namespace divsol {

// The paper's sampler: locally optimal paths across one region. Walks list the region's nodes.
class LegSearch final : public LegMoves {
 public:
  LegSearch(const Region& region, const RouteSettings& settings, Control& control);

  std::optional<Indices> draw(int attempt, Rng& rng) override;
  std::optional<Indices> reroute(const Indices& way, const Change& change, Rng& rng) override;

  // The edges of the local optimum that a walk leads to.
  Indices settle(Indices walk, Rng& rng);

 private:
  // The paper's start: a random walk that always gets closer to the target.
  Indices monotone_walk(Rng& rng) const;

  // A shortest path under weights scaled by log-normal factors and by the surcharge.
  Indices perturbed_path(int32_t from, int32_t to, const Change& change, Rng& rng);

  const Region& region_;
  Control& control_;
  PathSearch search_;
  Frontier<double> frontier_;
};

}  // namespace divsol
