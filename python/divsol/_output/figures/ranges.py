"""Where the options lie within the ranges of a model's variables."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from divsol._base.wording import percent
from divsol._method.outcome import Outcome
from divsol._method.ranges import ranges, variables_of
from divsol._output.figures.canvas import FAINT, as_text, colour, finish, single
from divsol._output.grids import short_number

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MARKERS = "osD^vP<>"


def draw_ranges(outcome: Outcome, count: int, ax: Axes | None) -> Axes:
    options = outcome.solutions[: len(MARKERS)]
    names, total = _most_telling(outcome, count), len(variables_of(outcome))
    ends = ranges(outcome, names)
    ax = single(ax, (6.5, 0.3 + 0.36 * len(names)))
    places = np.zeros((len(options), len(names)))
    for row, name in enumerate(names):
        low, high = ends[name]
        values = np.array([option.value[name] for option in options], float)
        # An unbounded side is drawn a little beyond the options.
        margin = (np.ptp(values) or 1) / 4
        left = low if math.isfinite(low) else values.min() - margin
        right = high if math.isfinite(high) else values.max() + margin
        is_fixed = right - left <= 1e-9 * max(1, abs(left))
        places[:, row] = 0.5 if is_fixed else (values - left) / (right - left)
        ax.barh(row, 1, 0.7, color="none" if is_fixed else FAINT, edgecolor=FAINT, zorder=0)
        ax.text(-0.025, row, _number(low), ha="right", va="center", fontsize=8)
        ax.text(1.025, row, _number(high), ha="left", va="center", fontsize=8)
    # Options often share a value, so each has its own height within the bar.
    heights = (np.arange(len(options)) - (len(options) - 1) / 2) * 0.56 / max(len(options) - 1, 2)
    for at, gap in enumerate(outcome.gaps[: len(options)]):
        label = f"#{at} ({percent(gap)})"
        rows = np.arange(len(names)) + heights[at]
        ax.plot(places[at], rows, MARKERS[at], color=colour(at), markersize=5, label=label)
    ax.set_yticks(range(len(names)), [as_text(name, 36) for name in names])
    ax.set_xticks([0, 1], ["least", "greatest"])
    ax.set(xlim=(-0.15, 1.15), ylim=(len(names) - 0.4, -0.6))
    part = f" ({len(names)} of {total:,} variables)" if len(names) < total else ""
    ax.set_xlabel(f"value within the gap{part}")
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    ax.legend(
        title="option (gap)",
        loc="lower center",
        bbox_to_anchor=(0.5, 1),
        ncols=min(len(options), 5),
        frameon=False,
        handletextpad=0.1,
        columnspacing=1,
    )
    return finish(ax)


def _most_telling(outcome: Outcome, count: int) -> list[str]:
    """The variables in which the options differ most, in the model's order."""
    names = variables_of(outcome)
    if len(names) <= count:
        return names
    chosen, sampled = (
        np.array([[solution.value[name] for name in names] for solution in solutions], float)
        for solutions in (outcome.chosen, outcome.samples)
    )
    widths = np.ptp(np.vstack([chosen, sampled]), axis=0)
    scores = (chosen.std(axis=0) + sampled.std(axis=0) / 100) / np.maximum(widths, 1e-6)
    return [names[at] for at in np.sort(np.argsort(-scores.round(9), kind="stable")[:count])]


def _number(value: float) -> str:
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    return short_number(value)
