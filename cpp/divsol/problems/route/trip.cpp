#include "divsol/problems/route/trip.hpp"

#include <algorithm>
#include <optional>
#include <tuple>

#include "divsol/errors.hpp"

namespace divsol {
namespace {

constexpr size_t kKeptDrafts = 8;
constexpr size_t kMaxPlacements = 200;

// A trip with some required edges, each placed in a stage: the part from one stop to the next.
struct Draft {
  std::vector<Indices> required;
  std::vector<Itinerary> stages;
  double cost = 0;

  bool takes_any(const Indices& edges) const {
    return std::any_of(required.begin(), required.end(), [&](const Indices& own) {
      return std::find_first_of(own.begin(), own.end(), edges.begin(), edges.end()) != own.end();
    });
  }

  Itinerary joined() const {
    Itinerary all;
    for (const Itinerary& stage : stages) {
      if (!all.legs.empty()) all.links.emplace_back();
      all.legs.insert(all.legs.end(), stage.legs.begin(), stage.legs.end());
      all.ways.insert(all.ways.end(), stage.ways.begin(), stage.ways.end());
      all.links.insert(all.links.end(), stage.links.begin(), stage.links.end());
    }
    return all;
  }
};

class TripPlanner {
 public:
  TripPlanner(const Network& network, const Indices& stops, Gap gap, Control& control)
      : network_(network), stops_(stops), gap_(gap), control_(control) {}

  Itineraries run(const Indices& fixed, const std::vector<Indices>& choices) {
    const size_t stages = stops_.size() - 1;
    std::vector<Draft> drafts{
        {std::vector<Indices>(stages, fixed), std::vector<Itinerary>(stages)}};
    for (size_t stage = 0; stage < stages; ++stage) route(drafts[0], stage);
    for (const Indices& choice : choices) {
      drafts = place(drafts, choice);
      if (drafts.empty() && is_exact_)
        throw NoSolution("no route exists: no simple path meets the conditions", true);
      if (drafts.empty())
        throw NoSolution("no route that meets the conditions was found, though one may exist",
                         false);
      if (choices.size() > 1) is_exact_ = false;
    }
    Itineraries result{{}, is_exact_};
    for (const Draft& draft : drafts) {
      Itinerary& itinerary = result.found.emplace_back(draft.joined());
      itinerary.cost = network_.weight(itinerary.edges());
    }
    return result;
  }

 private:
  struct Placement {
    double least_cost;
    size_t draft;
    size_t stage;
    int32_t edge;
  };

  void route(Draft& draft, size_t stage) {
    Itineraries routed = find_itineraries(network_, stops_[stage], stops_[stage + 1],
                                          draft.required[stage], {0, 0}, control_);
    is_exact_ = is_exact_ && routed.is_optimal;
    draft.stages[stage] = std::move(routed.found[0]);
    draft.cost = 0;
    for (const Itinerary& own : draft.stages) draft.cost += own.cost;
  }

  std::vector<Placement> placements(const std::vector<Draft>& drafts, const Indices& edges) const {
    std::vector<Placement> all;
    for (size_t stage = 0; stage + 1 < stops_.size(); ++stage) {
      const Leg leg{stops_[stage], stops_[stage + 1], {}};
      const Tree from = network_.search_forward(leg, kInfinity, control_);
      const Tree to = network_.search_backward(leg, from, kInfinity, control_);
      for (const int32_t edge : edges) {
        const int32_t tail = network_.tail(edge);
        const int32_t head = network_.head(edge);
        double around = from.distance[tail] + to.distance[head];
        if (!network_.is_directed())
          around = std::min(around, from.distance[head] + to.distance[tail]);
        for (size_t draft = 0; draft < drafts.size() && around < kInfinity; ++draft) {
          const double rise = around + network_.weight(edge) - drafts[draft].stages[stage].cost;
          if (!drafts[draft].takes_any(edges))
            all.push_back({drafts[draft].cost + std::max(rise, 0.0), draft, stage, edge});
        }
      }
    }
    std::stable_sort(all.begin(), all.end(),
                     [](const auto& a, const auto& b) { return a.least_cost < b.least_cost; });
    return all;
  }

  // The cheapest drafts that also take one of the edges.
  std::vector<Draft> place(const std::vector<Draft>& drafts, const Indices& edges) {
    std::vector<Draft> placed;
    double best = kInfinity;
    for (const Draft& draft : drafts) {
      if (!draft.takes_any(edges)) continue;
      placed.push_back(draft);
      best = std::min(best, draft.cost);
    }
    size_t tried = 0;
    for (const Placement& placement : placements(drafts, edges)) {
      const bool is_late = placement.least_cost >= best;
      if (placement.least_cost > gap_.bound(best) || (is_late && placed.size() >= kKeptDrafts))
        break;
      if (++tried > kMaxPlacements) {
        is_exact_ = is_exact_ && is_late;
        break;
      }
      Draft draft = drafts[placement.draft];
      draft.required[placement.stage].push_back(placement.edge);
      try {
        route(draft, placement.stage);
      } catch (const NoSolution& failure) {
        is_exact_ = is_exact_ && failure.proven;
        continue;
      }
      best = std::min(best, draft.cost);
      placed.push_back(std::move(draft));
    }
    std::stable_sort(placed.begin(), placed.end(),
                     [](const Draft& a, const Draft& b) { return a.cost < b.cost; });
    while (placed.size() > kKeptDrafts ||
           (!placed.empty() && placed.back().cost > gap_.bound(best)))
      placed.pop_back();
    return placed;
  }

  const Network& network_;
  const Indices& stops_;
  Gap gap_;
  Control& control_;
  bool is_exact_ = true;
};

}  // namespace

Itineraries plan_trip(const Network& network, const Trip& trip, Gap gap, Control& control) {
  require(trip.stops.size() >= 2, "a trip needs a source and a target");
  const bool is_direct = trip.stops.size() == 2;
  Indices fixed;
  std::vector<Indices> choices;
  for (const Indices& edges : trip.required) {
    if (is_direct && edges.size() == 1) {
      fixed.push_back(edges[0]);
    } else {
      choices.push_back(edges);
    }
  }
  if (is_direct && choices.empty())
    return find_itineraries(network, trip.stops[0], trip.stops[1], fixed, gap, control);
  return TripPlanner(network, trip.stops, gap, control).run(fixed, choices);
}

}  // namespace divsol
