#include "divsol/problems/tour/start.hpp"

#include <cstring>

#include "divsol/errors.hpp"
#include "divsol/problems/tour/tour.hpp"

namespace divsol {
namespace {

constexpr int kRankBits = 5;  // so 32 ranks double a cost
constexpr int kHighestRank = 64 << kRankBits;
constexpr int kRankNoise = 44;  // up to a factor of 2.6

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

// The pieces that are still to be joined, each by the ends at which it may be entered.
class Entries {
 public:
  Entries(const Cities& cities, const std::vector<Link>& ends) : cities_(cities) {
    for (const Link piece : ends) {
      ends_.push_back(piece.from);
      if (cities.is_symmetric()) ends_.push_back(piece.to);
    }
    for (size_t at = 0; at < ends_.size() && !cities.points().empty(); ++at)
      points_.push_back(cities.points()[ends_[at]]);
  }

  size_t size() const { return ends_.size(); }

  size_t nearest_to(int city) const {
    if (points_.empty()) return least([&](size_t at) { return cities_(city, ends_[at]); });
    const Cities::Point from = cities_.points()[city];
    return least([&](size_t at) { return squared_gap(from, points_[at]); });
  }

  // Removes an entry's piece, and returns its city.
  int32_t take(size_t entry) {
    const int32_t city = ends_[entry];
    const size_t width = cities_.is_symmetric() ? 2 : 1;
    for (size_t side = width; side-- > 0;) {
      const size_t at = entry - entry % width + side;
      ends_[at] = ends_.back();
      ends_.pop_back();
      if (points_.empty()) continue;
      points_[at] = points_.back();
      points_.pop_back();
    }
    return city;
  }

 private:
  template <class Rank>
  size_t least(const Rank& rank) const {
    size_t best = 0;
    double lowest = kInfinity;
    for (size_t at = 0; at < ends_.size(); ++at) {
      const double value = rank(at);
      if (value >= lowest) continue;
      lowest = value;
      best = at;
    }
    return best;
  }

  const Cities& cities_;
  Indices ends_;
  std::vector<Cities::Point> points_;
};

// The bits of a double grow nearly as its logarithm does.
int32_t rank_of(double cost) {
  uint64_t bits = 0;
  std::memcpy(&bits, &cost, sizeof bits);
  return static_cast<int32_t>((bits << 1) >> (53 - kRankBits));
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
      throw NoSolution("no tour exists: too many edges of one stop are forbidden", true);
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

std::vector<RankedLink> ranked_links(const TourInstance& instance) {
  std::vector<RankedLink> links;
  KeyIndex seen;
  int32_t highest = 0;
  for (int city = 0; city < instance.cities.size(); ++city) {
    for (const auto [other, cost] : instance.neighbours[city]) {
      if (static_cast<size_t>(seen.insert(instance.rules.key({other, city}))) < links.size())
        continue;
      links.push_back({{other, city}, rank_of(cost)});
      highest = std::max(highest, links.back().rank);
    }
  }
  for (RankedLink& link : links) link.rank = std::max(link.rank - highest + kHighestRank, 0);
  return links;
}

Indices greedy_order(const TourInstance& instance, Rng& rng, Control& control) {
  std::vector<uint16_t> ranks(instance.links.size());
  for (size_t at = 0; at < ranks.size(); ++at)
    ranks[at] = static_cast<uint16_t>(instance.links[at].rank + rng.below(kRankNoise));
  const auto sorted = group<Link>(kHighestRank + kRankNoise, [&](const auto& emit) {
    for (size_t at = 0; at < ranks.size(); ++at) emit(ranks[at], instance.links[at].link);
  });
  Pieces pieces(instance);
  for (const Link link : sorted.items) pieces.join(link);

  std::vector<Link> ends = pieces.ends();
  rng.shuffle(ends);
  Indices order;
  order.reserve(instance.cities.size());
  Entries entries(instance.cities, ends);
  while (entries.size() > 0) {
    if (entries.size() % 64 == 0) control.poll();
    pieces.append(entries.take(order.empty() ? 0 : entries.nearest_to(order.back())), order);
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
