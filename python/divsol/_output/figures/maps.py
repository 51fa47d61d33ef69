"""What every map has: streets, stops, the start and the end, and a scale."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import product
from typing import TYPE_CHECKING, Any

from divsol._base.arrays import Floats
from divsol._method.outcome import Outcome
from divsol._output.figures.canvas import FAINT, INK, as_text, colour
from divsol._output.scene import SHARED, Scene, scene_of
from divsol.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.collections import Collection

MAX_NAMED_STOPS = 40
CROWDED = 300  # stops
Offset = tuple[float, float]  # in points
ABOVE, BELOW = 8, -15
BESIDE = (9, 0), (-9, 0), (6, 11), (-6, 11), (6, -11), (-6, -11)
AROUND = (0, 0), (0, 11), (11, 0), (-11, 0), (0, -11), (11, 11), (-11, -11), (11, -11), (-11, 11)


def mapped(outcome: Outcome, elements: Iterable[Any] = ()) -> Scene:
    scene = scene_of(outcome, elements)
    if scene is None:
        raise InputError(
            "this problem has no coordinates to draw on: use plot_heatmap or plot_samples"
        )
    return scene


def map_size(scene: Scene, side: float) -> tuple[float, float]:
    width, height = side * scene.extent / scene.extent.max()
    return width, height


def line_width(scene: Scene) -> float:
    return 2.4 if len(scene.geometry.dots) < CROWDED else 1.3


def draw_backdrop(axes: Iterable[Axes], scene: Scene) -> None:
    from matplotlib.collections import LineCollection

    streets, dots = scene.backdrop(), scene.geometry.dots
    for ax in axes:
        ax.add_collection(LineCollection(streets, colors=FAINT, linewidths=0.6, zorder=0))
        size = 2 if scene.geometry.filled else min(18, 1500 / (len(dots) + 1))
        ax.scatter(dots[:, 0], dots[:, 1], s=size, c="#444444", linewidths=0, zorder=3)
        for name, place, marker, lift in _landmarks(scene):
            ax.plot(*place, marker, color=INK, mfc="white", ms=8, mew=2, zorder=5)
            ax.annotate(name, tuple(place), (0, lift), ha="center", weight="bold", **_lettering(9))
        (left, bottom), (right, top) = scene.low, scene.high
        ax.set(xlim=(left, right), ylim=(bottom, top), aspect=scene.aspect)
        ax.set_axis_off()
        _draw_scale(ax, scene)


def _landmarks(scene: Scene) -> list[tuple[str, Floats, str, float]]:
    """Each has its name above or below it, away from the other."""
    marks = scene.marks
    if "End" not in marks:
        return [(name, place, "o", ABOVE) for name, place in marks.items()]
    start, end = marks["Start"], marks["End"]
    lifts = (ABOVE, BELOW) if start[1] > end[1] else (BELOW, ABOVE)
    return [("Start", start, "o", lifts[0]), ("End", end, "s", lifts[1])]


def _lettering(size: float) -> dict[str, Any]:
    from matplotlib.patheffects import withStroke

    halo = [withStroke(linewidth=2.5, foreground="white")]
    return {"textcoords": "offset points", "fontsize": size, "path_effects": halo, "zorder": 6}


def _draw_scale(ax: Axes, scene: Scene) -> None:
    if (scale := scene.scale) is None:
        return
    length, unit = scale
    most = length * scene.extent[0] / 4
    power = 10 ** math.floor(math.log10(most))
    shown = max(step * power for step in (1, 2, 5) if step * power <= most * (1 + 1e-9))
    text = f"{shown / 1000:,g} km" if unit == "m" and shown >= 1000 else f"{shown:,g} {unit}"
    right = 0.02 + shown / length / scene.extent[0]
    ax.plot([0.02, right], [0.015] * 2, "|-", color=INK, lw=1, ms=5, transform=ax.transAxes)
    ax.annotate(text, (right, 0.015), (4, 0), "axes fraction", va="center", **_lettering(8))


class _Writer:
    """It writes where no other text is covered, or else not at all."""

    def __init__(self, ax: Axes) -> None:
        ax.apply_aspect()
        self._ax, self._taken = ax, [text.get_window_extent().padded(2) for text in ax.texts]

    def write(self, text: str, tries: Iterable[tuple[Floats, Offset]], **style: Any) -> None:
        for place, (x, y) in tries:
            side: dict[str, Any] = {"ha": "left" if x > 0 else "right"} | style
            written = self._ax.annotate(text, tuple(place.tolist()), (x, y), **side)
            box = written.get_window_extent().padded(1.5)
            if not box.count_overlaps(self._taken):
                self._taken.append(box)
                return
            written.remove()


def name_stops(ax: Axes, scene: Scene) -> None:
    geometry, writer = scene.geometry, _Writer(ax)
    if len(geometry.dot_names) <= MAX_NAMED_STOPS:
        for name, place in zip(geometry.dot_names, geometry.dots, strict=False):
            tries = product([place], BESIDE)
            writer.write(as_text(str(name), 24), tries, va="center", **_lettering(7))


def number_stops(ax: Axes, tours: Floats, own: int) -> None:
    """A number is grey where all tours give it to the same stop."""
    is_shared, writer = (tours == tours[own]).all(axis=(0, 2)) & (len(tours) > 1), _Writer(ax)
    for at, place in enumerate(tours[own, 1:], 1):
        ring = _ring(SHARED if is_shared[at] else colour(own), 6, 1)
        writer.write(str(at), product([place], AROUND), **ring)


def draw_badge(ax: Axes, places: Iterable[Floats], number: int, shade: str) -> None:
    """So that no line is told by its colour alone. The places come best first."""
    tries = [(place, offset) for offset, place in product(AROUND, places)]
    _Writer(ax).write(str(number), tries, **_ring(shade, 8, 2))


def _ring(shade: str, size: float, width: float) -> dict[str, Any]:
    ring = {"boxstyle": "circle,pad=0.2", "fc": "white", "ec": shade, "lw": width}
    return _lettering(size) | {"path_effects": [], "ha": "center", "va": "center", "bbox": ring}


def draw_elements(
    ax: Axes, scene: Scene, elements: Sequence[Any], width: float | None = None, **style: Any
) -> Collection:
    return draw_shapes(ax, scene, [scene.shapes[element] for element in elements], width, **style)


def draw_shapes(
    ax: Axes, scene: Scene, shapes: Sequence[Any], width: float | None = None, **style: Any
) -> Collection:
    from matplotlib.collections import LineCollection, PolyCollection

    drawn: Collection
    if scene.geometry.filled:
        style.setdefault("alpha", 0.75)
        drawn = PolyCollection(shapes, linewidths=0.5, **style)
    else:
        width = width or line_width(scene)
        drawn = LineCollection(shapes, linewidths=width, capstyle="round", **style)
    ax.add_collection(drawn)
    return drawn
