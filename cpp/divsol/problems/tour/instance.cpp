#include "divsol/problems/tour/instance.hpp"

#include "divsol/errors.hpp"
#include "divsol/problems/tour/start.hpp"

namespace divsol {
namespace {

constexpr size_t kNeighbours = 8;
constexpr int kRoughTours = 4;

// The few least (rank, city) pairs offered so far.
class Nearest {
 public:
  explicit Nearest(size_t capacity) : capacity_(capacity) {}
  double limit() const { return entries_.size() < capacity_ ? kInfinity : entries_.back().cost; }
  const std::vector<Neighbour>& entries() const { return entries_; }

  void offer(int32_t city, double rank) {
    if (rank >= limit()) return;
    if (entries_.size() == capacity_) entries_.pop_back();
    const auto place = std::find_if(entries_.begin(), entries_.end(),
                                    [&](const Neighbour& entry) { return entry.cost > rank; });
    entries_.insert(place, {city, rank});
  }

 private:
  size_t capacity_;
  std::vector<Neighbour> entries_;
};

size_t widest_axis(const std::vector<Cities::Point>& points) {
  std::array<double, 3> widths{};
  for (size_t axis = 0; axis < 3; ++axis) {
    const auto [low, high] =
        std::minmax_element(points.begin(), points.end(),
                            [&](const auto& a, const auto& b) { return a[axis] < b[axis]; });
    widths[axis] = (*high)[axis] - (*low)[axis];
  }
  return std::max_element(widths.begin(), widths.end()) - widths.begin();
}

// Scans outwards along one axis, until that axis alone puts cities too far away.
std::vector<Nearest> nearest_in_space(const TourInstance& instance, size_t capacity,
                                      Control& control) {
  const auto& points = instance.cities.points();
  const size_t axis = widest_axis(points);
  Indices sorted = identity(points.size());
  std::stable_sort(sorted.begin(), sorted.end(),
                   [&](int32_t a, int32_t b) { return points[a][axis] < points[b][axis]; });
  std::vector<Cities::Point> line;
  line.reserve(sorted.size());
  for (const int32_t city : sorted) line.push_back(points[city]);
  std::vector<Nearest> lists(points.size(), Nearest(capacity));
  control.for_ranges(sorted.size(), 256, [&](size_t begin, size_t end) {
    for (size_t at = begin; at < end; ++at) {
      Nearest& list = lists[sorted[at]];
      const auto visit = [&](size_t other) {
        if (other >= sorted.size()) return false;
        const double gap = line[at][axis] - line[other][axis];
        if (gap * gap >= list.limit()) return false;
        if (!instance.rules.is_forbidden({sorted[other], sorted[at]})) {
          list.offer(sorted[other], squared_gap(line[at], line[other]));
        }
        return true;
      };
      for (size_t offset = 1;; ++offset) {
        const bool right = visit(at + offset);
        if (!visit(at - offset) && !right) break;
      }
    }
  });
  return lists;
}

std::vector<Nearest> nearest_in_matrix(const TourInstance& instance, size_t capacity,
                                       Control& control) {
  const int size = instance.cities.size();
  std::vector<Nearest> lists(size, Nearest(capacity));
  control.for_each(size, [&](size_t index, int) {
    const auto city = static_cast<int>(index);
    // Starting after the city itself spreads ties over all cities.
    for (int offset = 1; offset < size; ++offset) {
      const int other = (city + offset) % size;
      if (!instance.rules.is_forbidden({other, city}))
        lists[city].offer(other, instance.cities(other, city));
    }
  });
  return lists;
}

Ragged<Neighbour> with_costs(const Cities& cities, std::vector<Indices> lists) {
  Ragged<Neighbour> neighbours;
  for (const int32_t city : identity(lists.size())) {
    Indices& list = lists[city];
    std::sort(list.begin(), list.end());
    list.erase(std::unique(list.begin(), list.end()), list.end());
    for (const int32_t other : list) neighbours.items.push_back({other, cities(other, city)});
    std::stable_sort(neighbours.items.begin() + neighbours.starts.back(), neighbours.items.end(),
                     [](const Neighbour& a, const Neighbour& b) { return a.cost < b.cost; });
    neighbours.end_row();
  }
  return neighbours;
}

}  // namespace

TourInstance::TourInstance(Cities all_cities, const std::vector<Link>& required,
                           const std::vector<Link>& forbidden, Control& control)
    : cities(std::move(all_cities)), rules(coding(), required, forbidden) {
  for (const auto* ruled : {&required, &forbidden}) {
    for (const auto [from, to] : *ruled) {
      require(std::min(from, to) >= 0 && std::max(from, to) < cities.size() && from != to,
              "an edge must join two different stops");
    }
  }
  check_rules(*this);
  const size_t capacity = cities.is_symmetric() ? kNeighbours : 2 * kNeighbours;
  const auto nearest = cities.points().empty() ? nearest_in_matrix(*this, capacity, control)
                                               : nearest_in_space(*this, capacity, control);
  std::vector<Indices> lists(nearest.size());
  for (size_t city = 0; city < lists.size(); ++city) {
    for (const Neighbour& entry : nearest[city].entries()) lists[city].push_back(entry.city);
  }
  neighbours = with_costs(cities, lists);
  links = ranked_links(*this);

  // Nearest neighbours never leave a tight group of cities. The links of a few rough tours do.
  Rng rng(0);
  for (int round = 0; round < kRoughTours; ++round) {
    const Indices order = greedy_order(*this, rng, control);
    for (size_t at = 0; at < order.size() && order.size() > 1; ++at) {
      const Link link{order[at], order[(at + 1) % order.size()]};
      if (rules.is_forbidden(link)) continue;
      lists[link.to].push_back(link.from);
      if (cities.is_symmetric()) lists[link.from].push_back(link.to);
    }
  }
  neighbours = with_costs(cities, std::move(lists));
  links = ranked_links(*this);
  prospects = Prospects(neighbours, cities.is_symmetric());
}

}  // namespace divsol
