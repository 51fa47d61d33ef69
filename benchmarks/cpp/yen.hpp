#pragma once

#include <optional>

#include "divsol/problems/route/region.hpp"

namespace divsol::bench {

// Yen's algorithm: the simple paths of a region, shortest first. A spur is searched, by A*, only
// when a lower bound on its length comes up, which makes 100,000 paths affordable.
class Yen {
 public:
  explicit Yen(const Region& region);

  // The nodes of the next path, or none if all have been given.
  std::optional<Indices> next();

 private:
  // The paths that follow `path` up to position `spur`, and then go to none of `barred`.
  struct Branch {
    size_t path;
    size_t spur;
    Indices barred;
    bool is_solved;
  };

  void push(double length, Branch branch);
  void solve(Branch branch);
  void split(const Branch& branch);

  const Region& region_;
  Frontier<double> frontier_;
  std::vector<Indices> paths_;
  std::vector<Branch> branches_;
  MinHeap<double> queue_;
  std::vector<char> is_on_root_;
};

}  // namespace divsol::bench
