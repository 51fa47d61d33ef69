"""Graphs as users hold them: networkx, SciPy, pandas or a list of edges."""

import ast
import math
import sys
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from divsol._base import checks
from divsol._base.arrays import Floats
from divsol._base.labels import Labels
from divsol._base.limits import check_graph_size
from divsol._files.columns import Header
from divsol._problems.route.columns import ENDS, edge_weight
from divsol._problems.route.graph import Graph
from divsol.errors import InputError


def as_graph(graph: Any, weight: Hashable | None, directed: bool | None) -> Graph:
    if isinstance(graph, Graph):
        return graph
    if "networkx" in sys.modules and isinstance(graph, sys.modules["networkx"].Graph):
        return _from_networkx(graph, weight, directed)
    if hasattr(graph, "tocoo"):
        return _from_sparse(graph, directed)
    if hasattr(graph, "columns"):
        return _from_frame(graph, weight, directed)
    if isinstance(graph, str | bytes | Mapping) or not isinstance(graph, Iterable):
        wanted = "a networkx graph, a sparse matrix, a DataFrame or a list of (u, v, weight)"
        raise checks.wrong("graph", wanted, graph)
    edges = checks.listed("graph", graph)
    for edge in edges:
        if not isinstance(edge, tuple | list) or len(edge) != 3:
            raise checks.wrong("each edge", "(u, v, weight)", edge)
    return from_edges([edge[:2] for edge in edges], [edge[2] for edge in edges], directed)


def from_edges(
    pairs: Sequence[Sequence[Hashable]],
    weights: Sequence[Any],
    directed: bool | None,
    *,
    nodes: Iterable[Hashable] = (),
    keys: list[Hashable] | None = None,
    names: Iterable[Any] = (),
    lines: Iterable[Any] = (),
) -> Graph:
    """Without `directed`, the graph is directed if some pair occurs both ways round."""
    numbers = {node: at for at, node in enumerate(nodes)}
    try:
        links = [
            (numbers.setdefault(u, len(numbers)), numbers.setdefault(v, len(numbers)))
            for u, v in pairs
        ]
    except TypeError as error:
        raise InputError(f"nodes must be hashable: {error}") from None
    if any(node is None or _is_missing(node) for node in numbers):
        raise InputError("an edge lacks one of its ends")
    if directed is None:
        distinct = set(links)
        directed = any((v, u) in distinct for u, v in distinct if u != v)
    return replace(
        numbered_graph(list(numbers), links, _numbers(weights, pairs), directed, keys),
        names={at: name for at, name in enumerate(map(_street, names)) if name},
        lines={at: str(line) for at, line in enumerate(lines) if line is not None},
    )


def numbered_graph(
    nodes: Sequence[Hashable],
    links: list[tuple[int, int]],
    weights: Floats,
    directed: bool,
    keys: list[Hashable] | None = None,
) -> Graph:
    """A graph from pairs of node positions. If a pair repeats, edges get the keys 0, 1, ..."""
    if keys is None and len(set(links)) < len(links):
        seen: Counter[tuple[int, int]] = Counter()
        keys = []
        for link in links:
            keys.append(seen[link])
            seen[link] += 1
    tails, heads = np.array(links, np.int32).reshape(-1, 2).T.copy()
    return Graph(nodes, tails, heads, weights, directed, keys)


def with_coordinates(graph: Graph, coordinates: Any) -> Graph:
    """Place the nodes, by a mapping from node to (x, y) or an array in the nodes' order."""
    if isinstance(coordinates, Mapping):
        nodes = Labels(graph.nodes, "node")
        found = {
            at: place for node, place in coordinates.items() if (at := nodes.find(node)) is not None
        }
        if not found:
            raise InputError("none of the nodes in the coordinates is in the graph")
        coordinates = [found.get(at, (math.nan, math.nan)) for at in range(len(graph.nodes))]
    places = checks.float_array("coordinates", coordinates)
    if places.shape != (len(graph.nodes), 2) or np.isinf(places).any():
        raise InputError(
            f"coordinates must give a finite (x, y) for each of {len(graph.nodes)} nodes"
        )
    return replace(graph, places=places)


