#pragma once

#include "divsol/problems/route/corridor.hpp"

namespace divsol {

// Finds and cuts the loops of a walk from the source, and its detours: the sections that are more
// than `stretch` times as long as the shortest way between their ends.
class Detours {
 public:
  Detours(const Corridor& corridor, double stretch, Control& control);

  // The number of leading arcs that hold no loop and no detour.
  size_t sound_prefix(const Indices& walk);

  // Shortens the walk until it has none. False if that takes too long.
  bool straighten(Indices& walk);

 private:
  int32_t node_at(const Indices& walk, size_t at) const {
    return at == 0 ? corridor_.source : corridor_.arcs[walk[at - 1]].head;
  }
  // Records where each node stands, up to the first loop, and returns the arcs before that.
  size_t number_nodes(const Indices& walk);
  void erase_loops(Indices& walk);
  // False if none of the first `count` arcs can be in a detour. Otherwise, see `ends_detour`.
  bool search(const Indices& walk, size_t count);
  bool ends_detour(const Indices& walk, size_t at) const {
    return frontier_.key(node_at(walk, at)) < along_[at] - tolerance_;
  }

  const Corridor& corridor_;
  double stretch_;
  Control& control_;
  Frontier<double> frontier_;
  Indices position_;  // on some walk; the walk itself tells whether it is the present one
  std::vector<double> along_;
  std::vector<double> by_target_;
  std::vector<double> by_source_;
  double tolerance_ = 0;
};

}  // namespace divsol
