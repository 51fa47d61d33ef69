"""The least and the greatest value that variables take within a bound on the cost."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._problems.mip.model import Row
from divsol._problems.mip.program import Point, Program
from divsol._problems.mip.solver import UNLIMITED
from divsol._problems.mip.threads import Watch
from divsol._problems.mip.workshop import Workshop
from divsol.errors import InputError

BOUNDED_NODES = 50


class Extremes:
    """`seen` holds values that solutions take, and `limits` values that none passes.

    Both have a row for the lower end and one for the upper. Where they meet, the end is exact.
    """

    def __init__(self, shop: Workshop, columns: Ints, known: Sequence[Point]) -> None:
        self.shop, self.columns = shop, columns
        plain = shop.program.plain
        self.limits = np.array([plain.lower[columns], plain.upper[columns]])
        self.seen = np.array([[math.inf], [-math.inf]]).repeat(len(columns), axis=1)
        self.is_tried = np.zeros(self.limits.shape, bool)
        self.found: list[Floats] = []  # the solutions met on the way
        for point in known:
            self.see(point.values)

    def see(self, values: Floats) -> None:
        own = values[self.columns]
        self.seen = np.array([np.minimum(self.seen[0], own), np.maximum(self.seen[1], own)])

    def _keep(self, values: Floats) -> None:
        self.found.append(self.shop.program.point(values).values)
        self.see(self.found[-1])

    def _is_exact(self, end: int, at: int) -> bool:
        seen = self.seen[end, at]
        return bool(abs(self.limits[end, at] - seen) <= 1e-9 * max(1, abs(seen)))

    def _open_ends(self, budget: float) -> Iterator[tuple[Floats, int, int]]:
        """While the budget lasts, each end that is not exact, with the objective that finds it."""
        shop = self.shop
        stop = shop.work + budget
        for end, at in np.ndindex(self.limits.shape):
            if shop.work > stop or shop.watch.expired():
                return
            if self._is_exact(end, at):
                self.is_tried[end, at] = True
            else:
                costs = np.zeros(len(shop.program.plain.names) + 1)
                costs[self.columns[at]] = 1 - 2 * end
                yield costs, end, at

    def relax(self, budget: float) -> None:
        """Tighten the limits by the relaxation. For a linear program, that makes them exact."""
        for costs, end, at in self._open_ends(budget):
            self._relax(costs, end, at)

    def branch(self, budget: float) -> None:
        """Close the ends that `relax` left open. With no limit on the budget, all become exact."""
        for costs, end, at in self._open_ends(budget):
            self._branch(costs, end, at, budget == math.inf)

    def _tighten(self, end: int, at: int, floor: float) -> None:
        """`floor` bounds the variable from below, or its negative for the upper end."""
        sign = 1 - 2 * end
        if self.shop.program.model.is_integer[self.columns[at]]:
            floor = float(np.ceil(floor - 1e-6))
        self.limits[end, at] = sign * max(floor, sign * self.limits[end, at]) + 0.0

    def _relax(self, costs: Floats, end: int, at: int) -> None:
        relaxation = self.shop.relaxation
        relaxation.set_bounds(relaxation.model.lower, relaxation.model.upper)
        relaxation.aim(costs)
        values = relaxation.solve()
        is_unbounded = "Unbounded" in relaxation.status
        self.is_tried[end, at] = values is not None or is_unbounded
        if values is not None:
            self._tighten(end, at, float(costs @ values))
            if not len(relaxation.fractional(values)):
                self._keep(values)

    def _branch(self, costs: Floats, end: int, at: int, must_finish: bool) -> None:
        if self.is_tried[end, at] and math.isinf(self.limits[end, at]):
            return  # a feasible model is unbounded wherever its relaxation is
        solver = self.shop.thorough if must_finish else self.shop.quick
        solver.limit(UNLIMITED if must_finish else BOUNDED_NODES, 0)
        solver.set_bounds(solver.model.lower, solver.model.upper)
        solver.aim(costs)
        values = solver.solve()
        if values is not None:
            self._keep(values)
            is_proven = solver.status == "kOptimal"
            floor = costs[self.columns[at]] * self.seen[end, at]
            self._tighten(end, at, floor if is_proven else solver.floor - solver.model.offset)
        if must_finish and solver.status != "kOptimal":
            raise _failed(solver.status)

    def settle_binaries(self) -> None:
        """Ask for a solution that flips any binary not yet seen both ways, until there is none."""
        is_binary = self.shop.program.model.is_binary[self.columns]
        if not is_binary.any():
            return
        solver = self.shop.thorough
        solver.set_option("mip_max_improving_sols", 1)
        while (is_open := is_binary & (self.seen != self.limits).any(axis=0)).any():
            columns, held = self.columns[is_open], self.seen[0, is_open]
            costs = np.zeros(len(solver.columns))
            costs[columns] = 2 * held - 1
            solver.set_rows([Row(1 - held.sum(), math.inf, columns, -costs[columns])])
            solver.aim(costs)
            values = solver.solve()
            if values is not None:
                self.see(self.shop.program.point(values).values)
            elif "Infeasible" in solver.status:
                self.limits[:, is_open] = held
            else:
                raise _failed(solver.status)
        solver.set_option("mip_max_improving_sols", UNLIMITED)
        solver.set_rows([])


def exact_ranges(
    program: Program, bound: float, columns: Ints, known: Sequence[Point], watch: Watch
) -> Floats:
    """The columns' lower ends, and their upper ends."""
    shop = Workshop(program, bound, watch, bound)
    extremes = Extremes(shop, columns, known)
    extremes.settle_binaries()
    extremes.relax(math.inf)
    extremes.branch(math.inf)
    return extremes.limits


def _failed(status: str) -> InputError:
    return InputError(f"HiGHS could not find the end of a range (its status is {status[1:]})")
