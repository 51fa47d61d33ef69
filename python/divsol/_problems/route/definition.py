"""Routes as the method sees them."""

import math
from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from divsol import _core
from divsol._base.arrays import Floats, Ints
from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._problems.contract.geometry import Geometry
from divsol._problems.contract.native import CodedSamples, NativeDefinition
from divsol._problems.contract.plan import Plan
from divsol._problems.contract.request import Request
from divsol._problems.route.drawing import route_geometry
from divsol._problems.route.graph import SAVED_FIELDS
from divsol._problems.route.keys import pair_codes
from divsol._problems.route.plan import RoutePlan, tree_rounds
from divsol._problems.route.roads import Roads
from divsol.errors import InputError, NoSolution

DEFAULT_GAP = 0.25
MAX_STOPS_NAMED = 5


class Routes(NativeDefinition):
    patience = 10.0
    is_exact = True
    cost_name = "length"

    def __init__(
        self,
        roads: Roads,
        source: Hashable,
        target: Hashable,
        *,
        via: list[Hashable],
        start: str,
        max_stretch: float,
        lam: float,
    ) -> None:
        self.roads, self.graph, self.directed = roads, roads.graph, roads.directed
        self.start, self.max_stretch, self.lam = start, max_stretch, lam
        self._stops = [
            roads.position(source, "source node"),
            *(roads.position(node, "via node") for node in via),
            roads.position(target, "target node"),
        ]
        self.source, *self.via, self.target = (roads.graph.nodes[at] for at in self._stops)
        self.default_gap = DEFAULT_GAP if start == "perturbed" else math.inf
        self.weighs_by_cost = start != "monotone"
        self._edge_of: dict[Any, int] = {}  # for the elements met so far

    @property
    def index_limit(self) -> int:
        return len(self.graph.weights) + (_core.REPEAT if self.via else 0)

    def samples(self, state: Any) -> CodedSamples:
        samples = super().samples(state)
        if not self._are_routes(state[0], state[1] % _core.REPEAT):
            raise InputError("the samples do not fit the problem")
        return samples

    def _are_routes(self, starts: Ints, edges: Ints) -> bool:
        """Whether each row of edges leads from the source to the target."""
        if edges.max(initial=-1) >= len(self.graph.weights):
            return False
        tails, heads = self.graph.tails[edges], self.graph.heads[edges]
        # An edge takes either end to the other by XOR, so a running XOR follows every route.
        moved = np.bitwise_xor.accumulate(np.concatenate([[0], tails ^ heads]))
        origins = moved[starts[:-1]] ^ self._stops[0]
        here = moved[:-1] ^ np.repeat(origins, np.diff(starts))
        ends = moved[starts[1:]] ^ origins
        return bool(((here == tails) | (here == heads)).all() and (ends == self._stops[-1]).all())

    def describe(self) -> str:
        stops = ", ".join(map(self._place, self._stops[1:-1][:MAX_STOPS_NAMED]))
        if len(self.via) > MAX_STOPS_NAMED:
            stops = f"{len(self.via)} stops"
        via = f" via {stops}" if self.via else ""
        source, target = self._place(self._stops[0]), self._place(self._stops[-1])
        return f"routes from {source} to {target}{via} in {self.roads.describe()}"

    def _place(self, position: int) -> str:
        """A node that has only a number is told by its streets."""
        node = str(self.graph.nodes[position])
        streets = self.roads.streets.at(position) if node.isdecimal() and self.graph.names else []
        return f"{' at '.join(streets[:2])} ({node})" if streets else node

    def state(self) -> dict[str, Any]:
        own = ("source", "target", "via", "start", "max_stretch", "lam")
        return {name: getattr(self, name) for name in own} | {
            "graph": {name: getattr(self.graph, name) for name in SAVED_FIELDS},
            "no_through": self.roads.no_through,
        }

    def _edge(self, element: Any) -> int:
        edge = self._edge_of.get(element)
        return self.roads.joining(element)[0] if edge is None else edge

    def _dearest_first(self, name: Any) -> Ints:
        """Of the edges that are one element, the cheapest is then the one remembered."""
        edges = np.array(self.roads.edges(name))
        return edges[np.argsort(self.graph.weights[edges], kind="stable")[::-1]]

    def resolve(self, name: Any) -> frozenset[Any]:
        return frozenset(self.elements(self._dearest_first(name)))

    def plan(self, request: Request, run: Run) -> Plan:
        if self.start == "monotone":
            return super().plan(request, run)
        return RoutePlan(self, self.graph.weights, request, run)

    def find(self, request: Request, ceiling: float, run: Run) -> SampleStore | None:
        found = super().find(request, ceiling, run)
        return found and found[:1]

    def _required(self, request: Request, forbidden: set[int]) -> list[list[int]]:
        """The groups of edges to take one of. Of parallel edges, only the cheapest is offered."""
        graph, groups, settled = self.graph, [], set[int]()
        # The narrowest names go first, so that (u, v) is met by a required (u, v, key).
        for named in sorted(map(self._dearest_first, request.settings.require), key=len):
            codes = pair_codes(graph.tails[named], graph.heads[named], graph.directed)
            pairs = zip(codes.tolist(), named.tolist(), strict=True)
            cheapest = {code: edge for code, edge in pairs if edge not in forbidden}
            if settled.isdisjoint(named.tolist()):
                groups.append(sorted(cheapest.values()))
                settled.update(groups[-1] if len(cheapest) == 1 else ())
        return groups

    def sampler(self, request: Request, run: Run) -> _core.Sampler:
        settings = request.settings
        forbidden = {edge for name in settings.forbid for edge in self.roads.edges(name)}
        search = _core.RouteSettings(
            monotone=self.start == "monotone",
            max_stretch=self.max_stretch,
            lam=self.lam,
            rounds=tree_rounds(settings.n),
            seed=settings.seed,
        )
        try:
            return _core.RouteSampler(
                network=self.roads.native,
                stops=self._stops,
                required=self._required(request, forbidden),
                forbidden=sorted(forbidden),
                gap=request.gap,
                settings=search,
                run=run,
            )
        except NoSolution:
            self._check_reachable(run)
            raise

    def _check_reachable(self, run: Run) -> None:
        roles = ["source", *["stop"] * len(self.via), "target"]
        nodes = self.graph.nodes
        for (start, own), (end, other) in pairwise(zip(self._stops, roles, strict=True)):
            if self.roads.native.shortest_ways(source=start, targets=[end], run=run)[2] == math.inf:
                raise NoSolution(
                    f"no route exists: the {other} {nodes[end]!r} is unreachable from the {own} "
                    f"{nodes[start]!r}{self.roads.why_unreachable(start, end)}",
                    True,
                ) from None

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
        graph, path, edges = self.graph, self._stops[:1], state % _core.REPEAT
        for tail, head in zip(
            graph.tails[edges].tolist(), graph.heads[edges].tolist(), strict=True
        ):
            path.append(head if tail == path[-1] else tail)
        return [graph.nodes[at] for at in path]

    def name(self, element: Any) -> str:
        return (
            self.roads.streets.name(self._edge(element))
            or f"{element[0]}{'→' if self.directed else '–'}{element[1]}"
        )

    def stretch(self, elements: Sequence[Any], *, is_part: bool) -> str:
        edges = list(map(self._edge, elements))
        return self.roads.streets.stretch(edges, is_part) or self.name(elements[0])

    def costs(self, elements: Sequence[Any]) -> Floats:
        try:
            edges = np.fromiter(map(self._edge_of.__getitem__, elements), np.int64, len(elements))
        except KeyError:
            edges = np.array(list(map(self._edge, elements)))
        return self.graph.weights[edges]

    def prominence(self, element: Any) -> float:
        graph, edge = self.graph, self._edge(element)
        is_known_by_name = edge in graph.names or not graph.names
        return float(graph.weights[edge]) * (1 if is_known_by_name else 1e-3)

    def geometry(self) -> Geometry | None:
        return route_geometry(self.graph, self._stops, self._edge)
