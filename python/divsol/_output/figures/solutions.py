"""The chosen solutions."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from divsol._base.wording import number, percent
from divsol._method.outcome import Outcome
from divsol._output.figures.canvas import (
    colour,
    draw_backdrop,
    draw_elements,
    map_size,
    mapped,
    panels,
    single,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_PANELS = 12
MAX_OVERLAID = 8


def draw_solutions(outcome: Outcome, axes: Iterable[Axes] | None) -> list[Axes]:
    scene, table = mapped(outcome), outcome.chosen.incidence
    grid = panels(axes, min(len(table), MAX_PANELS) if axes is None else len(table), scene)
    for at, ax in enumerate(grid):
        columns = table.row(at)
        is_common = (table.counts[columns] == len(table)) & (len(table) > 1)
        draw_backdrop(ax, scene)
        for part, shade in ((columns[is_common], "#aaaaaa"), (columns[~is_common], colour(at))):
            draw_elements(ax, scene, [table.elements[column] for column in part], color=shade)
        ax.set_title(_label(outcome, at), fontsize=10)
    if axes is None and len(grid) < len(table):
        grid[0].figure.suptitle(f"the best {len(grid)} of {len(table)} options")
    return grid


def draw_overlay(outcome: Outcome, ax: Axes | None) -> Axes:
    from matplotlib.lines import Line2D

    scene, table = mapped(outcome), outcome.chosen.incidence
    ax, count = single(ax, map_size(scene, 8)), min(len(table), MAX_OVERLAID)
    widest = 5 if len(scene.geometry.dots) < 300 else 2.5
    draw_backdrop(ax, scene)
    for at in range(count):
        elements = [table.elements[column] for column in table.row(at)]
        draw_elements(
            ax, scene, elements, widest * (1 - 0.7 * at / max(count - 1, 3)), color=colour(at)
        )
    handles = [
        Line2D([], [], color=colour(at), linewidth=3, label=_label(outcome, at))
        for at in range(count)
    ]
    title = f"the best {count} of {len(table)} options" if count < len(table) else None
    ax.legend(
        handles=handles,
        title=title,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        ncols=min(count, 4 if count != 5 else 3),
        frameon=False,
        fontsize=9,
    )
    return ax


def _label(outcome: Outcome, at: int) -> str:
    return f"#{at}: {number(outcome.solutions[at].objective)} ({percent(outcome.gaps[at])})"
