"""A graph that is prepared once, for any number of trips."""

import pickle
import threading
import uuid
import weakref
from collections import deque
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any

import numpy as np

from divsol import _core
from divsol._base.arrays import Ints
from divsol._base.labels import Labels
from divsol._base.run import Run
from divsol._problems.route.graph import Graph
from divsol._problems.route.keys import hidden_edges
from divsol._problems.route.nearest import Gazetteer, place_in
from divsol._problems.route.streets import Streets
from divsol.errors import InputError, advise

# A network that comes back from another process, or comes again, is not prepared anew.
_known: "weakref.WeakValueDictionary[str, Roads]" = weakref.WeakValueDictionary()
_recent: "deque[Roads]" = deque(maxlen=2)
_reviving = threading.Lock()


class Roads:
    def __init__(self, graph: Graph, no_through: Iterable[Hashable] = ()) -> None:
        self.graph, self.nodes, self.directed = graph, graph.nodes, graph.directed
        self.labels = Labels(graph.nodes, "node")
        self.closed = [self.labels.position(node) for node in no_through]
        self.token = uuid.uuid4().hex
        self._has_told_of_pieces = False

    def __reduce__(self) -> tuple[Any, ...]:
        _known[self.token] = self
        return _revive, (self.token, self._pickled)

    @cached_property
    def _pickled(self) -> bytes:
        return pickle.dumps((self.graph, self.no_through))

    @property
    def no_through(self) -> list[Hashable]:
        return [self.graph.nodes[at] for at in self.closed]

    @cached_property
    def native(self) -> _core.Network:
        graph, heads = self.graph, self.graph.heads.copy()
        hidden = hidden_edges(graph)
        heads[hidden] = graph.tails[hidden]  # the core passes over loops
        return _core.Network(
            nodes=len(graph.nodes),
            tails=graph.tails,
            heads=heads,
            weights=graph.weights,
            directed=graph.directed,
            no_through=self.closed,
            run=Run(1),
        )

    @cached_property
    def streets(self) -> Streets:
        return Streets(self.graph)

    @cached_property
    def gazetteer(self) -> Gazetteer:
        return Gazetteer(self.graph)

    @cached_property
    def pieces(self) -> Ints:
        """For each node, a number that it shares with those that edges join it to."""
        return self.native.pieces()

    def describe(self) -> str:
        kind = "a directed" if self.directed else "an undirected"
        return f"{kind} graph of {len(self.graph.nodes):,} nodes"

    def position(self, node: Any, role: str) -> int:
        """That of a node, or of the one nearest to a place written as @latitude,longitude."""
        if isinstance(node, str) and node.startswith("@") and self.labels.find(node) is None:
            return self.gazetteer.nearest(*place_in(node))
        return self.labels.position(node, role)

    def advise_on_pieces(self) -> None:
        if self._has_told_of_pieces:
            return
        self._has_told_of_pieces = True
        sizes = np.bincount(self.pieces)
        sizes = sizes[sizes > 1]
        if len(sizes) > 1:
            advise(
                f"the network falls into {len(sizes):,} pieces with no route between them; the "
                f"largest has {sizes.max():,} of the {sizes.sum():,} nodes"
            )

    def why_unreachable(self, start: int, end: int) -> str:
        """What follows "is unreachable" in a message."""
        if self.pieces[start] == self.pieces[end]:
            return ": one-way edges or nodes closed to through traffic are in the way"
        own, other = (int((self.pieces == self.pieces[at]).sum()) for at in (start, end))
        return f": they are in separate pieces of the network, of {own:,} and {other:,} nodes"

    def edges(self, name: Any) -> list[int]:
        """The edges that a street's name or a pair of nodes stands for."""
        if not isinstance(name, str):
            return self.joining(name)
        try:
            return self.joining(name)
        except InputError as error:
            arrow = "→" if self.directed else "–"
            if found := self.streets.edges(name) or self.streets.edges(
                name.removeprefix("part of ")
            ):
                return found
            if name.endswith(")") and "," in (ends := name[:-1].rpartition(" (")[2]):
                return self.joining(ends)  # a summary adds the edge where names do not suffice
            if name.count(arrow) == 1:
                return self.joining(name.split(arrow))
            if not self.graph.names or "," in name:
                raise
            raise self.streets.unknown(name) from error

    def joining(self, name: Any) -> list[int]:
        """The edges of (u, v) or (u, v, key), cheapest first."""
        graph = self.graph
        tail, head, key = self.labels.pair(name, 3)
        edges = graph.between(tail, head)
        if key:
            edges = [
                edge for edge in edges if str(graph.keys[edge] if graph.keys else 0) == str(key[0])
            ]
        if not edges:
            hint = ", only one the other way" if not key and graph.between(head, tail) else ""
            raise InputError(f"unknown element {name!r}: the graph has no such edge{hint}")
        return sorted(edges, key=graph.weights.__getitem__)


def _revive(token: str, pickled: bytes) -> Roads:
    with _reviving:
        roads = _known.get(token)
        if roads is None:
            roads = _known[token] = Roads(*pickle.loads(pickled))
            roads.token = token
            _recent.append(roads)
        return roads
