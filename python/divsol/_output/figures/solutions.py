"""The options on a map."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from divsol._base.arrays import Floats
from divsol._base.labels import in_order
from divsol._base.solution import Solution
from divsol._explain.distinctions import option_distinctions
from divsol._method.outcome import Outcome
from divsol._output.figures import maps
from divsol._output.figures.canvas import (
    add_heading,
    as_text,
    colour,
    finish,
    is_ours,
    option_label,
    panels,
    single,
)
from divsol._output.figures.strands import InLanes, Strand, parted, segments_of, strands
from divsol._output.scene import MAX_OVERLAID, SHARED, Scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_PANELS = 12
LETTERS_PER_INCH = 14
BADGE_PLACES = 0.5, 0.35, 0.65, 0.2, 0.8  # along what an option has to itself


def _split(scene: Scene, options: list[Solution]) -> tuple[list[Any], list[list[Any]]]:
    """The shapes that all options share, and the rest of each."""
    if not scene.geometry.filled:  # different legs of tours may take one street
        return parted([_shapes(scene, option.elements) for option in options])
    sets = [option.elements for option in options]
    shared = frozenset.intersection(*sets) if len(sets) > 1 else frozenset()
    return _shapes(scene, shared), [_shapes(scene, own - shared) for own in sets]


def _shapes(scene: Scene, elements: frozenset[Any]) -> list[Floats]:
    return [scene.shapes[element] for element in in_order(elements)]


def _draw_shared(ax: Axes, scene: Scene, shapes: list[Any]) -> None:
    maps.draw_shapes(ax, scene, shapes, 0.8 * maps.line_width(scene), color=SHARED)


def draw_solutions(outcome: Outcome, axes: Iterable[Axes] | None) -> list[Axes]:
    scene, total = maps.mapped(outcome), len(outcome.solutions)
    count = min(total, MAX_PANELS) if axes is None else total
    grid = panels(axes, count, maps.map_size(scene, 7 if count == 1 else 5 if count < 5 else 4))
    shared, own = _split(scene, outcome.solutions)
    maps.draw_backdrop(grid, scene)
    tours = [own for own in map(scene.visits, outcome.solutions) if own is not None]
    for at, ax in enumerate(grid):
        _draw_shared(ax, scene, shared)
        maps.draw_shapes(ax, scene, own[at], color=colour(at))
        if tours:
            maps.number_stops(ax, np.array(tours), at)
        maps.name_stops(ax, scene)
        ax.set_title(option_label(outcome, at), fontsize=10)
    notes = [f"The best {count} of {total} options."] * (count < total)
    notes += ["Grey is in all options."] * bool(shared)
    notes += ["Numbers give the order of the stops."] * bool(tours)
    add_heading(grid[0], " ".join(notes))
    finish(grid[0])
    return grid


def draw_overlay(outcome: Outcome, ax: Axes | None) -> Axes:
    scene, total = maps.mapped(outcome), len(outcome.solutions)
    ax, count = single(ax, maps.map_size(scene, 8)), min(total, MAX_OVERLAID)
    maps.draw_backdrop([ax], scene)
    options, ends = outcome.solutions[:count], scene.geometry.ends
    if ends is None:
        shared, own = _split(scene, options)
    else:  # a route is followed from end to end, so it keeps its colour
        shared, own = [], [segments_of(_shapes(scene, option.elements)) for option in options]
    _draw_shared(ax, scene, shared)
    if scene.geometry.filled:
        for at, shapes in enumerate(own):
            maps.draw_shapes(ax, scene, shapes, color=colour(at), alpha=0.4)
    else:
        for at, strand in enumerate(strands(own, None if ends is None else tuple(ends[0]))):
            _draw_strand(ax, strand, at, maps.line_width(scene) * (1 if count < 6 else 0.75))
    maps.name_stops(ax, scene)
    _add_legend(ax, outcome, scene, count, bool(shared))
    return finish(ax)


def _draw_strand(ax: Axes, strand: Strand, option: int, width: float) -> None:
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    segments = strand.segments
    if not len(segments):
        return
    codes = np.full((len(segments), 2), Path.LINETO)
    codes[np.append(True, (segments[1:, 0] != segments[:-1, 1]).any(axis=1)), 0] = Path.MOVETO
    style: dict[str, Any] = {"capstyle": "round", "joinstyle": "round", "snap": False, "zorder": 2}
    style["path_effects"] = [InLanes(strand.lanes * width)]
    path = Path(segments.reshape(-1, 2), codes.ravel())
    ax.add_patch(PathPatch(path, fill=False, color=colour(option), linewidth=width, **style))
    alone = segments[strand.company == strand.company.min()]
    travelled = np.cumsum(np.hypot(*(alone[:, 1] - alone[:, 0]).T))
    places = alone[np.searchsorted(travelled, travelled[-1] * np.array(BADGE_PLACES))].mean(axis=1)
    maps.draw_badge(ax, places, option, colour(option))


def _add_legend(ax: Axes, outcome: Outcome, scene: Scene, count: int, has_shared: bool) -> None:
    from matplotlib.lines import Line2D

    labels = [option_label(outcome, at) for at in range(count)]
    style: dict[str, Any] = {"loc": "best", "fontsize": 8}
    if is_ours(ax):
        letters = int(LETTERS_PER_INCH * maps.map_size(scene, 8)[0])
        labels = [
            as_text(f"{label}  {apart}", letters)
            for label, apart in zip(labels, option_distinctions(outcome), strict=False)
        ]
        style = {"loc": "upper left", "bbox_to_anchor": (0, 0), "frameon": False, "fontsize": 9}
    entries = [*zip(map(colour, range(count)), labels, strict=True)]
    entries += [(SHARED, "in all of these")] * has_shared
    total = len(outcome.solutions)
    ax.legend(
        handles=[Line2D([], [], color=shade, linewidth=3, label=text) for shade, text in entries],
        title=f"the best {count} of {total} options" if count < total else None,
        alignment="left",
        **style,
    )
