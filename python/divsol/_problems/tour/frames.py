"""Points and distances in DataFrames, whose labels and column names count."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from divsol._base import checks, limits
from divsol._base.arrays import Floats
from divsol._base.labels import Labels
from divsol._files import frames
from divsol._files.columns import Header, Roles
from divsol._files.guesses import announce
from divsol._files.stops import label_column
from divsol._problems.tour.matrices import UNLIKE_LABELS, aligned, completed
from divsol.errors import InputError, advise


class Cities(NamedTuple):
    points: Any
    distances: Any
    labels: Any
    metric: str | None


def from_frames(given: Cities) -> Cities:
    """Arrays in the order of the labels. What is no DataFrame or dict stays as it is."""
    points, distances, labels, metric = given
    of_points = of_matrix = None
    if frames.is_frame(points):
        is_labelled = labels is not None and not frames.is_frame(distances)
        points, of_points, metric = _points(
            points, metric, is_measured=distances is None, is_labelled=is_labelled
        )
    elif isinstance(points, Mapping):
        points, of_points = checks.float_array("points", list(points.values())), list(points)
    if frames.is_frame(distances):
        distances, of_matrix = _matrix(distances)
    if labels is None:
        labels = of_matrix or of_points
    if (order := _order(of_matrix, labels)) is not None:
        distances = distances[np.ix_(order, order)]
    if (order := _order(of_points, labels) or _order(of_points, of_matrix)) is not None:
        points = points[order]
    return Cities(points, distances, labels, metric)


def _order(own: Sequence[Hashable] | None, wanted: Sequence[Hashable] | None) -> list[int] | None:
    """Where each wanted label is among a frame's own. Other names just rename the rows."""
    if own is None or wanted is None or own is wanted or len(own) != len(wanted):
        return None
    known = Labels(own, "stop")
    found = {at: None for label in wanted if (at := known.find(label)) is not None}
    return list(found) if len(found) == len(own) else None


def _distinct(labels: list[Hashable] | None) -> list[Hashable] | None:
    if labels is not None and any(map(frames.is_missing, labels)):
        raise InputError("a label in the DataFrame is missing; fill it in, or give labels=")
    if labels is None or len(set(labels)) == len(labels):
        return labels
    announce("the DataFrame's labels repeat, so the stops are numbered from 0", "labels=")
    return None


def _points(
    frame: Any, metric: str | None, *, is_measured: bool, is_labelled: bool
) -> tuple[Floats, list[Hashable] | None, str | None]:
    limits.check_cities(len(frame))
    names = list(frame.columns)
    roles = Roles(Header(list(map(str, names))), {})
    shapes = frames.point_geometry(frame)
    if shapes is not None:
        places, is_globe = shapes
    elif roles.has_axes():
        axes, is_globe = roles.axes(prefers_globe=metric == "haversine")
        places = np.column_stack([frames.floats(frame, at) for at in axes])
        if not is_globe and metric in ("haversine", "geo"):
            # TSPLIB has the latitude as x. Everyone else has it as y, unless that cannot be.
            is_globe = metric == "haversine" and not (np.abs(places[:, 1]) > 90).any()
            if is_globe and axes[0] < axes[1]:
                announce("y is taken as the latitude", "columns that are named lat and lon")
            places = places if is_globe or axes[0] < axes[1] else places[:, ::-1]
    elif len(names) == 2:
        places, is_globe = np.column_stack([frames.floats(frame, at) for at in (0, 1)]), False
    else:
        raise InputError(
            f"none of the columns {roles.header} of points look like coordinates: name two of "
            "them x and y, or lat and lon; pass a matrix as distances="
        )
    if is_globe and metric is None and (np.abs(places) > (360, 90)).any():
        announce(
            "lat and lon are out of range for degrees, so they are taken as a plane", "metric="
        )
    elif is_globe and metric is None:
        metric = "haversine"
        if is_measured:
            announce("the points are in degrees, so lengths are in km on the globe", "metric=")
    if is_measured and "z" in roles.header.plain_names:
        advise("the column z is left out; for lengths in space, pass distances=")
    places = places[:, ::-1] if is_globe and metric in ("haversine", "geo") else places
    labels = frames.index_of(frame)
    if is_labelled:  # only labels that were set on purpose can reorder the rows
        return places, labels if frames.has_names(frame) and frame.index.is_unique else None, metric
    if len(names) > 2 - (shapes is not None) and not frames.has_names(frame):
        column = label_column(roles, lambda at: frames.texts(frame, at), places)
        labels = labels if column is None else frames.values(frame, column)
    if labels is not None and labels == frames.index_of(frame) and not frames.has_names(frame):
        announce("the stops go by the DataFrame's index, not by position", "labels=")
    return places, _distinct(labels), metric


def _matrix(frame: Any) -> tuple[Floats, list[Hashable] | None]:
    limits.check_matrix_cities(min(frame.shape))
    top, side = list(frame.columns), frames.index_of(frame)
    has_side = side is None and len(top) == len(frame) + 1
    if has_side:
        side = frames.values(frame, 0)
    if any(map(frames.is_missing, [*top, *(side or ())])):
        raise InputError("a row or column of the matrix has no label")
    cells = np.empty((len(frame), len(top) - has_side))
    for at in range(cells.shape[1]):
        cells[:, at] = frames.floats(frame, at + has_side)
    del top[:has_side]
    rows = Labels(side or range(len(frame)), "row")
    shared = sum(rows.find(label) is not None for label in top)
    labels: list[Hashable] | None
    if top == side or (side is None and shared < len(top)):
        labels = _distinct(top)
    elif top == list(range(len(top))) and shared < len(top):
        labels = _distinct(side)
    elif shared:
        cells, labels = aligned(cells, side or range(len(frame)), top)
    else:
        advise(UNLIKE_LABELS)
        labels = _distinct(side)
    if cells.shape[0] != cells.shape[1] or not len(cells):
        raise InputError(f"distances must be a square matrix, not of shape {cells.shape}")
    return completed(cells, labels or range(len(cells)), None), labels
