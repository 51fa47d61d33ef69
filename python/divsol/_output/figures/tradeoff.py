"""What more difference costs."""

from __future__ import annotations

from typing import TYPE_CHECKING

from divsol._method.outcome import Outcome
from divsol._method.tradeoff import find_tradeoff
from divsol._output.figures.canvas import colour, finish, single

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_tradeoff(outcome: Outcome, ax: Axes | None) -> Axes:
    points = find_tradeoff(outcome)
    ax = single(ax, (5.8, 3.6))
    # Between two points, asking for more than the first already costs the second's gap.
    ax.step(
        [point.min_distance for point in points],
        [100 * point.mean_gap for point in points],
        "o-",
        where="pre",
        color=colour(0),
        markersize=4,
        label="cheapest set found",
    )
    gaps = [gap or 0.0 for gap in outcome.gaps]
    ax.plot(
        outcome.diversity.min,
        100 * sum(gaps) / len(gaps),
        "*",
        color=colour(1),
        markersize=15,
        label="the options",
    )
    ax.set(
        xlabel="least distance between options",
        ylabel=f"mean gap of the {len(points[0].solutions)} options (%)",
    )
    ax.set_xlim(left=0)
    ax.legend(frameon=False)
    return finish(ax)
