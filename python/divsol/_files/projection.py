"""Longitude and latitude on WGS 84, from coordinates in another system."""

import warnings
from functools import lru_cache
from typing import Any

import numpy as np

from divsol._base.arrays import Floats
from divsol._base.extras import optional
from divsol.errors import InputError


@lru_cache(maxsize=8)
def transformer(crs: str) -> Any:
    pyproj = optional("pyproj", "geo", f"converting coordinates from {crs[:60]}")
    try:
        with warnings.catch_warnings(action="ignore"):
            return pyproj.Transformer.from_crs(crs, "OGC:CRS84", always_xy=True)
    except pyproj.exceptions.ProjError:
        raise InputError(
            f"the coordinate system {crs[:60]!r} cannot be converted to longitude and latitude"
        ) from None


def to_degrees(points: Floats, crs: str | None) -> Floats:
    """Points with no `crs` are in degrees already. Those that cannot be converted become NaN."""
    if crs is None:
        return points
    degrees = np.column_stack(transformer(crs).transform(*points.T.tolist()))
    return np.where(np.isfinite(degrees), degrees, np.nan)


def can_convert(crs: str) -> bool:
    try:
        transformer(crs)
    except InputError:
        return False
    return True
