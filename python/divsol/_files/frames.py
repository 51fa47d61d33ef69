"""Columns and labels of pandas and Polars DataFrames, without importing either."""

import math
from collections.abc import Hashable
from typing import Any

import numpy as np

from divsol._base.arrays import Floats
from divsol.errors import InputError


def is_frame(value: Any) -> bool:
    return hasattr(value, "columns") and hasattr(value, "to_numpy")


def is_series(value: Any) -> bool:
    return hasattr(value, "iloc") and not hasattr(value, "columns")


def is_missing(value: Any) -> bool:
    is_nan = isinstance(value, float | np.floating) and math.isnan(value)
    return value is None or is_nan or type(value).__name__ in ("NAType", "NaTType")


def _column(frame: Any, at: int) -> Any:
    return frame.iloc[:, at] if hasattr(frame, "iloc") else frame[:, at]


def values(frame: Any, at: int) -> list[Any]:
    return list(_column(frame, at).to_list())


def texts(frame: Any, at: int) -> list[str]:
    return ["" if is_missing(value) else str(value) for value in values(frame, at)]


def floats(frame: Any, at: int) -> Floats:
    """With NaN for whatever is missing."""
    array = np.asarray(_column(frame, at).to_numpy())
    if array.dtype.kind in "biuf":
        return array.astype(float)
    try:
        if array.dtype.kind in "cmM":
            raise TypeError(f"it has the type {array.dtype}")
        return np.array([math.nan if is_missing(value) else float(value) for value in array])
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"the column {frame.columns[at]!r} must hold numbers: {error}") from None


def matrix(frame: Any) -> Any:
    """As booleans or floats, with NaN for whatever is missing."""
    array = np.asarray(frame.to_numpy())
    if array.dtype.kind in "biuf":
        return array
    columns = [floats(frame, at) for at in range(array.shape[1])]
    return np.array(columns).T.reshape(array.shape)


def in_order_of(series: Any, rows: Any) -> Any:
    """A Series in the order of a frame's or another Series's rows, if it has just their labels."""
    if not (is_series(series) and hasattr(rows, "iloc")):
        return series
    is_alike = series.index.is_unique and rows.index.is_unique and len(series) == len(rows)
    return (
        series.reindex(rows.index) if is_alike and set(series.index) == set(rows.index) else series
    )


def index_of(frame: Any) -> list[Hashable] | None:
    """The rows' labels, unless they just count from 0."""
    labels = frame.index.tolist() if hasattr(frame, "iloc") else []
    return None if labels == list(range(len(labels))) else labels


def has_names(frame: Any) -> bool:
    """Whether the index was set on purpose, and is not what filtering or sorting left."""
    return hasattr(frame, "iloc") and (any(frame.index.names) or frame.index.dtype.kind != "i")


def point_geometry(frame: Any) -> tuple[Floats, bool] | None:
    """A GeoDataFrame's (x, y), and whether they are degrees."""
    if not hasattr(type(frame), "crs"):
        return None
    if set(frame.geom_type) != {"Point"}:
        raise InputError("every geometry must be a point; take the centroids of other shapes")
    places = np.column_stack([frame.geometry.x, frame.geometry.y])
    return places, bool(frame.crs and frame.crs.is_geographic)
