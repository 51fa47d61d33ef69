"""The core's local search, for programs whose variables are all integers."""

import math
from collections.abc import Sequence

import numpy as np

from divsol import _core
from divsol._base.arrays import Floats, starts_of
from divsol._problems.mip.model import Row
from divsol._problems.mip.program import Program

ENTRIES_PER_WORK = 180_000


class Repairer:
    def __init__(self, program: Program) -> None:
        self.program, plain = program, program.plain
        by_row = np.argsort(plain.rows, kind="stable")
        self._counts = np.bincount(plain.rows, minlength=len(plain.row_lower))
        self._columns, self._values = plain.columns[by_row], plain.values[by_row]
        self._priced = np.flatnonzero(plain.costs)
        self.size = len(plain.values) + len(plain.names)
        self.work = 0.0

    def cost_row(self, cap: float) -> Row:
        plain = self.program.plain
        floor = plain.offset - cap * self.program.scale
        return Row(floor, math.inf, self._priced, -plain.costs[self._priced])

    def search(
        self,
        start: Floats,
        bounds: tuple[Floats, Floats],
        rows: Sequence[Row],
        rises: Sequence[float],
        work: float,
        seed: int,
    ) -> Floats | None:
        """A point that meets the model and the rows. Those with a rise go as high as they can.

        Columns are numbered as in a solver, whose spare one stays at 0.
        """
        plain = self.program.plain
        lower, upper = (np.append(ends[:-1], 0) for ends in bounds)
        values, spent = _core.repair_integers(
            rows=(
                starts_of(np.append(self._counts, [len(row.columns) for row in rows])),
                np.concatenate([self._columns, *(row.columns for row in rows)]),
            ),
            coefficients=np.concatenate([self._values, *(row.values for row in rows)]),
            floors=np.append(plain.row_lower, [row.lower for row in rows]),
            ceilings=np.append(plain.row_upper, [row.upper for row in rows]),
            rises=np.append(np.zeros(len(self._counts)), rises),
            lower=lower,
            upper=upper,
            start=np.append(start, np.zeros(len(lower) - len(start))),
            effort=int(work * ENTRIES_PER_WORK),
            seed=seed,
        )
        self.work += 0.25 + (spent + 4 * self.size) / ENTRIES_PER_WORK
        return values
