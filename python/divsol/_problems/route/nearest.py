"""Finding the node at a latitude and longitude."""

from typing import Any

import numpy as np

from divsol._base import checks
from divsol._base.arrays import Floats
from divsol._files.projection import to_degrees
from divsol._problems.route.graph import Graph
from divsol.errors import InputError, advise

EARTH_RADIUS = 6_371_008.8  # metres
FAR_METRES = 500
EDGES_MEASURED = 200


def place_in(text: str) -> tuple[float, float]:
    try:
        latitude, longitude = map(float, text.removeprefix("@").split(","))
    except ValueError:
        raise checks.wrong("a place", "written as @LATITUDE,LONGITUDE", text) from None
    return latitude, longitude


def _in_space(degrees: Floats) -> Floats:
    """Points in metres from the Earth's centre, which know no antimeridian."""
    longitude, latitude = np.radians(degrees).T
    flat = np.cos(latitude)
    axes = [flat * np.cos(longitude), flat * np.sin(longitude), np.sin(latitude)]
    return np.asarray(EARTH_RADIUS * np.stack(axes, axis=-1))


def _lengths(vectors: Floats) -> Floats:
    return np.asarray(np.sqrt(np.einsum("ij,ij->i", vectors, vectors)))


def metres_between(degrees: Floats, others: Floats) -> Floats:
    """Along the globe, between rows of (longitude, latitude)."""
    return _arcs(_lengths(_in_space(degrees) - _in_space(others)))


def _arcs(chords: Any) -> Floats:
    return np.asarray(2 * EARTH_RADIUS * np.arcsin(np.minimum(chords / (2 * EARTH_RADIUS), 1)))


class Gazetteer:
    def __init__(self, graph: Graph) -> None:
        if graph.places is None:
            raise InputError(
                "a place needs the nodes' coordinates: give coordinates= or nodes= (--nodes)"
            )
        if not graph.geographic and graph.crs is None:
            raise InputError(
                "a place needs coordinates on the globe; if the nodes' are longitude and latitude, "
                "say so with geographic=True (--geographic)"
            )
        self._graph = graph
        self._points = _in_space(to_degrees(graph.places, graph.crs))
        self._is_usable = np.zeros(len(graph.nodes), bool)
        self._is_usable[graph.tails] = self._is_usable[graph.heads] = True
        self._is_usable &= np.isfinite(self._points).all(axis=1)
        if not self._is_usable.any():
            raise InputError("no node that has an edge has coordinates")

    def nearest(self, latitude: Any, longitude: Any) -> int:
        latitude = checks.number(
            "latitude", latitude, "from -90 to 90, and come first", lambda x: abs(x) <= 90
        )
        longitude = checks.number(
            "longitude", longitude, "from -180 to 360", lambda x: -180 <= x <= 360
        )
        point = _in_space(np.array([longitude, latitude]))
        distances = self._distances(point)
        node = int(distances.argmin())
        if (
            distances[node] > FAR_METRES
            and (away := self._off_street(point, distances)) > FAR_METRES
        ):
            swapped = self._distances(_in_space(np.array([latitude, longitude]))).min()
            hint = "; are latitude and longitude swapped?" if swapped < away / 10 else ""
            advise(
                f"the point {latitude:g},{longitude:g} is far from any street: about "
                f"{_arcs(away) / 1000:,.1f} km. The nearest node is "
                f"{self._graph.nodes[node]!r}{hint}"
            )
        return node

    def _distances(self, point: Floats) -> Floats:
        return np.where(self._is_usable, _lengths(self._points - point), np.inf)

    def _off_street(self, point: Floats, distances: Floats) -> float:
        """The distance to the nearest of the edges that pass closest."""
        graph, least = self._graph, float(distances.min())
        chords = _lengths(self._points[graph.tails] - self._points[graph.heads])
        detours = distances[graph.tails] + distances[graph.heads] - chords
        for edge in np.argsort(detours)[:EDGES_MEASURED].tolist():
            line = _in_space(to_degrees(graph.line(edge), graph.crs)) - point
            if np.isfinite(line).all():
                steps = np.diff(line, axis=0)
                along = -(line[:-1] * steps).sum(axis=1) / np.maximum(_lengths(steps) ** 2, 1e-12)
                least = min(least, _lengths(line[:-1] + along.clip(0, 1)[:, None] * steps).min())
        return least
