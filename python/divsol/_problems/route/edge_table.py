"""A graph from rows of edges, which name their ends or are lines on a map."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._base.limits import check_graph_size
from divsol._problems.route import columns
from divsol._problems.route.building import (
    advise_on_ids,
    guess_directed,
    is_missing,
    numbered_graph,
    street_name,
)
from divsol._problems.route.crs import looks_geographic, with_crs
from divsol._problems.route.edge_rows import EdgeRows, PartRows
from divsol._problems.route.graph import Graph, line_points
from divsol._problems.route.lines import Lines
from divsol._problems.route.one_way import Arcs, arcs_of, reverse_column
from divsol.errors import InputError


@dataclass(frozen=True)
class _Streets:
    """The rows' nodes and shapes, before their weights and directions are known."""

    rows: EdgeRows
    nodes: Sequence[Hashable]
    links: Ints
    lines: list[str | None]  # WKT, or nothing at all
    places: Floats | None
    lengths: Floats | None = None  # where they have been measured already


def from_rows(rows: EdgeRows, weight: str | None, directed: bool | None) -> Graph:
    ends = columns.end_columns(rows.roles)
    shape = columns.first_of(rows.header, columns.GEOMETRIES)
    if ends is None and shape is None:
        raise InputError(
            f"none of the columns {rows.header} look like an edge's ends, such as source and "
            "target: name them with columns= (--column from=NAME --column to=NAME)"
        )
    check_graph_size(0, len(rows))
    if ends is not None:
        streets = _by_ids(rows, ends, shape)
    else:
        assert shape is not None
        streets = _by_lines(rows, shape)
    column, weights = _weights(streets, weight, shape)
    arcs = arcs_of(streets.rows, streets.links, weights, column, directed)
    if arcs is None and directed is None:
        directed = ends is not None and guess_directed(streets.nodes, streets.links)
    # Unless the rows say so, an undirected table may list both directions of a street.
    lists_both_ways = ends is not None and (arcs is None or directed is not None)
    everyone = np.arange(len(weights), dtype=np.int32)
    arcs = arcs or Arcs(everyone, np.zeros(len(weights), bool), weights, bool(directed))
    graph = _graph(streets, arcs, lists_both_ways)
    if streets.places is None:
        return graph
    graph = replace(graph, places=streets.places, is_from_map=rows.is_map or ends is None)
    if rows.crs is None:
        return replace(graph, geographic=looks_geographic(streets.places))
    return with_crs(graph, rows.crs)


def _graph(streets: _Streets, arcs: Arcs, lists_both_ways: bool) -> Graph:
    rows, links = streets.rows, streets.links[arcs.rows]
    links[arcs.is_reversed] = links[arcs.is_reversed, ::-1]

    def by_edge(values: Sequence[Any]) -> list[Any]:
        return list(map(values.__getitem__, arcs.rows.tolist())) if values else []

    key, name = rows.header.position("key"), columns.first_of(rows.header, columns.STREET_NAMES)
    keys = None if key is None else by_edge(rows.ids(key))
    graph = numbered_graph(
        streets.nodes, links, arcs.weights, arcs.directed, keys, lists_both_ways=lists_both_ways
    )
    names = []
    if name is not None:
        codes, texts = rows.words(name)
        names = list(map(list(map(street_name, texts)).__getitem__, codes[arcs.rows].tolist()))
    return replace(
        graph,
        names={edge: text for edge, text in enumerate(names) if text},
        lines={edge: text for edge, text in enumerate(by_edge(streets.lines)) if text},
    )


def _by_ids(rows: EdgeRows, ends: tuple[int, int], shape: int | None) -> _Streets:
    links, nodes = rows.ends(*ends)
    advise_on_ids(nodes)
    if shape is None:
        return _Streets(rows, nodes, links, [], None)
    if rows.is_map:
        lines = Lines(rows, shape).texts()
    else:
        lines = [None if is_missing(line) else str(line) for line in rows.values(shape)]
    return _Streets(rows, nodes, links, lines, _line_ends(len(nodes), links, lines))


def _line_ends(count: int, links: Ints, lines: list[str | None]) -> Floats | None:
    """Each node's place, taken from one of the lines that start or end there."""
    source = np.full(count, -1)
    drawn = np.flatnonzero([line is not None for line in lines])
    for side in (1, 0):
        np.maximum.at(source, links[drawn, side], 2 * drawn + side)
    places = np.full((count, 2), np.nan)
    for node, (row, side) in enumerate(zip((source // 2).tolist(), source % 2, strict=True)):
        if row >= 0 and (points := line_points(lines[row] or "")) is not None:
            places[node] = points[-side]
    return places if np.isfinite(places).any() else None


def _by_lines(rows: EdgeRows, shape: int) -> _Streets:
    # OpenStreetMap's ways run on through junctions, and share a point only where they meet.
    parts = Lines(rows, shape).joined(at_crossings="osmid" in rows.header.plain_names)
    return _Streets(
        PartRows(rows, parts.rows, parts.shares),
        range(len(parts.places)),
        parts.links,
        parts.texts,
        parts.places,
        parts.lengths,
    )


def _weights(streets: _Streets, weight: str | None, shape: int | None) -> tuple[int | None, Floats]:
    """The column of weights if there is one, and the weights."""
    rows = streets.rows
    if columns.counts_edges(rows.header, weight):
        return None, np.ones(len(rows))
    weight = weight or rows.roles.named.get("weight", columns.USUAL)
    if weight == columns.USUAL:
        is_measured = columns.usual_weight(rows.header) is None
    else:
        is_measured = weight.lower() == "length" and rows.header.position(weight) is None
    if is_measured and streets.lengths is not None:
        return None, streets.lengths
    if is_measured and shape is not None and streets.places is not None:
        return None, Lines(rows, shape).lengths()
    column = columns.edge_weight(rows.header, weight)
    if reverse_column(rows, column) is None:
        return column, rows.numbers(column, signed=False)
    return column, rows.numbers(column, signed=True, blank=-1)
