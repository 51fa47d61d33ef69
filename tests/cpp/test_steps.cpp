#include <algorithm>
#include <cmath>

#include "check.hpp"
#include "divsol/cluster/jaccard.hpp"
#include "divsol/cluster/validate.hpp"
#include "divsol/errors.hpp"
#include "divsol/random.hpp"
#include "divsol/refine/swap.hpp"
#include "divsol/select/diversity.hpp"
#include "divsol/select/scorer.hpp"

namespace divsol::test {
namespace {

// Random subsets of 128 elements, as lists and as bits, with their distances.
struct Sets {
  explicit Sets(size_t count) : bits(2 * count), matrix(count * count) {
    Rng rng(count);
    for (uint64_t& word : bits) word = rng.next() & rng.next();
    for (size_t row = 0; row < count; ++row) lists.push_back(list_bits(&bits[2 * row], 2));
    jaccard(lists, lists, 128, matrix.data(), control);
  }

  Distances distances() const { return {matrix.data(), lists.size()}; }

  double solow_polasky(const Indices& members) {
    std::vector<double> among;
    for (const int32_t a : members) {
      for (const int32_t b : members) among.push_back(distances()[a][b]);
    }
    return diversity({among.data(), members.size()}, 3, control).solow_polasky;
  }

  Control control{3};
  std::vector<uint64_t> bits;
  Ragged<int32_t> lists;
  std::vector<double> matrix;
};

TEST(jaccard_matches_set_intersection) {
  Sets sets(530);
  std::vector<double> from_bits(sets.matrix.size());
  jaccard(sets.bits.data(), 530, 2, from_bits.data(), sets.control);
  CHECK(from_bits == sets.matrix);
  for (size_t a = 0; a < 530; a += 23) {
    for (size_t b = 0; b < 530; ++b) {
      Indices common;
      std::set_intersection(sets.lists[a].begin(), sets.lists[a].end(), sets.lists[b].begin(),
                            sets.lists[b].end(), std::back_inserter(common));
      const size_t either = sets.lists[a].size() + sets.lists[b].size() - common.size();
      CHECK(sets.distances()[a][b] ==
            static_cast<double>(either - common.size()) / static_cast<double>(either));
    }
  }
  validate(sets.distances(), identity(530), sets.control);
  sets.matrix[529] = 2;
  CHECK(throws<InputError>([&] { validate(sets.distances(), identity(530), sets.control); }));
}

TEST(the_threshold_matches_a_full_sort) {
  Sets sets(200);
  std::vector<double> pairs;
  for (size_t row = 0; row < 200; ++row)
    pairs.insert(pairs.end(), sets.distances()[row], sets.distances()[row] + row);
  std::sort(pairs.begin(), pairs.end());
  for (const size_t percent : {1, 7, 10, 50, 100}) {
    CHECK(threshold(sets.distances(), static_cast<double>(percent) / 100, sets.control) ==
          pairs[199 * percent - 1]);
  }
}

TEST(polishing_matches_its_definition_and_cliques_are_maximal) {
  Sets sets(520);
  const BitMatrix graph = threshold_graph(
      sets.distances(), threshold(sets.distances(), 0.02, sets.control), sets.control);
  const BitMatrix polished = polish(graph, 0.15, 1, sets.control);
  for (size_t a = 0; a < 520; a += 29) {
    for (size_t b = 0; b < 520; ++b) {
      int both = 0;
      int either = 0;
      for (size_t c = 0; c < 520; ++c) {
        both += test_bit(graph[a], c) && test_bit(graph[b], c);
        either += test_bit(graph[a], c) || test_bit(graph[b], c);
      }
      CHECK(test_bit(polished[a], b) == (100 * both >= 15 * either));
    }
  }
  const Clusters cliques = maximal_cliques(polished, 3, sets.control);
  CHECK(!cliques.empty());
  for (const Indices& clique : cliques) {
    for (const int32_t vertex : identity(520)) {
      const bool joins_all = std::all_of(clique.begin(), clique.end(), [&](int32_t member) {
        return test_bit(polished[vertex], member);
      });
      CHECK(joins_all == std::binary_search(clique.begin(), clique.end(), vertex));
    }
  }
}

TEST(delayed_updates_match_solving_afresh) {
  Sets sets(230);
  Indices living = identity(230);
  const auto scorer = solow_polasky_scorer(sets.distances(), living, 3, sets.control);
  Rng(0).shuffle(living);
  while (living.size() > 1) {
    const bool is_checked = living.size() % 23 == 0;
    const double before = is_checked ? sets.solow_polasky(living) : 0;
    const double loss = scorer->score(living.back()).value;
    scorer->remove(living.back());
    living.pop_back();
    CHECK(!is_checked || std::abs(before - sets.solow_polasky(living) - loss) < 1e-11);
  }
}

TEST(selection_gives_k_with_the_kept_and_swaps_only_gain) {
  Sets sets(90);
  const Setup setup =
      set_up(sets.distances(), cluster(sets.distances(), {}, sets.control), {5}, sets.control);
  for (const Criterion criterion : {Criterion::kMin, Criterion::kAvg, Criterion::kSolowPolasky}) {
    for (const size_t count : {2, 9, 89}) {
      const Indices chosen =
          select(sets.distances(), setup, {criterion, 3, count, {5}, 0}, sets.control);
      const Indices swapped = improve_by_swaps(sets.distances(), chosen, {5}, 3, 100, sets.control);
      CHECK(chosen.size() == count && std::count(swapped.begin(), swapped.end(), 5) == 1);
      CHECK(sets.solow_polasky(swapped) >= sets.solow_polasky(chosen));
    }
  }
}

}  // namespace
}  // namespace divsol::test
