"""The independent choices."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from divsol._base.labels import in_order
from divsol._explain.decisions import Decision, find_decisions
from divsol._explain.distinctions import top_names
from divsol._method.outcome import Outcome
from divsol._output.figures.canvas import (
    as_text,
    colour,
    draw_backdrop,
    draw_elements,
    map_size,
    single,
)
from divsol._output.figures.fonts import add_fallbacks
from divsol._output.scene import Scene, scene_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_decisions(outcome: Outcome, count: int, ax: Axes | None) -> Axes:
    decisions, scene = find_decisions(outcome), scene_of(outcome)
    shown = decisions[:count]
    ax = single(ax, (8, 1.5 + 0.4 * len(shown)) if scene is None else map_size(scene, 9))
    if scene is None:
        _draw_bars(ax, outcome, shown)
    else:
        _draw_map(ax, outcome, scene, shown)
    ax.set_title(f"{len(shown)} of {len(decisions)} decisions", fontsize=10)
    add_fallbacks(ax.figure)
    return ax


def _draw_map(ax: Axes, outcome: Outcome, scene: Scene, decisions: list[Decision]) -> None:
    draw_backdrop(ax, scene)
    draw_elements(ax, scene, in_order(outcome.best.elements), color="#c4c4c4")
    for at, decision in enumerate(decisions):
        usual = decision.options[0].elements
        draw_elements(ax, scene, in_order(usual), 2.4, color=colour(at), zorder=4)
        draw_elements(
            ax,
            scene,
            in_order(decision.elements - usual),
            1.2,
            color=colour(at),
            linestyles="dashed",
            alpha=0.4 if scene.geometry.filled else 1,
            zorder=4,
        )
        points = np.concatenate([scene.shapes[element] for element in in_order(decision.elements)])
        top = points[np.nan_to_num(points[:, 1], nan=-np.inf).argmax()]
        badge = {"boxstyle": "circle,pad=0.2", "color": colour(at)}
        ax.annotate(
            str(at),
            tuple(top),
            (0, 10),
            textcoords="offset points",
            ha="center",
            va="center",
            color="white",
            fontsize=8,
            bbox=badge,
            zorder=6,
        )


def _draw_bars(ax: Axes, outcome: Outcome, decisions: list[Decision]) -> None:
    for row, decision in enumerate(decisions):
        left = 0.0
        for at, option in enumerate(decision.options):
            ax.barh(row, option.share, left=left, color=colour(at), edgecolor="white")
            names = top_names(outcome.definition, dict.fromkeys(in_order(option.elements), 1.0), 6)
            if option.share >= 0.07:
                label = as_text(", ".join(names) or "none", int(option.share * 85))
                ax.text(
                    left + option.share / 2,
                    row,
                    label,
                    ha="center",
                    va="center",
                    color="white",
                    fontsize=8,
                )
            left += option.share
    ax.set(yticks=range(len(decisions)), xlim=(0, 1), xlabel="share of samples", ylabel="decision")
    ax.invert_yaxis()
