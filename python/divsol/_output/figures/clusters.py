"""The paper's pictures of families."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from divsol._base import checks
from divsol._method.clusters import Family
from divsol._method.outcome import Outcome
from divsol._output.figures import maps
from divsol._output.figures.canvas import SHARE_COLOURS, add_colour_bar, finish, panels
from divsol._output.scene import Scene
from divsol.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.collections import Collection


def draw_cluster(
    outcome: Outcome,
    cluster: int | Family,
    min_share: float | None,
    ax: Axes | None,
) -> Axes:
    if not isinstance(cluster, Family):
        last = len(_families(outcome)) - 1
        cluster = outcome.clusters[checks.integer("cluster", cluster, 0, last)]
    return _draw(outcome, [cluster], min_share, None if ax is None else [ax])[0]


def draw_clusters(
    outcome: Outcome,
    count: int,
    min_share: float | None,
    axes: Iterable[Axes] | None,
) -> list[Axes]:
    return _draw(outcome, _families(outcome)[:count], min_share, axes)


def _families(outcome: Outcome) -> list[Family]:
    if not outcome.clusters:
        raise InputError("this result has no families to draw")
    return outcome.clusters


def _draw(
    outcome: Outcome, families: list[Family], min_share: float | None, axes: Iterable[Axes] | None
) -> list[Axes]:
    scene = maps.mapped(outcome, (element for family in families for element in family.shares))
    grid = panels(axes, len(families), maps.map_size(scene, 4 if len(families) > 1 else 7))
    maps.draw_backdrop(grid, scene)
    drawn = [
        _superimpose(ax, scene, family, min_share)
        for ax, family in zip(grid, families, strict=False)
    ]
    add_colour_bar(drawn[0], grid, "share of the family")
    finish(grid[0])
    return grid


def _superimpose(ax: Axes, scene: Scene, family: Family, min_share: float | None) -> Collection:
    floor = scene.geometry.hide_up_to if min_share is None else min_share
    shown = {element: share for element, share in reversed(family.shares.items()) if share > floor}
    drawn = maps.draw_elements(ax, scene, [*shown], array=[*shown.values()], cmap=SHARE_COLOURS)
    drawn.set_clim(min(floor, 0.99), 1)
    ax.set_title(f"family {family.index}: {len(family):,} samples", fontsize=10)
    return drawn
