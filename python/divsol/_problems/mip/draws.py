"""Drawing solutions: the true objective with enough noise to reach a random share of the gap.

A draw solves the relaxation, and then repairs its rounding or dives from it. Where those fail or
find nothing new, it solves a small MIP around a known solution, with all known ones cut off.
"""

import math
from collections.abc import Iterable
from copy import deepcopy
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._problems.mip.model import Row
from divsol._problems.mip.program import Point
from divsol._problems.mip.terrain import Terrain
from divsol._problems.mip.workshop import Workshop

if TYPE_CHECKING:
    from numpy.random import Generator

NODES, PROOF_NODES = 50, 2000
STEP_WORK = 12  # what a small MIP should take, beyond its setting up
LEAST_NOISE, MOST_NOISE = 1e-3, 8.0
RARELY, ATTEMPTS = 0.05, 3
INDEPENDENCE = 2.5  # the extra work that it is worth to owe nothing to known solutions
REPAIR_WORK, KICK_WORK = 2, 0.4
CORE, PARTNERS = 40, 6
# Where a draw takes this much work or the model has this size, small MIPs are tried first.
DEAR_WORK, DEAR_SIZE, FIRST_STEPS = 400, 100_000, 8
SMALL_SIZE = 10_000  # up to it, the relaxation is worth solving merely as a guide


@dataclass
class Record:
    """How a way of drawing has done, with recent tries counting most."""

    finds: float = 1.0  # the share of tries that gave a new solution
    work: float = 0.0  # for each try
    tries: int = 0

    @property
    def work_per_find(self) -> float:
        return self.work / max(self.finds, 1e-3)

    def add(self, is_find: bool, work: float) -> None:
        self.tries += 1
        self.finds += max(1 / (self.tries + 1), 0.1) * (is_find - self.finds)
        self.work += max(1 / self.tries, 0.1) * (work - self.work)


@dataclass
class Habits:
    """What draws have learned of a model."""

    noise: float = 0.3
    free_share: float = 0.4  # of the telling integers, in a small MIP
    repairs: Record = field(default_factory=Record)
    dives: Record = field(default_factory=Record)
    steps: Record = field(default_factory=Record)  # the small MIPs
    draws: int = 0

    @property
    def least_work(self) -> float:
        """For a new solution, in the ways tried so far."""
        ways = self.repairs, self.dives, self.steps
        return min((way.work_per_find for way in ways if way.tries), default=0)

    def pays(self, record: Record, factor: float) -> bool:
        """Whether a way is untried, or finds solutions within this factor of the cheapest."""
        return not record.tries or record.work_per_find <= factor * self.least_work


