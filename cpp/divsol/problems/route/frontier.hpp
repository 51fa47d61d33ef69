#pragma once

#include "divsol/arrays.hpp"

namespace divsol {

// Dijkstra with memory that is reused, so that a small search takes little time.
template <class Key>
class Frontier {
 public:
  Frontier(size_t size, Key unreached)
      : unreached_(unreached), keys_(size, unreached), parents_(size) {}

  Key key(int32_t node) const { return keys_[node]; }
  int32_t parent(int32_t node) const { return parents_[node]; }

  void clear() {
    for (const int32_t node : touched_) keys_[node] = unreached_;
    touched_.clear();
    heap_.clear();
  }

  void offer(int32_t node, Key key, int32_t parent) {
    if (key >= keys_[node]) return;
    if (keys_[node] == unreached_) touched_.push_back(node);
    keys_[node] = key;
    parents_[node] = parent;
    size_t hole = heap_.size();
    heap_.emplace_back();
    for (; hole > 0 && key < heap_[(hole - 1) / 2].key; hole = (hole - 1) / 2)
      heap_[hole] = heap_[(hole - 1) / 2];
    heap_[hole] = {key, node};
  }

  // The nearest node not yet settled, or -1.
  int32_t settle() {
    while (!heap_.empty()) {
      const Entry top = pop();
      if (top.key == keys_[top.node]) return top.node;
    }
    return -1;
  }

  // The nodes from a root of the search to this one, where the parents are nodes.
  Indices way_to(int32_t node) const {
    Indices way;
    for (; node >= 0; node = parents_[node]) way.push_back(node);
    return {way.rbegin(), way.rend()};
  }

 private:
  struct Entry {
    Key key;
    int32_t node;
  };

  // Our own heap: it picks a child without a branch, and breaks ties alike in every library.
  Entry pop() {
    const Entry top = heap_.front();
    const Entry last = heap_.back();
    const size_t size = heap_.size() - 1;
    size_t hole = 0;
    for (size_t child = 1; child < size; child = 2 * hole + 1) {
      child += static_cast<size_t>(heap_[child + 1].key < heap_[child].key);
      if (last.key <= heap_[child].key) break;
      heap_[hole] = heap_[child];
      hole = child;
    }
    heap_[hole] = last;
    heap_.pop_back();
    return top;
  }

  Key unreached_;
  std::vector<Key> keys_;
  Indices parents_;
  Indices touched_;
  std::vector<Entry> heap_;
};

}  // namespace divsol
