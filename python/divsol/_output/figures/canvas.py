"""What the pictures share.

A figure of our own gives its axes a size and then grows around their labels, so no label or
legend can squeeze the picture or fall off the edge.
"""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from divsol._base.wording import percent, printable
from divsol._explain.distinctions import MAX_NAME
from divsol._explain.studied import part_in_words
from divsol._method.outcome import Outcome
from divsol._output.facts import objective_texts
from divsol._output.figures.fonts import add_fallbacks, drawable
from divsol._output.scene import PALETTE

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FAINT = "#d9d9d9"
INK = "#1c2530"
SHARE_COLOURS = "viridis_r"
BORDER = 0.15  # inches
_UNFINISHED = "divsol"


def colour(index: int) -> str:
    return PALETTE[index % len(PALETTE)]


def as_text(label: str, width: int = 40) -> str:
    """A user's label in lines of some width. matplotlib must not take it for mathematics."""
    lines = textwrap.wrap(drawable(printable(label, 3 * MAX_NAME)), width)
    return "\n".join(lines).replace("$", r"\$")


def option_label(outcome: Outcome, at: int) -> str:
    if outcome.reference is None:
        return f"#{at}"
    return f"#{at}: {objective_texts(outcome)[at]} (gap {percent(outcome.gaps[at])})"


def single(ax: Axes | None, size: tuple[float, float]) -> Axes:
    return panels(None, 1, size)[0] if ax is None else ax


def panels(
    axes: Iterable[Axes] | None,
    count: int,
    size: tuple[float, float],
    spacing: tuple[float, float] = (0.15, 0.45),
) -> list[Axes]:
    """The given axes, or `count` new ones of this size in inches, in a roughly square block."""
    if axes is not None:
        return list(np.ravel(np.array(axes, dtype=object)))[:count]
    from matplotlib import pyplot

    width, height = size[0] + spacing[0], size[1] + spacing[1]

    def awkwardness(across: int) -> float:
        down = math.ceil(count / across)
        shape = across * width / (down * height)
        return abs(math.log(shape / 1.4)) + 2 * (across * down - count) / count

    across = min(range(1, count + 1), key=awkwardness)
    down = math.ceil(count / across)
    figure, grid = pyplot.subplots(
        down,
        across,
        figsize=(across * width - spacing[0], down * height - spacing[1]),
        layout="none",
        squeeze=False,
        gridspec_kw={"left": 0, "right": 1, "bottom": 0, "top": 1}
        | {"wspace": spacing[0] / size[0], "hspace": spacing[1] / size[1]},
    )
    figure.set_gid(_UNFINISHED)
    for spare in grid.flat[count:]:
        spare.remove()
    return list(grid.flat[:count])


def is_ours(ax: Axes) -> bool:
    """Whether the figure will grow around whatever is drawn beside the axes."""
    return ax.figure.get_gid() == _UNFINISHED


def add_heading(ax: Axes, text: str) -> None:
    """Above the titles of our own panels."""
    if is_ours(ax):
        ax.annotate(text, (0, 1), (0, 26), "axes fraction", "offset points", color="#55606c")


def note_subset(ax: Axes, shown: int, total: int) -> None:
    if shown < total:
        ax.set_title(part_in_words(shown, total), fontsize=10)


def add_colour_bar(drawn: Any, axes: list[Axes], label: str, location: str = "bottom") -> None:
    figure: Any = axes[0].figure
    if not is_ours(axes[0]):
        figure.colorbar(drawn, ax=axes, location=location, shrink=0.5, aspect=35, label=label)
        return
    width, height = figure.get_size_inches()
    length = min(max(height, 1.2), 2.5) / height
    bar = figure.add_axes((1 + 0.2 / width, (1 - length) / 2, 0.12 / width, length))
    figure.colorbar(drawn, cax=bar, label=label)


def finish(ax: Axes) -> Axes:
    add_fallbacks(ax.figure)
    if not is_ours(ax):
        return ax
    figure: Any = ax.figure
    figure.set_gid(None)
    whole = figure.get_tightbbox().padded(BORDER)
    boxes = [own.get_position(original=True).get_points() for own in figure.axes]
    before = figure.get_size_inches()
    figure.set_size_inches(whole.size)
    for own, box in zip(figure.axes, boxes, strict=True):
        low, high = (box * before - whole.min) / whole.size
        own.set_position((*low, *(high - low)))
        own.set_in_layout(True)  # set_position turns that off
    return ax
