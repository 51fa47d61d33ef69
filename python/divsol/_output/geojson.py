"""Geographic options as GeoJSON."""

from typing import Any

import numpy as np

from divsol._method.outcome import Outcome
from divsol._output.export import jsonable, records
from divsol._problems.contract.definition import Definition
from divsol._problems.contract.geometry import Geometry
from divsol.errors import InputError


def geographic_geometry(definition: Definition) -> Geometry:
    geometry = definition.geometry()
    if geometry is None or geometry.trace is None or not geometry.geographic:
        raise InputError(
            "GeoJSON needs geographic coordinates: routes on longitude and latitude "
            "(geographic=True), or tours with the metric 'haversine' or 'geo'"
        )
    return geometry


def to_geojson(outcome: Outcome) -> dict[str, Any]:
    trace = geographic_geometry(outcome.definition).trace
    assert trace is not None
    features = []
    for at, (solution, record) in enumerate(zip(outcome.solutions, records(outcome), strict=True)):
        line = trace(solution)
        if np.isnan(line).any():
            raise InputError(f"option {at} passes a node that has no coordinates")
        del record["value"], record["elements"]
        points = np.round(line if len(line) > 1 else line[[0, 0]], 7).tolist()
        features.append(
            {
                "type": "Feature",
                "properties": jsonable({"option": at} | record),
                "geometry": {"type": "LineString", "coordinates": points},
            }
        )
    return {"type": "FeatureCollection", "features": features}
