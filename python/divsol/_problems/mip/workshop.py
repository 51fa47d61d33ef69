"""The solvers that one thread works with, and the steps that every search shares."""

import math
from collections import Counter
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._problems.mip.program import NOISE, Point, Program
from divsol._problems.mip.repair import Repairer
from divsol._problems.mip.solver import EXACT, QUICK, Basis, Relaxation, Solver
from divsol._problems.mip.threads import Watch

if TYPE_CHECKING:
    from numpy.random import Generator

COMPLETING = {"mip_max_nodes": 10_000, "mip_heuristic_run_feasibility_jump": False}
# The one heuristic of HiGHS that pays on a whole model. With the others, a solve can take ten times
# as long, and no count of nodes limits that.
WHOLE = {"mip_heuristic_run_rens": True, "mip_pool_soft_limit": 20}
DIVE_STEPS, EXTRA_UP = 100, 2
SURE_PART = 0.6  # under it, a careful dive tries rounding both ways


class Workshop:
    """Each solver is set up when first used. Those for searching hold costs to the cap."""

    def __init__(
        self, program: Program, bound: float, watch: Watch, cap: float, basis: Basis | None = None
    ) -> None:
        self.program, self.bound, self.watch, self.cap = program, bound, watch, cap
        self._basis = basis
        # Completion checks a point, but only where it has something to solve for.
        self.has_rest = len(program.telling) < len(program.model.names)
        self._is_telling = np.isin(np.arange(len(program.plain.names)), program.telling)
        self.failures: Counter[str] = Counter()  # in a row, for each way of searching
        self._completions: dict[bytes, Point | None] = {}
        self._solvers: list[Relaxation | Solver | Repairer] = []

    @property
    def work(self) -> float:
        return sum(solver.work for solver in self._solvers)

    @cached_property
    def relaxation(self) -> Relaxation:
        return self._relaxation(self.cap)

    @cached_property
    def repairer(self) -> Repairer | None:
        if not self.program.plain.is_integer.all():
            return None
        self._solvers.append(repairer := Repairer(self.program))
        return repairer

    @cached_property
    def quick(self) -> Solver:
        return self._solver(QUICK, self.cap)

    @cached_property
    def whole(self) -> Solver:
        return self._solver(QUICK | WHOLE, self.cap)

    @cached_property
    def thorough(self) -> Solver:
        return self._solver(EXACT, self.cap)

    @cached_property
    def _completer(self) -> Solver:
        return self._solver(EXACT | COMPLETING, math.inf)

    @cached_property
    def uncapped(self) -> Relaxation:
        """The relaxation with the true costs and no further rows."""
        return self._relaxation(None)

    def _relaxation(self, cap: float | None) -> Relaxation:
        self._solvers.append(relaxation := Relaxation(self.program, self.watch))
        if cap is not None:
            relaxation.cap(cap)
        if self._basis is not None:
            relaxation.start_from(self._basis)
        return relaxation

    def _solver(self, options: dict[str, Any], bound: float) -> Solver:
        self._solvers.append(solver := Solver(self.program, self.watch, options))
        solver.cap(bound)
        return solver

    def completed(self, values: Floats | None) -> Point | None:
        """The cheapest solution with these values of the telling variables, if within the bound."""
        if values is None:
            return None
        point = self.program.point(values)
        if not self.has_rest:
            return self.program.within(point, self.bound)
        key = self.program.key(point.values)
        if self._completions.get(key) is None:  # a failure may be one of time, or of the hint
            self._completions[key] = self.program.within(self._with_rest(point), self.bound)
        return self._completions[key]

    def _with_rest(self, point: Point) -> Point | None:
        program, relaxation = self.program, self.uncapped
        bounds = relaxation.fixing(program.telling, point.values)
        relaxation.set_bounds(*bounds)
        values = relaxation.solve()
        if values is not None and len(relaxation.fractional(values)):
            if relaxation.objective / program.scale > self.bound + NOISE * abs(self.bound):
                return None
            self._completer.set_bounds(*bounds)
            values = self._completer.solve(point.values)
        return None if values is None else program.point(values)

    def by_doubt(self, root: Floats, prices: Floats, columns: Ints, rng: "Generator") -> Ints:
        """The columns, with those first that are fractional at the root or have a low price."""
        is_whole = np.abs(root[columns] - np.round(root[columns])) < 1e-6
        blurred = np.abs(prices[columns]) * rng.uniform(0.7, 1.3, len(columns))
        return columns[np.lexsort((rng.random(len(columns)), blurred * is_whole, is_whole))]

    def rounded(self, relaxed: Floats, rng: "Generator") -> Point | None:
        """The telling integers rounded, and the rest made to fit.

        Their sum is rounded up, so that about as much is open or running as in the relaxation.
        If that is too little, a few more go up.
        """
        integers = np.flatnonzero(self._is_telling & self.program.plain.is_integer)
        if not len(integers) or not self.has_rest:
            return None
        values = relaxed.copy()
        values[integers] = np.floor(relaxed[integers] + 1e-7)
        parts = (relaxed - values)[integers]
        order = np.argsort(-parts * rng.uniform(0.7, 1.3, len(parts)), kind="stable")
        fewest, most = math.ceil(parts.sum() - 1e-4), int((parts > 1e-7).sum())
        for count in range(fewest, min(fewest + EXTRA_UP, max(most, fewest)) + 1):
            raised = values.copy()
            raised[integers[order[:count]]] += 1
            if (point := self.completed(raised)) is not None:
                return point
        return None

    def dive(self, values: Floats | None, is_careful: bool = False) -> Floats | None:
        """From a solution of the relaxation, round some and solve again until all is whole."""
        relaxation, share = self.relaxation, 0.25
        for _ in range(DIVE_STEPS):
            if values is None or not len(open_ := relaxation.fractional(values)):
                return values
            if self._is_telling[open_].any():  # the others often follow from these
                open_ = open_[self._is_telling[open_]]
            parts = (values[open_] - np.floor(values[open_])).round(9)
            count = max(1, min(int(share * len(open_)), int((parts >= 0.5).sum())))
            picked = open_[np.argsort(-parts, kind="stable")[:count]]
            lower, upper = relaxation.lower, relaxation.upper
            raised, lowered = lower.copy(), upper.copy()
            raised[picked], lowered[picked] = np.ceil(values[picked]), np.floor(values[picked])
            relaxation.set_bounds(raised, upper)
            above = relaxation.solve()
            if above is None and count > 1:
                relaxation.set_bounds(lower, upper)
                share /= 4
                continue
            values, height = above, math.inf if above is None else relaxation.objective
            if above is None or (is_careful and parts.max() < SURE_PART and count == 1):
                relaxation.set_bounds(lower, lowered)
                below = relaxation.solve()
                if below is not None and relaxation.objective < height - 1e-9 * abs(
                    relaxation.objective
                ):
                    values = below
                else:
                    relaxation.set_bounds(raised, upper)
        return None
