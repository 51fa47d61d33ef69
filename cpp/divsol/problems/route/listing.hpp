#pragma once

#include "divsol/problems/route/corridor.hpp"

namespace divsol {

struct Listing {
  std::vector<Indices> ways;  // as edges, shortest first
  bool is_complete = false;   // whether there are no others
};

// The `count` shortest simple ways within a corridor's limit and the stretch. It gives up after
// looking at `most_walks` candidates.
Listing list_ways(const Corridor& corridor, double stretch, size_t count, size_t most_walks,
                  Control& control);

}  // namespace divsol
