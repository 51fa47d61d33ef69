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
MAX_KEPT_EDGES = 10_000


def course(graph: Graph, start: int, edges: Ints, line_of: Callable[[int], Floats]) -> Floats:
    """The line along some edges that lead on from a node."""
    assert graph.places is not None
    lines, here = [graph.places[[start]]], start
    ends = graph.tails[edges].tolist(), graph.heads[edges].tolist()
    for edge, tail, head in zip(edges.tolist(), *ends, strict=True):
        lines.append(line_of(edge)[1:] if tail == here else line_of(edge)[-2::-1])
        here = head if tail == here else tail
    return np.concatenate(lines)


def backdrop(
    graph: Graph, low: Floats, high: Floats, most: int = MAX_BACKDROP_EDGES
) -> list[Floats]:
    """The streets within a box. Of too many, the longest are kept, as on a map of a region."""
    assert graph.places is not None
    inside = np.asarray(((graph.places >= low) & (graph.places <= high)).all(axis=1))
    edges = np.flatnonzero(inside[graph.tails] | inside[graph.heads])
    # A two-way street is drawn once.
    ends = np.sort([graph.tails[edges], graph.heads[edges]], axis=0)
    edges = edges[np.unique([*ends, graph.weights[edges]], axis=1, return_index=True)[1]]
    lengths = np.hypot(*(graph.places[graph.tails[edges]] - graph.places[graph.heads[edges]]).T)
    return [graph.line(edge) for edge in edges[np.argsort(-lengths, kind="stable")[:most]].tolist()]


def streets_around(graph: Graph, stops: list[int]) -> list[Floats]:
    """A backdrop that is small enough for a tour to keep."""
    assert graph.places is not None
    low, high = graph.places[stops].min(axis=0), graph.places[stops].max(axis=0)
    margin = (high - low).max() / 2
    return backdrop(graph, low - margin, high + margin, MAX_KEPT_EDGES)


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
        dot_names=[graph.nodes[at] for at in stops[1:-1]],
    )
