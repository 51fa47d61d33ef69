"""Points in GeoJSON, as rows of a table."""

import re
from typing import Any

from divsol._files import columns
from divsol._files.columns import Header
from divsol._files.text import Source
from divsol.errors import InputError, advise

_DEGREES = re.compile(r"CRS:?84|\b(4326|4979|4258|4269|4283|4617|4674|7844)\b", re.IGNORECASE)
_AXES = frozenset(name for pair in columns.PLACES.pairs for name in pair) | {"z"}


def has_lines(file: Source) -> bool:
    """Whether GeoJSON is a network. Points with a few lines among them are stops."""
    if file.is_binary:
        return False
    lines = len(re.findall(r'"(?:Multi)?LineString"', file.text))
    return lines > 0 and 2 * lines >= file.text.count('Point"')


def is_feature(value: Any) -> bool:
    return isinstance(value, dict) and str(value.get("type")).lower() in (
        "featurecollection",
        "feature",
        "geometrycollection",
        "multipoint",
    )


def point_record(
    fields: dict[str, Any], x: Any, y: Any, axes: tuple[str, str] = ("lon", "lat")
) -> dict[str, Any]:
    """The geometry decides, so fields that are named like coordinates go."""
    kept = {name: value for name, value in fields.items() if columns.plain(name) not in _AXES}
    return kept | {axes[0]: x, axes[1]: y}


def feature_records(file: Source, document: Any) -> list[tuple[int, dict[str, Any]]]:
    top = document if isinstance(document, dict) else {"features": document}
    crs = str(top.get("crs") or "CRS84")
    axes = ("lon", "lat") if _DEGREES.search(crs) else ("x", "y")
    if axes[0] == "x":
        advise(
            f"{file.path}: the coordinate system is not WGS 84, so lengths are on a plane, "
            "in its own units"
        )
    features = top.get("features", top.get("geometries", [top]))
    if not isinstance(features, list):
        raise InputError('"features" must be a list')
    records, others = [], 0
    for number, feature in enumerate(features, 1):
        try:
            places, fields = _places(feature), _fields(feature)
        except (AttributeError, KeyError, TypeError, ValueError):
            raise InputError(
                f"feature {number} needs a geometry, with two numbers for each point"
            ) from None
        others += not places
        records += [(number, point_record(fields, x, y, axes)) for x, y in places]
    if not records:
        raise InputError("there are no Point features, and only these can be stops")
    if others:
        advise(f"{file.path}: features that are no points are left out ({others:,})")
    return records


def _places(feature: Any) -> list[tuple[Any, Any]]:
    geometry = feature.get("geometry", feature)
    kind = geometry["type"].lower()
    if kind in ("linestring", "multilinestring", "polygon", "multipolygon", "geometrycollection"):
        return []
    points = {"point": [geometry["coordinates"]], "multipoint": geometry["coordinates"]}[kind]
    if not all(isinstance(point, list) and len(point) in (2, 3, 4) for point in points):
        raise TypeError
    return [(point[0], point[1]) for point in points]


def _fields(feature: Any) -> dict[str, Any]:
    """A feature's own id is often just its row, so any name among the properties comes first."""
    fields = dict(feature.get("properties") or {})
    if "id" in feature and set(Header(list(fields)).plain_names).isdisjoint(columns.STOP_LABELS):
        fields["id"] = feature["id"]
    return fields
