#include "divsol/problems/elements.hpp"

namespace divsol {

Incidence incidence(Coding coding, const Ragged<int32_t>& states, Control& control) {
  Incidence result;
  result.sets.items.reserve(states.items.size());
  KeyIndex index;
  for (size_t row = 0; row < states.size(); ++row) {
    control.poll();
    for_each_element(coding, states[row],
                     [&](int64_t key) { result.sets.items.push_back(index.insert(key)); });
    result.sets.end_row();
  }
  result.keys = index.keys();
  std::sort(result.keys.begin(), result.keys.end());
  Indices rank(result.keys.size());
  for (const int32_t at : identity(rank.size())) rank[index.find(result.keys[at])] = at;
  for (int32_t& item : result.sets.items) item = rank[item];
  return result;
}

}  // namespace divsol
