"""The loops that modellers write around HiGHS to get alternatives, each within a CPU budget."""

import time
from collections.abc import Callable
from pathlib import Path

import highspy
import numpy as np

import divsol


class Loop:
    """A model with its objective held within the gap of a given optimum, and what was found."""

    def __init__(self, path: Path, variables: list[str], best: divsol.Solution, gap: float) -> None:
        self.highs = highspy.Highs()
        self.highs.silent()
        self.highs.readModel(str(path))
        self.highs.setOptionValue("threads", 1)
        lp = self.highs.getLp()
        self.names, self.costs = list(lp.col_names_), np.array(lp.col_cost_)
        self.columns = np.arange(lp.num_col_, dtype=np.int32)
        self.is_telling = np.isin(self.names, variables)
        self.offset = lp.offset_
        bound = best.objective + gap * abs(best.objective) - self.offset
        self.highs.addRow(-np.inf, bound, len(self.costs), self.columns, self.costs)
        self.points = [np.array([best.value[name] for name in self.names], float)]

    def ones(self, point: np.ndarray) -> np.ndarray:
        return (point > 0.5) & self.is_telling

    def solve(self, costs: np.ndarray, seconds: float, start: np.ndarray | None = None) -> bool:
        self.highs.changeColsCost(len(costs), self.columns, costs)
        self.highs.setOptionValue("time_limit", max(seconds, 0.01))
        self.highs.clearSolver()
        if start is not None:
            self.highs.setSolution(len(start), self.columns, start)
        self.highs.run()
        is_found = self.highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
        if is_found:
            self.points.append(np.array(self.highs.getSolution().col_value))
        return bool(is_found)

    def solutions(self) -> list[divsol.Solution]:
        return [
            divsol.Solution(
                [self.names[at] for at in np.flatnonzero(self.ones(point))],
                float(self.costs @ point + self.offset),
            )
            for point in self.points
        ]


def _wall_per_cpu(started: tuple[float, float]) -> float:
    """HiGHS's limits are in wall time, so on a busy machine they must stretch."""
    wall, cpu = time.perf_counter() - started[0], time.process_time() - started[1]
    return max(wall / cpu, 1) if cpu > 0.2 else 1.0


def cheapest(loop: Loop, k: int, least: float, seconds: float) -> list[divsol.Solution]:
    """Solve again and again, each time with a row that keeps the distance from the last."""
    started = time.perf_counter(), time.process_time()
    loop.highs.setOptionValue("mip_rel_gap", 5e-4)
    while len(loop.points) < k:
        ones = loop.ones(loop.points[-1])
        row = np.where(ones, -1.0, 1 - least) * loop.is_telling
        loop.highs.addRow((least - 1) * ones.sum() - 1e-7, np.inf, len(row), loop.columns, row)
        left = (seconds - time.process_time() + started[1]) * _wall_per_cpu(started)
        # Earlier solves are easier. One that finds nothing in its share may have all the rest.
        share = left / (k - len(loop.points))
        if not loop.solve(loop.costs, share) and not loop.solve(loop.costs, left - share):
            break
    return loop.solutions()


def _spreading(
    aim: Callable[[np.ndarray, np.random.Generator], np.ndarray],
) -> Callable[[Loop, int, float], list[divsol.Solution]]:
    def run(loop: Loop, k: int, seconds: float) -> list[divsol.Solution]:
        """Solve for the aim until time is up. No solve takes so long that k cannot be reached."""
        started, rng = (time.perf_counter(), time.process_time()), np.random.default_rng(0)
        loop.highs.setOptionValue("mip_rel_gap", 0.02)
        while (left := seconds - time.process_time() + started[1]) > 0:
            costs = aim(np.array(list(map(loop.ones, loop.points)), float), rng) * loop.is_telling
            loop.solve(costs, min(left, seconds / k) * _wall_per_cpu(started), loop.points[0])
        return loop.solutions()

    return run


hop_skip_jump = _spreading(lambda ones, rng: ones.sum(axis=0))
greatest_hamming = _spreading(lambda ones, rng: (2 * ones - 1).sum(axis=0))
random_objectives = _spreading(lambda ones, rng: rng.uniform(-1, 1, ones.shape[1]))
