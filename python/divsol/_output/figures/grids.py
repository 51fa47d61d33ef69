"""Each option as a roster or a schedule."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from divsol._base import checks
from divsol._method.outcome import Outcome
from divsol._output.figures.canvas import (
    INK,
    add_heading,
    as_text,
    colour,
    finish,
    option_label,
    panels,
)
from divsol._output.grids import Grid, find_grids
from divsol._output.scene import MAX_OVERLAID, SHARED
from divsol.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

EMPTY = "#f4f6f8"
LETTER = 0.075  # inches
LONGEST_SIDE = 12  # inches


def draw_grid(outcome: Outcome, name: str | None, axes: Iterable[Axes] | None) -> list[Axes]:
    grid, total = _named(outcome, name), len(outcome.solutions)
    filled = [grid.filled_by(option.elements) for option in outcome.solutions]
    shared = set.intersection(*(set(own.items()) for own in filled)) if total > 1 else set()
    letters = max((len(text) for own in filled for text, _ in own.values()), default=0)
    wanted = max(0.22, 0.1 + LETTER * letters, 2.4 / len(grid.columns))
    width, height = min(wanted, LONGEST_SIDE / len(grid.columns)), min(0.22, 10 / len(grid.rows))
    longest_row, longest_column = (min(max(map(len, own)), 40) for own in (grid.rows, grid.columns))
    is_turned = longest_column > 3 and LETTER * longest_column > width
    spacing = 0.4 + LETTER * longest_row, 0.7 + LETTER * longest_column * is_turned
    count = min(total, MAX_OVERLAID) if axes is None else total
    drawn = panels(axes, count, (width * len(grid.columns), height * len(grid.rows)), spacing)
    for at, ax in enumerate(drawn):
        _draw_cells(ax, grid, filled[at], shared, colour(at), has_text=width == wanted)
        for axis, labels, room in ((ax.xaxis, grid.columns, width), (ax.yaxis, grid.rows, height)):
            step = math.ceil(0.17 / room)
            axis.set_ticks(np.arange(0.5, len(labels), step), list(map(as_text, labels[::step])))
        ax.tick_params(length=0, labelsize=8)
        ax.tick_params("x", labelrotation=90 * is_turned)
        ax.set_title(option_label(outcome, at), fontsize=10)
    notes = [f"{as_text(grid.name)}[row, column]." if grid.name else ""]
    notes += [f"The best {count} of {total} options."] * (count < total)
    add_heading(drawn[0], " ".join(notes + ["Grey is the same in all options."] * bool(shared)))
    finish(drawn[0])
    return drawn


def _named(outcome: Outcome, name: str | None) -> Grid:
    grids = find_grids(outcome)
    if not grids:
        raise InputError(
            "a grid needs elements or variables with two or more indices, such as on_3_17 or "
            "x[3,17]: use plot_default"
        )
    names = [grid.name for grid in grids]
    return grids[0 if name is None else names.index(checks.choice("name", name, names))]


def _draw_cells(
    ax: Axes,
    grid: Grid,
    filled: dict[tuple[int, int], tuple[str, float]],
    shared: set[tuple[tuple[int, int], tuple[str, float]]],
    shade: str,
    *,
    has_text: bool,
) -> None:
    from matplotlib.colors import to_rgb

    cells = np.tile(to_rgb(EMPTY), (len(grid.rows), len(grid.columns), 1))
    for (row, column), (text, level) in filled.items():
        is_shared = ((row, column), (text, level)) in shared
        # Under text the colour stays light.
        strength = (0.2 + 0.8 * level) * (0.55 if text and not is_shared else 1)
        cells[row, column] = 1 - strength * (1 - np.array(to_rgb(SHARED if is_shared else shade)))
        if text and has_text:
            place = column + 0.5, row + 0.5
            ax.text(*place, as_text(text), ha="center", va="center", fontsize=8, color=INK)
    ax.pcolormesh(cells, edgecolors="white", linewidth=0.5)
    ax.set_ylim(len(grid.rows), 0)
    ax.spines[:].set_visible(False)
