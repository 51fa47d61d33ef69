#include "divsol/refine/refine.hpp"

#include <cmath>

#include "divsol/refine/pressure.hpp"
#include "divsol/select/diversity.hpp"

namespace divsol {
namespace {

constexpr double kFirstTemperature = 3;
constexpr double kCoolingShare = 0.9;  // of the rounds; the rest accept only gains

constexpr double kSteepestRate = 20;

Diversity measure(const Crowd& crowd, const Climate& climate, double beta, Control& control) {
  const size_t count = crowd.members().size();
  std::vector<double> matrix;
  for (const int32_t member : identity(count)) {
    control.poll();
    Pressure pressure(crowd, member, climate);
    const std::vector<double>& row = pressure.distances();
    matrix.insert(matrix.end(), row.begin(), row.end());
  }
  return diversity({matrix.data(), count}, beta, control);
}

// A change was judged against rivals that may have moved meanwhile, so it is judged again.
void offer(Crowd& crowd, int32_t member, Candidate candidate, const Climate& climate, Rng& rng) {
  const Indices& present = crowd.members()[member].state;
  if (candidate.state == present || candidate.cost > climate.ceiling) return;
  Pressure pressure(crowd, member, climate);
  pressure.remove_all(present);
  pressure.add_all(candidate.state);
  const std::vector<double>& distances = pressure.distances();
  if (*std::min_element(distances.begin(), distances.end()) == 0 || !pressure.is_clear()) return;
  if (climate.temperature > 0 || pressure.accept(candidate.cost, rng)) {
    crowd.replace(member, std::move(candidate));
  }
}

}  // namespace

std::vector<Candidate> refine(const Sampler& sampler, std::vector<Candidate> chosen,
                              const RefineSettings& settings, Control& control) {
  Indices movable = movable_members(chosen.size(), settings.keep);
  if (chosen.size() < 2 || movable.empty() || settings.tries == 0) return chosen;

  Crowd crowd(sampler.coding(), chosen, settings.spacing);
  Climate climate{std::clamp(settings.beta, 1.0, kSteepestRate), 0, 0, settings.ceiling};
  const Diversity start = measure(crowd, climate, settings.beta, control);
  climate.distance = start.avg;

  const size_t tries_each = blocks_for(settings.tries, movable.size());
  // More tries make both more rounds and longer turns.
  const auto rounds =
      static_cast<size_t>(std::ceil(std::sqrt(static_cast<double>(tries_each) * 0.25)));
  // A fixed number move at once, whatever the number of threads.
  const size_t together = movable.size() < 24 ? 2 : 4;
  Searches searches(sampler, control);
  Rng rng(settings.seed, ~uint64_t{0} / 2);
  for (size_t round = 0; round < rounds && !control.expired(); ++round) {
    const double progress = static_cast<double>(round + 1) / static_cast<double>(rounds);
    climate.temperature = kFirstTemperature * std::max(0.0, 1 - progress / kCoolingShare);
    rng.shuffle(movable);
    for (size_t first = 0; first < movable.size(); first += together) {
      std::vector<Candidate> varied(std::min(together, movable.size() - first));
      const uint64_t seed = rng.next();
      control.for_each(varied.size(), [&](size_t index, int worker) {
        const int32_t member = movable[first + index];
        Pressure pressure(crowd, member, climate);
        Rng own(seed, index);
        varied[index] = searches[worker].vary(crowd.members()[member],
                                              blocks_for(tries_each, rounds), pressure, own);
      });
      for (size_t index = 0; index < varied.size(); ++index) {
        offer(crowd, movable[first + index], std::move(varied[index]), climate, rng);
      }
    }
    const Diversity now = measure(crowd, climate, settings.beta, control);
    climate.distance = now.avg;
    if (now.solow_polasky >= start.solow_polasky) chosen = crowd.members();
  }
  return chosen;
}

}  // namespace divsol
