"""Clusters against elements, for any problem."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from divsol._method.outcome import Outcome
from divsol._output.figures.canvas import as_text, single
from divsol._output.figures.fonts import add_fallbacks
from divsol._output.scene import telling_columns

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_heatmap(outcome: Outcome, max_clusters: int, max_elements: int, ax: Axes | None) -> Axes:
    clusters = outcome.clusters[:max_clusters]
    columns = telling_columns(outcome, len(clusters), max_elements)
    table = outcome.samples.incidence
    shares = np.array([*(cluster.column_shares for cluster in clusters), table.counts / len(table)])
    ax = single(ax, (4 + 0.19 * len(columns), 2.2 + 0.28 * len(shares)))
    image = ax.imshow(
        shares[:, columns] if len(columns) else np.zeros((len(shares), 1)),
        cmap="Blues",
        vmin=0,
        vmax=1,
        aspect="auto",
    )
    names = [as_text(outcome.definition.name(table.elements[column])) for column in columns]
    ax.set_xticks(range(len(columns)), names, rotation=90, fontsize=8)
    rows = [f"cluster {cluster.index} ({len(cluster):,})" for cluster in clusters]
    ax.set_yticks(range(len(shares)), [*rows, f"all samples ({len(table):,})"], fontsize=9)
    ax.figure.colorbar(image, ax=ax, label="share")
    add_fallbacks(ax.figure)
    return ax
