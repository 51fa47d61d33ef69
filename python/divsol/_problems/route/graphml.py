"""GraphML, as networkx, OSMnx, igraph, Gephi and yEd write it."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from divsol._base.arrays import Floats
from divsol._files.columns import Header
from divsol._files.guesses import announce
from divsol._files.numbers import is_number, numbers
from divsol._files.text import Source, at_line
from divsol._files.xml_text import Element, parse_xml
from divsol._problems.route import columns
from divsol._problems.route.building import number_nodes, numbered_graph, with_texts
from divsol._problems.route.graph_input import with_node_attributes
from divsol._problems.route.keys import distinct_keys, pair_codes
from divsol._problems.route.problem import ShortestPath
from divsol._problems.route.trips import route_problem
from divsol.errors import InputError, advise


class _Keys:
    """The attributes that a file declares."""

    def __init__(self, root: Element) -> None:
        self._names: dict[str | None, str] = {}
        self._defaults: dict[str, dict[str, str]] = {"graph": {}, "node": {}, "edge": {}}
        for key in (child for child in root.children if child.tag == "key"):
            own = key.attributes
            name = self._names[own.get("id")] = own.get("attr.name", own.get("id", ""))
            for kind, defaults in self._defaults.items():
                if own.get("for", "all") in (kind, "all"):
                    defaults.update((name, default.text) for default in key.within("default"))

    def values(self, element: Element) -> dict[str, str]:
        values = dict(self._defaults[element.tag])
        for data in element.children:
            if data.tag != "data":
                continue
            if (name := self._names.get(data.attributes.get("key"))) is None:
                key = data.attributes.get("key")
                raise at_line(data.line, f"this is not valid GraphML: no key {key!r} is declared")
            if data.children:  # yEd's drawing
                for box in data.within("Geometry"):
                    values |= {axis: box.attributes.get(axis, "nan") for axis in "xy"}
                values.update(("label", label.text) for label in data.within("EdgeLabel"))
            elif text := data.text:
                values[name] = text
        return values

    def line_of(self, element: Element, name: str) -> int:
        own = (
            data for data in element.children if self._names.get(data.attributes.get("key")) == name
        )
        return next(own, element).line


@dataclass(frozen=True, slots=True)
class _Edge:
    element: Element
    ends: tuple[str, str]
    is_directed: bool
    values: dict[str, str]


def _members(graph: Element, is_directed: bool = False) -> Iterator[tuple[Element, bool]]:
    """The nodes and edges, those of nested graphs included, and whether each goes one way."""
    default = graph.attributes.get("edgedefault")
    is_directed = is_directed if default is None else default.lower() == "directed"
    for child in graph.children:
        if child.tag == "hyperedge":
            raise at_line(child.line, "hyperedges are not supported")
        if child.tag in ("node", "edge"):
            own = child.attributes.get("directed")
            yield child, is_directed if own is None else own.lower() in ("true", "1")
            for nested in child.children:
                if nested.tag == "graph":
                    yield from _members(nested, is_directed)


def _attribute(element: Element, name: str) -> str:
    if name not in element.attributes:
        raise at_line(element.line, f"this is not valid GraphML: the {element.tag} has no {name}")
    return element.attributes[name]


def _weights(file: Source, keys: _Keys, edges: list[_Edge], weight: str | None) -> Floats:
    header = Header(list(dict.fromkeys(name for edge in edges for name in edge.values)))
    if not edges or columns.counts_edges(header, weight):
        return np.ones(len(edges))
    if weight == columns.USUAL and columns.usual_weight(header) is None:
        cells = (cell for edge in edges for cell in edge.values.items())
        if not any(is_number(text) and name not in ("id", "key", "label") for name, text in cells):
            announce("the edges have no weights, so each counts as 1", "an attribute", file.path)
            return np.ones(len(edges))
    name = header.names[columns.edge_weight(header, str(weight))]
    for edge in edges:
        if name not in edge.values:
            u, v = edge.ends
            raise at_line(edge.element.line, f"the edge from {u} to {v} has no {name!r}")
    lines = [keys.line_of(edge.element, name) for edge in edges]
    return numbers([edge.values[name] for edge in edges], lines, f"an edge's {name}", file.decimal)


def _key(edge: _Edge) -> Hashable:
    """As networkx has it, except that an edge with none gets its number later."""
    text = edge.element.attributes.get("id") or edge.values.get("key", "0")
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 19 else text


def read_graphml(
    file: Source,
    /,
    *,
    weight: str | None = columns.USUAL,
    directed: bool | None = None,
    **options: Any,
) -> ShortestPath:
    root = parse_xml(file.text, "graphml")
    keys, graphs = _Keys(root), list(root.within("graph"))
    if not graphs:
        raise InputError("this is not valid GraphML: there is no <graph> element")
    if len(graphs) > 1:
        advise(f"{file.path}: there are {len(graphs)} graphs, and only the first is read")
    nodes: dict[Hashable, dict[str, str]] = {}
    edges = []
    for element, is_directed in _members(graphs[0]):
        if element.tag == "node":
            nodes.setdefault(_attribute(element, "id"), {}).update(keys.values(element))
        else:
            ends = _attribute(element, "source"), _attribute(element, "target")
            edges.append(_Edge(element, ends, is_directed, keys.values(element)))
    weights = _weights(file, keys, edges, weight and str(weight))
    links, labels = number_nodes(
        (edge.ends[0] for edge in edges), (edge.ends[1] for edge in edges), nodes
    )

    is_one_way = np.array([edge.is_directed for edge in edges], bool)
    directed = bool(is_one_way.any()) if directed is None else directed
    mirrored = np.flatnonzero(~is_one_way & (links[:, 0] != links[:, 1]) & directed)
    links = np.concatenate([links, links[mirrored, ::-1]])
    edges += [edges[at] for at in mirrored]
    has_parallels = distinct_keys(
        pair_codes(links[:, 0], links[:, 1], bool(is_one_way.any()) or directed), None
    )
    graph = numbered_graph(
        labels,
        links,
        np.concatenate([weights, weights[mirrored]]),
        directed,
        list(map(_key, edges)) if has_parallels else None,
        lists_both_ways=bool(is_one_way.any()),
    )
    graph = with_texts(
        graph, *([edge.values.get(name) for edge in edges] for name in ("name", "geometry"))
    )
    crs = keys.values(graphs[0]).get("crs")
    graph = with_node_attributes(graph, [nodes.get(label, {}) for label in labels], crs)
    return route_problem(graph, options)
