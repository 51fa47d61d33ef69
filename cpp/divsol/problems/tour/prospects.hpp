#pragma once

#include "divsol/arrays.hpp"

namespace divsol {

struct Neighbour {
  int32_t city;
  double cost;  // from the neighbour to the city that lists it
};

// The neighbour lists as the descent reads them. A move gains only if it can be built up link by
// link without ever running at a loss. That stays true if each city's links all get cheaper by a
// discount, and good discounts leave far fewer links that look cheaper than those of a good tour.
class Prospects {
 public:
  struct Prospect {
    double price;  // the cost less the neighbour's discount
    int32_t city;
    double cost;
  };

  Prospects() = default;
  Prospects(const Ragged<Neighbour>& neighbours, bool is_symmetric);

  double discount(int city) const { return discounts_[city]; }
  Span<Prospect> operator[](int city) const { return lists_[city]; }

 private:
  std::vector<double> discounts_;
  Ragged<Prospect> lists_;  // cheapest first
};

}  // namespace divsol