def _is_missing(value: Any) -> bool:
    return (isinstance(value, float) and math.isnan(value)) or type(value).__name__ == "NAType"


def _numbers(weights: Sequence[Any], pairs: Sequence[Sequence[Hashable]]) -> Floats:
    values = np.empty(len(weights))
    for at, weight in enumerate(weights):
        try:
            values[at] = float(weight)
        except (TypeError, ValueError, OverflowError):
            raise checks.wrong(
                f"the weight of edge {tuple(pairs[at])!r}", "a number", weight
            ) from None
    return values


def _street(name: Any) -> str:
    """OSMnx gives a merged edge a list of names, which GraphML holds as its literal."""
    if isinstance(name, str) and name.startswith(("['", '["')) and len(name) < 2000:
        try:
            name = ast.literal_eval(name)
        except (SyntaxError, ValueError, TypeError):
            return str(name)
    if isinstance(name, list):
        return " / ".join(sorted(map(str, name)))
    return "" if name is None or _is_missing(name) else str(name)


def _from_networkx(graph: Any, weight: Hashable | None, directed: bool | None) -> Graph:
    is_multi = graph.is_multigraph()
    edges = list(graph.edges(keys=True, data=True) if is_multi else graph.edges(data=True))
    if directed and not graph.is_directed():
        edges += [(v, u, *rest) for u, v, *rest in edges if u != v]
    data = [edge[-1] for edge in edges]
    for edge in edges:
        if weight is not None and weight not in edge[-1]:
            raise InputError(
                f"edge {edge[:2]!r} has no weight {weight!r}; its attributes are {list(edge[-1])}. "
                "Name one with weight= (--weight)"
            )
    built = from_edges(
        [edge[:2] for edge in edges],
        [1 if weight is None else attributes[weight] for attributes in data],
        graph.is_directed() if directed is None else directed,
        nodes=graph.nodes,
        keys=[edge[2] for edge in edges] if is_multi else None,
        names=(attributes.get("name") for attributes in data),
        lines=(attributes.get("geometry") for attributes in data),
    )
    nodes = [attributes for _, attributes in graph.nodes(data=True)]
    for x, y in (("x", "y"), ("lon", "lat"), ("longitude", "latitude"), ("pos", "pos")):
        try:
            places = [node[x] if x == y else (node[x], node[y]) for node in nodes]
            placed = with_coordinates(built, places)
        except (KeyError, InputError):
            continue
        crs = str(graph.graph.get("crs")).lower()
        return replace(
            placed, geographic=x.startswith("lon") or "epsg:4326" in crs or "longlat" in crs
        )
    return built


def _from_sparse(matrix: Any, directed: bool | None) -> Graph:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"a sparse matrix must be square to be a graph, not of shape {matrix.shape}"
        )
    check_graph_size(matrix.shape[0], matrix.nnz)
    entries = matrix.tocsr().tocoo()
    tails, heads = entries.row.astype(np.int32), entries.col.astype(np.int32)
    return Graph(
        range(matrix.shape[0]),
        tails,
        heads,
        checks.float_array("the matrix", entries.data),
        directed is not False,
    )


def _from_frame(frame: Any, weight: Hashable | None, directed: bool | None) -> Graph:
    if all(frame.index.names) and frame.index.nlevels > 1:  # as OSMnx gives it: u, v, key
        frame = frame.reset_index()
    header = Header([str(name) for name in frame.columns])
    ends = header.find_pair(ENDS, "the edges' ends")
    if ends is None:
        raise InputError(f"the table needs columns such as source and target, but has {header}")

    def column(at: int | None) -> list[Any]:
        return [] if at is None else list(frame.iloc[:, at].tolist())

    weights = (
        [1] * len(frame)
        if weight is None
        else column(edge_weight(header, None if weight == "weight" else str(weight)))
    )
    return from_edges(
        list(zip(column(ends[0]), column(ends[1]), strict=True)),
        weights,
        directed,
        keys=column(header.position("key")) or None,
        names=column(header.position("name")),
        lines=column(header.position("geometry")),
    )
