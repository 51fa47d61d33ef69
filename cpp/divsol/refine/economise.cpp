#include <cmath>
#include <set>

#include "divsol/refine/refine.hpp"

namespace divsol {
namespace {

constexpr size_t kMostTurns = 1200;
constexpr size_t kMostRounds = 40;
constexpr double kHeat = 0.3;          // of the first chain; each further one is hotter by as much
constexpr double kOpeningToll = 0.05;  // of the member's cost, for a shortfall of 1
constexpr double kTollUp = 1.5;
constexpr double kTollDown = 1.25;

// Judges a member by its cost, plus a toll on each rival that is too close.
class Thrift final : public MemberJudge {
 public:
  Thrift(const Crowd& crowd, int32_t member, double ceiling, double temperature, double toll)
      : MemberJudge(crowd, member, ceiling, temperature),
        toll_(toll),
        step_(1.0 / (crowd.element_count(member) + 1)) {
    energy_ = energy(crowd.members()[member].cost);
  }

 private:
  double energy(double cost) override {
    const std::vector<double>& apart = distances();
    double shortfall = 0;
    for (size_t rival = 0; rival < apart.size(); ++rival) {
      const bool is_near = apart[rival] == 0 || apart[rival] < crowd_.least();
      if (is_near && static_cast<int32_t>(rival) != member_)
        shortfall += crowd_.least() - apart[rival] + step_;
    }
    return cost + toll_ * shortfall;
  }

  double toll_;
  double step_;  // makes the last bit of a shortfall count
};

struct ChainPlan {
  size_t rounds;
  size_t tries;  // in each turn
  double heat;   // the first temperature, in mean costs of an element
};

// Gives each movable member a turn in each round, and returns what the turns end on.
std::vector<Candidate> run_chain(Search& search, Crowd crowd, const ChainPlan& chain,
                                 const RefineSettings& settings, Rng& rng, Control& control) {
  Indices movable = movable_members(crowd.members().size(), settings.keep);
  double scale = std::numeric_limits<double>::min();
  for (const Candidate& member : crowd.members()) scale = std::max(scale, std::abs(member.cost));
  const double element_cost = scale / static_cast<double>(crowd.members()[0].state.size() + 1);
  std::vector<double> tolls(crowd.members().size(), kOpeningToll * scale);
  std::vector<Candidate> met;
  for (size_t round = 1; round <= chain.rounds && !control.expired(); ++round) {
    const double progress = static_cast<double>(round) / static_cast<double>(chain.rounds);
    const double temperature = chain.heat * element_cost * (1 - progress);
    rng.shuffle(movable);
    for (const int32_t member : movable) {
      Thrift thrift(crowd, member, settings.ceiling, temperature, tolls[member]);
      Candidate varied = search.improve(crowd.members()[member], chain.tries, thrift, rng);
      if (varied.cost <= settings.ceiling) {
        met.push_back(varied);
        crowd.replace(member, std::move(varied));
      }
      const bool is_clear = Thrift(crowd, member, settings.ceiling, 0, 0).is_clear();
      tolls[member] *= is_clear ? 1 / kTollDown : kTollUp;
    }
  }
  return met;
}

}  // namespace

std::vector<Candidate> economise(const Sampler& sampler, const std::vector<Candidate>& start,
                                 const RefineSettings& settings, Control& control) {
  const size_t movable = movable_members(start.size(), settings.keep).size();
  if (movable == 0 || settings.tries == 0) return {};
  // Small solutions settle soon, and gain more from further chains than from longer ones.
  const size_t size = start[0].state.size() + 1;
  const size_t chains = size < 32 ? 8 : 2;
  const size_t turns = std::clamp<size_t>(2'000'000 / size, 100, kMostTurns);
  const size_t rounds =
      std::clamp<size_t>(std::min(turns, settings.tries / 4) / (chains * movable), 8, kMostRounds);
  const size_t tries = blocks_for(settings.tries, chains * rounds * movable);

  std::vector<std::vector<Candidate>> met(chains);
  Searches searches(sampler, control);
  control.for_each(chains, [&](size_t index, int worker) {
    Rng rng(settings.seed, ~uint64_t{0} / 4 + index);
    const ChainPlan chain{rounds, tries, kHeat * static_cast<double>(1 + index)};
    met[index] = run_chain(searches[worker], Crowd(sampler.coding(), start, settings.spacing),
                           chain, settings, rng, control);
  });
  std::vector<Candidate> distinct;
  std::set<Indices> seen;
  for (auto& candidates : met) {
    for (Candidate& candidate : candidates) {
      if (seen.insert(candidate.state).second) distinct.push_back(std::move(candidate));
    }
  }
  return distinct;
}

}  // namespace divsol
