#pragma once

#include <functional>
#include <optional>

#include "divsol/arrays.hpp"
#include "divsol/random.hpp"

namespace divsol {

// One thread's means of finding ways for one leg. A way is a list of the network's edges.
class LegMoves {
 public:
  // The section of a way between two of its nodes, and the weights to route it by.
  struct Change {
    int first;
    int last;
    double noise;                              // from 0 to 1
    std::function<double(int32_t)> surcharge;  // for an edge, as a share of its weight
  };

  virtual ~LegMoves() = default;

  // A random way. `attempt` counts those just before it that did not fit the route.
  virtual std::optional<Indices> draw(int attempt, Rng& rng) = 0;

  // Nothing if the way leaves the part of the network that the leg may use.
  virtual std::optional<Indices> reroute(const Indices& way, const Change& change, Rng& rng) = 0;
};

}  // namespace divsol
