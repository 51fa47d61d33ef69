"""A good solution for a linear goal, at a limited and repeatable effort."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._problems.mip.model import Row
from divsol._problems.mip.program import Point
from divsol._problems.mip.solver import Solver
from divsol._problems.mip.terrain import Terrain
from divsol._problems.mip.workshop import Workshop

if TYPE_CHECKING:
    from numpy.random import Generator

CAP_SHARES = (0.75, 0.4)  # of the gap, at which a dive takes its price for cost
SMALLEST_CORE, CORE_GROWTH, REPAIRS = 36, 1.8, 8  # repairs that would use up an effort's work
QUICKLY = 1500  # the work of a whole solve that even a light search may repeat
BRISKLY = 250
USUAL_SIZE = 8000  # entries in the matrix; larger models get more work, up to a point
MOST_PACE = 4
SLACK = 9.0
MOST_FAILURES = 2  # in a row, after which a way of searching is given up


class Effort(NamedTuple):
    work: float  # after which no further small MIP starts
    nodes: int  # in each of them
    patience: int  # those in a row that may end on their limit with nothing gained
    whole_work: float  # the whole model is searched too, if its optimum took no more
    most_work: float  # after which a search that has gained anything ends


LIGHT, FULL = Effort(200, 50, 1, 0, 600), Effort(700, 120, 2, 2500, math.inf)


class Goal(NamedTuple):
    """Meet the rows at the least cost, or else with the most slack, which is the spare column."""

    rows: list[Row]
    wants_slack: bool
    tolerance: float
    score: Callable[[Point], float]  # the cost or minus the slack; infinite if it will not do
    root: tuple[Floats, Floats] | None = None  # the relaxation's values and prices, if known


def relaxed(terrain: Terrain, shop: Workshop, goal: Goal, price: float = 0) -> Floats | None:
    """The optimum of the goal's relaxation, with a price on cost."""
    relaxation = shop.relaxation
    relaxation.set_rows(goal.rows)
    relaxation.set_bounds(*_bounds(terrain, goal))
    relaxation.aim(_costs(terrain, goal) + price * terrain.costs)
    return None if shop.watch.expired() else relaxation.solve()


def _bounds(terrain: Terrain, goal: Goal) -> tuple[Floats, Floats]:
    lower, upper = (array.copy() for array in terrain.bounds)
    lower[-1], upper[-1] = (-SLACK, SLACK) if goal.wants_slack else (0, 0)
    return lower, upper


def _costs(terrain: Terrain, goal: Goal) -> Floats:
    return np.append(np.zeros(len(terrain.costs) - 1), -1) if goal.wants_slack else terrain.costs


