"""The public class for tours."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from divsol._base import checks, limits
from divsol._base.arrays import Floats
from divsol._base.facade import Forwarded
from divsol._base.labels import Labels
from divsol._files.frames import is_frame
from divsol._problems.contract.definition import ProblemOf
from divsol._problems.tour.definition import Tours
from divsol._problems.tour.frames import Cities, from_frames
from divsol._problems.tour.legs import Legs
from divsol.errors import InputError

METRICS = ("euclidean", "haversine", "euc_2d", "ceil_2d", "att", "geo", "euc_6dp")
SEARCHES = ("auto", "sweep", "neighbours")


class TSP(ProblemOf[Tours]):
    """The shortest tour through all stops. An element is a pair of labels.

    Stops at one place are visited together, and the first of them names the place's legs.

    Args:
        points: Two coordinates a stop. Beside `distances`, they only serve for drawing. In a
            DataFrame, columns such as lat and lon are found by name, and the index or a column
            of names gives the labels. So do the keys of a dict.
        distances: A square matrix, which may be asymmetric. Its diagonal is ignored, and inf
            forbids a leg. In a DataFrame, columns are matched to rows by label, and a missing
            value forbids its leg too, unless a whole half is missing.
        labels: The stops' names; those of a DataFrame, or else 0, 1, ... by default.
        metric: "euclidean"; "haversine", in kilometres on (latitude, longitude); TSPLIB's
            "euc_2d", "ceil_2d", "att" or "geo"; or the paper's "euc_6dp". "auto" is
            "euclidean", or "haversine" for a DataFrame of latitudes and longitudes.
        search: "sweep" (the paper's 2-opt), "neighbours" (3-opt and Or-opt along neighbour
            lists) or "auto" (the sweep on up to 2,000 stops with symmetric distances).
        fixed_edges: Pairs of labels that every tour must join.
        depot: The label of the stop at which every tour starts.
        round_trip: Whether a tour returns to its start. If not, it ends wherever is best, and
            without a depot it also starts wherever is best.

    Example:
        >>> corners = [(0, 0), (3, 0), (3, 4), (0, 4), (1, 2)]
        >>> problem = divsol.TSP(corners, labels=["a", "b", "c", "d", "e"])
        >>> divsol.solve(problem, k=1).best.value
        ['a', 'b', 'c', 'd', 'e']
        >>> one_way = divsol.TSP(corners, labels=list("abcde"), depot="c", round_trip=False)
        >>> divsol.solve(one_way, k=1).best.value
        ['c', 'd', 'e', 'a', 'b']
    """

    points = Forwarded[Floats | None]("The coordinates, if any were given.")
    distances = Forwarded[Floats | None]("The matrix, if one was given.")
    labels = Forwarded[Sequence[Hashable]]("The stops' names.")
    metric = Forwarded[str]("How distances follow from the points.")
    search = Forwarded[str]("The local search.")
    symmetric = Forwarded[bool]("Whether each leg costs the same both ways.")
    fixed_edges = Forwarded[list[Any]]("The pairs that every tour joins.")
    depot = Forwarded[Hashable | None]("The stop at which tours start, if one was given.")
    round_trip = Forwarded[bool]("Whether tours return to their start.")

    def __init__(
        self,
        points: ArrayLike | None = None,
        *,
        distances: ArrayLike | None = None,
        labels: Iterable[Hashable] | None = None,
        metric: str = "auto",
        search: str = "auto",
        fixed_edges: Iterable[tuple[Hashable, Hashable]] = (),
        depot: Hashable | None = None,
        round_trip: bool = True,
    ) -> None:
        metric = checks.choice("metric", metric, (*METRICS, "auto"))
        cities = from_frames(
            Cities(
                points,
                distances,
                None if labels is None else checks.listed("labels", labels),
                None if metric == "auto" else metric,
            )
        )
        super().__init__(
            _definition(
                **cities._asdict(),
                is_ours=is_frame(distances),
                search=search,
                fixed_edges=fixed_edges,
                depot=depot,
                round_trip=round_trip,
            )
        )


def build_tsp(
    points: Floats | None = None,
    *,
    legs: Mapping[tuple[int, int], Floats] | Legs | None = None,
    **arguments: Any,
) -> TSP:
    """For readers and networks: TSP's arguments, and the lines along which legs are drawn.

    The matrix is kept, not copied.
    """
    lines = Legs.of(legs) if isinstance(legs, Mapping) else legs
    problem = TSP.__new__(TSP)
    ProblemOf.__init__(problem, _definition(points, is_ours=True, legs=lines, **arguments))
    return problem


def restore(*, legs: Any = None, together: bool = False, **state: Any) -> TSP:
    """The samples in a file of version 1 list every stop, also those that share a place."""
    return build_tsp(legs=legs and Legs(*legs), together=together, **state)


def _definition(
    points: Any,
    *,
    is_ours: bool,
    distances: Any = None,
    labels: Iterable[Hashable] | None = None,
    metric: str | None = None,
    search: str = "auto",
    fixed_edges: Any = (),
    depot: Hashable | None = None,
    round_trip: bool = True,
    together: bool = True,
    legs: Legs | None = None,
) -> Tours:
    metric = checks.choice("metric", "euclidean" if metric is None else metric, METRICS)
    places = None if points is None else _checked_points(points, metric)
    matrix = None if distances is None else _checked_matrix(distances, is_ours)
    sizes = {len(array) for array in (places, matrix) if array is not None}
    if len(sizes) != 1:
        raise InputError("a TSP needs points, or distances, or both for the same stops")
    return Tours(
        places,
        matrix,
        _checked_labels(labels, sizes.pop()),
        metric,
        checks.choice("search", search, SEARCHES),
        checks.listed("fixed_edges", fixed_edges),
        depot,
        checks.flag("round_trip", round_trip),
        checks.flag("together", together),
        legs,
    )


def _checked_labels(labels: Iterable[Hashable] | None, size: int) -> Sequence[Hashable]:
    if labels is None:
        return range(size)
    names = checks.listed("labels", labels)
    if len(names) != size:
        raise InputError(f"there are {size} stops but {len(names)} labels")
    Labels(names, "stop").check_distinct()
    return names


def _checked_points(points: ArrayLike, metric: str) -> Floats:
    if isinstance(points, np.ndarray) and points.ndim:
        limits.check_cities(max(points.shape))
    array = checks.float_array("points", points)
    if array.ndim != 2 or array.shape[1] != 2 or not len(array):
        raise InputError(
            f"points must have the shape (stops, 2) with at least one stop, not {array.shape}; "
            "pass a matrix as distances="
        )
    limits.check_cities(len(array))
    checks.weights(array, lambda at: f"a coordinate in row {at // 2} of points", signed=True)
    if metric == "haversine" and (np.abs(array) > (90, 360)).any():
        raise InputError(
            "haversine takes (latitude, longitude) in degrees, but a point is out of range"
        )
    return array


def _checked_matrix(distances: ArrayLike, is_ours: bool) -> Floats:
    if isinstance(distances, np.ndarray) and distances.ndim:
        limits.check_matrix_cities(max(distances.shape))
    matrix = checks.float_array("distances", distances, copy=not is_ours)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not len(matrix):
        raise InputError(f"distances must be a square matrix, not of shape {matrix.shape}")
    limits.check_matrix_cities(len(matrix))
    np.fill_diagonal(matrix, 0)
    if not (matrix.min() >= 0 and matrix.max() <= limits.MAX_MAGNITUDE):
        for at, row in enumerate(matrix):
            checks.weights(
                np.where(row == np.inf, 0, row),
                f"distances[{at}, {{}}]".format,
            )
    return matrix
