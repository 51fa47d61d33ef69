"""The decisions and their choices."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from divsol._base.labels import in_order
from divsol._base.wording import counted
from divsol._explain.choices import decision_clauses, labelled_choices, whole_percent
from divsol._explain.decisions import MAX_OPTIONS, Decision, find_decisions
from divsol._explain.studied import studied_in_words
from divsol._method.outcome import Outcome
from divsol._output.figures import maps
from divsol._output.figures.canvas import FAINT, as_text, colour, finish, is_ours, single
from divsol._output.scene import SHARED, Scene, scene_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

CHOICES_SHOWN = 3
LINE = 0.16  # inches


def draw_decisions(outcome: Outcome, count: int, ax: Axes | None) -> Axes:
    decisions = find_decisions(outcome)
    shown = decisions[:count]
    drawn = (outcome.best.elements, *(decision.elements for decision in shown))
    scene = scene_of(outcome, (element for elements in drawn for element in elements))
    if scene is None:
        ax = _draw_bars(ax, outcome, shown)
    else:
        ax = _draw_map(single(ax, maps.map_size(scene, 8)), outcome, scene, shown)
    title = f"{len(shown)} of {counted(len(decisions), 'decision')}" if shown else "No decisions"
    ax.set_title(f"{title} among {studied_in_words(outcome)}", fontsize=10)
    return finish(ax)


def _draw_map(ax: Axes, outcome: Outcome, scene: Scene, decisions: list[Decision]) -> Axes:
    from matplotlib.lines import Line2D

    maps.draw_backdrop([ax], scene)
    maps.draw_elements(ax, scene, in_order(outcome.best.elements), color=SHARED)
    handles = []
    for at, decision in enumerate(decisions):
        usual = decision.options[0].elements
        maps.draw_elements(ax, scene, in_order(usual), 2.4, color=colour(at), zorder=4)
        maps.draw_elements(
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
        points = points[np.isfinite(points).all(axis=1)]
        if len(points):
            outermost = [*points.argmax(axis=0)[::-1], *points.argmin(axis=0)]
            maps.draw_badge(ax, points[outermost], at, colour(at))
        clauses = decision_clauses(outcome.definition, decision)
        sentence = "\n".join([f"Decision {at}", *(as_text(f"• {own}", 95) for own in clauses)])
        handles.append(Line2D([], [], color=colour(at), linewidth=3, label=sentence))
    if handles and is_ours(ax):
        ax.legend(
            handles=handles,
            title="Of the samples (the commonest choice is solid):",
            alignment="left",
            loc="upper left",
            bbox_to_anchor=(1, 1),
            frameon=False,
            fontsize=8,
            labelspacing=0.9,
        )
    return ax


def _draw_bars(ax: Axes | None, outcome: Outcome, decisions: list[Decision]) -> Axes:
    """A bar for each choice, with its words beside it."""
    bars, starts, line = [], [], 0.0
    for index, decision in enumerate(decisions):
        starts.append(line + 0.6)
        most = MAX_OPTIONS if len(decisions) <= 5 else CHOICES_SHOWN
        for choice, label in labelled_choices(outcome.definition, decision, most):
            text = as_text(f"{whole_percent(choice.share)} use {label}", 70)
            bars.append((line + 0.6, choice.share, colour(index), text))
            line += text.count("\n") + 1.2
        line += 0.7
    ax = single(ax, (7, max(LINE * line, 0.5)))
    for row, share, shade, text in bars:
        ax.barh(row, 1, 0.9, color=FAINT, alpha=0.4)
        ax.barh(row, share, 0.9, color=shade)
        ax.text(1.05, row - 0.35, text, va="top", fontsize=8)
    ax.set(xlim=(0, 3.5), ylim=(max(line, 1), 0), xticks=[0, 1], xticklabels=["0%", "100%"])
    ax.set_yticks(starts, [f"decision {at}" for at in range(len(decisions))], fontsize=9)
    ax.set_xlabel("share of the samples", loc="left")
    ax.tick_params("y", length=0)
    ax.spines[:].set_visible(False)
    return ax
