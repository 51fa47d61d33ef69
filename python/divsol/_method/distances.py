"""Distances between solutions."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from divsol import _core
from divsol._base import checks
from divsol._base.arrays import Floats, Ints, ragged, row_totals, starts_of, take_rows
from divsol._base.incidence import Incidence
from divsol._base.limits import check_pairwise_count
from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._base.settings import Distance, Settings
from divsol._base.solution import Solution
from divsol._method.weights import Weigh, weigher
from divsol._problems.contract.definition import Definition
from divsol._problems.contract.spacing import Spacing
from divsol.errors import InputError

BLOCK_CELLS = 1_000_000
WEIGHT_BITS = 44  # of the heaviest sample; a double holds sums 512 times as large
AMOUNT_DIGITS = 6


def missing_distance(a: Solution, b: Solution) -> float:
    raise InputError(
        "this result was made with a distance of your own: pass it to load as distance="
    )


class _Sets(NamedTuple):
    """Solutions as the core measures them."""

    rows: tuple[Ints, Ints]
    amounts: Floats  # a row for each variable that differs by degree

    def take(self, indices: Ints | None) -> "_Sets":
        if indices is None:
            return self
        return _Sets(take_rows(*self.rows, indices), self.amounts[:, indices])


class Measure:
    """The distance in use on one set of samples: Jaccard, weighted or not, or the user's own.

    `spans` gives the range of each variable that differs by degree and not by its elements.
    """

    def __init__(
        self,
        samples: SampleStore,
        custom: Distance | None = None,
        *,
        varying_only: bool = False,
        weigh: Weigh | None = None,
        is_by_cost: bool = False,
        spans: Mapping[Any, tuple[float, float]] | None = None,
        is_large: bool = False,
    ) -> None:
        self.samples = samples
        self.custom = custom
        self.varying_only = varying_only
        self.weigh = weigh
        self.spans = dict(spans or {})
        self.is_large = is_large  # too many samples for a matrix of them all
        self._is_by_cost = is_by_cost
        self._whole: Floats | None = None

    @classmethod
    def of(
        cls,
        definition: Definition,
        samples: SampleStore,
        settings: Settings,
        custom: Distance | None,
        spans: Mapping[Any, tuple[float, float]],
    ) -> "Measure":
        weights = settings.element_weights
        return cls(
            samples,
            custom,
            varying_only=settings.varying_only,
            weigh=weigher(weights, definition),
            is_by_cost=weights == "cost",
            spans=spans,
            is_large=len(samples) > settings.cluster_on,
        )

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
        if self._whole is None and (is_whole or (self.custom is not None and not self.is_large)):
            check_pairwise_count(len(self.samples))
            self._whole = self.among(self.samples, run)
        if self._whole is None and self.custom is not None:
            own, others = (
                self.samples if at is None else self.samples[at] for at in (rows, columns)
            )
            return self.among(own, run) if rows is columns else self.across(list(own), others)
        if self._whole is None:
            sets = self._sampled_sets
            return self._jaccard(
                sets.take(rows), sets.take(columns), self.samples.incidence, [], run
            )
        if rows is not None and columns is not None:
            return np.asarray(self._whole[np.ix_(rows, columns)])
        if columns is not None:
            return self._whole[:, columns]
        return self._whole if rows is None else self._whole[rows]

    def blocks(
        self, rows: Ints, columns: Ints | None = None, run: Run | None = None
    ) -> Iterator[tuple[Ints, Floats]]:
        """The same a few rows at a time, each block with its rows."""
        step = max(1, BLOCK_CELLS // len(self.samples if columns is None else columns))
        for first in range(0, len(rows), step):
            yield rows[first : first + step], self.block(rows[first : first + step], columns, run)

    def among(self, solutions: SampleStore, run: Run) -> Floats:
        """The distances among any solutions."""
        if self.custom is not None:
            return self._among_custom(solutions, run)
        return self._jaccard(self._sets(solutions), None, solutions.incidence, [], run)

    def across(self, solutions: Sequence[Solution], others: SampleStore) -> Floats:
        """A row for each solution, and a column for each of the others."""
        if self.custom is not None:
            visible = [self._visible(other) for other in others]
            rows = [
                [self._ask(own, other) for other in visible]
                for own in map(self._visible, solutions)
            ]
            return np.array(rows, float).reshape(len(solutions), len(others))
        table, extra = others.incidence, dict[Any, int]()

        def column(element: Any) -> int:
            known = table.column_of.get(element)
            return extra.setdefault(element, table.width + len(extra)) if known is None else known

        sets = ragged(
            [column(element) for element in solution.elements if self._counts(element)]
            for solution in solutions
        )
        return self._jaccard(
            _Sets(sets, self._amounts(solutions)), self._sets(others), table, list(extra), Run(1)
        )

    def between(self, solution: Solution, others: SampleStore) -> Floats:
        return np.asarray(self.across([solution], others)[0])

    def spacing(self, least: float, count: int = 0) -> Spacing:
        return Spacing(
            least,
            self.between,
            self.custom is None,
            self.weigh,
            self.ignored,
            self._unit,
            self._is_by_cost,
            count,
        )

    @property
    def has_elements(self) -> bool:
        """Whether the samples differ in anything but amounts."""
        return any(map(self._counts, self.samples.incidence.elements))

    def _counts(self, element: Any) -> bool:
        return element not in self.ignored and not (self.spans and is_amount(element, self.spans))

    def fingerprints(self) -> NDArray[np.uint64]:
        """A number for each sample, which only its copies share."""
        rows, amounts = self._sampled_sets
        draw = np.random.PCG64(0).random_raw
        prints = row_totals(*rows, draw(self.samples.incidence.width))
        if len(amounts):
            kinds = np.unique(amounts, axis=1, return_inverse=True)[1].ravel()
            prints += draw(len(kinds))[kinds]
        return prints

    @cached_property
    def _sampled_sets(self) -> _Sets:
        return self._as_sets(self.samples)

    def _sets(self, solutions: SampleStore) -> _Sets:
        return self._sampled_sets if solutions is self.samples else self._as_sets(solutions)

    def _as_sets(self, solutions: SampleStore) -> _Sets:
        table = solutions.incidence
        rows = table.starts, table.columns
        if self.ignored or self.spans:
            counted = np.array(list(map(self._counts, table.elements)), bool)
            rows = starts_of(row_totals(*rows, counted)), table.columns[counted[table.columns]]
        return _Sets(rows, self._amounts(solutions))

    @cached_property
    def _scales(self) -> dict[Any, tuple[float, float, float]]:
        """The least value, the width and the weight of each variable with some room."""
        names = [name for name, (low, high) in self.spans.items() if high > low]
        weights = np.ones(len(names)) if self.weigh is None or not names else self.weigh(names)
        return {
            name: (self.spans[name][0], self.spans[name][1] - self.spans[name][0], weight)
            for name, weight in zip(names, weights.tolist(), strict=True)
        }

    def _amounts(self, solutions: Sequence[Solution]) -> Floats:
        if not self._scales:
            return np.empty((0, len(solutions)))
        try:
            values = np.array(
                [[solution.value[name] for name in self._scales] for solution in solutions], float
            )
        except (KeyError, TypeError, ValueError):
            raise InputError(
                "a solution of this model needs its variables' values in `value`"
            ) from None
        lows, widths, weights = np.array(list(self._scales.values())).T
        # Rounding keeps a solver's noise from telling copies apart.
        shares = np.round((values.reshape(-1, len(lows)) - lows) / widths, AMOUNT_DIGITS)
        return np.ascontiguousarray((np.clip(shares, 0, 1) * weights).T)

    @cached_property
    def _sampled_weights(self) -> Floats:
        assert self.weigh is not None
        return self.weigh(self.samples.incidence.elements)

    @cached_property
    def _unit(self) -> float:
        """A power of two so small that rounding to it does not show, while sums stay exact."""
        if self.weigh is None:
            return 1.0
        table = self.samples.incidence
        heaviest = row_totals(table.starts, table.columns, self._sampled_weights).max(initial=0)
        return math.ldexp(1, max(math.frexp(heaviest)[1] - WEIGHT_BITS, -1074))

    def _jaccard(
        self, own: _Sets, others: _Sets | None, table: Incidence, extra: list[Any], run: Run
    ) -> Floats:
        """The sets are numbered as in the table, with the extra elements after its own."""
        width, weights = table.width + len(extra), None
        if self.weigh is not None:
            known = (
                self._sampled_weights
                if table is self.samples.incidence
                else self.weigh(table.elements)
            )
            weights = np.concatenate([known, self.weigh(extra)]) if extra else known
        matrix = _core.jaccard_sets(
            rows=own.rows,
            columns=others and others.rows,
            universe=width,
            weights=weights,
            unit=self._unit,
            run=run,
        )
        if self._scales:
            # Whole units add up alike in any order.
            each = np.ones(width) if weights is None else np.ceil(weights / self._unit) * self._unit
            rows, columns = (
                (row_totals(*sets.rows, each), sets.amounts) for sets in (own, others or own)
            )
            mass = sum(weight for *_, weight in self._scales.values())
            _core.add_amounts(matrix, rows=rows, columns=columns, mass=mass, run=run)
        return matrix

    def _visible(self, solution: Solution) -> Solution:
        if not self.ignored:
            return solution
        return Solution(solution.elements - self.ignored, solution.objective, solution.value)

    def _key(self, solution: Solution) -> Any:
        """What copies have in common."""
        return (solution, self._amounts([solution]).tobytes()) if self.spans else solution

    def _ask(self, a: Solution, b: Solution) -> float:
        assert self.custom is not None
        if self._key(a) == self._key(b):
            return 0.0
        value = self.custom(a, b)
        return (
            value
            if type(value) is float and 0 <= value <= 1
            else checks.share("distance(a, b)", value)
        )

    def _among_custom(self, solutions: SampleStore, run: Run) -> Floats:
        firsts: dict[Any, tuple[int, Solution]] = {}
        rows = [
            firsts.setdefault(self._key(own), (len(firsts), own))[0]
            for own in map(self._visible, solutions)
        ]
        distinct = [solution for _, solution in firsts.values()]
        matrix = np.zeros((len(distinct), len(distinct)))
        for at, solution in enumerate(distinct):
            matrix[at, :at] = matrix[:at, at] = [
                self._ask(other, solution) for other in distinct[:at]
            ]
            run.report()
        return matrix[np.ix_(rows, rows)]


def is_amount(element: Any, spans: Mapping[Any, Any]) -> bool:
    """Whether the element is (name, value) of a variable that differs by degree."""
    return (element[0] if isinstance(element, tuple) and element else element) in spans
