"""The part of many samples that is compared pairwise."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._base.run import Run
from divsol._base.settings import Settings
from divsol._method.distances import Measure

SUBSET_STREAM = 3  # after those of a plan


class Weighted(NamedTuple):
    """Distinct samples, ascending, each with the number of samples that it stands for."""

    samples: Ints
    copies: Ints

    def thinned(self, most: int) -> "Weighted":
        """At most so many, evenly spaced by their copies."""
        if len(self.samples) <= most:
            return self
        ends = np.cumsum(self.copies)
        places = np.searchsorted(ends, (np.arange(most) + 0.5) * ends[-1] / most)
        return Weighted(*np.unique(self.samples[places], return_counts=True))


class Subset:
    """All distinct samples if `cluster_on` allows, and else a uniform draw until it is reached."""

    def __init__(self, measure: Measure, sign: int, settings: Settings) -> None:
        self.measure = measure
        self.costs = np.nan_to_num(sign * measure.samples.objectives)
        self._most, self._seed = settings.cluster_on, settings.seed
        self._distances: Floats | None = None

    @cached_property
    def originals(self) -> Ints:
        """For each sample, the cheapest of its copies, which stands for them all."""
        order = np.argsort(self.costs, kind="stable")
        _, firsts, kinds = np.unique(
            self.measure.fingerprints()[order], return_index=True, return_inverse=True
        )
        originals = np.empty(len(order), np.int64)
        originals[order] = order[firsts][kinds]
        return originals

    @cached_property
    def distinct(self) -> Ints:
        return np.flatnonzero(self.originals == np.arange(len(self.originals)))

    @property
    def is_whole(self) -> bool:
        return len(self.distinct) <= self._most

    def weighted(self, samples: Ints) -> Weighted:
        return Weighted(*np.unique(self.originals[samples], return_counts=True))

    @cached_property
    def drawn(self) -> Weighted:
        if self.is_whole:
            return self.weighted(np.arange(len(self.originals)))
        seed = np.random.SeedSequence(self._seed, spawn_key=(SUBSET_STREAM,))
        order = np.random.default_rng(seed).permutation(len(self.originals))
        firsts = np.unique(self.originals[order], return_index=True)[1]
        return self.weighted(order[: np.partition(firsts, self._most)[self._most]])

    def distances(self, run: Run) -> Floats:
        """Among those drawn."""
        if self._distances is None:
            self._distances = self.measure.block(self.drawn.samples, self.drawn.samples, run)
        return self._distances

    @property
    def note(self) -> str:
        return (
            f"Families were found among {self.drawn.copies.sum():,} of the "
            f"{len(self.originals):,} samples, drawn at random (cluster_on). The others joined the "
            "nearest or are outliers, so family sizes and separation are estimates."
        )
