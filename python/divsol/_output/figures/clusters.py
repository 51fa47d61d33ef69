"""The paper's pictures of clusters."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from divsol._base import checks
from divsol._method.clusters import Family
from divsol._method.outcome import Outcome
from divsol._output.figures.canvas import (
    SHARE_COLOURS,
    draw_backdrop,
    draw_elements,
    map_size,
    mapped,
    panels,
    single,
)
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
    scene = _mapped_clusters(outcome)
    if not isinstance(cluster, Family):
        cluster = outcome.clusters[checks.integer("cluster", cluster, 0, len(outcome.clusters) - 1)]
    ax = single(ax, map_size(scene, 7))
    _add_colour_bar(_superimpose(ax, scene, cluster, min_share), [ax])
    return ax


def draw_clusters(
    outcome: Outcome,
    count: int,
    min_share: float | None,
    axes: Iterable[Axes] | None,
) -> list[Axes]:
    scene = _mapped_clusters(outcome)
    grid = panels(axes, min(count, len(outcome.clusters)), scene)
    drawn = [
        _superimpose(ax, scene, cluster, min_share)
        for ax, cluster in zip(grid, outcome.clusters, strict=False)
    ]
    _add_colour_bar(drawn[0], grid)
    return grid


def _mapped_clusters(outcome: Outcome) -> Scene:
    if not outcome.clusters:
        raise InputError("this result has no clusters to draw")
    return mapped(outcome)


def _superimpose(ax: Axes, scene: Scene, cluster: Family, min_share: float | None) -> Collection:
    floor = scene.geometry.hide_up_to if min_share is None else min_share
    shown = {element: share for element, share in reversed(cluster.shares.items()) if share > floor}
    draw_backdrop(ax, scene)
    drawn = draw_elements(ax, scene, list(shown), array=list(shown.values()), cmap=SHARE_COLOURS)
    drawn.set_clim(min(floor, 0.99), 1)
    ax.set_title(f"cluster {cluster.index}: {len(cluster):,} samples", fontsize=10)
    return drawn


def _add_colour_bar(drawn: Collection, axes: list[Axes]) -> None:
    axes[0].figure.colorbar(
        drawn, ax=axes, location="bottom", shrink=0.5, aspect=35, label="share of the cluster"
    )
