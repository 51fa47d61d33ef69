#include "divsol/problems/tour/start.hpp"

#include <cstring>

#include "divsol/errors.hpp"
#include "divsol/problems/tour/tour.hpp"

namespace divsol {
namespace {

constexpr double kMostNoise = 3;  // the largest factor on a cost

// Disjoint paths that grow link by link.
class Pieces {
 public:
  explicit Pieces(const TourInstance& instance)
      : symmetric_(instance.cities.is_symmetric()),
        sides_(instance.cities.size(), {-1, -1}),
        far_end_(identity(sides_.size())) {
    for (const Link link : instance.rules.required()) {
      const bool closes_tour = links_ + 1 == sides_.size() && has_room(link);
      if (!join(link) && !closes_tour) {
        throw NoSolution("no tour exists: the required edges branch or close a loop too early",
                         true);
      }
    }
  }

  bool join(Link link) {
    if (far_end_[link.from] == link.to || !has_room(link)) return false;
    sides_[link.from][sides_[link.from][1] < 0 ? 1 : 0] = link.to;
    sides_[link.to][sides_[link.to][0] < 0 ? 0 : 1] = link.from;
    const int32_t first = far_end_[link.from];
    const int32_t last = far_end_[link.to];
    far_end_[first] = last;
    far_end_[last] = first;
    ++links_;
    return true;
  }

  // Each piece, from its first city to its last.
  std::vector<Link> ends() const {
    std::vector<Link> ends;
    for (const int32_t city : identity(sides_.size())) {
      if (symmetric_ ? is_end(city) && city <= far_end_[city] : sides_[city][0] < 0) {
        ends.push_back({city, far_end_[city]});
      }
    }
    return ends;
  }

  void append(int32_t city, Indices& order) const {
    for (int32_t previous = -1; city >= 0;) {
      order.push_back(city);
      const auto [one, other] = sides_[city];
      previous = std::exchange(city, one == previous ? other : one);
    }
  }

 private:
  bool is_end(int32_t city) const { return sides_[city][0] < 0 || sides_[city][1] < 0; }
  bool has_room(Link link) const {
    return symmetric_ ? is_end(link.from) && is_end(link.to)
                      : sides_[link.from][1] < 0 && sides_[link.to][0] < 0;
  }

  bool symmetric_;
  std::vector<std::array<int32_t, 2>> sides_;  // the cities before and after
  Indices far_end_;
  size_t links_ = 0;
};

// Radix sort on the upper 16 bits of each word: close enough for costs that carry noise.
void sort_roughly(std::vector<uint64_t>& words) {
  for (const int shift : {48, 56}) {
    words = group<uint64_t>(256, [&](const auto& emit) {
              for (const uint64_t word : words) emit((word >> shift) & 255, word);
            }).items;
  }
}

}  // namespace

void check_rules(const TourInstance& instance) {
  const Pieces required(instance);
  const int size = instance.cities.size();
  const bool symmetric = instance.cities.is_symmetric();
  Indices exits(size, size - 1);
  Indices entries = exits;
  for (const int64_t key : instance.rules.forbidden_keys()) {
    const Link link{static_cast<int32_t>(key >> 32), static_cast<int32_t>(key)};
    if (instance.rules.is_required(link)) {
      throw NoSolution("no tour exists: an edge is both required and forbidden", true);
    }
    const int left = std::min(--exits[link.from], --(symmetric ? exits : entries)[link.to]);
    if (left < (symmetric ? 2 : 1)) {
      throw NoSolution("no tour exists: too many edges of one city are forbidden", true);
    }
  }
}

Indices random_order(const TourInstance& instance, Rng& rng) {
  if (instance.rules.required().empty()) {
    Indices order = identity(instance.cities.size());
    rng.shuffle(order);
    return order;
  }
  const Pieces pieces(instance);
  std::vector<Link> ends = pieces.ends();
  rng.shuffle(ends);
  Indices order;
  for (const Link piece : ends) {
    pieces.append(instance.cities.is_symmetric() && rng.coin() ? piece.to : piece.from, order);
  }
  return order;
}

Indices greedy_order(const TourInstance& instance, Rng& rng, Control& control) {
  const Cities& cities = instance.cities;
  std::vector<Link> links;
  std::vector<uint64_t> ranked;
  for (int city = 0; city < cities.size(); ++city) {
    for (const Neighbour& neighbour : instance.neighbours[city]) {
      const auto noisy = static_cast<float>(neighbour.cost * rng.uniform(1, kMostNoise));
      uint32_t bits = 0;
      std::memcpy(&bits, &noisy, sizeof bits);
      ranked.push_back(uint64_t{bits} << 33 | links.size());
      links.push_back({neighbour.city, city});
    }
  }
  sort_roughly(ranked);
  Pieces pieces(instance);
  for (const uint64_t word : ranked) pieces.join(links[static_cast<uint32_t>(word)]);

  std::vector<Link> ends = pieces.ends();
  rng.shuffle(ends);
  Indices order;
  for (size_t done = 0; done < ends.size(); ++done) {
    if (done % 64 == 0) control.poll();
    size_t best = done;
    int32_t entry = ends[done].from;
    double least = kInfinity;
    for (size_t piece = done; piece < ends.size() && done > 0; ++piece) {
      for (const int32_t end :
           {ends[piece].from, cities.is_symmetric() ? ends[piece].to : ends[piece].from}) {
        const double cost = cities(order.back(), end);
        if (cost < least) {
          least = cost;
          best = piece;
          entry = end;
        }
      }
    }
    std::swap(ends[done], ends[best]);
    pieces.append(entry, order);
  }
  return order;
}

bool avoid_forbidden(const TourInstance& instance, Indices& order, Rng& rng, Control& control) {
  const TourRules& rules = instance.rules;
  if (rules.forbidden_keys().empty()) return true;
  const int size = instance.cities.size();
  Tour tour;
  tour.assign(order);
  const auto faults = [&](std::initializer_list<Link> links) {
    return std::count_if(links.begin(), links.end(),
                         [&](Link link) { return rules.is_forbidden(link); });
  };
  int a = 0;
  int clean = 0;
  for (int64_t tries = 0; clean < size;) {
    const int b = tour.next(a);
    if (!rules.is_forbidden({a, b})) {
      a = b;
      ++clean;
      continue;
    }
    if (size < 3 || ++tries > 10'000 + 100 * int64_t{size}) return false;
    if (tries % 256 == 0) control.poll();
    clean = 0;
    const int to_c = 1 + rng.below(size - 2);
    const int c = tour.ahead(a, to_c);
    const int d = tour.next(c);
    const int e = tour.ahead(c, 1 + rng.below(size - 1 - to_c));
    const int f = tour.next(e);
    if (instance.cities.is_symmetric() && rng.coin()) {
      if (rules.permit({{e, f}}, {}) && faults({{a, e}, {b, f}}) <= faults({{a, b}, {e, f}})) {
        tour.exchange(a, b, e, f);
      }
    } else if (rules.permit({{c, d}, {e, f}}, {}) &&
               faults({{a, d}, {e, b}, {c, f}}) <= faults({{a, b}, {c, d}, {e, f}})) {
      tour.swap_paths(a, b, c, d, e, f);
    }
    tour.commit();
  }
  order = tour.order();
  return true;
}

}  // namespace divsol
