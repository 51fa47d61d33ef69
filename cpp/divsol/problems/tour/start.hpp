// Starting tours. They hold every required link, but may hold forbidden ones until repaired.
#pragma once

#include "divsol/problems/tour/instance.hpp"
#include "divsol/random.hpp"

namespace divsol {

// Throws NoSolution if the rules plainly allow no tour.
void check_rules(const TourInstance& instance);

// The paper's start: a uniformly random permutation.
Indices random_order(const TourInstance& instance, Rng& rng);

std::vector<RankedLink> ranked_links(const TourInstance& instance);

// Takes short links first, under randomly scaled costs, and joins the pieces nearest first.
Indices greedy_order(const TourInstance& instance, Rng& rng, Control& control);

// Moves paths about until no forbidden link is left. Returns false if it gives up.
bool avoid_forbidden(const TourInstance& instance, Indices& order, Rng& rng, Control& control);

}  // namespace divsol
