"""What the pictures share."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from divsol._base.wording import printable
from divsol._method.outcome import Outcome
from divsol._output.figures.fonts import drawable
from divsol._output.scene import PALETTE, Scene, scene_of
from divsol.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.collections import Collection

FAINT = "#d9d9d9"
SHARE_COLOURS = "viridis_r"


def colour(index: int) -> str:
    return PALETTE[index % len(PALETTE)]


def as_text(label: str, limit: int = 28) -> str:
    """A user's label, which matplotlib must not take for mathematics."""
    return drawable(printable(label, limit)).replace("$", r"\$")


def single(ax: Axes | None, size: tuple[float, float] = (7, 5)) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(figsize=size, layout="compressed")[1]


def map_size(scene: Scene, side: float) -> tuple[float, float]:
    extent = (scene.high - scene.low) * (1, scene.aspect)
    width, height = side * extent / extent.max()
    return max(width, 0.7 * side), height + 0.5


def panels(axes: Iterable[Axes] | None, count: int, scene: Scene) -> list[Axes]:
    """The given axes, or a new grid of `count`."""
    if axes is not None:
        return list(np.ravel(np.array(axes, dtype=object)))[:count]
    from matplotlib import pyplot

    across = 2 if count == 4 else min(count, 3 if count <= 9 else 4)
    down, (width, height) = math.ceil(count / across), map_size(scene, 4 if count > 1 else 7)
    grid = pyplot.subplots(
        down,
        across,
        figsize=(across * width, down * height + 0.4),
        layout="compressed",
        squeeze=False,
    )[1]
    for spare in grid.flat[count:]:
        spare.remove()
    return list(grid.flat[:count])


def mapped(outcome: Outcome) -> Scene:
    scene = scene_of(outcome)
    if scene is None:
        raise InputError(
            "this problem has no coordinates to draw on: use plot_heatmap or plot_samples"
        )
    return scene


def draw_backdrop(ax: Axes, scene: Scene) -> None:
    from matplotlib.collections import LineCollection

    geometry = scene.geometry
    ax.add_collection(LineCollection(scene.backdrop, colors=FAINT, linewidths=0.6, zorder=0))
    ax.scatter(
        geometry.dots[:, 0],
        geometry.dots[:, 1],
        s=min(9, 1500 / (len(geometry.dots) + 1)),
        c="#555555",
        linewidths=0,
        zorder=3,
    )
    if geometry.ends is not None:
        for (x, y), marker in zip(geometry.ends, "os", strict=True):
            ax.plot(
                x,
                y,
                marker,
                color="black",
                markerfacecolor="white",
                markersize=8,
                markeredgewidth=2,
                zorder=5,
            )
    ax.set(
        xlim=(scene.low[0], scene.high[0]), ylim=(scene.low[1], scene.high[1]), aspect=scene.aspect
    )
    ax.set_axis_off()


def draw_elements(
    ax: Axes, scene: Scene, elements: Sequence[Any], width: float | None = None, **style: Any
) -> Collection:
    from matplotlib.collections import LineCollection, PolyCollection

    shapes = [scene.shapes[element] for element in elements]
    drawn: Collection
    if scene.geometry.filled:
        style.setdefault("alpha", 0.75)
        drawn = PolyCollection(shapes, linewidths=0.5, **style)
    else:
        usual = 2.2 if len(scene.geometry.dots) < 300 else 1.1
        drawn = LineCollection(shapes, linewidths=width or usual, capstyle="round", **style)
    ax.add_collection(drawn)
    return drawn
