"""Files of the nodes' coordinates."""

import json
import re
from dataclasses import replace
from typing import Any

import numpy as np

from divsol._base.arrays import Floats
from divsol._base.labels import Labels
from divsol._files.columns import LABELS, PLACES, plain
from divsol._files.numbers import numbers, whole
from divsol._files.table import Table
from divsol._files.text import Source, at_line
from divsol._problems.route.building import with_coordinates
from divsol._problems.route.crs import geojson_crs, looks_geographic, with_crs
from divsol._problems.route.graph import Graph
from divsol.errors import InputError

_MICRODEGREES = 1e6
_NODE_IDS = ("nodeid", "node", "osmid")


def with_node_file(graph: Graph, path: object) -> Graph:
    with Source.opened(path) as file:
        crs = None
        if not file.is_binary and file.text.lstrip().startswith("{"):
            ids, places, crs = _geojson_nodes(file, graph)
            geographic = False
        elif not file.is_binary and re.search(r"(?im)^[ \t]*p\s+aux\s", file.text[:10_000]):
            ids, places, geographic = _dimacs_nodes(file)
        else:
            ids, places, geographic = _table_nodes(file)
        placed = with_coordinates(graph, dict(zip(ids, places, strict=True)))
    placed = with_crs(replace(placed, geographic=geographic, crs=None), crs)
    if graph.places is None or (graph.geographic, graph.crs) == (placed.geographic, placed.crs):
        return placed
    if graph.crs is not None and not placed.geographic and placed.crs is None:
        return replace(placed, crs=graph.crs)
    return replace(placed, lines={}) if graph.geographic or graph.crs else placed


def _table_nodes(file: Source) -> tuple[list[Any], Floats, bool]:
    if file.suffix == ".tntp":
        lines = [" ".join(text.strip("~; \t").split()) for text in file.text.split("\n")]
        file = Source(file.path, "\n".join(lines))
    table = Table(file, PLACES)
    if not table.has_header and len(table.header.names) >= 3:
        roles = {"id": 0, "x": 1, "y": 2}
        if file.suffix == ".tntp":  # the format fixes the order
            table.named = {role: table.header.names[at] for role, at in roles.items()}
        else:
            table.assume(roles)
    places, geographic = table.places(prefers_globe=True)
    column = table.header.find(_NODE_IDS[:2], "the node's id", "rename one")
    if column is None:
        column = table.column("id", LABELS)
    if column is None:
        column = table.header.position("osmid")
    if column is None:
        raise InputError(f"none of the columns {table.header} looks like the node's id")
    return table.distinct_ids(column), places, geographic or looks_geographic(places)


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
    if looks_geographic(places / _MICRODEGREES) and np.abs(places).max() > _MICRODEGREES:
        return list(ids), places / _MICRODEGREES, True
    return list(ids), places, looks_geographic(places)


def _geojson_nodes(file: Source, graph: Graph) -> tuple[list[Any], Floats, str]:
    try:
        document = json.loads(file.text)
        features = document["features"]
        places = np.array([feature["geometry"]["coordinates"][:2] for feature in features], float)
        places = places.reshape(len(features), 2)
        fields = [
            {plain(name): value for name, value in (feature.get("properties") or {}).items()}
            for feature in features
        ]
    except json.JSONDecodeError as error:
        raise at_line(error.lineno, f"not valid JSON: {error.msg}") from None
    except (AttributeError, KeyError, TypeError, ValueError, RecursionError):
        raise InputError("GeoJSON nodes must be Point features, each with an id") from None
    # A feature's own id is often just its row, as GeoPandas writes it, so properties go first.
    choices = [[own.get(name) for own in fields] for name in (*_NODE_IDS, "id", "name")]
    choices.append([feature.get("id") for feature in features])
    choices = [ids for ids in choices if all(isinstance(one, int | float | str) for one in ids)]
    if not choices:
        raise InputError("GeoJSON nodes must be Point features, each with an id")
    nodes = Labels(graph.nodes, "node")
    matches = [len({nodes.find(one) for one in ids} - {None}) for ids in choices]
    best = next(at for at, count in enumerate(matches) if 2 * count >= max(matches))
    return choices[best], places, geojson_crs(document)
