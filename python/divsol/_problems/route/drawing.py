"""Routes as lines on a map."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._base.solution import Solution
from divsol._problems.contract.geometry import Geometry
from divsol._problems.route.graph import Graph

MAX_BACKDROP_EDGES = 40_000


def course(graph: Graph, start: int, edges: Ints, line_of: Callable[[int], Floats]) -> Floats:
    """The line along some edges that lead on from a node."""
    assert graph.places is not None
    lines, here = [graph.places[[start]]], start
    ends = graph.tails[edges].tolist(), graph.heads[edges].tolist()
    for edge, tail, head in zip(edges.tolist(), *ends, strict=True):
        lines.append(line_of(edge)[1:] if tail == here else line_of(edge)[-2::-1])
        here = head if tail == here else tail
    return np.concatenate(lines)


def backdrop(graph: Graph, low: Floats, high: Floats) -> list[Floats]:
    assert graph.places is not None
    inside = np.asarray(((graph.places >= low) & (graph.places <= high)).all(axis=1))
    edges = np.flatnonzero(inside[graph.tails] | inside[graph.heads])
    if len(edges) > MAX_BACKDROP_EDGES:
        return []
    # A two-way street is drawn once.
    ends = np.sort([graph.tails[edges], graph.heads[edges]], axis=0)
    _, first = np.unique([*ends, graph.weights[edges]], axis=1, return_index=True)
    return [graph.line(edge) for edge in edges[first].tolist()]


def route_geometry(
    graph: Graph, stops: list[int], edge_of: Callable[[Any], int]
) -> Geometry | None:
    if graph.places is None:
        return None

    def trace(route: Solution) -> Floats:
        edges = sorted(map(edge_of, route.elements), reverse=True)
        joining = {graph.ends(edge)[::-1]: edge for edge in edges}
        joining |= {graph.ends(edge): edge for edge in edges}
        passed = np.array([joining[step] for step in pairwise(route.value)], int)
        return course(graph, stops[0], passed, graph.line)

    return Geometry(
        lambda element: graph.line(edge_of(element)),
        trace,
        graph.places[stops[1:-1]],
        partial(backdrop, graph),
        graph.places[[stops[0], stops[-1]]],
        graph.geographic,
        hide_up_to=0,
        crs=graph.crs,
    )
