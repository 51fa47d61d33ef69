"""Elements that always occur together, merged into items."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from divsol._base.arrays import Flags, Floats, Ints
from divsol._method.distances import is_amount
from divsol._method.outcome import Outcome

MAX_CELLS = 200_000_000
PAIRS_PER_BLOCK = 4_000_000


def _is_continuous(element: Any, spans: dict[Any, Any]) -> bool:
    return isinstance(element, tuple) and is_amount(element, spans) and type(element[-1]) is float


@dataclass(frozen=True)
class Items:
    elements: list[frozenset[Any]]
    presence: Flags  # a row for each item and a column for each sample
    counts: Ints

    @classmethod
    def varying(cls, outcome: Outcome, least: int, most_items: int) -> "Items":
        """The items that at least `least` samples hold and some lack; the most even if too many."""
        table, spans = outcome.samples.incidence, outcome.measure.spans
        size = len(table)
        columns = np.flatnonzero((table.counts >= least) & (table.counts < size))
        if spans:  # a continuous variable's exact value is no choice that samples share
            columns = columns[
                ~np.array([_is_continuous(table.elements[at], spans) for at in columns], bool)
            ]
        evenness = np.minimum(table.counts, size - table.counts)[columns]
        columns = columns[np.argsort(-evenness, kind="stable")[: MAX_CELLS // size]]
        presence = table.dense(columns)
        rows: dict[bytes, list[int]] = {}
        for at, packed in enumerate(np.packbits(presence, axis=1)):
            rows.setdefault(packed.tobytes(), []).append(at)
        groups = list(rows.values())[:most_items]
        presence = presence[[group[0] for group in groups]]
        elements = [frozenset(table.elements[at] for at in columns[group]) for group in groups]
        return cls(elements, presence, presence.sum(axis=1))

    def together(self, rows: Flags) -> Iterator[tuple[int, Floats]]:
        """Blocks of how often each row occurs with each item, with each block's first row."""
        matrix = self.presence.T.astype(np.float32)  # whole counts are exact in it
        step = max(1, PAIRS_PER_BLOCK // max(len(self.elements), 1))
        for first in range(0, len(rows), step):
            yield first, (rows[first : first + step].astype(np.float32) @ matrix).astype(np.float64)
