// The paper's relaxed graph joins every pair of nodes: by their arc if they have one, and else
// at lambda times their distance. This finds the little of it that the search needs, on demand.
#pragma once

#include "divsol/key_index.hpp"
#include "divsol/problems/route/region.hpp"

namespace divsol {

class Shortcuts {
 public:
  // A way from a to b through one node, or straight if `via` is -1.
  struct Way {
    Length total;
    Length first;  // from a to `via`
    int32_t via;
  };

  struct Range {
    uint32_t start = 0;
    uint32_t count = 0;
  };

  Shortcuts(const Region& region, double lambda, Control& control);

  // The ways from a to b that are shorter than `limit`, shortest first.
  Range shorter_than(int32_t a, int32_t b, Length limit);
  const Way& way(Range range, uint32_t index) const { return ways_[range.start + index]; }

  // Frees memory if much is held. It invalidates all ranges.
  void trim();

  // The nodes of a shortest path.
  Indices shortest_path(int32_t a, int32_t b);

 private:
  struct Reach {
    Length distance;
    Length relaxed;
    int32_t node;
  };
  // The nodes within a radius of one, nearest first.
  struct Ball {
    Length radius = -1;
    std::vector<Reach> nodes;
  };
  struct Pair {
    Length limit = 0;
    Range range;
  };

  const Ball& ball(int32_t centre, bool forward, Length radius);
  Range find_ways(int32_t a, int32_t b, Length limit);

  const Region& region_;
  double lambda_;
  Control& control_;
  Frontier<Length> frontier_;
  std::vector<Ball> balls_;
  size_t ball_entries_ = 0;
  std::vector<Length> marks_;
  KeyIndex pair_index_;
  std::vector<Pair> pairs_;
  std::vector<Way> ways_;
};

}  // namespace divsol
