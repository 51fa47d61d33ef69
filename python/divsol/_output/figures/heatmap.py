"""Families against elements, for any problem."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from divsol._method.outcome import Outcome
from divsol._output.figures.canvas import add_colour_bar, as_text, finish, single
from divsol._output.scene import telling_columns

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_heatmap(outcome: Outcome, max_clusters: int, max_elements: int, ax: Axes | None) -> Axes:
    clusters = outcome.clusters[:max_clusters]
    columns = telling_columns(outcome, len(clusters), max_elements)
    table = outcome.samples.incidence
    shares = np.array([*(cluster.column_shares for cluster in clusters), table.counts / len(table)])
    ax = single(ax, (max(2, 0.28 * len(columns)), max(0.6, 0.3 * len(shares))))
    image = ax.imshow(
        shares[:, columns] if len(columns) else np.zeros((len(shares), 1)),
        cmap="Blues",
        vmin=0,
        vmax=1,
        aspect="auto",
    )
    names = [as_text(outcome.definition.name(table.elements[column])) for column in columns]
    ax.set_xticks(range(len(columns)), names, rotation=90, fontsize=8)
    rows = [f"family {cluster.index} ({len(cluster):,})" for cluster in clusters]
    ax.set_yticks(range(len(shares)), [*rows, f"all samples ({len(table):,})"], fontsize=9)
    add_colour_bar(image, [ax], "share", location="right")
    return finish(ax)
