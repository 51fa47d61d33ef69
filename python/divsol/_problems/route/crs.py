"""Coordinate reference systems."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from divsol._base.arrays import Floats
from divsol._files.projection import transformer
from divsol._problems.route.graph import Graph
from divsol.errors import InputError

_WGS84 = re.compile(
    r"(\+init=|\{'init': '|urn:ogc:def:crs:|http\S*/)?"
    r"(epsg[:/][\d.]*[:/]?(4326|4979)|(ogc[:/][\d.]*[:/]?)?crs:?84h?|wgs ?84|4326)"
    r"('(, 'no_defs': true)?\}|( \+\S+)*)"
    r"|\+proj=longlat( \+(ellps=wgs84|datum=wgs84|no_defs|type=crs))*"
)


def with_crs(graph: Graph, crs: Any) -> Graph:
    """The graph, with what a file or an attribute says of its coordinates."""
    text = "" if crs is None else str(crs).strip()
    if text.lower() in ("", "none"):
        return graph
    if _WGS84.fullmatch(text.lower()):
        return replace(graph, geographic=True, crs=None)
    if old_style := re.fullmatch(r"\{'init': '([^']*)'.*\}|\+init=(\S+).*", text):
        text = old_style[1] or old_style[2]
    try:
        geographic = bool(transformer(text).source_crs.is_geographic)
    except InputError:  # this matters only to GeoJSON and to places, which will say so
        geographic = "longlat" in text
    return replace(graph, geographic=geographic, crs=text)


def looks_geographic(places: Floats) -> bool:
    """In range for degrees, off the origin, and not whole numbers as on a drawing."""
    places = places[np.isfinite(places).all(axis=1)]
    return bool(
        len(places)
        and (np.abs(places) <= (180, 90)).all()
        and np.abs(places).max(axis=1).min() > np.ptp(places, axis=0).max()
        and (places % 1).any()
    )


def geojson_crs(document: Mapping[str, Any]) -> str:
    """Before RFC 7946, a file could name a system of its own, and GDAL still writes that."""
    try:
        return str(document["crs"]["properties"]["name"])
    except (KeyError, TypeError):
        return "EPSG:4326"
