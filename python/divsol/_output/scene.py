"""What plots and the report draw: the shapes of the sampled elements, framed."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._method.outcome import Outcome
from divsol._problems.contract.geometry import Geometry

MARGIN = 0.05
HEAT_MAP_SIZE = 15, 40  # clusters and elements
# Told apart with the common kinds of colour blindness, and dark enough for white paper.
PALETTE = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
    "#6a3d9a",
    "#8c564b",
    "#7f8c00",
    "#444444",
)


@dataclass(frozen=True)
class Scene:
    geometry: Geometry
    shapes: dict[Any, Floats]
    backdrop: list[Floats]
    low: Floats
    high: Floats
    aspect: float


def scene_of(outcome: Outcome) -> Scene | None:
    """None if the problem has no geometry, or none for these solutions."""
    geometry = outcome.definition.geometry()
    if geometry is None:
        return None
    elements = dict.fromkeys(
        [*outcome.samples.incidence.elements, *outcome.chosen.incidence.elements]
    )
    shapes = {element: geometry.shape(element) for element in elements}
    points = np.concatenate(
        [*shapes.values(), geometry.dots, *([] if geometry.ends is None else [geometry.ends])]
    )
    points = points[np.isfinite(points).all(axis=1)]
    if not len(points):
        return None
    low, high = points.min(axis=0), points.max(axis=0)
    aspect = geometry.aspect((low[1] + high[1]) / 2)
    extent = (high - low) * (1, aspect)
    longest = extent.max() or 1.0
    # A thin strip gets some room on both sides.
    padding = np.maximum(MARGIN * longest, (0.4 * longest - extent) / 2) / (1, aspect)
    low, high = low - padding, high + padding
    backdrop = [] if geometry.backdrop is None else geometry.backdrop(low, high)
    return Scene(geometry, shapes, backdrop, low, high, aspect)


def telling_columns(outcome: Outcome, clusters: int, count: int) -> Ints:
    """The elements that best tell the biggest clusters apart, grouped by cluster."""
    table = outcome.samples.incidence
    overall = table.counts / len(table)
    shares = np.array(
        [cluster.column_shares for cluster in outcome.clusters[:clusters]] or [overall]
    )
    spread = shares.std(axis=0) + 1e-3 * overall * (1 - overall)
    columns = np.argsort(-np.round(spread, 12), kind="stable")[:count]
    if (spread[columns] > 0).any():
        columns = columns[spread[columns] > 0]
    return columns[np.argsort(shares[:, columns].argmax(axis=0), kind="stable")]
