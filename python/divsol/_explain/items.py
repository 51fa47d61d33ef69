"""Elements that always occur together, merged into items."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from divsol._base.arrays import Flags, Floats, Ints, row_ranges
from divsol._base.incidence import Incidence
from divsol._explain.studied import MAX_STUDIED
from divsol._method.distances import is_amount

MAX_CELLS = 50_000_000
PAIRS_PER_BLOCK = 2_000_000


def _is_continuous(element: Any, spans: dict[Any, Any]) -> bool:
    return isinstance(element, tuple) and is_amount(element, spans) and type(element[-1]) is float


def _fingerprints(table: Incidence) -> Ints:
    """A number for each element. Two with different holders share one by a chance of 2^-64."""
    marks = np.random.default_rng(0).integers(-(2**63), 2**63 - 1, len(table))
    totals = np.zeros(table.width, np.int64)
    for first, end in row_ranges(table.starts):
        starts = table.starts[first : end + 1]
        own = np.repeat(marks[first:end], np.diff(starts))
        np.add.at(totals, table.columns[starts[0] : starts[-1]], own)
    return totals


@dataclass(frozen=True)
class Items:
    table: Incidence
    elements: list[frozenset[Any]]
    columns: Ints  # in the table, of one element of each item

    @classmethod
    def varying(cls, table: Incidence, spans: dict[Any, Any], least: int, most: int) -> "Items":
        """The items that at least `least` samples hold and some lack; the most even if too many."""
        size = len(table)
        columns = np.flatnonzero((table.counts >= least) & (table.counts < size))
        if spans:  # a continuous variable's exact value is no choice that samples share
            columns = columns[
                ~np.array([_is_continuous(table.elements[at], spans) for at in columns], bool)
            ]
        evenness = np.minimum(table.counts, size - table.counts)[columns]
        columns = columns[np.argsort(-evenness, kind="stable")]
        alike: dict[int, list[int]] = {}
        for at, mark in zip(columns.tolist(), _fingerprints(table)[columns].tolist(), strict=True):
            alike.setdefault(mark, []).append(at)
        groups = list(alike.values())[: min(most, MAX_CELLS // min(size, MAX_STUDIED))]
        elements = [frozenset(table.elements[at] for at in group) for group in groups]
        return cls(table, elements, np.array([group[0] for group in groups], np.int64))

    @cached_property
    def counts(self) -> Ints:
        return self.table.counts[self.columns]

    @cached_property
    def presence(self) -> Flags:
        """A row for each item and a column for each sample."""
        return self.table.dense(self.columns)

    def together(self, rows: Flags) -> Iterator[tuple[int, Floats]]:
        """Blocks of how often each row occurs with each item, with each block's first row."""
        matrix = self.presence.T.astype(np.float32)  # whole counts are exact in it
        step = max(1, PAIRS_PER_BLOCK // max(len(self.elements), 1))
        for first in range(0, len(rows), step):
            yield first, (rows[first : first + step].astype(np.float32) @ matrix).astype(np.float64)
