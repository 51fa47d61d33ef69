"""The paper's histogram of distances."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from divsol._method.outcome import Outcome
from divsol._output.figures.canvas import colour, single

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BINS = 100


def draw_distances(outcome: Outcome, ax: Axes | None) -> Axes:
    counts = np.zeros(BINS)
    for rows, block in outcome.measure.blocks(np.arange(len(outcome.samples))):
        for at, row in zip(rows, block, strict=True):
            # The margin keeps a fraction such as 0.29 out of the bin below.
            counts += np.bincount(
                np.minimum(row[:at] * BINS + 1e-9, BINS - 1).astype(int), minlength=BINS
            )
    ax = single(ax, (6, 4))
    ax.bar(
        np.arange(BINS) / BINS,
        100 * counts / max(counts.sum(), 1),
        1 / BINS,
        align="edge",
        color=colour(0),
    )
    ax.set(xlim=(0, 1), xlabel="distance", ylabel="pairs of samples (%)")
    return ax
