"""Families of similar samples."""

from functools import cached_property
from typing import Any

import numpy as np

from divsol import _core
from divsol._base.arrays import Floats, Ints
from divsol._base.run import Run
from divsol._base.settings import Settings
from divsol._method.distances import Measure


def find_clusters(distances: Floats, settings: Settings, run: Run) -> list[Ints]:
    return _core.cluster(
        distances,
        delta=settings.delta,
        similarity=settings.similarity,
        min_size=settings.min_size,
        max_rounds=settings.max_rounds,
        run=run,
    )


class Family:
    """One cluster. Its arrays have an entry for each column of the samples' incidence."""

    def __init__(self, measure: Measure, index: int, members: Ints) -> None:
        self.measure = measure
        self.index = index
        self.members = members

    def __len__(self) -> int:
        return len(self.members)

    @cached_property
    def centre(self) -> int:
        """The member with the least total distance to the others."""
        blocks = self.measure.blocks(self.members, self.members)
        totals = np.concatenate([block.sum(axis=1) for _, block in blocks])
        return int(self.members[np.argmax(totals <= totals.min() * (1 + 1e-9))])

    @cached_property
    def _counts(self) -> Ints:
        return self.measure.samples.incidence.counts_in(self.members)

    @property
    def column_shares(self) -> Floats:
        return self._counts / len(self)

    @cached_property
    def shares(self) -> dict[Any, float]:
        return self.measure.samples.incidence.by_element(self.column_shares)

    @property
    def contrast(self) -> Floats:
        """The shares here, less those among the other samples."""
        table = self.measure.samples.incidence
        if len(table) == len(self):
            return np.zeros(table.width)
        return self.column_shares - (table.counts - self._counts) / (len(table) - len(self))

    def signature(self, limit: int | None = 10) -> dict[Any, float]:
        return dict(list(self.measure.samples.incidence.by_element(self.contrast).items())[:limit])
