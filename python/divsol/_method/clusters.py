"""Families of similar samples."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from divsol import _core
from divsol._base.arrays import Floats, Ints, starts_of, take_rows
from divsol._base.run import Run
from divsol._base.settings import DEFAULTS, Settings
from divsol._method.distances import Measure
from divsol._method.joining import join, landmark_count
from divsol._method.subset import Subset, Weighted


class Clustering(NamedTuple):
    clusters: list[Ints]
    delta: float  # the one that was used
    silhouettes: Floats | None = None  # where they came about on the way


def find_clusters(
    distances: Floats, settings: Settings, run: Run, copies: Ints | None = None
) -> Clustering:
    delta = None if isinstance(settings.delta, str) else settings.delta
    return Clustering(
        *_core.cluster(
            distances,
            copies=copies,
            delta=delta,
            similarity=settings.similarity,
            min_size=settings.min_size,
            max_rounds=settings.max_rounds,
            run=run,
        )
    )


def find_clusters_from(subset: Subset, settings: Settings, run: Run) -> Clustering:
    """Clusters of all samples. If the subset has every distinct one, they are the paper's."""
    drawn, distances, originals = subset.drawn, subset.distances(run), subset.originals
    copies = drawn.copies if drawn.copies.max() > 1 else None
    # Few of a family's members are drawn, so min_size holds only once the others have joined.
    fewest = settings.min_size if subset.is_whole else min(settings.min_size, DEFAULTS.min_size)
    found, delta, _ = find_clusters(distances, replace(settings, min_size=fewest), run, copies)
    others = np.setdiff1d(subset.distinct, drawn.samples, assume_unique=True)
    by_original = np.argsort(originals, kind="stable")
    starts = starts_of(np.bincount(originals, minlength=len(originals)))
    while True:
        seeds = [Weighted(drawn.samples[own], drawn.copies[own]) for own in found]
        joined = join(subset.measure, seeds if len(others) else [], others, run)
        members = [
            np.concatenate([own.samples, others[joined.homes == at]])
            for at, own in enumerate(seeds)
        ]
        clusters = [np.sort(take_rows(starts, by_original, own)[1]).astype(int) for own in members]
        large = [at for at, own in enumerate(clusters) if len(own) >= settings.min_size]
        if len(large) == len(found):
            break
        found = [found[at] for at in large]
    values = np.zeros(len(originals))
    values[others] = joined.silhouettes
    values[drawn.samples] = _core.silhouettes(distances, copies=copies, clusters=found, run=run)
    return Clustering(sorted(clusters, key=len, reverse=True), delta, values[originals])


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
        self,
        measure: Measure,
        subset: Subset | None,
        silhouettes: Silhouettes,
        index: int,
        members: Ints,
    ) -> None:
        self.measure = measure
        self._subset = subset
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
        """Each member's total distance to the others; past cluster_on, estimated from some."""
        if self._subset is None:
            blocks = self.measure.blocks(self.members, self.members)
            return np.concatenate([block.sum(axis=1) for _, block in blocks])
        distinct = self._subset.weighted(self.members)
        marks = distinct.thinned(landmark_count(self.measure))
        weights = marks.copies * (len(self) / marks.copies.sum())
        blocks = self.measure.blocks(distinct.samples, marks.samples)
        totals = np.concatenate([np.einsum("ij,j->i", block, weights) for _, block in blocks])
        return np.asarray(
            totals[np.searchsorted(distinct.samples, self._subset.originals[self.members])]
        )

    @cached_property
    def centre(self) -> int:
        """The member with the least total distance to the others."""
        return int(self.members[np.argmax(self._totals <= self._totals.min() * (1 + 1e-9))])

    def would_hold(self, mean: float) -> bool:
        """Whether a solution at this mean distance from the members is as near as one of them."""
        return bool(mean <= self._totals.max() / max(len(self) - 1, 1))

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
