"""Distances between solutions, and the diversity of a set."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from divsol import _core
from divsol._base import checks
from divsol._base.arrays import Floats, Ints, row_sums, starts_of, take_rows
from divsol._base.incidence import Incidence
from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._base.settings import Distance
from divsol._base.solution import Solution
from divsol._problems.contract.spacing import Spacing
from divsol.errors import InputError, advise

BLOCK_CELLS = 1_000_000


class Diversity(NamedTuple):
    """The least and the mean distance over pairs, and the Solow-Polasky diversity."""

    min: float
    avg: float
    sp: float


def reported_diversity(distances: Floats, beta: float) -> Diversity:
    """Like `diversity`, but a singular matrix does not cost the user a finished result."""
    try:
        return Diversity(*_core.diversity(distances, beta=beta, run=Run()))
    except InputError:
        advise("exp(-beta * distance) is singular, so D_SP comes from its pseudo-inverse")
        pairs = distances[np.triu_indices(len(distances), 1)]
        inverse = np.linalg.pinv(np.exp(-beta * distances), hermitian=True)
        return Diversity(float(pairs.min()), float(pairs.mean()), round(float(inverse.sum()), 9))


def missing_distance(a: Solution, b: Solution) -> float:
    raise InputError(
        "this result was made with a distance of your own: pass it to load as distance="
    )


class Measure:
    """The distance in use on one set of samples: Jaccard, or the user's own."""

    def __init__(self, samples: SampleStore, custom: Distance | None, varying_only: bool) -> None:
        self.samples = samples
        self.custom = custom
        self.varying_only = varying_only
        self._whole: Floats | None = None

    @cached_property
    def ignored(self) -> frozenset[Any]:
        if not self.varying_only:
            return frozenset()
        table = self.samples.incidence
        return frozenset(table.elements[at] for at in np.flatnonzero(table.counts == len(table)))

    def block(
        self, rows: Ints | None = None, columns: Ints | None = None, run: Run | None = None
    ) -> Floats:
        """The distances between some samples and some others. None stands for all of them."""
        run = run or Run()
        is_whole = rows is None and columns is None
        if self._whole is None and (is_whole or self.custom is not None):
            self._whole = self.among(self.samples, run)
        if self._whole is None:
            table = self.samples.incidence
            sets = self._counted(table)
            own, others = (sets if at is None else take_rows(*sets, at) for at in (rows, columns))
            return _core.jaccard_sets(rows=own, columns=others, universe=table.width, run=run)
        if rows is not None and columns is not None:
            return np.asarray(self._whole[np.ix_(rows, columns)])
        if columns is not None:
            return self._whole[:, columns]
        return self._whole if rows is None else self._whole[rows]

    def blocks(self, rows: Ints, columns: Ints | None = None) -> Iterator[tuple[Ints, Floats]]:
        """The same a few rows at a time, each block with its rows."""
        step = max(1, BLOCK_CELLS // len(self.samples))
        for first in range(0, len(rows), step):
            yield rows[first : first + step], self.block(rows[first : first + step], columns)

    def among(self, solutions: SampleStore, run: Run) -> Floats:
        if self.custom is not None:
            return self._among_custom(solutions, run)
        table = solutions.incidence
        return _core.jaccard_sets(
            rows=self._counted(table), columns=None, universe=table.width, run=run
        )

    def _counted(self, table: Incidence) -> tuple[Ints, Ints]:
        if not self.ignored:
            return table.starts, table.columns
        counted = ~table.mask(self.ignored)[table.columns]
        return starts_of(row_sums(table.starts, counted)), table.columns[counted]

    def between(self, solution: Solution, others: SampleStore) -> Floats:
        if self.custom is not None:
            own = self._visible(solution)
            return np.array([self._ask(own, self._visible(other)) for other in others])
        table, elements = others.incidence, solution.elements - self.ignored
        common = table.overlaps(elements)
        either = np.diff(table.starts) - table.overlaps(self.ignored) + len(elements) - common
        return np.asarray((either - common) / np.maximum(either, 1))

    def spacing(self, least: float) -> Spacing:
        return Spacing(least, self.between, self.custom is None, None, self.ignored)

    def _visible(self, solution: Solution) -> Solution:
        if not self.ignored:
            return solution
        return Solution(solution.elements - self.ignored, solution.objective, solution.value)

    def _ask(self, a: Solution, b: Solution) -> float:
        assert self.custom is not None
        if a == b:
            return 0.0
        value = self.custom(a, b)
        return (
            value
            if type(value) is float and 0 <= value <= 1
            else checks.share("distance(a, b)", value)
        )

    def _among_custom(self, solutions: SampleStore, run: Run) -> Floats:
        numbers: dict[Solution, int] = {}
        rows = [numbers.setdefault(self._visible(solution), len(numbers)) for solution in solutions]
        distinct = list(numbers)
        matrix = np.zeros((len(distinct), len(distinct)))
        for at, solution in enumerate(distinct):
            matrix[at, :at] = matrix[:at, at] = [
                self._ask(other, solution) for other in distinct[:at]
            ]
            run.report()
        return matrix[np.ix_(rows, rows)]
