"""The paper's histogram of distances."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from divsol._explain.studied import some_of
from divsol._method.outcome import Outcome
from divsol._output.figures.canvas import colour, finish, note_subset, single

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BINS = 100
ROWS_AT_ONCE = 500
MAX_SAMPLES = 4000


def draw_distances(outcome: Outcome, ax: Axes | None) -> Axes:
    counts = np.zeros(BINS)
    kept = some_of(len(outcome.samples), MAX_SAMPLES)
    for first in range(0, len(kept), ROWS_AT_ONCE):
        block = outcome.measure.block(kept[first : first + ROWS_AT_ONCE], kept)
        for at, row in enumerate(block, first):
            # The margin keeps a fraction such as 0.29 out of the bin below.
            counts += np.bincount(
                np.minimum(row[:at] * BINS + 1e-9, BINS - 1).astype(int), minlength=BINS
            )
    ax = single(ax, (5.5, 3.4))
    ax.bar(
        np.arange(BINS) / BINS,
        100 * counts / max(counts.sum(), 1),
        1 / BINS,
        align="edge",
        color=colour(0),
    )
    ax.set(xlim=(0, 1), xlabel="distance", ylabel="pairs of samples (%)")
    note_subset(ax, len(kept), len(outcome.samples))
    return finish(ax)
