#include <algorithm>
#include <array>
#include <utility>

#include "divsol/cluster/cluster.hpp"
#include "divsol/simd.hpp"

namespace divsol {
namespace {

constexpr size_t kTwinsPerTask = 64;
constexpr double kDemandMargin = 1e-10;  // lets 7/100 reach 0.07, whichever way it rounds

// The matrix laid out strip by strip, so that one strip of all rows stays in cache.
AlignedVector<uint64_t> strips_of(const BitMatrix& graph) {
  AlignedVector<uint64_t> strips(graph.size() * graph.words());
  for (size_t word = 0; word < graph.words(); word += kStripWords) {
    for (size_t row = 0; row < graph.size(); ++row) {
      std::copy_n(graph[row] + word, kStripWords, &strips[word * graph.size() + row * kStripWords]);
    }
  }
  return strips;
}

// A vertex's neighbours, listed once for each binary digit of their copies that is set.
class Neighbourhood {
 public:
  Neighbourhood(const uint64_t* bits, size_t words, const int32_t* copies)
      : digits_{list_bits(bits, words)} {
    if (copies == nullptr) return;
    for (const int32_t vertex : std::exchange(digits_[0], {})) {
      for (size_t digit = 0; copies[vertex] >> digit != 0; ++digit) {
        if (digit == digits_.size()) digits_.emplace_back();
        if ((copies[vertex] >> digit & 1) != 0) digits_[digit].push_back(vertex);
      }
    }
  }

  int32_t degree() const {
    size_t total = 0;
    for (size_t digit = 0; digit < digits_.size(); ++digit) total += digits_[digit].size() << digit;
    return static_cast<int32_t>(total);
  }

  // How many of them each vertex of a strip has too.
  void count_common(const uint64_t* strip, int32_t* common) const {
    const auto count = kernels().count_strip;
    count(strip, kStripWords, digits_[0].data(), digits_[0].size(), common);
    for (size_t digit = 1; digit < digits_.size(); ++digit) {
      alignas(64) std::array<int32_t, kStrip> part{};
      count(strip, kStripWords, digits_[digit].data(), digits_[digit].size(), part.data());
      for (size_t at = 0; at < kStrip; ++at) common[at] += part[at] << digit;
    }
  }

 private:
  std::vector<Indices> digits_;
};

BitMatrix polish_once(const BitMatrix& graph, double similarity, const int32_t* copies,
                      Control& control) {
  const Kernels& kernel = kernels();
  const size_t size = graph.size();
  const size_t words = graph.words();
  // c / (a + b - c) >= s is c >= (a + b) s / (1 + s), so each vertex makes its own demand.
  AlignedVector<double> demands(64 * words, kInfinity);
  for (size_t row = 0; row < size; ++row) {
    const double degree =
        copies != nullptr ? Neighbourhood(graph[row], words, copies).degree()
                          : static_cast<double>(kernel.count_common(graph[row], graph[row], words));
    demands[row] = degree * similarity / (1 + similarity) - std::max(kDemandMargin, degree * 1e-15);
  }
  const AlignedVector<uint64_t> strips = strips_of(graph);
  // Vertices with equal neighbourhoods get equal new ones, and they soon are the majority.
  const Ragged<int32_t> twins = graph.equal_rows();
  BitMatrix polished(size);
  control.for_ranges(twins.size(), kTwinsPerTask, [&](size_t begin, size_t end) {
    std::vector<Neighbourhood> neighbours;
    for (size_t twin = begin; twin < end; ++twin) {
      neighbours.emplace_back(graph[twins[twin][0]], words, copies);
    }
    alignas(64) std::array<int32_t, kStrip> common{};
    for (size_t first = 0; first < size; first += kStrip) {
      for (size_t twin = begin; twin < end; ++twin) {
        const int32_t row = twins[twin][0];
        neighbours[twin - begin].count_common(&strips[first / 64 * size], common.data());
        kernel.mark_similar(common.data(), &demands[first], demands[row],
                            polished[row] + first / 64);
      }
    }
    for (size_t twin = begin; twin < end; ++twin) {
      for (size_t other = 1; other < twins[twin].size(); ++other) {
        std::copy_n(polished[twins[twin][0]], words, polished[twins[twin][other]]);
      }
    }
  });
  return polished;
}

}  // namespace

BitMatrix polish(BitMatrix graph, double similarity, size_t max_rounds, Control& control,
                 const int32_t* copies) {
  for (size_t round = 0; round < max_rounds; ++round) {
    BitMatrix polished = polish_once(graph, similarity, copies, control);
    if (polished == graph) break;
    graph = std::move(polished);
  }
  return graph;
}

}  // namespace divsol
