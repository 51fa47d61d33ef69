#include "divsol/problems/route/itinerary.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "divsol/errors.hpp"

namespace divsol {
namespace {

constexpr size_t kMaxItineraries = 8;
constexpr size_t kMaxChains = 30;
constexpr size_t kMaxOrderSteps = 100'000;
constexpr size_t kMaxSearchedNodes = 30'000'000;
constexpr const char* kNoneExists = "no route exists: no simple path meets the conditions";

// Required edges that follow one another, in one direction of travel.
struct Chain {
  int32_t from;
  int32_t to;
  Indices edges;
  uint32_t mask;  // shared by the two directions of an undirected chain
};

std::vector<Chain> link_chains(const Network& network, const Indices& required) {
  std::map<int32_t, Indices> incident;
  for (const int32_t edge : std::set<int32_t>(required.begin(), required.end())) {
    incident[network.tail(edge)].push_back(edge);
    incident[network.head(edge)].push_back(edge);
  }
  std::vector<Chain> chains;
  size_t count = 0;
  size_t nodes_seen = 0;
  for (const auto& [end, edges] : incident) {
    if (edges.size() > 2) throw NoSolution(kNoneExists, true);
  }
  for (const auto& [end, edges] : incident) {
    if (edges.size() != 1 || (network.is_directed() && network.tail(edges[0]) != end)) continue;
    Chain chain{end, end, {}, 0};
    for (int32_t edge = edges[0];;) {
      if (network.is_directed() && network.tail(edge) != chain.to)
        throw NoSolution(kNoneExists, true);
      chain.edges.push_back(edge);
      chain.to = network.across(edge, chain.to);
      const Indices& next = incident.at(chain.to);
      if (next.size() == 1) break;
      edge = next[0] == edge ? next[1] : next[0];
    }
    if (!network.is_directed() && chain.to < chain.from) continue;
    require(count < kMaxChains, "a route can have at most 30 separate required stretches");
    chain.mask = 1U << count++;
    nodes_seen += chain.edges.size() + 1;
    chains.push_back(chain);
    if (!network.is_directed()) {
      chains.push_back(
          {chain.to, chain.from, {chain.edges.rbegin(), chain.edges.rend()}, chain.mask});
    }
  }
  if (nodes_seen != incident.size()) throw NoSolution(kNoneExists, true);  // the rest form cycles
  return chains;
}

class Planner {
 public:
  Planner(const Network& network, int32_t source, int32_t target, const Indices& required,
          Control& control)
      : network_(network),
        source_(source),
        target_(target),
        chains_(link_chains(network, required)),
        control_(control) {
    std::set<int32_t> waypoints{source, target};
    for (const int32_t edge : required) waypoints.insert({network.tail(edge), network.head(edge)});
    waypoints_.assign(waypoints.begin(), waypoints.end());
    for (const int32_t node : waypoints_) {
      if (node != source && node != target && !network.is_passable(node))
        throw NoSolution(kNoneExists, true);
    }
    for (const Chain& chain : chains_) {
      all_chains_ |= chain.mask;
      measure_from(chain.to);
    }
    if (!chains_.empty()) measure_from(source);
  }

  Itineraries run(Gap gap) {
    push(0, {});
    double best = kInfinity;
    Itineraries result;
    for (size_t step = 0; !open_.empty(); ++step) {
      control_.poll();
      const double lower_bound = open_.top().first;
      if (lower_bound > gap.bound(best) ||
          (lower_bound >= best && found_.size() >= kMaxItineraries))
        break;
      if (step > kMaxOrderSteps || (searched_ > kMaxSearchedNodes && step > chains_.size() + 1)) {
        result.is_optimal = lower_bound >= best;
        break;
      }
      const Node node = std::move(nodes_[open_.top().second]);
      open_.pop();
      expand(node);
      for (const Itinerary& itinerary : found_) best = std::min(best, itinerary.cost);
    }
    if (found_.empty()) {
      if (result.is_optimal && open_.empty()) throw NoSolution(kNoneExists, true);
      throw NoSolution("no route through the required edges was found, though one may exist",
                       false);
    }
    std::stable_sort(found_.begin(), found_.end(),
                     [](const auto& a, const auto& b) { return a.cost < b.cost; });
    for (Itinerary& itinerary : found_) {
      if (itinerary.cost <= gap.bound(best) && result.found.size() < kMaxItineraries) {
        result.found.push_back(std::move(itinerary));
      }
    }
    return result;
  }

 private:
  // An order of some chains or, once it has them all, a routed itinerary whose legs may cross.
  struct Node {
    Indices order;
    uint32_t passed = 0;
    double cost = 0;
    Itinerary itinerary;
  };

  void measure_from(int32_t node) {
    const Tree tree = network_.search_forward({node, target_, {}}, kInfinity, control_);
    for (const int32_t other : waypoints_) distance_[{node, other}] = tree.distance[other];
  }

  void push(double lower_bound, Node node) {
    if (lower_bound == kInfinity) return;
    open_.emplace(lower_bound, static_cast<int32_t>(nodes_.size()));
    nodes_.push_back(std::move(node));
  }

