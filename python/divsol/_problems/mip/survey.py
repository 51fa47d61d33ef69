"""The first look at the solutions within the gap. For a small model, it is all that is needed."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from divsol._problems.mip import census
from divsol._problems.mip.draws import Explorer, Habits
from divsol._problems.mip.extremes import Extremes
from divsol._problems.mip.program import Point, Program
from divsol._problems.mip.reference import Reference
from divsol._problems.mip.terrain import Terrain, finite_box, hull, workshop
from divsol._problems.mip.threads import Watch

if TYPE_CHECKING:
    from numpy.random import Generator

FEWEST_DRAWS, PILOT_DRAWS, PILOT_WORK = 8, 128, 1000
SMALL_SPACE = 500  # solutions, as the pilot estimates them
MOST_CORNERS = 64  # ends of ranges that join the samples
FEW_ASSIGNMENTS = 2**14
RELAXED_RANGES_WORK, EXACT_RANGES_WORK = 20_000, 500
CENSUS_WORK, GATHERING_WORK = 2500, 3500
DRY_DRAWS, KICKS = 15, 20


class Survey:
    """`points` starts with the best. If they are not all, `verdict` may say why they will do."""

    def __init__(
        self, program: Program, reference: Reference, bound: float, wanted: int, rng: "Generator"
    ) -> None:
        self.program, self.wanted, self.rng = program, wanted, rng
        self.points = [reference.point]
        box = hull(program, self.points)
        self.terrain = Terrain(
            program, reference.point, bound, box, reference.work, reference.basis
        )
        self.ranges = self.terrain.box  # of the graded variables, as far as known
        self.habits = Habits()
        self.draw_work = 1.0  # for each new solution
        self.verdict: str | None = None
        self.is_exhaustive = False
        self._is_measured = np.zeros(self.ranges.shape, bool)

    @property
    def is_over(self) -> bool:
        return self.is_exhaustive or self.verdict is not None

    def add(self, points: Sequence[Point | None]) -> None:
        """Keep those that are new."""
        found = {self.program.key(point.values): point for point in self.points}
        for point in filter(None, points):
            found.setdefault(self.program.key(point.values), point)
        self.points = list(found.values())

    def measure(self, watch: Watch) -> None:
        """List the solutions if a sweep can, and otherwise find the graded variables' ranges."""
        program, best, bound = self.program, self.terrain.best, self.terrain.bound
        shop = workshop(program, best, bound, watch)
        if self._adopt(census.sweep(shop, best, self.rng)):
            return
        if self.terrain.basis is None:
            shop.uncapped.solve()
            self.terrain = replace(self.terrain, basis=shop.uncapped.basis())
        if not len(program.graded):
            return
        shop = self.terrain.workshop(watch)
        extremes = Extremes(shop, program.graded, [best])
        extremes.relax(RELAXED_RANGES_WORK)
        extremes.branch(EXACT_RANGES_WORK if shop.relaxation.integers.size else 0)
        self._is_measured = extremes.is_tried & np.isfinite(extremes.limits)
        self.terrain = replace(self.terrain, box=finite_box(extremes.limits, extremes.seen))
        self.ranges = np.where(self._is_measured, self.terrain.box, extremes.seen)
        corners = extremes.found[: min(self.wanted // 4, MOST_CORNERS)]
        self.add([shop.completed(values) for values in corners if not watch.expired()])

    def _adopt(self, counted: census.Census | None) -> bool:
        if counted is None:
            return False
        program, best, bound = self.program, self.terrain.best, self.terrain.bound
        self.points = [best]
        self.add(
            [program.within(program.point(row), bound) for row in counted.values[: self.wanted]]
        )
        graded = np.vstack([counted.values[:, program.graded], best.values[program.graded]])
        self.ranges = np.array([graded.min(axis=0), graded.max(axis=0)])
        self.terrain = replace(self.terrain, box=self.ranges)
        self.is_exhaustive = counted.is_whole and counted.total <= self.wanted
        if not self.is_exhaustive:
            total = f"{counted.total:,.0f}"
            total = total if counted.is_whole else f"about {float(f'{counted.total:.2g}'):,.0f}"
            self.verdict = (
                f"There are {total} solutions within the gap, and the samples are a random "
                "choice of them."
            )
        return True

    def pilot(self, watch: Watch) -> None:
        """Draw a few, to learn how. If they hint at a small space, try to find all of it."""
        shop, first = self.terrain.workshop(watch), list(self.points)
        draws = found = 0
        for _ in range(2):  # what two explorers both find tells how much there is
            explorer = Explorer(self.terrain, shop, self.habits, first)
            stop = shop.work + PILOT_WORK / 2
            for made in range(min(PILOT_DRAWS, self.wanted + 2) // 2):
                if watch.expired() or (shop.work > stop and made >= FEWEST_DRAWS // 2):
                    break
                point = explorer.draw(self.rng)
                self.add([point])
                draws, found = draws + 1, found + (point is not None)
            self.habits = explorer.habits
        self.draw_work = shop.work / max(found, 1)
        self.draw_work += len(self.program.model.names) * 3e-4  # for making a Solution of it
        overlap = draws - (len(self.points) - len(first))
        is_small = overlap >= max(2, draws**2 / 4 / SMALL_SPACE)
        if self.program.model.is_integer[self.program.telling].all() and not watch.expired():
            self._look_for_all(Explorer(self.terrain, shop, self.habits, self.points), is_small)
        seen = hull(self.program, self.points)
        self.ranges = np.array(
            [np.minimum(self.ranges[0], seen[0]), np.maximum(self.ranges[1], seen[1])]
        )

    def _look_for_all(self, explorer: Explorer, is_small: bool) -> None:
        lower, upper = self.terrain.bounds
        assignments = np.log2((upper - lower)[self.program.telling] + 1).sum()
        is_few = assignments <= math.log2(FEW_ASSIGNMENTS)
        if not (is_small or is_few):
            return
        if self._is_measured.all():
            counted = census.branch(explorer.shop, CENSUS_WORK, self.rng, is_few)
            if self._adopt(counted):
                return
        if self._gather(explorer):
            self.points = list(explorer.known.values())

    def _gather(self, explorer: Explorer) -> bool:
        """Search around each known solution in turn. False if there prove to be many after all.

        Separate blocks would find the same few again, so one explorer keeps track of all.
        """
        shop, dry, visits = explorer.shop, 0, 0
        stop = shop.work + GATHERING_WORK * max(1, self.wanted / 1000)
        while len(explorer.known) < self.wanted and shop.work < stop and not shop.watch.expired():
            known = list(explorer.known.values())
            if visits < len(known):
                for _ in range(KICKS):
                    explorer.kick(known[visits], self.rng)
                visits += 1
                continue
            dry = 0 if explorer.draw(self.rng) else dry + 1
            if dry == DRY_DRAWS:
                point, self.is_exhaustive = explorer.any_other()
                dry = 0
                if point is None:
                    break
        if len(explorer.known) >= self.wanted or visits < len(explorer.known) / 2:
            return False
        self.verdict = (
            "Sampling stopped early, since new solutions within the gap had become hard to find. "
            "There may be more."
        )
        return True

    def spans(self) -> dict[str, tuple[float, float]]:
        """Those of the graded variables. One that cannot move has equal ends."""
        ends = self.ranges
        is_still = ends[1] - ends[0] <= 1e-6 * np.maximum(1, np.abs(ends[0]))
        # That the first samples never moved a variable does not show that it cannot move.
        ends = np.where(is_still, np.where(self._is_measured, ends[0], self.terrain.box), ends)
        names = [self.program.model.names[at] for at in self.program.graded.tolist()]
        return dict(zip(names, zip(*ends.tolist(), strict=True), strict=True))
