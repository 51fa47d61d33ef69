"""What the graph readers share: the trip's ends, and files of node coordinates."""

import json
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from divsol._base.arrays import Floats
from divsol._files.columns import LABELS, PLACES
from divsol._files.numbers import numbers, whole
from divsol._files.table import Table
from divsol._files.text import Source, at_line
from divsol._problems.route.graph import Graph
from divsol._problems.route.graph_input import with_coordinates
from divsol._problems.route.problem import ShortestPath
from divsol.errors import InputError

ROUTE_OPTIONS = (
    "source",
    "target",
    "nodes",
    "directed",
    "start",
    "max_stretch",
    "lam",
    "coordinates",
    "no_through",
    "geographic",
)
_MICRODEGREES = 1e6


def sibling(file: Source, ending: str, replacement: str) -> Path | None:
    """The file of coordinates that by convention lies beside this one, if it is there."""
    name, found = re.subn(ending + r"(\.gz)?$", replacement, file.path.name, flags=re.IGNORECASE)
    paths = (file.path.with_name(name), file.path.with_name(name + ".gz"))
    return next((path for path in paths if found and path.is_file()), None)


def route_problem(
    graph: Graph, options: dict[str, Any], usual_nodes: Path | None = None
) -> ShortestPath:
    if "source" not in options or "target" not in options:
        known = ", ".join(map(str, graph.nodes[:3]))
        raise InputError(
            f"a graph needs source= and target= (--source, --target); its first nodes are {known}"
        )
    nodes = options.pop("nodes", None) or usual_nodes
    if nodes is not None:
        with Source.opened(nodes) as file:
            ids, places, geographic = _read_nodes(file)
            graph = with_coordinates(graph, dict(zip(ids, places, strict=True)))
        if geographic is None:
            geographic = _looks_geographic(places)
        graph = replace(graph, geographic=geographic)
    return ShortestPath(graph, **options)


def _looks_geographic(places: Floats) -> bool:
    """In range for degrees, off the origin, and not whole numbers as on a drawing."""
    is_in_range = (np.abs(places) <= (180, 90)).all()
    return bool(
        is_in_range
        and np.abs(places).max(axis=1).min() > np.ptp(places, axis=0).max()
        and (places % 1).any()
    )


def _read_nodes(file: Source) -> tuple[list[Any], Floats, bool | None]:
    if file.text.lstrip().startswith("{"):
        return _geojson_nodes(file)
    if re.search(r"^[ \t]*p\s+aux\s", file.text[:10_000], re.IGNORECASE | re.MULTILINE):
        return _dimacs_nodes(file)
    if file.suffix == ".tntp":
        file = Source(
            file.path,
            "\n".join(" ".join(text.strip("~; \t").split()) for text in file.text.split("\n")),
        )
    table = Table(file, PLACES)
    places, geographic = table.places(prefers_globe=True)
    column = table.header.find(("nodeid", "node"), "the node's id", "rename one")
    if column is None:
        column = table.column("id", LABELS)
    if column is None:
        raise InputError(f"none of the columns {table.header} looks like the node's id")
    return table.distinct_ids(column), places, geographic or None


def _dimacs_nodes(file: Source) -> tuple[list[Any], Floats, bool]:
    count = None
    ids: dict[int, None] = {}
    tokens, lines = [], []
    for line, text in file.lines():
        kind, *fields = text.lower().split()
        if kind == "p" and count is None and fields:
            count = whole(fields[-1], line, "the number of nodes", 1)
        elif count is not None and not kind.startswith("c"):
            if kind != "v" or len(fields) != 3:
                raise at_line(line, "expected 'v NODE X Y'")
            if (node := whole(fields[0], line, "a node", 1, count)) in ids:
                raise at_line(line, f"node {node} occurs twice")
            ids[node] = None
            tokens += fields[1:]
            lines += [line, line]
    if len(ids) != count:
        raise file.truncated(f"it has {len(ids)} nodes, and the header counts {count}")
    places = numbers(tokens, lines, "a coordinate", None, signed=True).reshape(-1, 2)
    if _looks_geographic(places / _MICRODEGREES) and np.abs(places).max() > _MICRODEGREES:
        return list(ids), places / _MICRODEGREES, True
    return list(ids), places, _looks_geographic(places)


def _geojson_nodes(file: Source) -> tuple[list[Any], Floats, bool]:
    try:
        features = json.loads(file.text)["features"]
        ids = [
            str(feature["id"] if "id" in feature else feature["properties"]["id"])
            for feature in features
        ]
        places = np.array([feature["geometry"]["coordinates"][:2] for feature in features], float)
        return ids, places.reshape(len(ids), 2), True
    except json.JSONDecodeError as error:
        raise at_line(error.lineno, f"not valid JSON: {error.msg}") from None
    except (KeyError, TypeError, ValueError, RecursionError):
        raise InputError("GeoJSON nodes must be Point features, each with an id") from None
