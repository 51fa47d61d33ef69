"""The steps that every source of a graph shares."""

import ast
import math
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from divsol._base import checks
from divsol._base.arrays import Floats, Ints
from divsol._base.labels import Labels
from divsol._files.guesses import announce
from divsol._problems.route.graph import Graph
from divsol._problems.route.keys import distinct_keys, is_among, pair_codes
from divsol._problems.route.streets import JOINER
from divsol.errors import InputError, advise

# A mark for a missing value, or a whole number as a spreadsheet may rewrite it.
_STRAY = re.compile(r"nan|n/?a|null|none|inf|#.*|\d+([.,]0+)?|[\d.,]+e[+-]\d+", re.IGNORECASE)


def is_missing(value: Any) -> bool:
    is_nan = isinstance(value, float) and math.isnan(value)
    return value is None or is_nan or type(value).__name__ == "NAType"


def number_nodes(
    tails: Iterable[Any], heads: Iterable[Any], known: Iterable[Hashable] = ()
) -> tuple[Ints, list[Hashable]]:
    """Each edge's two positions, and the nodes in the order in which they are first met."""
    ends = list(chain.from_iterable(zip(tails, heads, strict=True)))
    try:
        nodes = list(dict.fromkeys(chain(known, ends)))
    except TypeError as error:
        raise InputError(f"nodes must be hashable: {error}") from None
    if not set(map(type, nodes)) <= {int, str} and any(map(is_missing, nodes)):
        raise InputError("an edge lacks one of its ends")
    positions = dict(zip(nodes, range(len(nodes)), strict=True))
    links = np.fromiter(map(positions.__getitem__, ends), np.int32, len(ends))
    return links.reshape(-1, 2), nodes


def numbered_graph(
    nodes: Sequence[Hashable],
    links: Ints,
    weights: Floats,
    directed: bool,
    keys: Sequence[Hashable] | None = None,
    *,
    lists_both_ways: bool = True,
) -> Graph:
    """A graph from pairs of node positions. If a pair repeats, edges get distinct keys.

    With `lists_both_ways`, (u, v) and (v, u) may be one street, even in an undirected graph.
    """
    tails, heads = np.asarray(links, np.int32).reshape(-1, 2).T.copy()
    codes = pair_codes(tails, heads, directed or lists_both_ways)
    return Graph(nodes, tails, heads, weights, directed, distinct_keys(codes, keys))


def guess_directed(nodes: Sequence[Hashable], links: Ints) -> bool:
    """Whether some pair occurs both ways round. If only a few do, that may be a slip."""
    tails, heads = links[links[:, 0] != links[:, 1]].T
    is_mirrored = is_among(pair_codes(tails, heads), pair_codes(heads, tails))
    mirrored = int(is_mirrored.sum())
    if mirrored and 3 * mirrored <= 2 * len(tails):
        u, v = (nodes[int(ends[is_mirrored.argmax()])] for ends in (tails, heads))
        announce(
            f"the graph is taken as directed, since {u!r} and {v!r} are listed both ways round, "
            f"so {len(tails) - mirrored:,} of its {len(tails):,} edges go one way only",
            "directed=False (--undirected), or confirm it with directed=True (--directed)",
        )
    return mirrored > 0


def advise_on_ids(nodes: Sequence[Hashable]) -> None:
    """A slip in an id makes a node of its own, and so cuts the network without a word."""
    names = [node for node in nodes if isinstance(node, str)]
    numbers = {str(node) for node in nodes if isinstance(node, int)} if names else set()
    if twice := next((name for name in names if name in numbers), None):
        advise(f"{twice} and {twice!r} are separate nodes: give the ids one type if they are one")
    _advise_on_strays(names)
    _advise_on_case(names)


def _advise_on_strays(names: list[str]) -> None:
    others = [name for name in names if not (name.isdecimal() and name.isascii())]
    strays = list(filter(_STRAY.fullmatch, others)) if 2 * len(others) <= len(names) else []
    if strays:
        advise(
            f"most nodes are plain whole numbers, but {strays[0]!r} is not, and so is a node of "
            "its own: mend it if it is a slip"
        )


def _advise_on_case(names: list[str]) -> None:
    folded = [" ".join(name.casefold().split()) for name in names]
    if len(set(folded)) == len(folded):
        return
    counts = Counter(folded)
    repeated = [plain for plain, count in counts.items() if count > 1]
    one, other, *_ = (name for name, own in zip(names, folded, strict=True) if own == repeated[0])
    how = "case" if one.casefold() == other.casefold() else "case or spacing"
    more = f", as do {len(repeated) - 1:,} more names" if len(repeated) > 1 else ""
    advise(
        f"the nodes {one!r} and {other!r} differ only in {how}{more}: they stay separate, so "
        "spell them alike if they are one place"
    )


def as_weights(values: Sequence[Any], nodes: Sequence[Hashable], links: Ints) -> Floats:
    try:
        return np.fromiter(map(float, values), np.float64, len(values))
    except (TypeError, ValueError, OverflowError):
        for value, (u, v) in zip(values, links.tolist(), strict=True):
            try:
                float(value)
            except (TypeError, ValueError, OverflowError):
                edge = f"the weight of edge {(nodes[u], nodes[v])!r}"
                raise checks.wrong(edge, "a number", value) from None
        raise


def street_name(name: Any) -> str:
    """OSMnx gives a merged edge a list of names, which GraphML holds as its literal."""
    if isinstance(name, str) and name.startswith(("['", '["')) and len(name) < 2000:
        try:
            name = ast.literal_eval(name)
        except (SyntaxError, ValueError, TypeError):
            return str(name)
    if isinstance(name, list | np.ndarray):
        return JOINER.join(sorted(map(str, name)))
    return "" if is_missing(name) else str(name)


def with_texts(graph: Graph, names: Iterable[Any] = (), lines: Iterable[Any] = ()) -> Graph:
    """Give the edges, in order, their streets' names and their lines."""
    return replace(
        graph,
        names={at: name for at, name in enumerate(map(street_name, names)) if name},
        lines={at: str(line) for at, line in enumerate(lines) if not is_missing(line)},
    )


def with_coordinates(graph: Graph, coordinates: Any) -> Graph:
    """Place the nodes, by a mapping from node to (x, y) or an array in the nodes' order."""
    if isinstance(coordinates, Mapping):
        nodes = Labels(graph.nodes, "node")
        found = {
            at: place for node, place in coordinates.items() if (at := nodes.find(node)) is not None
        }
        if not found:
            raise InputError("none of the nodes in the coordinates is in the graph")
        coordinates = [found.get(at, (math.nan, math.nan)) for at in range(len(graph.nodes))]
    places = checks.float_array("coordinates", coordinates)
    if places.shape != (len(graph.nodes), 2) or np.isinf(places).any():
        raise InputError(
            f"coordinates must give a finite (x, y) for each of {len(graph.nodes)} nodes"
        )
    return replace(graph, places=places)
