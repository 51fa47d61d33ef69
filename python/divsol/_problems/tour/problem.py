"""The public class for tours."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from divsol._base import checks, limits
from divsol._base.arrays import Floats
from divsol._base.facade import Forwarded
from divsol._base.labels import Labels
from divsol._problems.contract.definition import ProblemOf
from divsol._problems.tour.definition import Tours
from divsol.errors import InputError

METRICS = ("euclidean", "haversine", "euc_2d", "ceil_2d", "att", "geo", "euc_6dp")
SEARCHES = ("auto", "sweep", "neighbours")


class TSP(ProblemOf[Tours]):
    """The shortest round trip through all cities. An element is a pair of labels.

    Args:
        points: Two coordinates a city. Beside `distances`, they only serve for drawing.
        distances: A square matrix, which may be asymmetric. Its diagonal is ignored.
        labels: The cities' names; 0, 1, ... by default.
        metric: "euclidean"; "haversine", in kilometres on (latitude, longitude); TSPLIB's
            "euc_2d", "ceil_2d", "att" or "geo"; or the paper's "euc_6dp".
        search: "sweep" (the paper's 2-opt), "neighbours" (3-opt and Or-opt along neighbour
            lists) or "auto" (the sweep on up to 2,000 cities with symmetric distances).
        fixed_edges: Pairs of labels that every tour must join.

    Example:
        >>> corners = [(0, 0), (3, 0), (3, 4), (0, 4), (1, 2)]
        >>> problem = divsol.TSP(corners, labels=["a", "b", "c", "d", "e"])
        >>> divsol.solve(problem, k=1).best.value
        ['a', 'b', 'c', 'd', 'e']
    """

    points = Forwarded[Floats | None]("The coordinates, if any were given.")
    distances = Forwarded[Floats | None]("The matrix, if one was given.")
    labels = Forwarded[Sequence[Hashable]]("The cities' names.")
    metric = Forwarded[str]("How distances follow from the points.")
    search = Forwarded[str]("The local search.")
    symmetric = Forwarded[bool]("Whether each leg costs the same both ways.")
    fixed_edges = Forwarded[list[Any]]("The pairs that every tour joins.")

    def __init__(
        self,
        points: ArrayLike | None = None,
        *,
        distances: ArrayLike | None = None,
        labels: Iterable[Hashable] | None = None,
        metric: str = "euclidean",
        search: str = "auto",
        fixed_edges: Iterable[tuple[Hashable, Hashable]] = (),
    ) -> None:
        metric = checks.choice("metric", metric, METRICS)
        search = checks.choice("search", search, SEARCHES)
        places = None if points is None else _checked_points(points, metric)
        matrix = None if distances is None else _checked_matrix(distances)
        sizes = {len(array) for array in (places, matrix) if array is not None}
        if len(sizes) != 1:
            raise InputError("a TSP needs points, or distances, or both for the same cities")
        names = _checked_labels(labels, sizes.pop())
        fixed = checks.listed("fixed_edges", fixed_edges)
        super().__init__(Tours(places, matrix, names, metric, search, fixed))


def _checked_labels(labels: Iterable[Hashable] | None, size: int) -> Sequence[Hashable]:
    if labels is None:
        return range(size)
    names = checks.listed("labels", labels)
    if len(names) != size:
        raise InputError(f"there are {size} cities but {len(names)} labels")
    Labels(names, "city").check_distinct()
    return names


def _checked_points(points: ArrayLike, metric: str) -> Floats:
    if isinstance(points, np.ndarray) and points.ndim:
        limits.check_cities(max(points.shape))
    array = checks.float_array("points", points)
    if array.ndim != 2 or array.shape[1] != 2 or not len(array):
        raise InputError(
            f"points must have the shape (cities, 2) with at least one city, not {array.shape}; "
            "pass a matrix as distances="
        )
    limits.check_cities(len(array))
    checks.weights(array, lambda at: f"a coordinate in row {at // 2} of points", signed=True)
    if metric == "haversine" and (np.abs(array) > (90, 360)).any():
        raise InputError(
            "haversine takes (latitude, longitude) in degrees, but a point is out of range"
        )
    return array


def _checked_matrix(distances: ArrayLike) -> Floats:
    if isinstance(distances, np.ndarray) and distances.ndim:
        limits.check_matrix_cities(max(distances.shape))
    matrix = checks.float_array("distances", distances)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not len(matrix):
        raise InputError(f"distances must be a square matrix, not of shape {matrix.shape}")
    limits.check_matrix_cities(len(matrix))
    np.fill_diagonal(matrix, 0)
    return checks.weights(matrix, lambda at: f"distances{list(divmod(at, len(matrix)))}")
