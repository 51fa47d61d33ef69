"""Sampling a MIP: fix some of the integers, and solve for a random objective within the gap."""

import threading
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from divsol._base.arrays import Floats
from divsol._base.run import Run
from divsol._base.samples import ListedSamples, SampleStore
from divsol._problems.contract.plan import REFINE_STREAM, SAMPLE_STREAM, Plan
from divsol._problems.contract.request import Request
from divsol._problems.mip.program import Program
from divsol._problems.mip.solver import Point, Solver, in_threads
from divsol.errors import InputError, NoSolution

if TYPE_CHECKING:
    from numpy.random import Generator

EXACT = {"mip_rel_gap": 0.0}
# A step wants a different solution quickly, not a proven one. Limits are in nodes, never seconds.
QUICK = {
    "mip_max_nodes": 100,
    "mip_pscost_minreliable": 0,
    "mip_pool_soft_limit": 1,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_detect_symmetry": False,
    "mip_allow_restart": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
COMPLETING = {"mip_max_nodes": 10_000, "mip_heuristic_run_feasibility_jump": False}
NUMERIC_OPTIONS = ("tolerance", "infinite_", "matrix_value", "presolve", "random_seed")
FIRST_FREE_SHARE = 0.6
EFFORT_PER_SAMPLE, EFFORT_PER_STEP = 120, 30  # in simplex iterations
INTEGER_REACH = 3


class WalkPlan(Plan):
    block = 50
    tries_per_solution = 12

    def __init__(self, program: Program, request: Request, run: Run) -> None:
        super().__init__(request)
        self.program = program
        self.origin = in_threads([partial(self._find_optimum, run)], run)[0]
        self.set_reference(self._listed([self.origin]))

    @property
    def may_fail(self) -> bool:
        return False

    def _find_optimum(self, run: Run, stop: threading.Event) -> Point:
        program = self.program
        solver = Solver(program, run, stop, EXACT | program.options)
        if program.start:
            columns = np.array(list(program.start))
            solver.suggest(columns, np.array(list(program.start.values())))
        point = solver.solve()
        status = solver.status
        if status == "kUnboundedOrInfeasible":
            solver.aim(np.zeros(len(solver.columns)))
            status = solver.status if solver.solve() is None else "kUnbounded"
        if status == "kUnbounded":
            raise InputError("the model is unbounded, so there is no optimum to measure a gap from")
        if status == "kInfeasible":
            under = " under these conditions" if self.request.has_conditions else ""
            raise NoSolution(f"no solution exists: the model is infeasible{under}", True)
        reason = solver.highs.modelStatusToString(solver.highs.getModelStatus()).lower()
        if point is None:
            raise NoSolution(
                f"no solution was found, though one may exist ({reason}): allow more time, or "
                "give start="
            )
        self.is_optimal = status == "kOptimal"
        if not self.is_optimal:
            self.was_cut_short = status == "kTimeLimit"
            self.notes.append(
                f"The model was not solved to optimality ({reason}), so gaps are from the best "
                "solution found."
            )
        return _Walker(self, run, stop).complete(point) or point

    def draw(self, first: int, count: int, run: Run) -> SampleStore:
        end = first + count
        tasks = [
            partial(self._walk, start, min(self.block, end - start), run)
            for start in range(first, end, self.block)
        ]
        return self._listed(
            [point for block in in_threads(tasks, run, self.block) for point in block]
        )

    def _walk(self, start: int, length: int, run: Run, stop: threading.Event) -> list[Point]:
        rng, walker = self.rng(SAMPLE_STREAM, start), _Walker(self, run, stop)
        points = [self.origin]
        seen = {walker.key(self.origin)}
        free_share = FIRST_FREE_SHARE
        while len(points) <= length and not (run.expired() or stop.is_set()):
            visited = np.array([point.values for point in points])
            here, effort = points[-1], 0
            # A step that finds nothing new is tried again, while that stays cheap.
            while walker.key(here) in seen and effort < EFFORT_PER_SAMPLE:
                here = walker.step(here, visited, free_share, rng) or here
                effort += EFFORT_PER_STEP + walker.explorer.iterations
                # Long steps keep the samples apart, so free as much as the effort allows.
                is_dear = walker.explorer.iterations > (
                    EFFORT_PER_SAMPLE if walker.key(here) in seen else EFFORT_PER_STEP
                )
                free_share = min(1.0, free_share * (0.85 if is_dear else 1.06))
            seen.add(walker.key(here))
            points.append(here)
        return points[1:]

    def vary(
        self, chosen: SampleStore, member: int, ceiling: float, attempt: int, run: Run
    ) -> SampleStore:
        rng = self.rng(REFINE_STREAM, attempt)
        values = np.array([list(solution.value.values()) for solution in chosen], float)
        here = Point(values[member], self.program.sign * chosen.objectives[member])

        def step(stop: threading.Event) -> Point | None:
            return _Walker(self, run, stop).step(
                here, np.delete(values, member, 0), rng.uniform(0.3, 1), rng, noise=0.2
            )

        point = in_threads([step], run)[0]
        return self._listed([] if point is None else [point])

    def _listed(self, points: list[Point]) -> SampleStore:
        return ListedSamples(self.program.solution(*point) for point in points)


class _Walker:
    def __init__(self, plan: WalkPlan, run: Run, stop: threading.Event) -> None:
        program = plan.program
        # The user's limits and gaps are for finding the optimum. Their tolerances hold throughout.
        numeric = {
            name: value
            for name, value in program.options.items()
            if any(part in name for part in NUMERIC_OPTIONS)
        }
        self.explorer = Solver(program, run, stop, QUICK | numeric)
        self.explorer.limit_cost(plan.bound)
        self.completer = Solver(program, run, stop, EXACT | COMPLETING | numeric)
        self.bound, self.model, self.telling = plan.bound, program.model, program.telling
        self.integers = np.flatnonzero(self.model.is_integer)
        self.is_all_telling = len(self.telling) == len(self.model.names)

    def key(self, point: Point) -> bytes:
        return point.values[self.telling].tobytes()

    def step(
        self, here: Point, others: Floats, free_share: float, rng: "Generator", noise: float = 1
    ) -> Point | None:
        """A solution that keeps part of this one, and leans away from the others."""
        is_fixed = rng.random(len(self.integers)) >= free_share
        # Unbounded integers would make the random objective unbounded.
        reach = np.where(
            self.model.is_integer & np.isinf(self.model.upper - self.model.lower),
            INTEGER_REACH + np.abs(here.values) // 2,
            np.inf,
        )
        self.explorer.fix(
            self.integers[is_fixed], here.values, (here.values - reach, here.values + reach)
        )
        costs = np.zeros(len(here.values))
        crowding = np.clip(others[:, self.telling], -1, 1).mean(axis=0)
        costs[self.telling] = crowding - 0.5 + noise * rng.uniform(-1, 1, len(self.telling))
        self.explorer.aim(costs)
        self.explorer.highs.clearSolver()
        self.explorer.suggest(self.explorer.columns, here.values)
        point = self.explorer.solve()
        if point is None or self.key(point) == self.key(here):
            return None
        point = self.complete(point)
        return point if point is not None and point.cost <= self.bound else None

    def complete(self, point: Point) -> Point | None:
        """Optimise again everything that does not tell solutions apart."""
        if self.is_all_telling:
            return point
        self.completer.fix(self.telling, point.values)
        self.completer.highs.clearSolver()
        completed = self.completer.solve()
        return completed if self.completer.status == "kOptimal" else None