  void expand(const Node& node) {
    if (node.passed != all_chains_) {
      extend_order(node);
    } else if (node.itinerary.legs.empty()) {
      route_order(node);
    } else {
      resolve_crossing(node);
    }
  }

  void extend_order(const Node& node) {
    const int32_t here = node.order.empty() ? source_ : chains_[node.order.back()].to;
    for (const int32_t index : identity(chains_.size())) {
      const Chain& chain = chains_[index];
      if ((node.passed & chain.mask) != 0) continue;
      Node next = node;
      next.order.push_back(index);
      next.passed |= chain.mask;
      next.cost += distance_.at({here, chain.from}) + network_.weight(chain.edges);
      const double lower_bound = next.cost + distance_.at({chain.to, target_});
      push(lower_bound, std::move(next));
    }
  }

  void route_order(Node node) {
    Itinerary& plan = node.itinerary;
    int32_t here = source_;
    for (const int32_t index : node.order) {
      plan.legs.push_back({here, chains_[index].from, {}});
      plan.links.push_back(chains_[index].edges);
      here = chains_[index].to;
    }
    plan.legs.push_back({here, target_, {}});
    plan.ways.resize(plan.legs.size());
    for (size_t leg = 0; leg < plan.legs.size(); ++leg) {
      if (!node.order.empty()) plan.legs[leg].avoided = waypoints_;
      if (!route(plan, leg)) return;
    }
    const double cost = plan.cost;
    push(cost, std::move(node));
  }

  bool route(Itinerary& plan, size_t leg) {
    searched_ += network_.nodes() + 1000;
    const Tree tree = network_.search_forward(plan.legs[leg], 0, control_);
    if (tree.distance[plan.legs[leg].to] == kInfinity) return false;
    plan.ways[leg] = network_.way_to(tree, plan.legs[leg].to);
    plan.cost = network_.weight(plan.edges());
    return true;
  }

  Indices inner_nodes(const Itinerary& plan, size_t leg) const {
    Indices nodes{plan.legs[leg].from};
    for (const int32_t edge : plan.ways[leg]) nodes.push_back(network_.across(edge, nodes.back()));
    return nodes.size() < 2 ? Indices{} : Indices(nodes.begin() + 1, nodes.end() - 1);
  }

  void record_if_simple(const Itinerary& plan) {
    const Indices edges = plan.edges();
    std::set<int32_t> seen{source_};
    int32_t here = source_;
    for (const int32_t edge : edges) {
      here = network_.across(edge, here);
      if (!seen.insert(here).second) return;
    }
    const auto is_same = [&](const Itinerary& other) { return other.edges() == edges; };
    if (std::none_of(found_.begin(), found_.end(), is_same)) found_.push_back(plan);
  }

  // Where two legs meet, one of them must keep away.
  void resolve_crossing(const Node& node) {
    const Itinerary& plan = node.itinerary;
    std::map<int32_t, size_t> user;
    for (size_t leg = 0; leg < plan.legs.size(); ++leg) {
      for (const int32_t inner : inner_nodes(plan, leg)) {
        const auto [entry, is_new] = user.emplace(inner, leg);
        if (is_new) continue;
        for (const size_t yielding : {entry->second, leg}) {
          Node next = node;
          next.itinerary.legs[yielding].avoided.push_back(inner);
          if (!route(next.itinerary, yielding)) continue;
          const double cost = next.itinerary.cost;
          push(cost, std::move(next));
          if (found_.empty()) untangle(plan, yielding);
        }
        return;
      }
    }
    record_if_simple(plan);
  }

  // A quick answer in case the budget runs out: each leg in turn avoids all the others.
  void untangle(Itinerary plan, size_t first) {
    for (size_t turn = 0; turn < plan.legs.size(); ++turn) {
      const size_t leg = (first + turn) % plan.legs.size();
      for (size_t other = 0; other < plan.legs.size(); ++other) {
        if (other == leg) continue;
        for (const int32_t inner : inner_nodes(plan, other))
          plan.legs[leg].avoided.push_back(inner);
      }
      if (!route(plan, leg)) return;
    }
    record_if_simple(plan);
  }

  const Network& network_;
  int32_t source_;
  int32_t target_;
  std::vector<Chain> chains_;
  Control& control_;
  Indices waypoints_;
  uint32_t all_chains_ = 0;
  std::map<std::pair<int32_t, int32_t>, double> distance_;
  std::vector<Node> nodes_;
  MinHeap<double> open_;
  size_t searched_ = 0;
  std::vector<Itinerary> found_;
};

}  // namespace

Indices join_legs(const std::vector<Indices>& ways, const std::vector<Indices>& links) {
  Indices all = ways[0];
  for (size_t leg = 1; leg < ways.size(); ++leg) {
    all.insert(all.end(), links[leg - 1].begin(), links[leg - 1].end());
    all.insert(all.end(), ways[leg].begin(), ways[leg].end());
  }
  return all;
}

Itineraries find_itineraries(const Network& network, int32_t source, int32_t target,
                             const Indices& required, Gap gap, Control& control) {
  return Planner(network, source, target, required, control).run(gap);
}

}  // namespace divsol
