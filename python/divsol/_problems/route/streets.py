"""What people call the edges, and the edges that they mean by a name."""

import difflib
import unicodedata
from collections import Counter, defaultdict
from functools import cached_property

import numpy as np

from divsol._base.arrays import Ints
from divsol._problems.route.graph import Graph
from divsol.errors import InputError

JOINER = " / "  # between the names of an edge that merges several streets
MAX_HOPS_TO_A_NAME = 30


def _folded(name: str) -> str:
    shown = "".join(letter if letter.isprintable() else " " for letter in name)
    return " ".join(unicodedata.normalize("NFC", shown).casefold().split())


class Streets:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph

    @cached_property
    def _neighbours(self) -> Ints:
        """For each node, a named edge at it or close by, or -1."""
        graph = self._graph
        near = np.full(len(graph.nodes), -1)
        named = np.fromiter(graph.names, np.int64, len(graph.names))
        for ends in (graph.tails, graph.heads):
            np.maximum.at(near, ends[named], named)
        for _ in range(MAX_HOPS_TO_A_NAME):
            known = near.copy()
            for own, other in ((graph.tails, graph.heads), (graph.heads, graph.tails)):
                is_open = known[own] < 0
                np.maximum.at(near, own[is_open], known[other[is_open]])
            if (near == known).all():
                break
        return near

    def name(self, edge: int) -> str | None:
        """The edge's own name, or else a description by its named neighbours."""
        graph = self._graph
        if not graph.names or edge in graph.names:
            return graph.names.get(edge)
        near = self._neighbours[[graph.tails[edge], graph.heads[edge]]].tolist()
        names = sorted({graph.names[other].split(JOINER)[0] for other in near if other >= 0})
        if len(names) == 2:
            return f"between {names[0]} and {names[1]}"
        return f"off {names[0]}" if names else None

    def at(self, node: int) -> list[str]:
        """The streets that meet at a node."""
        graph = self._graph
        edges = np.flatnonzero((graph.tails == node) | (graph.heads == node)).tolist()
        names = (graph.names[edge].split(JOINER)[0] for edge in edges if edge in graph.names)
        return sorted(set(names))

    def stretch(self, edges: list[int], is_part: bool) -> str | None:
        """Some edges of one name, with the streets at their ends if they are only part of it."""
        graph, name = self._graph, self.name(edges[0])
        if name is None:
            return None
        if edges[0] not in graph.names:
            return f"the link {name}"
        if not is_part:
            return name
        visits = Counter([*graph.tails[edges].tolist(), *graph.heads[edges].tolist()])
        ends = [node for node, count in visits.items() if count == 1]
        if len(ends) != 2:
            return f"{len(ends) // 2} stretches of {name}" if len(ends) > 2 else f"part of {name}"
        own = name.split(JOINER)
        crossing = (next((one for one in self.at(node) if one not in own), "") for node in ends)
        match list(dict.fromkeys(filter(None, crossing))):
            case [first, last]:
                return f"{name} (from {first} to {last})"
            case [only]:
                return f"{name} (at {only})"
        return f"part of {name}"

    @cached_property
    def _index(self) -> dict[str, list[int]]:
        index = defaultdict(list)
        for edge in range(len(self._graph.weights) if self._graph.names else 0):
            if name := self.name(edge):
                for part in dict.fromkeys([name, *name.split(JOINER)]):
                    index[part].append(edge)
        return dict(index)

    def edges(self, name: str) -> list[int]:
        """Case counts only where it must, and a name may be cut short with …."""
        if name in self._index:
            return self._index[name]
        wanted = _folded(name)
        if len(wanted) > 1 and wanted.endswith("…"):
            found = [own for own in self._index if _folded(own).startswith(wanted[:-1].rstrip())]
        else:
            found = [own for own in self._index if _folded(own) == wanted]
        return sorted({edge for own in found for edge in self._index[own]})

    def unknown(self, name: str) -> InputError:
        own = list(dict.fromkeys(self._graph.names.values()))
        holding = [street for street in own if _folded(name) in _folded(street)]
        close = holding[:3] or difflib.get_close_matches(name[:100], own[:20_000])
        hint = f"; did you mean {' or '.join(map(repr, close))}?" if close else ""
        return InputError(
            f"unknown element {name!r}: no street has that name, and an edge is typed as U,V{hint}"
        )
