#pragma once

#include "divsol/problems/elements.hpp"
#include "divsol/random.hpp"

namespace divsol {

// Follows the changes that a search makes to one solution, and says which to keep. It knows the
// other options, so that the search need not.
class Judge {
 public:
  explicit Judge(Coding coding) : coding_(coding) {}
  virtual ~Judge() = default;

  // The highest cost that it accepts.
  virtual double ceiling() const = 0;

  // How much the other options use an element, from 0 to 1. A search should lean away from them.
  virtual double usage(int64_t key) const = 0;

  virtual void add(int64_t key) = 0;
  virtual void remove(int64_t key) = 0;
  void add_all(const Indices& state) {
    for_each_element(coding_, state, [&](int64_t key) { add(key); });
  }
  void remove_all(const Indices& state) {
    for_each_element(coding_, state, [&](int64_t key) { remove(key); });
  }

  // Keeps or drops the changes since the last call, which led to a solution of this cost.
  virtual bool accept(double cost, Rng& rng) = 0;

 private:
  Coding coding_;
};

}  // namespace divsol
