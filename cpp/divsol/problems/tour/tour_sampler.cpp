#include "divsol/problems/tour/tour_sampler.hpp"

#include "divsol/problems/tour/start.hpp"

namespace divsol {
namespace {

using Moves = Descent::Moves;

constexpr size_t kKicksPerPoll = 64;
constexpr int kLooksPerEscape = 30;
constexpr int kShortPath = 30;
constexpr int kLongPath = 300;  // slower to repair, but it leaves deeper optima
constexpr int kFewCities = 20;
constexpr size_t kManyCities = 2000;  // past this, checking all again is dear and gains little
constexpr size_t kFewForGreedy = 200;
constexpr double kWellBeyond = 1.02;
constexpr double kDearestNudge = 0.7;  // in mean links

}  // namespace

TourSampler::TourSampler(TourInstance instance, bool use_sweep, Control& control)
    : instance_(std::move(instance)) {
  if (use_sweep && instance_.cities.is_symmetric()) sweep_.emplace(instance_, control);
}

std::unique_ptr<Search> TourSampler::search(Control& control) const {
  return std::make_unique<TourSearch>(*this, control);
}

Candidate TourSampler::reference(uint64_t seed, Control& control) const {
  const size_t size = instance_.cities.size();
  return best_of(size > 1000 ? 2 : 4, seed, control,
                 [&](size_t, Rng& rng) -> std::optional<Candidate> {
                   Indices order = greedy_order(instance_, rng, control);
                   if (!avoid_forbidden(instance_, order, rng, control)) return std::nullopt;
                   return TourSearch(*this, control).intensify(order, rng);
                 });
}

bool TourSampler::is_feasible(const Indices& state) const {
  Indices sorted = state;
  std::sort(sorted.begin(), sorted.end());
  return sorted == identity(instance_.cities.size());
}

size_t TourSampler::default_tries() const {
  const size_t tries = std::clamp<size_t>(size_t{1500} * instance_.cities.size(), 10'000, 250'000);
  return sweep_ ? tries : tries / 8;
}

size_t TourSampler::improving_tries() const {
  return std::clamp<size_t>(size_t{16} * instance_.cities.size(), 1500, 40'000);
}

TourSearch::TourSearch(const TourSampler& sampler, Control& control)
    : instance_(sampler.instance()),
      sweep_(sampler.sweep()),
      control_(control),
      descent_(instance_, control) {}

Candidate TourSearch::settle(Indices order) {
  if (sweep_) {
    sweep_->descend(order, control_);
  } else {
    descent_.load(order);
    const Indices cities = identity(order.size());
    for (bool again = true; again;)
      again = descent_.descend_from(cities, Moves::kThreeOpt) && cities.size() <= kManyCities;
    order = descent_.tour().order();
  }
  return in_standard_form(std::move(order));
}

Candidate TourSearch::in_standard_form(Indices order) const {
  std::rotate(order.begin(), std::find(order.begin(), order.end(), 0), order.end());
  if (instance_.cities.is_symmetric() && order.size() > 2 && order[1] > order.back()) {
    std::reverse(order.begin() + 1, order.end());
  }
  const double cost = tour_cost(instance_.cities, order);
  return {std::move(order), cost};
}

// Whether a sweep from a random start, tried once, ends well beyond the bound.
bool TourSearch::is_beyond_sweep(double bound) {
  if (bound == kInfinity) return false;
  if (!trial_cost_) {
    Rng rng(0);
    trial_cost_ = settle(random_order(instance_, rng)).cost;
  }
  return *trial_cost_ > kWellBeyond * bound;
}

std::optional<Candidate> TourSearch::draw(double bound, Rng& rng) {
  const size_t size = instance_.cities.size();
  const bool is_greedy = size > kFewForGreedy && (!sweep_ || is_beyond_sweep(bound));
  Indices order = is_greedy ? greedy_order(instance_, rng, control_) : random_order(instance_, rng);
  if (!avoid_forbidden(instance_, order, rng, control_)) return std::nullopt;
  if (is_greedy && sweep_) {
    descend_sparingly(std::move(order), bound, rng);
  } else {
    Candidate tour = settle(std::move(order));
    if (tour.cost <= bound) return tour;
    descend_once(tour.state);
  }
  Candidate tour =
      kick_until(bound, {std::min<size_t>(500 + 5 * size, 50'000), kShortPath, 0}, rng);
  if (tour.cost > bound) return std::nullopt;
  return tour;
}

Candidate TourSearch::intensify(const Indices& order, Rng& rng) {
  const size_t size = order.size();
  descend_once(order);
  return kick_until(0, {std::min<size_t>({40 * size, 2000 + 20 * size, 200'000}), kLongPath, 1},
                    rng);
}

void TourSearch::descend_once(const Indices& order) {
  descent_.load(order);
  descent_.descend_from(order, Moves::kThreeOpt);
}

// Greedy starts are more alike than random ones. Weak moves first, and strong ones only as far as
// the goal, keep them apart.
void TourSearch::descend_sparingly(Indices order, double goal, Rng& rng) {
  descent_.load(order);
  descent_.descend_from(order, Moves::kTwoOpt);
  rng.shuffle(order);  // so that stopping favours no region
  descent_.descend_from(order, Moves::kThreeOpt, goal);
}

Candidate TourSearch::kick_until(double goal, const Kicks& kicks, Rng& rng) {
  const double allowance = kicks.tolerance * descent_.cost() /
                           static_cast<double>(kicks.count * instance_.cities.size());
  for (size_t kick = 0; kick < kicks.count && descent_.cost() > goal; ++kick) {
    if (kick % kKicksPerPoll == 0 && control_.expired()) break;
    const double before = descent_.cost();
    if (!descent_.double_bridge(kicks.longest_path, rng)) continue;
    descent_.descend(Moves::kThreeOpt);
    if (descent_.cost() <=
        before + allowance * static_cast<double>(kicks.count - kick) * rng.uniform()) {
      descent_.commit();
    } else {
      descent_.undo();
    }
  }
  return settle(descent_.tour().order());
}

// Makes a random move along the neighbour lists, if it leads to less used links.
bool TourSearch::escape(const Judge& judge, Rng& rng) {
  const Tour& tour = descent_.tour();
  const auto usage = [&](int from, int to) { return judge.usage(instance_.rules.key({from, to})); };
  const bool symmetric = instance_.cities.is_symmetric();
  const bool forward = !symmetric || rng.coin();
  const int a = rng.below(instance_.cities.size());
  const int b = tour.step(a, forward);
  const int e = instance_.any_neighbour(b, rng);
  if (e == a || e == b) return false;
  const int f = tour.step(e, forward);
  const int c = instance_.any_neighbour(f, rng);
  if (c == e || !tour.between(b, c, e, forward)) return false;
  const int d = tour.step(c, forward);
  const double relief =
      usage(a, b) + usage(c, d) + usage(e, f) - usage(a, d) - usage(e, b) - usage(c, f);
  const Cities& cost = instance_.cities;
  const double old_cost = cost(a, b) + cost(c, d) + cost(e, f);
  if (cost(a, d) + cost(e, b) + cost(c, f) > 2 * old_cost) return false;
  return relief > 0 && descent_.swap_paths(a, b, c, d, e, f);
}

// Keeps or undoes the moves since the last call.
void TourSearch::submit(Judge& judge, Rng& rng) {
  for (const Link link : descent_.removed()) judge.remove(instance_.rules.key(link));
  for (const Link link : descent_.added()) judge.add(instance_.rules.key(link));
  if (judge.accept(descent_.cost(), rng)) {
    descent_.commit();
  } else {
    descent_.undo();
  }
}

Candidate TourSearch::vary(const Candidate& start, size_t tries, Judge& judge, Rng& rng) {
  if (start.state.size() < 4) return start;
  descent_.load(start.state);
  for (size_t attempt = 0; attempt < tries; ++attempt) {
    if (attempt % kKicksPerPoll == 0 && control_.expired()) break;
    bool has_moved = false;
    for (int look = 0; look < kLooksPerEscape && !has_moved; ++look) has_moved = escape(judge, rng);
    // The neighbour search would undo an escape in one move, so it needs a harder kick too.
    if (!sweep_ || !has_moved) descent_.double_bridge(kShortPath, rng);
    descent_.descend(sweep_ ? Moves::kTwoOpt : Moves::kThreeOpt);
    submit(judge, rng);
  }
  return settle(descent_.tour().order());
}

// Makes one random 2-opt or 3-opt move along the neighbour lists, unless it costs a lot.
bool TourSearch::nudge(Rng& rng) {
  const Tour& tour = descent_.tour();
  const Cities& cost = instance_.cities;
  const double most =
      cost.size() < kFewCities ? kInfinity : kDearestNudge * descent_.cost() / cost.size();
  const bool forward = !cost.is_symmetric() || rng.coin();
  const int a = rng.below(cost.size());
  const int b = tour.step(a, forward);
  const int e = instance_.any_neighbour(b, rng);
  if (e == a || e == b) return false;
  if (cost.is_symmetric() && rng.coin()) {
    const int c = tour.step(e, !forward);
    return c != b && cost(a, c) + cost(b, e) - cost(a, b) - cost(c, e) <= most &&
           descent_.exchange(a, b, c, e);
  }
  const int f = tour.step(e, forward);
  const int c = instance_.any_neighbour(f, rng);
  if (c == e || !tour.between(b, c, e, forward)) return false;
  const int d = tour.step(c, forward);
  const double loss = cost(a, d) + cost(e, b) + cost(c, f) - cost(a, b) - cost(c, d) - cost(e, f);
  return loss <= most && descent_.swap_paths(a, b, c, d, e, f);
}

// The cheapest way to differ is often no local optimum, so single moves are tried beside kicks.
Candidate TourSearch::improve(const Candidate& start, size_t tries, Judge& judge, Rng& rng) {
  if (start.state.size() < 3) return start;
  descent_.load(start.state);
  for (size_t attempt = 0; attempt < tries; ++attempt) {
    if (attempt % kKicksPerPoll == 0 && control_.expired()) break;
    descent_.double_bridge(kShortPath, rng);
    if (start.state.size() >= kFewCities || rng.coin()) descent_.descend(Moves::kThreeOpt);
    submit(judge, rng);
    for (int look = 0;
         look < (start.state.size() < kFewCities ? kLooksPerEscape / 4 : kLooksPerEscape); ++look) {
      if (nudge(rng)) submit(judge, rng);
    }
  }
  return in_standard_form(descent_.tour().order());
}

}  // namespace divsol
