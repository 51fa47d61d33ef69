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

  // Improves the tour around the woken cities. Returns whether it changed.
  bool descend(Moves moves);
  // Goes on until no city at all has a move.
  void descend_fully(Moves moves);

  // Moves that need not gain. They return false, and do nothing, if the rules forbid them.
  bool exchange(int a, int b, int c, int d);
  bool swap_paths(int a, int b, int c, int d, int e, int f);
  // Reorders three short paths in a row, which no single move undoes.
  bool double_bridge(Rng& rng);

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
  Indices awake_;
  std::vector<char> is_awake_;
  std::vector<Link> removed_;
  std::vector<Link> added_;
  size_t visits_ = 0;
};

double tour_cost(const Cities& cities, const Indices& order);

}  // namespace divsol
