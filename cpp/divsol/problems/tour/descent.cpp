#include "divsol/problems/tour/descent.hpp"

namespace divsol {
namespace {

constexpr int kStepsBetweenCuts = 4;
constexpr int kFewForNearbyCuts = 200;

}  // namespace

double tour_cost(const Cities& cities, const Indices& order) {
  if (order.size() < 2) return 0;
  double cost = 0;
  for (size_t at = 1; at < order.size(); ++at) cost += cities(order[at - 1], order[at]);
  return cost + cities(order.back(), order.front());
}

Descent::Descent(const TourInstance& instance, Control& control)
    : instance_(instance), cities_(instance.cities), control_(control), is_awake_(cities_.size()) {}

void Descent::load(const Indices& order) {
  tour_.assign(order);
  cost_ = tour_cost(cities_, order);
  commit();
}

void Descent::commit() {
  fall_asleep();
  tour_.commit();
  committed_cost_ = cost_;
  change_ = 0;
  removed_.clear();
  added_.clear();
}

void Descent::undo() {
  tour_.undo();
  cost_ = committed_cost_;
  commit();
}

void Descent::fall_asleep() {
  for (const int32_t city : awake_) is_awake_[city] = 0;
  awake_.clear();
}

void Descent::wake(int city) {
  if (is_awake_[city] != 0) return;
  is_awake_[city] = 1;
  awake_.push_back(city);
}

bool Descent::descend(Moves moves, double goal) {
  bool changed = false;
  // The queue grows while it is read.
  for (size_t head = 0; head != awake_.size() && cost_ > goal;) {
    if (++visits_ % 1024 == 0) control_.poll();
    const int city = awake_[head++];
    is_awake_[city] = 0;
    if (improve(city, true, moves) || (cities_.is_symmetric() && improve(city, false, moves))) {
      changed = true;
      if (change_ == 0) break;  // a kick has been undone, so nothing new is to be found
    }
  }
  fall_asleep();
  return changed;
}

bool Descent::descend_from(const Indices& cities, Moves moves, double goal) {
  if (cities_.size() < 3) return false;
  for (const int32_t city : cities) wake(city);
  const bool changed = descend(moves, goal);
  commit();
  return changed;
}

bool Descent::improve(int t1, bool forward, Moves moves) {
  const int t2 = tour_.step(t1, forward);
  const double first = cities_(t1, t2);
  const double budget = first - instance_.prospects.discount(t1);
  for (const auto [price, t3, added] : instance_.prospects[t2]) {
    if (price >= budget) break;
    if (t3 == t1) continue;
    const int before = tour_.step(t3, !forward);
    if (cities_.is_symmetric()) {
      if (before == t2) continue;
      const Opening move{t1, t2, t3, before, forward, first + cities_(t3, before), added};
      if (gains(move.removed, added + cities_(t1, before)) && exchange(t1, t2, before, t3))
        return true;
      if (moves == Moves::kTwoOpt) continue;
      if (close_reversal(move)) return true;
    }
    const int after = tour_.step(t3, forward);
    if (close_loop({t1, t2, t3, after, forward, first + cities_(t3, after), added})) return true;
  }
  return false;
}

// t4 comes before t3, so the move is two reversals in a row.
bool Descent::close_reversal(const Opening& move) {
  const auto [t1, t2, t3, t4, forward, removed, added] = move;
  const double budget = removed - added - instance_.prospects.discount(t1);
  for (const auto [price, t5, link] : instance_.prospects[t4]) {
    if (price >= budget) break;
    if (t5 == t1 || t5 == t3) continue;
    const int t6 = tour_.step(t5, tour_.between(t2, t5, t4, forward) == forward);
    if (t6 == t4 || !gains(removed + cities_(t5, t6), added + link + cities_(t1, t6))) continue;
    if (!replace({{t1, t2}, {t3, t4}, {t5, t6}}, {{t3, t2}, {t5, t4}, {t1, t6}})) continue;
    tour_.exchange(t1, t2, t4, t3);
    tour_.exchange(t1, t4, t6, t5);
    return true;
  }
  return false;
}

// t4 comes after t3, so t2..t3 has become a loop that the third exchange must open.
bool Descent::close_loop(const Opening& move) {
  const auto [t1, t2, t3, t4, forward, removed, added] = move;
  const double budget = removed - added - instance_.prospects.discount(t1);
  for (const auto [price, t5, link] : instance_.prospects[t4]) {
    if (price >= budget) break;
    if (t5 == t3 || !tour_.between(t2, t5, t3, forward)) continue;
    int t6 = tour_.step(t5, forward);
    if (gains(removed + cities_(t5, t6), added + link + cities_(t1, t6)) &&
        swap_paths(t1, t2, t5, t6, t3, t4)) {
      return true;
    }
    if (!cities_.is_symmetric() || t5 == t2) continue;
    t6 = tour_.step(t5, !forward);
    if (!gains(removed + cities_(t5, t6), added + link + cities_(t1, t6))) continue;
    if (!replace({{t1, t2}, {t3, t4}, {t5, t6}}, {{t3, t2}, {t5, t4}, {t1, t6}})) continue;
    tour_.exchange(t1, t2, t6, t5);
    tour_.exchange(t2, t5, t3, t4);
    return true;
  }
  return false;
}

// Books a move that the caller is about to make, unless the rules forbid it.
bool Descent::replace(std::initializer_list<Link> removed, std::initializer_list<Link> added) {
  if (!instance_.rules.permit(removed, added)) return false;
  for (const Link link : removed) {
    cost_ -= cities_(link.from, link.to);
    change_ -= mix(instance_.rules.key(link));
    removed_.push_back(link);
    wake(link.from);
    wake(link.to);
  }
  for (const Link link : added) {
    cost_ += cities_(link.from, link.to);
    change_ += mix(instance_.rules.key(link));
    added_.push_back(link);
  }
  return true;
}

bool Descent::exchange(int a, int b, int c, int d) {
  if (!replace({{a, b}, {c, d}}, {{a, c}, {b, d}})) return false;
  tour_.exchange(a, b, c, d);
  return true;
}

bool Descent::swap_paths(int a, int b, int c, int d, int e, int f) {
  if (!replace({{a, b}, {c, d}, {e, f}}, {{a, d}, {e, b}, {c, f}})) return false;
  tour_.swap_paths(a, b, c, d, e, f);
  return true;
}

bool Descent::double_bridge(int longest_path, Rng& rng) {
  const int size = cities_.size();
  if (size < 3) return false;
  if (size > kFewForNearbyCuts && rng.coin()) return bridge_nearby(rng);
  const int longest = std::clamp((size - 1) / 3, 1, longest_path);
  const int a = rng.below(size);
  const int c = tour_.ahead(a, 1 + rng.below(longest));
  const int e = tour_.ahead(c, 1 + rng.below(longest));
  // On few cities a single swap reaches tours that double ones miss.
  if (size < 4 || (size < 16 && rng.coin()))
    return swap_paths(a, tour_.next(a), c, tour_.next(c), e, tour_.next(e));
  return bridge(a, c, e, tour_.ahead(e, 1 + rng.below(longest)));
}

// Cuts at the stops of a short walk along the neighbour lists. The new links are short, so the
// repair is quick.
bool Descent::bridge_nearby(Rng& rng) {
  std::array<int, 4> cuts{};
  int city = rng.below(cities_.size());
  for (size_t count = 0, walks = 0; count < cuts.size(); ++walks) {
    if (walks == 3 * cuts.size()) return false;
    if (std::count(cuts.begin(), cuts.begin() + count, city) == 0) cuts[count++] = city;
    for (int step = 0; step < kStepsBetweenCuts; ++step) city = instance_.any_neighbour(city, rng);
  }
  for (const size_t at : {1, 2, 1}) {
    if (!tour_.between(cuts[0], cuts[at], cuts[at + 1], true)) std::swap(cuts[at], cuts[at + 1]);
  }
  return bridge(cuts[0], cuts[1], cuts[2], cuts[3]);
}

// Cuts after four cities, which the tour meets in this order.
bool Descent::bridge(int a, int c, int e, int g) {
  const int b = tour_.next(a);
  const int d = tour_.next(c);
  const int f = tour_.next(e);
  const int h = tour_.next(g);
  if (!replace({{a, b}, {c, d}, {e, f}, {g, h}}, {{a, f}, {g, d}, {e, b}, {c, h}})) return false;
  tour_.swap_paths(a, b, c, d, e, f);
  tour_.swap_paths(a, d, c, f, g, h);
  return true;
}

}  // namespace divsol
