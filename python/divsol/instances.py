"""The paper's random instances, set to the paper's samplers."""

from itertools import pairwise

from divsol import _core
from divsol._base import checks
from divsol._base.arrays import Floats, Ints
from divsol._base.run import Run
from divsol._problems.packing.problem import SetPacking
from divsol._problems.route.graph import Graph
from divsol._problems.route.problem import ShortestPath
from divsol._problems.tour.problem import TSP

__all__ = ["grid", "rectangles", "tsp", "unit_disk"]


def grid(side: int, seed: int = 0) -> ShortestPath:
    """Corner to corner on a square grid, with whole weights from 100,000 to 1,000,000.

    Args:
        side: The number of nodes along each side.
        seed: The same seed gives the same instance.
    """
    return _path(*_core.random_grid(side=_size("side", side), seed=checks.integer("seed", seed)))


def unit_disk(n: int, seed: int = 0) -> ShortestPath:
    """Across a connected graph of n random points, joined where at most 2/√n apart.

    Args:
        n: The number of nodes.
        seed: The same seed gives the same instance.
    """
    return _path(
        *_core.random_unit_disk(nodes=_size("n", n), seed=checks.integer("seed", seed), run=Run(1))
    )


def tsp(n: int, seed: int = 0) -> TSP:
    """n distinct random points in the unit square, with everything rounded to six decimals.

    Args:
        n: The number of stops.
        seed: The same seed gives the same instance.
    """
    points = _core.random_points(count=_size("n", n), seed=checks.integer("seed", seed))
    return TSP(points.reshape(-1, 2), metric="euc_6dp", search="sweep")


def rectangles(side: int, n: int, seed: int = 0) -> SetPacking:
    """n distinct rectangles of 1 to 5 cells a side on a grid, each worth 1 to 5 a cell.

    Args:
        side: The number of cells along each side of the grid.
        n: The number of rectangles.
        seed: The same seed gives the same instance.
    """
    side = _size("side", side)
    starts, cells, weights = _core.random_rectangles(
        side=side, count=_size("n", n), seed=checks.integer("seed", seed)
    )
    return SetPacking(
        [[(cell % side, cell // side) for cell in cells[a:b]] for a, b in pairwise(starts)], weights
    )


def _size(name: str, value: int) -> int:
    return checks.integer(name, value, 1, 2**31 - 1)


def _path(
    tails: Ints, heads: Ints, weights: Floats, places: Floats, source: int, target: int
) -> ShortestPath:
    graph = Graph(
        range(len(places) // 2), tails, heads, weights, False, places=places.reshape(-1, 2)
    )
    return ShortestPath(graph, source, target, start="monotone")
