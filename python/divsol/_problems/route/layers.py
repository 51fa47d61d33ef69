"""Networks in GIS files: GeoPackage, shapefile, FlatGeobuf and GeoJSON."""

import json
import warnings
from typing import Any

from divsol._base.extras import optional
from divsol._base.limits import MAX_FILE_BYTES, check_graph_size, check_limit
from divsol._files.text import Source, at_line
from divsol._problems.route.columns import USUAL
from divsol._problems.route.crs import geojson_crs
from divsol._problems.route.edge_rows import ColumnRows
from divsol._problems.route.edge_table import from_rows
from divsol._problems.route.lines import PURPOSE
from divsol._problems.route.problem import ShortestPath
from divsol._problems.route.trips import route_problem
from divsol.errors import InputError

# GDAL also opens formats that point at other files or at servers, so only these are handed to it.
MAGIC = (b"SQLite format 3\0", b"\0\0\x27\x0a", b"fgb\x03")


def _problem(
    fields: dict[str, Any],
    shapes: Any,
    crs: Any,
    *,
    weight: str | None = USUAL,
    directed: bool | None = None,
    columns: dict[str, str] | None = None,
    **options: Any,
) -> ShortestPath:
    fields = {name: cells for name, cells in fields.items() if name.lower() != "geometry"}
    rows = ColumnRows(
        [*fields, "geometry"], [*fields.values(), shapes], "feature", range(1, len(shapes) + 1)
    )
    rows.crs, rows.is_map = crs, True
    if not isinstance(columns, dict | None) or not set(columns or ()) <= {"from", "to", "weight"}:
        raise InputError("columns must be a mapping to field names from some of from, to, weight")
    rows.roles.named = {role: str(name) for role, name in (columns or {}).items()}
    return route_problem(from_rows(rows, weight and str(weight), directed), options)


def _line_layer(pyogrio: Any, path: str, wanted: str | None) -> str:
    layers = {str(name): str(kind) for name, kind in pyogrio.list_layers(path)}
    listed = ", ".join(map(repr, layers))
    if wanted is not None:
        if wanted not in layers:
            raise InputError(f"there is no layer {wanted!r}; the layers are {listed}")
        return wanted
    found = [name for name, kind in layers.items() if "Line" in kind or "Curve" in kind]
    found = found or [name for name, kind in layers.items() if kind == "Unknown"]
    if not found:
        raise InputError(f"a network needs a layer of lines, and there is none among {listed}")
    if len(found) > 1:
        raise InputError(
            f"the layers {', '.join(map(repr, found))} all hold lines: choose with layer= (--layer)"
        )
    return found[0]


def read_layer(file: Source, /, *, layer: str | None = None, **options: Any) -> ShortestPath:
    pyogrio, raw = (optional(name, "geo", PURPOSE) for name in ("pyogrio", "pyogrio.raw"))
    if not file.magic.startswith(MAGIC) or file.path.suffix.lower() == ".gz":
        raise InputError("this is not a GeoPackage, a shapefile or a FlatGeobuf file, unzipped")
    check_limit(file.path.stat().st_size, MAX_FILE_BYTES, "bytes", "cut the map down to the trip")
    path = str(file.path.resolve())
    is_shapefile = file.magic.startswith(MAGIC[1])
    if is_shapefile and not any(file.path.with_suffix(end).exists() for end in (".dbf", ".DBF")):
        raise InputError("the shapefile's .dbf is missing, and with it any one-way streets")
    try:
        with warnings.catch_warnings(action="ignore"):
            name = _line_layer(pyogrio, path, layer)
            check_graph_size(0, pyogrio.read_info(path, layer=name)["features"])
            about, _, shapes, fields = raw.read(path, layer=name, force_2d=True)
    except (RuntimeError, UnicodeError) as error:  # pyogrio's own errors are of the first kind
        raise InputError(f"the file cannot be read as a map: {error}") from None
    if shapes is None:
        raise InputError(f"the layer {name!r} has no geometry")
    crs = None if "Undefined" in str(about["crs"]) else about["crs"]
    return _problem(dict(zip(about["fields"], fields, strict=True)), shapes, crs, **options)


def read_geojson_lines(file: Source, /, **options: Any) -> ShortestPath:
    shapely = optional("shapely", "geo", PURPOSE)
    try:
        document = json.loads(file.text)
    except json.JSONDecodeError as error:
        raise at_line(error.lineno, f"not valid JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or a number is too long") from None
    features = document.get("features", [document]) if isinstance(document, dict) else None
    if not isinstance(features, list):
        raise InputError("this is no GeoJSON: it needs a list of features")
    shapes, records = [], []
    for number, feature in enumerate(features, 1):
        try:
            geometry = feature.get("geometry", feature)
            shape = shapely.geometry.shape(geometry) if geometry else None
            record = dict(feature.get("properties") or {})
        except (
            AttributeError,
            LookupError,
            TypeError,
            ValueError,
            OverflowError,
            shapely.errors.ShapelyError,
        ):
            raise InputError(
                f"feature {number} needs a geometry, with two numbers for each point"
            ) from None
        if shape is None or shape.geom_type != "Point":  # nodes are often saved with the lines
            shapes.append(shape)
            records.append(record)
    names = dict.fromkeys(name for record in records for name in record)
    fields = {name: [record.get(name) for record in records] for name in names}
    return _problem(fields, shapes, geojson_crs(document), **options)
