"""Graphs as users hold them: networkx, SciPy, pandas or a list of edges."""

import math
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from typing import Any

import numpy as np

from divsol._base import checks
from divsol._base.limits import check_graph_size
from divsol._problems.route.building import (
    advise_on_ids,
    as_weights,
    guess_directed,
    number_nodes,
    numbered_graph,
    with_coordinates,
    with_texts,
)
from divsol._problems.route.columns import USUAL
from divsol._problems.route.crs import with_crs
from divsol._problems.route.edge_rows import frame_rows
from divsol._problems.route.edge_table import from_rows
from divsol._problems.route.graph import Graph
from divsol.errors import InputError

_AXES = (("x", "y"), ("lon", "lat"), ("longitude", "latitude"), ("pos", "pos"))


def as_graph(graph: Any, weight: Hashable | None, directed: bool | None) -> Graph:
    if isinstance(graph, Graph):
        return graph
    if "networkx" in sys.modules and isinstance(graph, sys.modules["networkx"].Graph):
        return _from_networkx(graph, weight, directed)
    if hasattr(graph, "tocoo"):
        return _from_sparse(graph, weight, directed)
    if hasattr(graph, "columns"):
        column = None if weight is None else USUAL if weight == "weight" else str(weight)
        return from_rows(frame_rows(graph), column, directed)
    if isinstance(graph, str | PathLike):
        raise checks.wrong("graph", "a graph, such as what read_network makes of a file", graph)
    if isinstance(graph, bytes | Mapping) or not isinstance(graph, Iterable):
        wanted = "a networkx graph, a sparse matrix, a DataFrame or a list of (u, v, weight)"
        raise checks.wrong("graph", wanted, graph)
    edges = checks.listed("graph", graph)
    for edge in edges:
        if not isinstance(edge, tuple | list) or not (2 if weight is None else 3) <= len(edge) <= 3:
            raise checks.wrong("each edge", "(u, v, weight), or (u, v) with weight=None", edge)
    built = from_edges(edges, [1 if weight is None else edge[2] for edge in edges], directed)
    advise_on_ids(built.nodes)
    return built


def from_edges(
    edges: Sequence[Sequence[Hashable]],
    weights: Sequence[Any],
    directed: bool | None,
    *,
    nodes: Iterable[Hashable] = (),
    keys: list[Hashable] | None = None,
    names: Iterable[Any] = (),
    lines: Iterable[Any] = (),
) -> Graph:
    """Each edge starts with its two nodes."""
    links, labels = number_nodes((edge[0] for edge in edges), (edge[1] for edge in edges), nodes)
    values = as_weights(weights, labels, links)
    if directed is None:
        directed = guess_directed(labels, links)
    return with_texts(numbered_graph(labels, links, values, directed, keys), names, lines)


def with_node_attributes(graph: Graph, nodes: Sequence[Mapping[str, Any]], crs: Any) -> Graph:
    """Place the nodes by the attributes that most of them have, if these are coordinates."""
    having = [sum(x in node and y in node for node in nodes) for x, y in _AXES]
    for count, (x, y) in sorted(zip(having, _AXES, strict=True), key=lambda pair: -pair[0]):
        if not count:
            break
        places = [
            node.get(x, (math.nan,) * 2) if x == y else (node.get(x), node.get(y)) for node in nodes
        ]
        try:
            placed = with_coordinates(graph, places)
        except InputError:
            continue
        if not x.startswith("lon"):
            return with_crs(placed, crs)
        is_projected = with_crs(placed, crs).crs is not None  # and so are the edges' lines
        return replace(placed, geographic=True, lines={} if is_projected else placed.lines)
    return with_crs(graph, crs)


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
                "Name one with weight= (--weight), or count each edge as 1 with weight=None"
            )
    built = from_edges(
        edges,
        [1 if weight is None else attributes[weight] for attributes in data],
        graph.is_directed() if directed is None else directed,
        nodes=graph.nodes,
        keys=[edge[2] for edge in edges] if is_multi else None,
        names=(attributes.get("name") for attributes in data),
        lines=(attributes.get("geometry") for attributes in data),
    )
    nodes = [attributes for _, attributes in graph.nodes(data=True)]
    return with_node_attributes(built, nodes, graph.graph.get("crs"))


def _from_sparse(matrix: Any, weight: Hashable | None, directed: bool | None) -> Graph:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"a sparse matrix must be square to be a graph, not of shape {matrix.shape}"
        )
    check_graph_size(matrix.shape[0], matrix.nnz)
    entries = matrix.tocsr().tocoo()
    tails, heads = entries.row.astype(np.int32), entries.col.astype(np.int32)
    weights = np.ones(len(tails)) if weight is None else entries.data
    return Graph(
        range(matrix.shape[0]),
        tails,
        heads,
        checks.float_array("the matrix", weights),
        directed is not False,
    )
