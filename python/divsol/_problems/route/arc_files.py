"""Road networks: DIMACS .gr and TNTP."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from typing import Any

import numpy as np

from divsol._base.limits import check_graph_size
from divsol._files.columns import Header
from divsol._files.numbers import numbers, whole
from divsol._files.text import Source, at_line
from divsol._problems.route.building import numbered_graph
from divsol._problems.route.columns import USUAL, counts_edges
from divsol._problems.route.graph import Graph
from divsol._problems.route.problem import ShortestPath
from divsol._problems.route.trips import route_problem, sibling
from divsol.errors import advise

_TNTP_COLUMNS = [
    "init_node",
    "term_node",
    "capacity",
    "length",
    "free_flow_time",
    "b",
    "power",
    "speed",
    "toll",
    "link_type",
]
_TNTP_TAG = re.compile(r"<([^>]*)>\s*(.*)")


class _Arcs:
    """The arcs of a file whose header counts them. Sparse ids need not run from 1 to the count."""

    def __init__(self, source: Source, nodes: int, count: int, *, is_sparse: bool = False) -> None:
        check_graph_size(nodes, count)
        self.source, self.nodes, self.count = source, nodes, count
        self._span = (0,) if is_sparse else (1, nodes)
        self.links: list[tuple[int, int]] = []
        self.weights: list[str] = []
        self.lines: list[int] = []

    def add(self, line: int, tail: str, head: str, weight: str) -> None:
        if len(self.links) == self.count:
            raise at_line(line, f"there are more arcs than the {self.count} that the header counts")
        self.links.append(
            (whole(tail, line, "a node", *self._span), whole(head, line, "a node", *self._span))
        )
        self.weights.append(weight)
        self.lines.append(line)

    def graph(self, directed: bool | None) -> Graph:
        if len(self.links) < self.count:
            raise self.source.truncated(
                f"it has {len(self.links)} arcs, and the header counts {self.count}"
            )
        weights = numbers(self.weights, self.lines, "a weight", self.source.decimal)
        ids = np.array(self.links, np.int64).reshape(-1, 2)
        is_outside = (ids < 1) | (ids > self.nodes)
        if not is_outside.any():
            return numbered_graph(range(1, self.nodes + 1), ids - 1, weights, directed is not False)
        nodes, links = np.unique(ids, return_inverse=True)
        if len(nodes) > self.nodes:
            raise at_line(
                self.lines[is_outside.any(axis=1).argmax()],
                f"a node must be from 1 to {self.nodes}, not {ids[is_outside][0]}: the links name "
                f"{len(nodes)} nodes, which is more than the header counts",
            )
        return numbered_graph(nodes.tolist(), links, weights, directed is not False)


def read_dimacs(file: Source, /, *, directed: bool | None = None, **options: Any) -> ShortestPath:
    arcs = None
    for line, text in file.lines():
        kind, *fields = text.lower().split()
        if kind == "p" and arcs is None and len(fields) == 3:
            arcs = _Arcs(
                file,
                whole(fields[1], line, "the number of nodes", 1),
                whole(fields[2], line, "the number of arcs"),
            )
        elif kind == "a" and len(fields) == 3 and arcs is not None:
            arcs.add(line, *fields)
        elif not kind.startswith("c") and (
            arcs is not None or (kind == "a" and fields[:1] and fields[0].isdecimal())
        ):
            raise at_line(
                line, "expected 'p sp NODES ARCS' once, and then lines of 'a FROM TO WEIGHT'"
            )
    if arcs is None:
        raise file.truncated("there is no 'p sp NODES ARCS' line")
    return route_problem(arcs.graph(directed), options, sibling(file, r"\.gr", ".co"))


def _tntp_metadata(file: Source, lines: Iterator[tuple[int, str]]) -> dict[str, int]:
    tags = {}
    for line, text in lines:
        if match := _TNTP_TAG.match(text):
            name = " ".join(match[1].upper().split())
            if name == "END OF METADATA":
                break
            if name in ("NUMBER OF NODES", "NUMBER OF LINKS", "FIRST THRU NODE"):
                tags[name] = whole(match[2].strip(), line, f"<{name}>")
    else:
        raise file.truncated("there is no <END OF METADATA>; a node file goes in nodes= (--nodes)")
    for name in ("NUMBER OF NODES", "NUMBER OF LINKS"):
        if name not in tags:
            raise at_line(line, f"the metadata lacks <{name}>")
    return tags


def read_tntp(
    file: Source, /, *, weight: str | None = USUAL, directed: bool | None = None, **options: Any
) -> ShortestPath:
    lines = file.lines()
    tags = _tntp_metadata(file, lines)
    arcs = _Arcs(file, tags["NUMBER OF NODES"], tags["NUMBER OF LINKS"], is_sparse=True)
    names, column, width, is_counted = _TNTP_COLUMNS, 0, 0, False
    for line, text in lines:
        if text.startswith("~"):
            cells = [
                cell.strip() for cell in text.strip("~; \t").split("\t" if "\t" in text else None)
            ]
            if not arcs.links and Header(cells).position("length") is not None:
                names = [cell for cell in cells if cell]
            continue
        fields = text.replace(";", " ").split()
        if not arcs.links:
            is_counted, width = counts_edges(Header(names), weight and str(weight)), len(fields)
            column = 0 if is_counted else Header(names).named(str(weight or "length"))
        if len(fields) != width or width <= max(column, 1):
            raise at_line(
                line, f"expected {max(width, column + 1, 2)} fields, but found {len(fields)}"
            )
        arcs.add(line, fields[0], fields[1], "1" if is_counted else fields[column])
    graph = arcs.graph(directed)
    first_through = tags.get("FIRST THRU NODE", 0)
    nodes: Any = graph.nodes
    zones = nodes[: bisect_left(nodes, first_through)] if first_through > 1 else []
    options["no_through"] = [*zones, *options.get("no_through", ())]
    problem = route_problem(graph, options, sibling(file, r"_net\.tntp", "_node.tntp"))
    if weight == USUAL:
        advise("routes are measured by length; weight='free_flow_time' (--weight) measures time")
    return problem
