#pragma once

#include "divsol/problems/route/shortcuts.hpp"
#include "divsol/random.hpp"

namespace divsol {

// The paper's local search on paths: remove, replace or insert a node, drawn uniformly among the
// moves that shorten the path in the relaxed graph.
class PathSearch {
 public:
  PathSearch(const Region& region, double lambda, Control& control);

  // Turns a walk along arcs into a simple path that is a local optimum.
  void descend(Indices& nodes, Rng& rng);

 private:
  struct Stop {
    int32_t node;
    Length onward;                // to the next stop
    Shortcuts::Range insertions;  // before the next stop
    Shortcuts::Range bypasses;    // of this stop
  };

  void load(const Indices& walk);
  void refresh(size_t first, size_t last);
  void erase(size_t first, size_t last);
  void make_move(uint64_t move);
  void reroute(size_t from, size_t to, const Shortcuts::Way& way);

  const Region& region_;
  Shortcuts shortcuts_;
  std::vector<Stop> stops_;
  std::vector<char> is_on_path_;
  uint64_t moves_ = 0;
};

}  // namespace divsol
