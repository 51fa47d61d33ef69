"""Families of similar samples."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from divsol import _core
from divsol._base.arrays import Floats, Ints
from divsol._base.run import Run
from divsol._base.settings import Settings
from divsol._method.distances import Measure


class Clustering(NamedTuple):
    clusters: list[Ints]
    delta: float  # the one that was used


def find_clusters(distances: Floats, settings: Settings, run: Run) -> Clustering:
    delta = None if isinstance(settings.delta, str) else settings.delta
    return Clustering(
        *_core.cluster(
            distances,
            delta=delta,
            similarity=settings.similarity,
            min_size=settings.min_size,
            max_rounds=settings.max_rounds,
            run=run,
        )
    )


class Silhouettes:
    """How well each sample sits in its cluster. All clusters share one of these."""

    def __init__(self, measure: Measure, clusters: Sequence[Ints]) -> None:
        self._measure, self._clusters = measure, list(clusters)

    @cached_property
    def values(self) -> Floats:
        """From -1 to 1, and 0 for an outlier. One in several clusters counts in the biggest."""
        if len(self._clusters) < 2:
            return np.zeros(len(self._measure.samples))
        return _core.silhouettes(self._measure.block(), clusters=self._clusters, run=Run())


class Family:
    """One cluster. Its arrays have an entry for each column of the samples' incidence."""

    def __init__(
        self, measure: Measure, silhouettes: Silhouettes, index: int, members: Ints
    ) -> None:
        self.measure = measure
        self._silhouettes = silhouettes
        self.index = index
        self.members = members

    def __len__(self) -> int:
        return len(self.members)

    @property
    def separation(self) -> float:
        return float(self._silhouettes.values[self.members].mean())

    @cached_property
    def _totals(self) -> Floats:
        """Each member's total distance to the others."""
        blocks = self.measure.blocks(self.members, self.members)
        return np.concatenate([block.sum(axis=1) for _, block in blocks])

    @cached_property
    def centre(self) -> int:
        """The member with the least total distance to the others."""
        return int(self.members[np.argmax(self._totals <= self._totals.min() * (1 + 1e-9))])

    def would_hold(self, distances: Floats) -> bool:
        """Whether a solution at these distances from the members is as near as some member is."""
        return bool(distances.mean() <= self._totals.max() / max(len(self) - 1, 1))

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
