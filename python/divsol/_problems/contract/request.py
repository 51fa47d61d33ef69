"""What is asked of a problem."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from divsol import _core
from divsol._base.samples import SampleStore
from divsol._base.settings import Settings


@dataclass(frozen=True)
class Request:
    """The settings, with the default gap filled in and names turned into elements."""

    settings: Settings
    sign: int  # turns an objective into a cost to minimise
    max_gap: float
    required: tuple[frozenset[Any], ...]  # a solution needs one element of each group
    forbidden: frozenset[Any]
    needs_best: bool = False  # whether the strong search runs even with no bound

    @property
    def is_bounded(self) -> bool:
        return self.max_gap < math.inf

    @property
    def has_conditions(self) -> bool:
        return bool(self.required or self.forbidden)

    @property
    def gap(self) -> _core.Gap:
        return _core.Gap(relative=self.max_gap, absolute=self.settings.max_abs_gap)

    def bound(self, cost: float) -> float:
        """The highest cost allowed, given that of the reference."""
        return self.gap.bound(cost)

    def violations(self, elements: frozenset[Any]) -> int:
        return len(elements & self.forbidden) + sum(map(elements.isdisjoint, self.required))

    def fitting(self, samples: SampleStore) -> SampleStore:
        """Those that meet the conditions."""
        table = samples.incidence
        fits = table.overlaps(self.forbidden) == 0
        for group in self.required:
            fits &= table.overlaps(group) > 0
        return samples[np.flatnonzero(fits)]