class Explorer:
    def __init__(
        self, terrain: Terrain, shop: Workshop, habits: Habits, known: Iterable[Point]
    ) -> None:
        self.terrain, self.shop, self.habits = terrain, shop, deepcopy(habits)
        self.program = program = terrain.program
        self.integers = program.telling[program.model.is_integer[program.telling]]
        self.known = {program.key(point.values): point for point in known}

    def is_new(self, point: Point | None) -> bool:
        return point is not None and self.program.key(point.values) not in self.known

    def draw(self, rng: "Generator", start: Point | None = None) -> Point | None:
        """A solution that is not yet known, if one turns up. It lies near the start, if any."""
        habits = self.habits
        for attempt in range(ATTEMPTS):
            level = rng.random()
            costs, pool = self._noisy(level, rng), list(self.known.values())
            parent, other = (pool[at].values for at in rng.integers(len(pool), size=2))
            if start is not None:
                parent = start.values
                if len(self.integers) and rng.random() < 0.7:
                    return self.near(parent, parent, costs, rng)
            self.shop.relaxation.aim(costs)
            if len(self.program.graded) and rng.random() < 0.6:
                point = self._between(parent, pool, rng)
                if self.is_new(point):
                    return self._kept(point)
            relaxed, point = self._afresh(level, rng)
            if self.is_new(point):
                return self._kept(point)
            is_last = attempt == ATTEMPTS - 1
            if len(self.integers) and (is_last or relaxed is None or habits.pays(habits.steps, 1)):
                guide = other if relaxed is None or rng.random() < 0.5 else relaxed
                before = self.shop.work
                point = self.near(parent, guide, costs, rng)
                habits.steps.add(self.is_new(point), self.shop.work - before)
                self._adapt(point, level)
                return self._kept(point) if self.is_new(point) else None
        return None

    def _afresh(self, level: float, rng: "Generator") -> tuple[Floats | None, Point | None]:
        """The relaxation's solution, and what it leads to with no help from known solutions."""
        shop, habits, before = self.shop, self.habits, self.shop.work
        ways = [
            (record, finish)
            for record, finish in ((habits.repairs, self._repaired), (habits.dives, self._dived))
            if habits.pays(record, INDEPENDENCE) or rng.random() < RARELY
        ]
        is_dear = habits.least_work > DEAR_WORK or shop.relaxation.size > DEAR_SIZE
        if len(self.integers) and is_dear and habits.steps.tries < FIRST_STEPS:
            return None, None
        if len(self.integers) and not ways and shop.relaxation.size > SMALL_SIZE:
            return None, None
        shop.relaxation.set_bounds(*self.terrain.bounds)
        relaxed, point = shop.relaxation.solve(), None
        root_work = shop.work - before
        for record, finish in ways:
            if relaxed is not None and not self.is_new(point):
                before = shop.work
                point = shop.completed(finish(relaxed, level, rng))
                record.add(self.is_new(point), root_work + shop.work - before)
                is_repair = record is habits.repairs and shop.repairer is not None
                self._adapt(point, level, relaxed if is_repair else None)
        return relaxed, point

    def _dived(self, relaxed: Floats, level: float, rng: "Generator") -> Floats | None:
        return self.shop.dive(relaxed)

    def _repaired(self, relaxed: Floats, level: float, rng: "Generator") -> Floats | None:
        terrain, repairer = self.terrain, self.shop.repairer
        if repairer is None:
            point = self.shop.rounded(relaxed, rng)
            return None if point is None else point.values
        cap = min(terrain.best.cost + level * terrain.allowance / self.program.scale, self.shop.cap)
        start = np.floor(relaxed + rng.uniform(0.01, 0.99, len(relaxed)))
        work = REPAIR_WORK * max(1, repairer.size / 5000)
        # Tight ceilings are met soonest among the few variables that are in doubt.
        relaxation, (lower, upper) = self.shop.relaxation, terrain.bounds
        order = self.shop.by_doubt(relaxed, relaxation.duals()[0], relaxation.integers, rng)
        fixed = order[max(CORE, 2 * len(relaxation.fractional(relaxed))) :]
        core = lower.copy(), upper.copy()
        core[0][fixed] = core[1][fixed] = start[fixed]
        for ceiling, bounds in (
            (cap, core),
            (cap, terrain.bounds),
            (self.shop.cap, terrain.bounds),
        ):
            rows, seed = [repairer.cost_row(ceiling)], int(rng.integers(2**63))
            if (values := repairer.search(start, bounds, rows, [0], work, seed)) is not None:
                return values
        return None

    def kick(self, parent: Point, rng: "Generator") -> Point | None:
        """A new solution from changing a known one's telling integers in a few places."""
        values, repairer = parent.values.copy(), self.shop.repairer
        lower, upper = (array.copy() for array in self.terrain.bounds)
        if repairer is None and not self.shop.has_rest:
            return None
        movable = self.integers[(lower < upper)[self.integers]]
        in_use = movable[values[movable] > lower[movable]]
        for columns in (movable, in_use, movable)[: 1 + int(3 * rng.random() ** 2)]:
            if len(columns):
                column = columns[rng.integers(len(columns))]
                steps = [x for x in values[column] + (-1, 1) if lower[column] <= x <= upper[column]]
                values[column] = steps[rng.integers(len(steps))]
        changed = np.flatnonzero(values != parent.values)
        found: Floats | None = values  # what does not tell solutions apart will be solved for
        if repairer is not None:
            lower[changed] = upper[changed] = values[changed]
            rows, seed = [repairer.cost_row(self.shop.cap)], int(rng.integers(2**63))
            found = repairer.search(values, (lower, upper), rows, [0], KICK_WORK, seed)
        if found is None or self.program.key(found) in self.known:
            return None
        return self._kept(self.shop.completed(found))

    def _kept(self, point: Point | None) -> Point | None:
        if point is not None:
            self.known[self.program.key(point.values)] = point
        return point

    def _noisy(self, level: float, rng: "Generator") -> Floats:
        # The cost that noise adds grows with about its square.
        costs, noise = self.terrain.costs.copy(), self.terrain.noise
        strength = self.habits.noise * math.sqrt(level)
        costs[self.program.telling] += strength * noise * rng.uniform(-1, 1, len(noise))
        return costs

    def _adapt(self, point: Point | None, level: float, relaxed: Floats | None = None) -> None:
        """Steer the noise so that a draw's cost is as often above its level as below."""
        habits, terrain = self.habits, self.terrain
        if point is None:
            return
        habits.draws += 1
        used = (point.cost - terrain.best.cost) * self.program.scale
        if relaxed is not None:  # a repair ends near its level whatever the noise
            true_cost = (terrain.costs * relaxed).sum() + self.program.plain.offset
            used = 1.3 * (true_cost - terrain.best.cost * self.program.scale)
        is_tame = not self.is_new(point) or used <= level * terrain.allowance
        factor = 1.05 + 2 / (habits.draws + 3)
        noise = habits.noise * factor if is_tame else habits.noise / factor
        habits.noise = min(max(noise, LEAST_NOISE), MOST_NOISE)

    def _between(self, one: Floats, pool: list[Point], rng: "Generator") -> Point | None:
        """An objective only ever leads to corners. This reaches the values in between."""
        graded, relaxation = self.program.graded, self.shop.relaxation
        # Mixing neighbours would crowd the middle, so the partner is a distant one.
        widths = np.maximum(np.ptp(self.terrain.box, axis=0), 1e-9)
        partners = [pool[at].values for at in rng.integers(len(pool), size=PARTNERS)]
        other = max(partners, key=lambda x: float((np.abs(x - one)[graded] / widths).sum()))
        mixed = one + rng.random() * (other - one)
        if not len(relaxation.integers):
            return self.shop.completed(mixed)
        lower, upper = (array.copy() for array in self.terrain.bounds)
        is_integer, target = self.program.model.is_integer[graded], mixed[graded]
        lower[graded] = np.where(is_integer, np.floor(target + 1e-9), target)
        upper[graded] = np.where(is_integer, np.ceil(target - 1e-9), target)
        relaxation.set_bounds(lower, upper)
        return self.shop.completed(self.shop.dive(relaxation.solve()))

    def near(self, parent: Floats, guide: Floats, costs: Floats, rng: "Generator") -> Point | None:
        """Solve with most integers as in the parent, freeing above all where the guide differs."""
        habits, solver, integers = self.habits, self.shop.quick, self.integers
        differs = np.abs(guide[integers] - parent[integers]) > 1e-6
        chances = np.where(differs, 2.5, 1) * habits.free_share
        fixed = integers[rng.random(len(integers)) >= chances]
        lower, upper = (array.copy() for array in self.terrain.bounds)
        lower[fixed] = upper[fixed] = parent[fixed]
        solver.set_bounds(lower, upper)
        solver.set_rows(self._cuts(fixed, parent))
        solver.aim(costs)
        solver.limit(NODES, 0.25 * self.terrain.allowance)
        before = solver.work
        point = self.shop.completed(solver.solve())
        effort = solver.work - before - solver.overhead
        is_empty = solver.status == "kInfeasible" or (point is not None and not self.is_new(point))
        # Long steps keep the samples apart, so free as much as the effort allows.
        is_dear = effort > STEP_WORK * (4 if is_empty else 1)
        factor = 0.88 if is_dear else 1.15 if is_empty else 1.05
        habits.free_share = min(1.0, habits.free_share * factor)
        return point

    def _cuts(self, fixed: Ints, parent: Floats) -> list[Row]:
        """A row against each known solution that the fixed variables leave possible."""
        binaries = self.program.binaries
        if len(self.program.graded):
            return []
        table = np.array([point.values for point in self.known.values()])
        table = table[(table[:, fixed] == parent[fixed]).all(axis=1)]
        free = np.setdiff1d(binaries, fixed)
        return [Row(1 - ones.sum(), math.inf, free, 1 - 2 * ones) for ones in table[:, free]]

    def any_other(self) -> tuple[Point | None, bool]:
        """An unknown solution from the whole model, and whether it is proven that there is none."""
        if len(self.program.graded):
            return None, False
        solver = self.shop.thorough
        solver.set_bounds(*self.terrain.bounds)
        solver.set_rows(self._cuts(self.integers[:0], self.terrain.best.values))
        solver.aim(self.terrain.costs)
        solver.limit(PROOF_NODES, self.terrain.allowance)
        point = self.shop.completed(solver.solve())
        return self._kept(point) if self.is_new(point) else None, solver.status == "kInfeasible"
