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

    X and U weigh the binaries in one solution only and in either. D weighs the differences of the
    graded variables, each as a share of its span, and m is their whole weight. All is linear once
    each difference is given a sign, and a wrong sign can only understate it.
    """

    def __init__(
        self, program: Program, spans: Mapping[Any, tuple[float, float]], spacing: Spacing | None
    ) -> None:
        names = program.model.names
        self.spare = len(program.plain.names)
        self.binaries = program.binaries
        ends = np.array([spans.get(names[at], (0, 0)) for at in program.graded.tolist()], float)
        ends = ends.reshape(-1, 2).T
        self.graded, self.ends = program.graded[ends[0] < ends[1]], ends[:, ends[0] < ends[1]]
        self.widths = self.ends[1] - self.ends[0]
        labels = [names[at] for at in (*self.binaries.tolist(), *self.graded.tolist())]
        weights = np.ones(len(labels))
        if spacing is not None and labels:
            if spacing.weigh is not None:
                weights = np.array(spacing.weigh(labels), float)
            weights[[label in spacing.ignored for label in labels]] = 0
        self.weights, self.graded_weights = np.split(weights, [len(self.binaries)])
        self.unit = float(weights.max(initial=0)) or 1.0

    def _base(self, other: Floats) -> float:
        """The part of the denominator that the other solution alone accounts for."""
        return float((self.weights * other[self.binaries]).sum() + self.graded_weights.sum())

    def _fraction(self, one: Floats, other: Floats) -> tuple[float, float]:
        change = self.weights * (one[self.binaries] - other[self.binaries])
        own, others = (np.clip(values[self.graded], *self.ends) for values in (one, other))
        apart = (self.graded_weights * np.abs(own - others) / self.widths).sum()
        whole = self._base(other) + np.maximum(change, 0).sum() + apart
        return float(np.abs(change).sum() + 2 * apart), float(whole)

    def distance(self, one: Floats, other: Floats) -> float:
        part, whole = self._fraction(one, other)
        return part / whole if whole else 0.0

    def nearest(self, one: Floats, others: Sequence[Floats]) -> float:
        return min((self.distance(one, other) for other in others), default=1.0)

    def among(self, points: Sequence[Floats]) -> Floats:
        """The distance between each two of the points."""
        table = np.array(points)
        ones = table[:, self.binaries]
        shared = np.einsum("ik,jk->ij", ones * self.weights, ones)
        either = shared.diagonal()[:, None] + shared.diagonal() - shared
        amounts = np.clip(table[:, self.graded], *self.ends) * self.graded_weights / self.widths
        apart = np.array([np.abs(amounts - own).sum(axis=1) for own in amounts])
        whole = either + self.graded_weights.sum() + apart
        upper = np.triu((either - shared + 2 * apart) / np.where(whole > 0, whole, 1), 1)
        return np.asarray(np.clip(upper + upper.T, 0, 1))

    def row(self, other: Floats, least: float, guide: Floats, has_slack: bool) -> Row:
        """At least this far from the other, on the guide's side of it.

        With slack, the solver's spare column measures about how much further.
        """
        least = max(least, LEAST_DISTANCE)
        ones, base = other[self.binaries], self._base(other)
        gaps = (guide - other)[self.graded]
        roomier = self.ends.sum(axis=0) - 2 * other[self.graded]
        signs = np.where(np.where(np.abs(gaps) > 1e-6 * self.widths, gaps, roomier) < 0, -1, 1)
        slopes = (2 - least) * signs * self.graded_weights / self.widths
        shares = self.weights * np.where(ones > 0, -1, 1 - least)
        floor = least * base - (self.weights * ones).sum() + (slopes * other[self.graded]).sum()
        if not base:  # anything but the empty solution is at distance 1 from it
            shares, floor = np.where(self.weights > 0, self.unit, 0.0), self.unit
        slack = (self._fraction(guide, other)[1] or self.unit) * has_slack
        values = np.concatenate([shares, slopes, [-slack]]) / self.unit
        columns = np.concatenate([self.binaries, self.graded, [self.spare]])
        return Row(floor / self.unit, math.inf, columns[values != 0], values[values != 0])
