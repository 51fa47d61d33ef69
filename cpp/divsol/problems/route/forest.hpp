// The perturbed sampler. Searching once for each sample is slow, so it grows a few pairs of trees,
// each under noisy weights that penalise the routes of the pairs before it, and reads many routes
// off each pair.
#pragma once

#include <mutex>

#include "divsol/problems/route/detours.hpp"
#include "divsol/problems/route/leg_moves.hpp"
#include "divsol/problems/route/settings.hpp"

namespace divsol {

// A corridor and its trees, which all threads share.
class Forest {
 public:
  // A pair of trees with the arcs whose walks are within the limit.
  struct Round {
    TreePair trees;
    Indices forks;
    std::vector<double> chances;  // cumulative

    int32_t pick(Rng& rng) const;
  };

  Forest(Corridor corridor, const RouteSettings& settings)
      : corridor_(std::move(corridor)), settings_(settings) {}

  const Corridor& corridor() const { return corridor_; }
  double max_stretch() const { return settings_.max_stretch; }

  // They are grown on first use, since a search for the best route alone needs none.
  const std::vector<Round>& rounds(Control& control) const;

 private:
  std::vector<Round> grow(Control& control) const;

  Corridor corridor_;
  RouteSettings settings_;
  mutable std::mutex growing_;
  mutable std::vector<Round> rounds_;
};

class ForestMoves final : public LegMoves {
 public:
  ForestMoves(const Forest& forest, Control& control);

  std::optional<Indices> draw(int attempt, Rng& rng) override;
  std::optional<Indices> reroute(const Indices& way, const Change& change, Rng& rng) override;

 private:
  // Lets the path go on from one of its nodes, or come to it, as another round's trees would.
  void cross(Indices& path, const TreePair& trees, Rng& rng) const;
  std::optional<Indices> finish(Indices path);

  const Forest& forest_;
  const Corridor& corridor_;
  Control& control_;
  const std::vector<Forest::Round>* rounds_ = nullptr;
  Detours detours_;
  Frontier<double> frontier_;
};

}  // namespace divsol
