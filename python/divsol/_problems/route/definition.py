"""Routes as the method sees them."""

import math
from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from divsol import _core
from divsol._base.arrays import Floats, Ints
from divsol._base.labels import Labels
from divsol._base.run import Run
from divsol._base.solution import Solution
from divsol._problems.contract.geometry import Geometry
from divsol._problems.contract.native import NativeDefinition
from divsol._problems.contract.request import Request
from divsol._problems.route.graph import SAVED_FIELDS, Graph
from divsol.errors import InputError, NoSolution

DEFAULT_GAP = 0.25
MAX_BACKDROP_EDGES = 40_000


class Routes(NativeDefinition):
    patience = 10.0
    is_exact = True

    def __init__(
        self,
        graph: Graph,
        source: Hashable,
        target: Hashable,
        *,
        start: str,
        max_stretch: float,
        lam: float,
        no_through: list[Hashable],
    ) -> None:
        self.graph, self.directed = graph, graph.directed
        self.start, self.max_stretch, self.lam = start, max_stretch, lam
        self._nodes = Labels(graph.nodes, "node")
        self._ends = (
            self._nodes.position(source, "source node"),
            self._nodes.position(target, "target node"),
        )
        self.source, self.target = (graph.nodes[end] for end in self._ends)
        self._no_through = [self._nodes.position(node) for node in no_through]
        self.default_gap = DEFAULT_GAP if start == "perturbed" else math.inf
        self.weighs_by_cost = start != "monotone"
        self._edge_of: dict[Any, int] = {}  # for the elements met so far

    @property
    def index_limit(self) -> int:
        return len(self.graph.weights)

    def describe(self) -> str:
        kind = "a directed" if self.directed else "an undirected"
        return (
            f"routes from {self.source} to {self.target} in {kind} graph of "
            f"{len(self.graph.nodes):,} nodes"
        )

    def state(self) -> dict[str, Any]:
        nodes = self.graph.nodes
        state = {
            name: getattr(self, name)
            for name in ("source", "target", "start", "max_stretch", "lam")
        }
        return state | {
            "graph": {name: getattr(self.graph, name) for name in SAVED_FIELDS},
            "no_through": [nodes[at] for at in self._no_through],
        }

    def _edges(self, name: Any) -> list[int]:
        """The edges that a name stands for, cheapest first."""
        graph = self.graph
        tail, head, key = self._nodes.pair(name, 3)
        edges = graph.between(tail, head)
        if key:
            edges = [
                edge for edge in edges if str(graph.keys[edge] if graph.keys else 0) == str(key[0])
            ]
        if not edges:
            hint = ", only one the other way" if not key and graph.between(head, tail) else ""
            raise InputError(f"unknown element {name!r}: the graph has no such edge{hint}")
        return sorted(edges, key=graph.weights.__getitem__)

    def _edge(self, element: Any) -> int:
        return self._edge_of[element] if element in self._edge_of else self._edges(element)[0]

    def resolve(self, name: Any) -> frozenset[Any]:
        return frozenset(self.elements(np.array(self._edges(name)[::-1])))

    def sampler(self, request: Request, run: Run) -> _core.Sampler:
        graph, settings = self.graph, request.settings
        forbidden = {edge for name in settings.forbid for edge in self._edges(name)}
        # The narrowest names go first, so that (u, v) is met by a required (u, v, key).
        required: list[int] = []
        for edges in sorted((self._edges(name) for name in settings.require), key=len):
            if set(edges).isdisjoint(required):
                required.append(next(edge for edge in edges if edge not in forbidden))
        arrays = _core.EdgeArrays(
            nodes=len(graph.nodes),
            tails=graph.tails,
            heads=graph.heads,
            weights=graph.weights,
            directed=graph.directed,
        )
        trip = _core.Trip(
            source=self._ends[0],
            target=self._ends[1],
            no_through=self._no_through,
            required=required,
            forbidden=sorted(forbidden),
        )
        search = _core.RouteSettings(
            monotone=self.start == "monotone", max_stretch=self.max_stretch, lam=self.lam
        )
        try:
            return _core.route_sampler(
                graph=arrays, trip=trip, gap=request.gap, settings=search, run=run
            )
        except NoSolution:
            if request.has_conditions:
                raise
            cause = f"the target {self.target!r} is unreachable from the source {self.source!r}"
            raise NoSolution(f"no route exists: {cause}", True) from None

    def elements(self, keys: Ints) -> list[Any]:
        graph, edges = self.graph, keys.tolist()
        tails, heads = graph.tails[keys], graph.heads[keys]
        if not graph.directed:
            tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
        parts = [map(graph.nodes.__getitem__, ends.tolist()) for ends in (tails, heads)]
        if graph.keys is not None:
            parts.append(map(graph.keys.__getitem__, edges))
        elements = list(zip(*parts, strict=True))
        self._edge_of.update(zip(elements, edges, strict=True))
        return elements

    def value(self, state: Ints) -> list[Hashable]:
        graph, path = self.graph, [self._ends[0]]
        for tail, head in zip(
            graph.tails[state].tolist(), graph.heads[state].tolist(), strict=True
        ):
            path.append(head if tail == path[-1] else tail)
        return [graph.nodes[at] for at in path]

    def name(self, element: Any) -> str:
        return (
            self.graph.names.get(self._edge(element))
            or f"{element[0]}{'→' if self.directed else '–'}{element[1]}"
        )

    def costs(self, elements: Sequence[Any]) -> Floats:
        return self.graph.weights[[self._edge(element) for element in elements]]

    def prominence(self, element: Any) -> float:
        edge = self._edge(element)
        is_known_by_name = edge in self.graph.names or not self.graph.names
        return float(self.graph.weights[edge]) * (1 if is_known_by_name else 1e-3)

    def geometry(self) -> Geometry | None:
        graph, places = self.graph, self.graph.places
        if places is None:
            return None

        def backdrop(low: Floats, high: Floats) -> list[Floats]:
            inside = np.asarray(((places >= low) & (places <= high)).all(axis=1))
            edges = np.flatnonzero(inside[graph.tails] | inside[graph.heads])
            if len(edges) > MAX_BACKDROP_EDGES:
                return []
            # A two-way street is drawn once.
            ends = np.sort([graph.tails[edges], graph.heads[edges]], axis=0)
            _, first = np.unique([*ends, graph.weights[edges]], axis=1, return_index=True)
            return [graph.line(edge) for edge in edges[first].tolist()]

        def trace(route: Solution) -> Floats:
            edge_at = {frozenset(element[:2]): self._edge(element) for element in route.elements}
            lines = [places[[self._ends[0]]]]
            for u, v in pairwise(route.value):
                edge = edge_at[frozenset((u, v))]
                lines.append(graph.line(edge)[:: 1 if graph.ends(edge)[0] == u else -1][1:])
            return np.concatenate(lines)

        return Geometry(
            lambda element: graph.line(self._edge(element)),
            trace,
            np.empty((0, 2)),
            backdrop,
            places[list(self._ends)],
            graph.geographic,
            hide_up_to=0,
        )
