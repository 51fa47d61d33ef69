#include "divsol/problems/route/path_search.hpp"

#include <algorithm>

namespace divsol {

PathSearch::PathSearch(const Region& region, double lambda, Control& control)
    : region_(region), shortcuts_(region, lambda, control), is_on_path_(region.size()) {}

void PathSearch::descend(Indices& nodes, Rng& rng) {
  for (bool is_real = false; !is_real;) {
    load(nodes);
    while (moves_ > 0) make_move(rng.below(moves_));
    // The paper's proof that no relaxed edge is left fails where an arc is longer than a way
    // round it. Such an edge gives way to its shortest path, and the search goes on.
    is_real = true;
    nodes = {stops_[0].node};
    for (size_t at = 1; at < stops_.size(); ++at) {
      if (region_.arc(nodes.back(), stops_[at].node) != nullptr) {
        nodes.push_back(stops_[at].node);
        continue;
      }
      const Indices path = shortcuts_.shortest_path(nodes.back(), stops_[at].node);
      nodes.insert(nodes.end(), path.begin() + 1, path.end());
      is_real = false;
    }
  }
}

void PathSearch::load(const Indices& walk) {
  shortcuts_.trim();
  erase(0, stops_.size());
  for (const int32_t node : walk) {
    if (is_on_path_[node] != 0) {
      while (stops_.back().node != node) erase(stops_.size() - 1, stops_.size());
      continue;
    }
    if (!stops_.empty()) stops_.back().onward = region_.arc(stops_.back().node, node)->length;
    stops_.push_back({node, 0, {}, {}});
    is_on_path_[node] = 1;
  }
  refresh(0, stops_.size() - 1);
}

// Looks up the moves anew after the links between stops `first` and `last` have changed.
void PathSearch::refresh(size_t first, size_t last) {
  for (size_t at = first; at <= last; ++at) {
    Stop& stop = stops_[at];
    moves_ -= stop.insertions.count + stop.bypasses.count;
    if (at + 1 == stops_.size()) {
      stop.insertions = stop.bypasses = {};
      break;
    }
    const int32_t next = stops_[at + 1].node;
    if (at < last) stop.insertions = shortcuts_.shorter_than(stop.node, next, stop.onward);
    if (at > 0) {
      const Stop& previous = stops_[at - 1];
      stop.bypasses = shortcuts_.shorter_than(previous.node, next, previous.onward + stop.onward);
    }
    moves_ += stop.insertions.count + stop.bypasses.count;
  }
}

void PathSearch::erase(size_t first, size_t last) {
  for (size_t at = first; at < last; ++at) {
    moves_ -= stops_[at].insertions.count + stops_[at].bypasses.count;
    is_on_path_[stops_[at].node] = 0;
  }
  stops_.erase(stops_.begin() + static_cast<ptrdiff_t>(first),
               stops_.begin() + static_cast<ptrdiff_t>(last));
}

void PathSearch::make_move(uint64_t move) {
  size_t at = 0;
  for (; move >= stops_[at].insertions.count + stops_[at].bypasses.count; ++at) {
    move -= stops_[at].insertions.count + stops_[at].bypasses.count;
  }
  const Stop& stop = stops_[at];
  const auto index = static_cast<uint32_t>(move);
  if (index < stop.insertions.count) {
    reroute(at, at + 1, shortcuts_.way(stop.insertions, index));
  } else {
    reroute(at - 1, at + 1, shortcuts_.way(stop.bypasses, index - stop.insertions.count));
  }
}

void PathSearch::reroute(size_t from, size_t to, const Shortcuts::Way& way) {
  const Length second = way.total - way.first;
  if (way.via >= 0 && is_on_path_[way.via] == 0) {
    erase(from + 1, to);
    stops_[from].onward = way.first;
    stops_.insert(stops_.begin() + static_cast<ptrdiff_t>(from + 1), {way.via, second, {}, {}});
    is_on_path_[way.via] = 1;
    refresh(from, from + 2);
    return;
  }
  Length onward = way.first;
  if (way.via >= 0) {  // The node is on the path already, so a cycle drops out.
    const auto is_via = [&](const Stop& stop) { return stop.node == way.via; };
    const size_t at = std::find_if(stops_.begin(), stops_.end(), is_via) - stops_.begin();
    if (at < from) {
      from = at;
      onward = second;
    } else {
      to = at;
    }
  }
  erase(from + 1, to);
  stops_[from].onward = onward;
  refresh(from, from + 1);
}

}  // namespace divsol
