"""The cheapest solution at a distance from some others, and the farthest within the bound."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from divsol._base.arrays import Floats
from divsol._problems.mip.gauge import Gauge
from divsol._problems.mip.program import Point
from divsol._problems.mip.search import Effort, Goal, Search, relaxed
from divsol._problems.mip.terrain import Terrain
from divsol._problems.mip.workshop import Workshop

if TYPE_CHECKING:
    from numpy.random import Generator

COST_TOLERANCE = 0.03  # of the gap's width
DISTANCE_TOLERANCE = 0.008
SIDES_TRIED = 3
LARGE = 10_000  # entries in the matrix, above which no relaxation is solved for an estimate
SAFETY = 1e-5  # on a distance that graded variables would meet only up to rounding


class Apart:
    """`known` is where searches start from, and gains what they find."""

    def __init__(
        self, terrain: Terrain, shop: Workshop, gauge: Gauge, known: list[Point], rng: "Generator"
    ) -> None:
        self.terrain, self.shop, self.gauge, self.known, self.rng = terrain, shop, gauge, known, rng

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
            # The rows are exact only at the distance that they are made for, so estimate it.
            if len(self.terrain.program.plain.values) > LARGE:
                spread = self.nearest(others[-1], others[:-1]) if len(others) > 1 else 0.5
                level = max(level, 0.8 * spread)
            else:
                root = relaxed(self.terrain, self.shop, self._widening(others, level, values))
                values = values if root is None else root[: len(values)]
                reach = self.gauge.nearest(values, [other.values for other in others])
                level = (level + reach) / 2 if level > 0.6 * reach else level or 0.7 * reach
            best = self._search(self._widening(others, level, values), best, effort) or best
        return best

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
        self.known += search.found
        return best
