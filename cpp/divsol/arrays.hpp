#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <new>
#include <numeric>
#include <utility>
#include <vector>

namespace divsol {

using Indices = std::vector<int32_t>;

inline Indices identity(size_t count) {
  Indices indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

constexpr size_t blocks_for(size_t count, size_t block) { return (count + block - 1) / block; }

template <class T>
class Span {
 public:
  Span(const T* first, size_t count) : first_(first), count_(count) {}
  Span(const std::vector<T>& items) : Span(items.data(), items.size()) {}
  const T* begin() const { return first_; }
  const T* end() const { return first_ + count_; }
  size_t size() const { return count_; }
  const T& operator[](size_t index) const { return first_[index]; }

 private:
  const T* first_;
  size_t count_;
};

// Rows of different lengths, stored end to end.
template <class T>
struct Ragged {
  std::vector<int64_t> starts{0};
  std::vector<T> items;

  size_t size() const { return starts.size() - 1; }
  Span<T> operator[](size_t row) const {
    return {items.data() + starts[row], static_cast<size_t>(starts[row + 1] - starts[row])};
  }
  void end_row() { starts.push_back(static_cast<int64_t>(items.size())); }
  void push_back(Span<T> row) {
    items.insert(items.end(), row.begin(), row.end());
    end_row();
  }
};

// Groups what produce(emit) passes to emit(row, item), in order. It calls produce twice.
template <class T, class Produce>
Ragged<T> group(size_t rows, const Produce& produce) {
  Ragged<T> grouped;
  grouped.starts.assign(rows + 1, 0);
  produce([&](size_t row, const T&) { ++grouped.starts[row + 1]; });
  std::partial_sum(grouped.starts.begin(), grouped.starts.end(), grouped.starts.begin());
  grouped.items.resize(grouped.starts.back());
  std::vector<int64_t> next = grouped.starts;
  produce([&](size_t row, const T& item) { grouped.items[next[row]++] = item; });
  return grouped;
}

// Aligns to a cache line, so that no vector load straddles two.
template <class T>
struct CacheAligned {
  using value_type = T;
  CacheAligned() = default;
  template <class U>
  CacheAligned(const CacheAligned<U>&) {}
  T* allocate(size_t count) {
    return static_cast<T*>(::operator new(count * sizeof(T), std::align_val_t{64}));
  }
  void deallocate(T* memory, size_t) { ::operator delete(memory, std::align_val_t{64}); }
  bool operator==(const CacheAligned&) const { return true; }
  bool operator!=(const CacheAligned&) const { return false; }
};

template <class T>
using AlignedVector = std::vector<T, CacheAligned<T>>;

// A view of a square, symmetric matrix of distances.
struct Distances {
  const double* data;
  size_t size;
  const int32_t* copies = nullptr;  // how many samples each row stands for in clustering, if not 1
  const double* operator[](size_t row) const { return data + row * size; }
  size_t copies_of(size_t row) const { return copies != nullptr ? copies[row] : 1; }
};

}  // namespace divsol
