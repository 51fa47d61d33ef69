"""One function for each picture. Each takes a Result and optional axes, and returns the axes.

Example:
    >>> result = divsol.solve(divsol.instances.tsp(30), k=3)
    >>> divsol.plotting.plot_overlay(result).figure.savefig("tours.png")
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from divsol._api.cluster import Cluster
from divsol._api.result import Result
from divsol._base import checks
from divsol._base.facade import behind
from divsol._output.figures.clusters import draw_cluster, draw_clusters
from divsol._output.figures.decisions import draw_decisions
from divsol._output.figures.default import RANGES_SHOWN, draw_default
from divsol._output.figures.distances import draw_distances
from divsol._output.figures.grids import draw_grid
from divsol._output.figures.heatmap import HEAT_MAP_SIZE, draw_heatmap
from divsol._output.figures.ranges import draw_ranges
from divsol._output.figures.samples import draw_samples
from divsol._output.figures.solutions import draw_overlay, draw_solutions
from divsol._output.figures.tradeoff import draw_tradeoff

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = [
    "plot_cluster",
    "plot_clusters",
    "plot_decisions",
    "plot_default",
    "plot_distances",
    "plot_grid",
    "plot_heatmap",
    "plot_overlay",
    "plot_ranges",
    "plot_samples",
    "plot_solutions",
    "plot_tradeoff",
]


def plot_default(result: Result, ax: Axes | None = None) -> Axes:
    """The picture that suits the problem.

    That is one map for routes, a map each for tours and rectangles, a grid each for a schedule,
    ranges for amounts, or else a heat map of the options and the families.

    Args:
        result: What `solve` returned.
        ax: The axes to draw on; by default, those of a new figure.
    """
    return draw_default(behind(result), ax)


def plot_solutions(result: Result, *, axes: Iterable[Axes] | None = None) -> list[Axes]:
    """The options side by side, as many as there are axes or else the best twelve.

    What all of them share is grey.

    Args:
        result: What `solve` returned.
        axes: One for each panel; by default, those of a new figure.
    """
    return draw_solutions(behind(result), axes)


def plot_overlay(result: Result, *, ax: Axes | None = None) -> Axes:
    """The best eight options on one map. Where some share a way, they run side by side.

    Legs that all tours share are drawn once, in grey.

    Args:
        result: What `solve` returned.
        ax: The axes to draw on; by default, those of a new figure.
    """
    return draw_overlay(behind(result), ax)


def plot_grid(
    result: Result, name: str | None = None, *, axes: Iterable[Axes] | None = None
) -> list[Axes]:
    """Variables such as on_3_17 or x[3,17] as a grid for each option. What all share is grey.

    Args:
        result: What `solve` returned.
        name: The variables' name before the indices, such as "on"; by default, the commonest.
        axes: One for each option; by default, those of a new figure with the best eight.

    Example:
        >>> rotas = [{"on_0_0", "on_1_1"}, {"on_0_1", "on_1_0"}]
        >>> len(divsol.plotting.plot_grid(divsol.solve(divsol.Pool(rotas), k=2)))
        2
    """
    return draw_grid(behind(result), name, axes)


def plot_cluster(
    result: Result,
    cluster: int | Cluster = 0,
    *,
    min_share: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """One family's solutions superimposed, with elements coloured by their share.

    Args:
        result: What `solve` returned.
        cluster: One of `result.clusters`, or its index.
        min_share: Elements at or below this share are hidden: by default 0 for routes, and
            0.5 for the rest.
        ax: The axes to draw on; by default, those of a new figure.
    """
    family = behind(cluster) if isinstance(cluster, Cluster) else cluster
    return draw_cluster(behind(result), family, _floor(min_share), ax)


def plot_clusters(
    result: Result,
    count: int = 3,
    *,
    min_share: float | None = None,
    axes: Iterable[Axes] | None = None,
) -> list[Axes]:
    """The biggest families side by side, as in `plot_cluster`, with one colour bar.

    Args:
        result: What `solve` returned.
        count: The most families to draw.
        min_share: Elements at or below this share are hidden: by default 0 for routes, and
            0.5 for the rest.
        axes: One for each panel; by default, those of a new figure.
    """
    return draw_clusters(behind(result), checks.integer("count", count, 1), _floor(min_share), axes)


def plot_decisions(result: Result, count: int = 10, *, ax: Axes | None = None) -> Axes:
    """The most important decisions, numbered by their place in `result.decisions()`.

    On a map, each one's commonest choice is solid and the rest dashed. Without a map, each choice
    is a bar.

    Args:
        result: What `solve` returned.
        count: The most decisions to draw.
        ax: The axes to draw on; by default, those of a new figure.
    """
    return draw_decisions(behind(result), checks.integer("count", count, 1), ax)


def plot_distances(result: Result, *, ax: Axes | None = None) -> Axes:
    """The distances between pairs of samples, in bins of 0.01. It takes up to 4,000 samples.

    Args:
        result: What `solve` returned.
        ax: The axes to draw on; by default, those of a new figure.
    """
    return draw_distances(behind(result), ax)


def plot_samples(result: Result, *, ax: Axes | None = None) -> Axes:
    """Up to 5,000 samples by classical scaling, coloured by family, with the options starred.

    Args:
        result: What `solve` returned.
        ax: The axes to draw on; by default, those of a new figure.
    """
    return draw_samples(behind(result), ax)


def plot_heatmap(
    result: Result,
    *,
    max_clusters: int = HEAT_MAP_SIZE[0],
    max_elements: int = HEAT_MAP_SIZE[1],
    ax: Axes | None = None,
) -> Axes:
    """Each family's share of the elements that best tell the families apart.

    Args:
        result: What `solve` returned.
        max_clusters: The most rows.
        max_elements: The most columns.
        ax: The axes to draw on; by default, those of a new figure.
    """
    rows = checks.integer("max_clusters", max_clusters, 1)
    return draw_heatmap(behind(result), rows, checks.integer("max_elements", max_elements, 1), ax)


def plot_tradeoff(result: Result, *, ax: Axes | None = None) -> Axes:
    """What more difference costs: the points of `result.tradeoff()`, with the options starred.

    Args:
        result: What `solve` returned.
        ax: The axes to draw on; by default, those of a new figure.
    """
    return draw_tradeoff(behind(result), ax)


def plot_ranges(result: Result, count: int = RANGES_SHOWN, *, ax: Axes | None = None) -> Axes:
    """For a model: each variable's range within the gap, and where the best eight options lie.

    Args:
        result: What `solve` returned.
        count: The most variables to draw; those in which the options differ most are taken.
        ax: The axes to draw on; by default, those of a new figure.
    """
    return draw_ranges(behind(result), checks.integer("count", count, 1), ax)


def _floor(min_share: float | None) -> float | None:
    return None if min_share is None else checks.share("min_share", min_share)
