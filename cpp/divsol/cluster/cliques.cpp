#include <algorithm>

#include "divsol/cluster/cluster.hpp"
#include "divsol/errors.hpp"
#include "divsol/simd.hpp"

namespace divsol {
namespace {

constexpr size_t kMaxWordOperations = 2'000'000'000;
constexpr size_t kWordsPerCall = 16;  // the fixed cost of comparing two rows, in words
constexpr const char* kTooMany =
    "the similarity graph has too many maximal cliques (the limit is 10,000 clusters and a few "
    "seconds of search): raise max_rounds so that polishing can finish, or lower delta";

using Words = std::vector<uint64_t>;

// One level of Bron-Kerbosch. The stack is explicit, since a clique can have thousands of levels.
struct Level {
  Words candidates;
  Words excluded;
  Indices branches;
  int32_t vertex;
};

size_t samples_in(const Indices& clique, const int32_t* copies) {
  if (copies == nullptr) return clique.size();
  size_t total = 0;
  for (const int32_t vertex : clique) total += copies[vertex];
  return total;
}

class CliqueSearch {
 public:
  CliqueSearch(const BitMatrix& graph, size_t min_size, const int32_t* copies, Control& control)
      : twins_(graph.equal_rows()), graph_(twins_.size()), min_size_(min_size), copies_(copies) {
    for (size_t a = 0; a < twins_.size(); ++a) {
      control.poll();
      for (size_t b = 0; b < twins_.size(); ++b) {
        if (a != b && test_bit(graph[twins_[a][0]], twins_[b][0])) set_bit(graph_[a], b);
      }
    }
  }

  Clusters run(Control& control) {
    const size_t words = blocks_for(graph_.size(), 64);
    Level root{Words(words), Words(words), {}, -1};
    for (size_t vertex = 0; vertex < graph_.size(); ++vertex)
      set_bit(root.candidates.data(), vertex);
    enter(std::move(root));
    while (!stack_.empty()) {
      control.poll();
      Level& level = stack_.back();
      if (level.branches.empty()) {
        stack_.pop_back();
        continue;
      }
      const int32_t vertex = level.branches.back();
      level.branches.pop_back();
      Level next{level.candidates, level.excluded, {}, vertex};
      for (size_t word = 0; word < words; ++word) {
        next.candidates[word] &= graph_[vertex][word];
        next.excluded[word] &= graph_[vertex][word];
      }
      clear_bit(level.candidates.data(), vertex);
      set_bit(level.excluded.data(), vertex);
      enter(std::move(next));
    }
    return std::move(cliques_);
  }

 private:
  void enter(Level level) {
    const size_t words = level.candidates.size();
    const Indices candidates = list_bits(level.candidates.data(), words);
    Indices pivots = list_bits(level.excluded.data(), words);
    pivots.insert(pivots.end(), candidates.begin(), candidates.end());
    work_ += (pivots.size() + kWordsPerCall) * (words + kWordsPerCall);
    require(work_ < kMaxWordOperations, kTooMany);
    if (pivots.empty()) {
      stack_.push_back(std::move(level));
      record();
      return;
    }
    const uint64_t* covered = graph_[best_pivot(pivots, level.candidates, candidates.size())];
    for (const int32_t vertex : candidates) {
      if (!test_bit(covered, vertex)) level.branches.push_back(vertex);
    }
    stack_.push_back(std::move(level));
  }

  int32_t best_pivot(const Indices& pivots, const Words& candidates, size_t count) const {
    int32_t best = pivots[0];
    size_t most = 0;
    for (const int32_t pivot : pivots) {
      const size_t common =
          kernels().count_common(graph_[pivot], candidates.data(), candidates.size());
      if (common > most) {
        most = common;
        best = pivot;
      }
      if (most + 1 >= count) break;
    }
    return best;
  }

  void record() {
    Indices clique;
    for (size_t depth = 1; depth < stack_.size(); ++depth) {
      const auto members = twins_[stack_[depth].vertex];
      clique.insert(clique.end(), members.begin(), members.end());
    }
    if (clique.empty() || samples_in(clique, copies_) < min_size_) return;
    require(cliques_.size() < kMaxClusters, kTooMany);
    std::sort(clique.begin(), clique.end());
    cliques_.push_back(std::move(clique));
  }

  Ragged<int32_t> twins_;
  BitMatrix graph_;  // one vertex for each class of twins, without loops
  size_t min_size_;
  const int32_t* copies_;
  size_t work_ = 0;
  std::vector<Level> stack_;
  Clusters cliques_;
};

}  // namespace

Clusters maximal_cliques(const BitMatrix& graph, size_t min_size, Control& control,
                         const int32_t* copies) {
  Clusters cliques = CliqueSearch(graph, min_size, copies, control).run(control);
  std::sort(cliques.begin(), cliques.end(), [&](const Indices& a, const Indices& b) {
    const size_t left = samples_in(a, copies);
    const size_t right = samples_in(b, copies);
    return left != right ? left > right : a < b;
  });
  return cliques;
}

}  // namespace divsol
