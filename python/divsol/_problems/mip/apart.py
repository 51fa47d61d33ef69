"""The cheapest solution at a distance from some others, and the farthest within the bound."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from divsol._base.arrays import Floats
from divsol._problems.mip.gauge import Gauge
from divsol._problems.mip.program import Point
from divsol._problems.mip.search import QUICKLY, Effort, Goal, Search, relaxed
from divsol._problems.mip.terrain import Terrain
from divsol._problems.mip.workshop import Workshop

if TYPE_CHECKING:
    from numpy.random import Generator

COST_TOLERANCE = 0.04  # of the gap's width
DISTANCE_TOLERANCE = 0.008
SIDES_TRIED = 3
SCATTER_NODES, SCATTER_TOLERANCE = 50, 0.2
LARGE = 10_000  # entries in the matrix, above which the slack is slow to maximise
TOO_LARGE = 20_000  # and above which even refinement does not try
REACH_TRIES, REACH_SHARE = 5, 0.96  # of the gap
GROWTH = 0.4  # the distance that can be reached grows with about this power of the gap
SAFETY = 1e-5  # on a distance that graded variables would meet only up to rounding


class Apart:
    """`known` is where searches start from, and gains what they find."""

    def __init__(
        self,
        terrain: Terrain,
        shop: Workshop,
        gauge: Gauge,
        known: list[Point],
        rng: "Generator",
        is_refining: bool,
    ) -> None:
        self.terrain, self.shop, self.gauge, self.known, self.rng = terrain, shop, gauge, known, rng
        self._large = TOO_LARGE if is_refining else LARGE
        self._first_trial = 0.4  # a distance, which then follows what the relaxation has reached

    def nearest(self, point: Point, others: Sequence[Point]) -> float:
        return self.gauge.nearest(point.values, [other.values for other in others])

    def cheapest(self, others: Sequence[Point], least: float, effort: Effort) -> Point | None:
        terrain, scale = self.terrain, self.terrain.program.scale
        spreads = [self.nearest(point, others) for point in self.known]
        safety = SAFETY if len(self.gauge.graded) else 0
        least += safety / 2

        def score(point: Point) -> float:
            spread = self.nearest(point, others)
            cost = point.cost * scale - terrain.program.plain.offset
            return cost if spread and spread >= least else math.inf

        fitting = [x for x, far in zip(self.known, spreads, strict=True) if far and far >= least]
        best = min(fitting, key=lambda point: point.cost, default=None)
        tolerance = COST_TOLERANCE * min(terrain.allowance, 0.05 * abs(terrain.best.cost * scale))
        wanted = min(least + safety / 2, 1)
        for guide in self._guides(spreads, best):
            rows = [self.gauge.row(other.values, wanted, guide.values, False) for other in others]
            best = self._search(Goal(rows, False, tolerance, score), best, effort)
        return best

    def farthest(self, others: Sequence[Point], effort: Effort) -> Point:
        spreads = [self.nearest(point, others) for point in self.known]
        best = self.known[int(np.argmax(spreads))]
        for guide in self._guides(spreads, best):
            level, values = self.nearest(best, others), guide.values
            if level >= 1:
                break
            if len(self.terrain.program.plain.values) > self._large:
                count = len(self.known)
                goal = self._goal_by_cost(others, level, values)
                best = max([best, *self.known[count:]], key=lambda x: self.nearest(x, others))
            else:
                goal = self._goal_by_slack(others, level, values)
            best = (goal and self._search(goal, best, effort)) or best
        return best

    def scatter(self, work: float) -> None:
        """Get to know solutions that are extreme in random directions, if the model is quick."""
        terrain, shop, telling = self.terrain, self.shop, self.terrain.program.telling
        if terrain.whole_work > QUICKLY or len(terrain.program.plain.values) > LARGE:
            return
        solver, stop = shop.quick, shop.work + work
        widths = np.maximum(np.ptp(terrain.bounds, axis=0)[telling], 1e-6)
        solver.set_rows([])
        solver.set_bounds(*terrain.bounds)
        solver.limit(SCATTER_NODES, SCATTER_TOLERANCE)
        while shop.work < stop and not shop.watch.expired():
            costs = np.zeros(len(terrain.costs))
            costs[telling] = self.rng.uniform(-1, 1, len(telling)) / widths
            solver.aim(costs)
            self.known += filter(None, [shop.completed(solver.solve())])

    def _goal_by_slack(self, others: Sequence[Point], level: float, guide: Floats) -> Goal:
        """The rows are exact only at the distance that they are made for, so estimate it."""
        root = relaxed(self.terrain, self.shop, self._widening(others, level, guide))
        values = guide if root is None else root[: len(guide)]
        reach = self.gauge.nearest(values, [other.values for other in others])
        level = (level + reach) / 2 if level > 0.6 * reach else level or 0.7 * reach
        return self._widening(others, level, values)

    def _goal_by_cost(self, others: Sequence[Point], level: float, guide: Floats) -> Goal | None:
        """Find the distance at which the cheapest relaxed solution nearly uses up the gap."""
        terrain, relaxation, goal = self.terrain, self.shop.relaxation, None
        plain, scale = terrain.program.plain, terrain.program.scale
        width = max((self.shop.cap - terrain.best.cost) * scale, 1e-9)
        low, high = level, 1.0
        trial = max(self._first_trial, min(level + DISTANCE_TOLERANCE, 1))
        relaxation.cap(math.inf)
        for _ in range(REACH_TRIES):
            rows = [self.gauge.row(other.values, trial, guide, False) for other in others]
            root = relaxed(terrain, self.shop, Goal(rows, False, 0, lambda point: point.cost))
            used = math.inf
            if root is not None:
                cost = (terrain.costs * root).sum() + plain.offset
                used = max((cost - terrain.best.cost * scale) / width, 0.01)
            if root is not None and used <= 1:
                low, prices = trial, relaxation.duals()[0]
                goal = self._widening(others, trial, guide)._replace(root=(root, prices))
                # Time may run out before the search, and then this is all there is.
                self.known += filter(None, [self.shop.rounded(root, self.rng)])
            else:
                high = trial
            trial *= (REACH_SHARE / used) ** GROWTH
            if not low <= trial < high:
                trial = (low + high) / 2
            if REACH_SHARE**2 <= used <= 1 or trial - low < DISTANCE_TOLERANCE / 2:
                break
        relaxation.cap(self.shop.cap)
        self._first_trial = 0.9 * (low or self._first_trial)
        return goal

    def _widening(self, others: Sequence[Point], level: float, guide: Floats) -> Goal:
        rows = [self.gauge.row(other.values, level, guide, True) for other in others]
        return Goal(rows, True, DISTANCE_TOLERANCE, lambda x: level - self.nearest(x, others))

    def _guides(self, spreads: list[float], best: Point | None) -> list[Point]:
        """Solutions that say on which side of the others each graded variable should lie."""
        farthest = [self.known[at] for at in np.argsort(spreads, kind="stable")[::-1][:SIDES_TRIED]]
        guides = farthest if best is None else [best, *(x for x in farthest if x is not best)]
        return guides[: SIDES_TRIED if len(self.gauge.graded) else 1]

    def _search(self, goal: Goal, best: Point | None, effort: Effort) -> Point | None:
        search = Search(self.terrain, self.shop, goal, best, self.rng)
        sides = SIDES_TRIED if len(self.gauge.graded) else 1
        best = search.run(effort._replace(work=effort.work / sides, nodes=effort.nodes // sides))
        self.known += search.met
        return best
