"""Geographic options as GeoJSON, by RFC 7946: on WGS 84, and cut at the antimeridian."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from divsol._base.arrays import Floats
from divsol._files.projection import to_degrees, transformer
from divsol._method.outcome import Outcome
from divsol._output.export import jsonable, records
from divsol._problems.contract.definition import Definition
from divsol._problems.contract.geometry import Geometry
from divsol.errors import InputError

DECIMALS = 7  # about a centimetre


def geographic_geometry(definition: Definition) -> Geometry:
    geometry = definition.geometry()
    if geometry is None or geometry.trace is None or not (geometry.geographic or geometry.crs):
        raise InputError(
            "GeoJSON needs geographic coordinates: routes on longitude and latitude "
            "(geographic=True) or in a known coordinate system, or tours with the metric "
            "'haversine' or 'geo'"
        )
    if geometry.crs is not None:
        transformer(geometry.crs)
    return geometry


def _cut(line: Floats) -> list[list[tuple[float, float]]]:
    """The parts of a line on each side of the antimeridian. A step goes the shorter way round."""
    points = list(zip(np.unwrap(line[:, 0], period=360).tolist(), line[:, 1].tolist(), strict=True))
    parts: list[tuple[float, list[tuple[float, float]]]] = []  # each with its turn round the globe
    for (x, y), (next_x, next_y) in pairwise(points):
        stations = [(x, y), (next_x, next_y)]
        border = (max(x, next_x) - 180) // 360 * 360 + 180
        if min(x, next_x) < border < max(x, next_x):
            stations.insert(1, (border, y + (next_y - y) * (border - x) / (next_x - x)))
        for start, end in pairwise(stations):
            middle = (start[0] + end[0]) / 2
            if not parts or abs(middle - parts[-1][0]) > 180:
                parts.append((360 * round(middle / 360), [start]))
            parts[-1][1].append(end)
    return [[(x - turn, y) for x, y in part] for turn, part in parts]


def _line_geometry(line: Floats) -> dict[str, Any]:
    line = line if len(line) > 1 else line[[0, 0]]
    is_plain = np.ptp(line[:, 0]) <= 180 and np.abs(line[:, 0]).max() <= 180
    parts = [np.round(part, DECIMALS).tolist() for part in ([line] if is_plain else _cut(line))]
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": parts[0]}
    return {"type": "MultiLineString", "coordinates": parts}


def option_lines(outcome: Outcome) -> Iterator[dict[str, Any]]:
    """Each option's GeoJSON geometry."""
    geometry = geographic_geometry(outcome.definition)
    assert geometry.trace is not None
    for at, line in enumerate(map(geometry.trace, outcome.solutions)):
        if np.isnan(line).any():
            raise InputError(f"option {at} passes a node that has no coordinates")
        degrees = to_degrees(line, geometry.crs)
        if not (np.abs(degrees) <= (360, 90)).all():
            raise InputError(
                f"option {at} has coordinates that are no longitude and latitude: GeoJSON needs "
                "those, or a graph that names its coordinate system"
            )
        yield _line_geometry(degrees)


def to_geojson(outcome: Outcome) -> dict[str, Any]:
    features = []
    for at, (line, record) in enumerate(zip(option_lines(outcome), records(outcome), strict=True)):
        del record["value"], record["elements"]
        properties = jsonable({"option": at} | record)
        features.append({"type": "Feature", "properties": properties, "geometry": line})
    return {"type": "FeatureCollection", "features": features}
