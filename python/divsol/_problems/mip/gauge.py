"""The distance between solutions as the solver can use it: one linear row for each known one."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from divsol._base.arrays import Floats
from divsol._problems.contract.spacing import Spacing
from divsol._problems.mip.model import Row
from divsol._problems.mip.program import Program

LEAST_DISTANCE = 1e-4  # stands for "anything but a copy"


class Gauge:
    """d = (X + 2D) / (U + m + D), so d >= t is X + (2 - t) D - t (U + m) >= 0.

    X and U weigh the binaries in one solution only and in either. D adds up the differences of
    the m graded variables, each as a share of its span. All is linear once each difference is
    given a sign, and a wrong sign can only understate it.
    """

    def __init__(
        self, program: Program, spans: Mapping[Any, tuple[float, float]], spacing: Spacing | None
    ) -> None:
        names = program.model.names
        self.spare = len(program.plain.names)
        self.binaries = program.binaries
        self.graded = np.array([at for at in program.graded.tolist() if names[at] in spans], int)
        self.ends = np.array([spans[names[at]] for at in self.graded.tolist()]).reshape(-1, 2).T
        self.widths = self.ends[1] - self.ends[0]
        self.weights = np.ones(len(self.binaries))
        self.steady = np.setdiff1d(program.graded, self.graded)
        if spacing is not None:
            labels = [names[at] for at in self.binaries.tolist()]
            if spacing.weigh is not None and labels:
                self.weights = np.array(spacing.weigh(labels), float)
            self.weights[[label in spacing.ignored for label in labels]] = 0
            if spacing.ignored:
                self.steady = self.steady[:0]

    def _base(self, other: Floats) -> float:
        """The part of the denominator that the other solution alone accounts for."""
        own = float((self.weights * other[self.binaries]).sum())
        return own + len(self.graded) + int(np.count_nonzero(other[self.steady]))

    def _fraction(self, one: Floats, other: Floats) -> tuple[float, float]:
        change = self.weights * (one[self.binaries] - other[self.binaries])
        apart = np.minimum(np.abs(one - other)[self.graded] / self.widths, 1).sum()
        whole = self._base(other) + np.maximum(change, 0).sum() + apart
        return float(np.abs(change).sum() + 2 * apart), float(whole)

    def distance(self, one: Floats, other: Floats) -> float:
        part, whole = self._fraction(one, other)
        return part / whole if whole else 0.0

    def nearest(self, one: Floats, others: Sequence[Floats]) -> float:
        return min((self.distance(one, other) for other in others), default=1.0)

    def row(self, other: Floats, least: float, guide: Floats, has_slack: bool) -> Row:
        """At least this far from the other, on the guide's side of it.

        With slack, the solver's spare column measures about how much further.
        """
        least = max(least, LEAST_DISTANCE)
        ones, base = other[self.binaries], self._base(other)
        gaps = (guide - other)[self.graded]
        roomier = self.ends.sum(axis=0) - 2 * other[self.graded]
        signs = np.where(np.where(np.abs(gaps) > 1e-6 * self.widths, gaps, roomier) < 0, -1, 1)
        slopes = (2 - least) * signs / self.widths
        shares = self.weights * np.where(ones > 0, -1, 1 - least)
        floor = least * base - (self.weights * ones).sum() + (slopes * other[self.graded]).sum()
        if not base:  # anything but the empty solution is at distance 1 from it
            shares, floor = (self.weights > 0).astype(float), 1
        unit = float(self.weights.max(initial=0)) or 1.0
        slack = self._fraction(guide, other)[1] if base and has_slack else 0
        values = np.concatenate([shares, slopes, [-slack]]) / unit
        columns = np.concatenate([self.binaries, self.graded, [self.spare]])
        return Row(floor / unit, math.inf, columns[values != 0], values[values != 0])
