#pragma once

#include "divsol/problems/tour/instance.hpp"
#include "divsol/problems/tour/tour.hpp"
#include "divsol/random.hpp"

namespace divsol {

// Local search along neighbour lists, around the cities whose links have changed.
class Descent {
 public:
  // kThreeOpt is every sequential exchange of up to three links, which includes Or-opt.
  // With asymmetric costs, it is those that reverse no path.
  enum class Moves : uint8_t { kTwoOpt, kThreeOpt };

  Descent(const TourInstance& instance, Control& control);

  void load(const Indices& order);
  const Tour& tour() const { return tour_; }
  double cost() const { return cost_; }

  // Improves the tour around the woken cities, until no move is left or the cost is down to the
  // goal. Returns whether it changed.
  bool descend(Moves moves, double goal = -kInfinity);
  // Wakes all cities in the given order, descends and commits.
  bool descend_from(const Indices& cities, Moves moves, double goal = -kInfinity);

  // Moves that need not gain. They return false, and do nothing, if the rules forbid them.
  bool exchange(int a, int b, int c, int d);
  bool swap_paths(int a, int b, int c, int d, int e, int f);
  // Reorders three paths in a row, which no single move undoes. They have a limited length,
  // or else they end near each other.
  bool double_bridge(int longest_path, Rng& rng);

  // The links that went and came since the last commit, in order.
  const std::vector<Link>& removed() const { return removed_; }
  const std::vector<Link>& added() const { return added_; }
  void commit();
  void undo();

 private:
  // A move in the making: links (t1, t2) and (t3, t4) are out, and (t3, t2) is in.
  struct Opening {
    int t1, t2, t3, t4;
    bool forward;
    double removed, added;
  };

  bool bridge(int a, int c, int e, int g);
  bool bridge_nearby(Rng& rng);
  bool improve(int t1, bool forward, Moves moves);
  bool close_reversal(const Opening& move);
  bool close_loop(const Opening& move);
  bool replace(std::initializer_list<Link> removed, std::initializer_list<Link> added);
  void wake(int city);
  void fall_asleep();

  const TourInstance& instance_;
  const Cities& cities_;
  Control& control_;
  Tour tour_;
  double cost_ = 0;
  double committed_cost_ = 0;
  uint64_t change_ = 0;  // a hash of the changes since the last commit, which is 0 for none
  Indices awake_;
  std::vector<char> is_awake_;
  std::vector<Link> removed_;
  std::vector<Link> added_;
  size_t visits_ = 0;
};

double tour_cost(const Cities& cities, const Indices& order);

}  // namespace divsol