class Search:
    """Ever dearer means, until one comes within the tolerance of the relaxation.

    `met` lists each solution within the bound, whether or not it serves the goal.
    """

    def __init__(
        self, terrain: Terrain, shop: Workshop, goal: Goal, best: Point | None, rng: "Generator"
    ) -> None:
        self.terrain, self.shop, self.goal, self.best, self.rng = terrain, shop, goal, best, rng
        self.met: list[Point] = []
        self.has_gained = False
        program = terrain.program
        self.integers = program.telling[program.model.is_integer[program.telling]]
        self.enough, self.stop = -math.inf, math.inf

    @property
    def is_over(self) -> bool:
        is_good = self.best is not None and self.goal.score(self.best) <= self.enough
        is_spent = self.has_gained and self.shop.work > self.stop
        return is_good or is_spent or self.shop.watch.expired()

    def run(self, effort: Effort) -> Point | None:
        shop, goal = self.shop, self.goal
        pace = min(max(1, len(shop.program.plain.values) / USUAL_SIZE), MOST_PACE)
        work, self.stop = effort.work * pace, shop.work + effort.most_work * pace
        root = goal.root[0] if goal.root else relaxed(self.terrain, shop, goal)
        if root is None:
            return self.best
        self.enough = float((_costs(self.terrain, goal) * root).sum()) + goal.tolerance
        if not goal.wants_slack:  # nothing is expected to beat the reference
            least = self.terrain.best.cost * shop.program.scale - shop.program.plain.offset
            self.enough = max(self.enough, least + goal.tolerance)
        if self.is_over:
            return self.best
        prices = goal.root[1] if goal.root else shop.relaxation.duals()[0]
        if not len(shop.relaxation.fractional(root)):
            self._offer(root)
            return self.best
        if self.best is None and shop.repairer is None and (point := shop.rounded(root, self.rng)):
            self._offer(point.values)
        is_repaired = self._repair(root, prices, work)
        if not is_repaired and not self.is_over:
            whole = np.setdiff1d(self.integers, shop.relaxation.fractional(root))
            self._solve(shop.quick, whole, np.round(root), effort.nodes)
        # A dive takes a solve for every few variables, so on a large model it is a last resort.
        may_dive = not is_repaired and (pace < 2 or not self.has_gained) and not self.is_over
        if may_dive and shop.failures["dive"] < MOST_FAILURES:
            dived = self._dive()
            shop.failures["dive"] = 0 if dived is not None else shop.failures["dive"] + 1
            self._offer(dived)
        is_due = self.terrain.whole_work <= effort.whole_work
        self._branch(root, prices, effort._replace(work=work / (5 if is_repaired or is_due else 2)))
        # Where the relaxation is a poor guide, only cuts on the whole model will help.
        is_stuck = goal.wants_slack and not self.has_gained and self.terrain.whole_work <= QUICKLY
        if (is_due or is_stuck or self.best is None) and not self.is_over:
            before, nothing = shop.work, self.integers[:0]
            is_solved = self._solve(shop.whole, nothing, root, effort.nodes)
            # Only where that has proved quick are all of HiGHS's heuristics affordable.
            if is_due and shop.work - before <= BRISKLY and not (is_solved or self.is_over):
                is_solved = self._solve(shop.thorough, nothing, root, effort.nodes)
            if not is_solved and (goal.wants_slack or not is_due):
                self._branch(root, prices, effort._replace(work=work / 3))
        return self.best

    def _offer(self, values: Floats | None) -> bool:
        point, score = self.shop.completed(values), self.goal.score
        self.met += filter(None, [point])
        if point is None or score(point) >= (math.inf if self.best is None else score(self.best)):
            return False
        self.best = point
        self.has_gained = True
        return True

    def _dive(self) -> Floats | None:
        """Rounding adds cost, so a search that would use up the gap pays a price for cost."""
        shop, relaxation, terrain = self.shop, self.shop.relaxation, self.terrain
        root = relaxed(terrain, shop, self.goal)
        if root is None or not relaxation.cost_price():
            return shop.dive(root, True)
        for share in CAP_SHARES:
            relaxation.cap(terrain.best.cost + share * (shop.cap - terrain.best.cost))
            is_feasible = relaxed(terrain, shop, self.goal) is not None
            price = relaxation.cost_price() if is_feasible else 0
            relaxation.cap(shop.cap)
            if (values := shop.dive(relaxed(terrain, shop, self.goal, price), True)) is not None:
                return values
        return None

    def _repair(self, root: Floats, prices: Floats, work: float) -> bool:
        """Local search among ever more of the doubtful variables. True if that gains anything."""
        repairer, goal = self.shop.repairer, self.goal
        if repairer is None or self.shop.failures["repair"] >= MOST_FAILURES:
            return False
        rows = [repairer.cost_row(self.shop.cap), *goal.rows]
        rises = [goal.tolerance / 4 + 1e-6, *(0.0 for _ in goal.rows)]
        if goal.wants_slack:  # the spare column's coefficient is what a unit of slack takes
            rises = [0.0, *(-row.values[-1] * goal.tolerance / 8 for row in goal.rows)]
            rows[1:] = [row._replace(lower=row.lower + 0.2 * row.values[-1]) for row in goal.rows]
        columns, start = np.arange(len(root) - 1), np.round(root)
        core = max(SMALLEST_CORE, 1.5 * len(self.shop.relaxation.fractional(root)))
        has_gained, misses = False, 0
        self.shop.failures["repair"] += not self.is_over
        for _ in range(REPAIRS):
            if self.is_over or misses == 2:
                break
            lower, upper = _bounds(self.terrain, goal)
            fixed = self.shop.by_doubt(root, prices, columns, self.rng)[int(core) :]
            lower[fixed] = upper[fixed] = start[fixed]
            seed = int(self.rng.integers(2**63))
            values = repairer.search(start, (lower, upper), rows, rises, work / REPAIRS, seed)
            self.shop.failures["repair"] *= values is None
            is_better = self._offer(values)
            has_gained |= is_better
            misses = 0 if is_better else misses + (values is not None or not len(fixed))
            core *= 1.25 if is_better else CORE_GROWTH
        return has_gained

    def _branch(self, root: Floats, prices: Floats, effort: Effort) -> None:
        """Small MIPs that free what the best and the relaxation differ in, and a share more."""
        shop, integers = self.shop, self.integers
        stop, share, idle = shop.work + effort.work, 0.0, 0
        while not self.is_over and shop.work < stop and idle < effort.patience and share < 1:
            centre = np.round(root) if self.best is None else self.best.values
            agreed = integers[np.abs(root[integers] - centre[integers]) < 1e-6]
            fixed = shop.by_doubt(root, prices, agreed, self.rng)[int(share * len(agreed)) :]
            before, old = shop.work, self.best
            is_solved = self._solve(shop.quick, fixed, centre, effort.nodes)
            idle = 0 if self.best is not old or is_solved else idle + 1
            step = 0.35 if shop.work - before < 0.15 * effort.work else 0.15
            share = share + step if is_solved else 0.7 * share

    def _solve(self, solver: Solver, fixed: Ints, centre: Floats, nodes: int) -> bool:
        """With some columns as at the centre. True if nothing better is left there."""
        lower, upper = _bounds(self.terrain, self.goal)
        lower[fixed] = upper[fixed] = centre[fixed]
        solver.set_rows(self.goal.rows)
        solver.set_bounds(lower, upper)
        solver.aim(_costs(self.terrain, self.goal))
        solver.limit(nodes, self.goal.tolerance)
        is_start = self.best is not None and (self.best.values[fixed] == centre[fixed]).all()
        self._offer(solver.solve(self.best.values if self.best and is_start else None))
        return solver.status in ("kOptimal", "kInfeasible")
