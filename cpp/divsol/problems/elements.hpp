// How a search's state turns into the elements that distances are measured on.
#pragma once

#include <algorithm>

#include "divsol/control.hpp"
#include "divsol/key_index.hpp"

namespace divsol {

enum class Coding : uint8_t {
  kItems,  // the state lists its elements
  kEdges,  // the state is a cycle, and its elements are unordered pairs
  kArcs,   // the same with ordered pairs
};

// Added to an item that its state already holds, as on a route that passes an edge again.
inline constexpr int32_t kRepeat = 1 << 30;

inline int64_t link_key(Coding coding, int32_t from, int32_t to) {
  return coding == Coding::kArcs ? pair_key(from, to)
                                 : pair_key(std::min(from, to), std::max(from, to));
}

template <class Visit>
void for_each_element(Coding coding, Span<int32_t> state, const Visit& visit) {
  if (coding == Coding::kItems) {
    for (const int32_t item : state) {
      if (item < kRepeat) visit(int64_t{item});
    }
    return;
  }
  const size_t size = state.size();
  for (size_t at = 1; at < size; ++at) visit(link_key(coding, state[at - 1], state[at]));
  if (size > (coding == Coding::kArcs ? 1U : 2U))
    visit(link_key(coding, state[size - 1], state[0]));
}

struct Incidence {
  std::vector<int64_t> keys;  // the distinct elements, ascending
  Ragged<int32_t> sets;       // each state's elements, as positions in `keys`
};

Incidence incidence(Coding coding, const Ragged<int32_t>& states, Control& control);

}  // namespace divsol
