"""Elements that always occur together, merged into items."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from divsol._base.arrays import Flags, Floats, Ints
from divsol._base.incidence import Incidence

MAX_CELLS = 200_000_000
PAIRS_PER_BLOCK = 4_000_000


@dataclass(frozen=True)
class Items:
    elements: list[frozenset[Any]]
    presence: Flags  # a row for each item and a column for each sample
    counts: Ints

    @classmethod
    def varying(cls, table: Incidence, least: int, most_items: int) -> "Items":
        """The items that at least `least` samples hold and some lack; the most even if too many."""
        size = len(table)
        columns = np.flatnonzero((table.counts >= least) & (table.counts < size))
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
