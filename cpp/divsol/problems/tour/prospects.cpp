#include "divsol/problems/tour/prospects.hpp"

#include <algorithm>
#include <array>
#include <limits>

namespace divsol {
namespace {

constexpr int kDiscountRounds = 12;
constexpr double kDiscountShare = 0.8;  // the relaxation is loose, and all of it does no better

// Moves towards discounts that leave each city just two links of negative cost. Those solve the
// dual of the relaxation that asks only for two links at each city.
std::vector<double> find_discounts(const Ragged<Neighbour>& neighbours) {
  std::vector<double> discounts(neighbours.size());
  for (int round = 0; round < kDiscountRounds; ++round) {
    for (size_t city = 0; city < discounts.size(); ++city) {
      if (neighbours[city].size() < 3) continue;
      std::array<double, 3> least{};
      least.fill(std::numeric_limits<double>::infinity());
      for (const auto [other, cost] : neighbours[city]) {
        double price = cost - discounts[other];
        for (double& kept : least) {
          if (price < kept) std::swap(price, kept);
        }
      }
      discounts[city] = (discounts[city] + (least[1] + least[2]) / 2) / 2;
    }
  }
  for (double& discount : discounts) discount *= kDiscountShare;
  return discounts;
}

}  // namespace

Prospects::Prospects(const Ragged<Neighbour>& neighbours, bool is_symmetric)
    : discounts_(is_symmetric ? find_discounts(neighbours)
                              : std::vector<double>(neighbours.size())) {
  for (size_t city = 0; city < neighbours.size(); ++city) {
    for (const auto [other, cost] : neighbours[city])
      lists_.items.push_back({cost - discounts_[other], other, cost});
    std::stable_sort(lists_.items.begin() + lists_.starts.back(), lists_.items.end(),
                     [](const Prospect& a, const Prospect& b) { return a.price < b.price; });
    lists_.end_row();
  }
}

}  // namespace divsol
