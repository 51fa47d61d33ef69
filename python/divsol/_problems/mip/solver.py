"""HiGHS on one program."""

import math
import threading
from collections.abc import Callable, Sequence
from concurrent import futures
from typing import Any, NamedTuple, TypeVar

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._base.run import Run
from divsol._problems.mip.model import highspy
from divsol._problems.mip.program import Program
from divsol.errors import InputError, NoSolution

T = TypeVar("T")

# One silent thread for each solver keeps results repeatable. The threads go to the blocks.
FIXED_OPTIONS = {"output_flag": False, "threads": 1, "parallel": "off"}


class Point(NamedTuple):
    values: Floats
    cost: float


class Solver:
    def __init__(
        self,
        program: Program,
        run: Run,
        stop: threading.Event,
        options: dict[str, Any],
    ) -> None:
        self.api, self.model, self.run = highspy(), program.model, run
        self.highs = self.api.Highs()
        self.highs.silent()
        for name, value in (options | FIXED_OPTIONS).items():
            try:
                status = self.highs.setOptionValue(name, value)
            except TypeError:
                status = self.api.HighsStatus.kError
            if status == self.api.HighsStatus.kError:
                raise InputError(f"HiGHS does not accept the option {name}={value!r}")
        self.seconds = float(self.highs.getOptionValue("time_limit")[1])
        if self.highs.passModel(self.model.minimising()) == self.api.HighsStatus.kError:
            raise InputError("HiGHS does not accept the model")
        self.sign = program.sign
        self.lower, self.upper = self.model.lower.copy(), self.model.upper.copy()
        self.columns = np.arange(len(self.lower), dtype=np.int32)
        self._impose(program)

        def interrupt(event: Any) -> None:
            if stop.is_set():
                event.interrupt()

        self.highs.cbMipInterrupt += interrupt

    def _impose(self, program: Program) -> None:
        for column, value in program.required:
            self.lower[column], self.upper[column] = (
                max(self.lower[column], value),
                min(self.upper[column], value),
            )
        for column, value in program.forbidden:
            self._exclude(column, value)
        if (self.lower > self.upper).any():
            raise NoSolution(
                "no solution exists: a variable has no value left within its bounds", True
            )
        self.fix(self.columns[:0], self.lower)

    def _exclude(self, column: int, value: int) -> None:
        low, high = self.lower[column], self.upper[column]
        if value == high:
            self.upper[column] -= 1
        elif value == low:
            self.lower[column] += 1
        elif low < value < high:
            if math.isinf(high - low):
                raise InputError(
                    f"to forbid a value of {self.model.names[column]!r}, give it finite bounds"
                )
            # A new binary says on which side of the value the variable lies.
            side = self.highs.getNumCol()
            self.highs.addVar(0, 1)
            self.highs.changeColIntegrality(side, self.api.HighsVarType.kInteger)
            self.add_row(-math.inf, value - 1, [column, side], [1, value - 1 - high])
            self.add_row(low, math.inf, [column, side], [1, low - value - 1])

    def add_row(
        self,
        low: float,
        high: float,
        columns: Sequence[int] | Ints,
        values: Sequence[float] | Floats,
    ) -> None:
        self.highs.addRow(
            low, high, len(columns), np.asarray(columns, np.int32), np.asarray(values, float)
        )

    def limit_cost(self, bound: float) -> None:
        if bound < math.inf:
            used = np.flatnonzero(self.model.costs)
            self.add_row(
                -math.inf,
                bound - self.sign * self.model.offset,
                used,
                self.sign * self.model.costs[used],
            )

    def fix(self, columns: Ints, values: Floats, box: tuple[Floats, Floats] | None = None) -> None:
        """Fix some columns and free the others, within a box if one is given."""
        lower, upper = self.lower.copy(), self.upper.copy()
        if box is not None:
            lower, upper = np.maximum(lower, box[0]), np.minimum(upper, box[1])
        lower[columns] = upper[columns] = values[columns]
        self.highs.changeColsBounds(len(lower), self.columns, lower, upper)

    def aim(self, costs: Floats) -> None:
        self.highs.changeColsCost(len(costs), self.columns, costs)

    def suggest(self, columns: Ints, values: Floats) -> None:
        self.highs.setSolution(len(columns), columns.astype(np.int32), values)

    def solve(self) -> Point | None:
        self.highs.setOptionValue("time_limit", max(min(self.seconds, self.run.remaining()), 0.02))
        self.highs.run()
        if self.highs.getInfo().primal_solution_status != self.api.kSolutionStatusFeasible:
            return None
        values = np.array(self.highs.getSolution().col_value)[: len(self.columns)]
        values = np.where(self.model.is_integer, np.round(values), values) + 0.0
        return Point(
            values, self.sign * math.fsum([*(self.model.costs * values), self.model.offset])
        )

    @property
    def iterations(self) -> int:
        return max(int(self.highs.getInfo().simplex_iteration_count), 0)

    @property
    def status(self) -> str:
        return str(self.highs.getModelStatus().name)


def in_threads(
    tasks: Sequence[Callable[[threading.Event], T]], run: Run, weight: int = 0
) -> list[T]:
    """Run solver tasks off the main thread, which stays free to notice Ctrl-C.

    HiGHS keeps a scheduler for each thread, so this also leaves the user's own alone.
    """
    stop = threading.Event()
    with futures.ThreadPoolExecutor(run.workers) as pool:
        started = [pool.submit(task, stop) for task in tasks]
        try:
            for done, future in enumerate(started):
                while futures.wait([future], 0.1).not_done:
                    run.report(done * weight)
                future.result()
        except BaseException:
            stop.set()
            pool.shutdown(cancel_futures=True)
            raise
    return [future.result() for future in started]
