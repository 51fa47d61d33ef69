"""A graph in arrays, with what is known of its names and geometry."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np

from divsol._base import checks
from divsol._base.arrays import Floats, Ints
from divsol._base.limits import check_graph_size
from divsol.errors import InputError

SAVED_FIELDS = (
    "nodes",
    "tails",
    "heads",
    "weights",
    "directed",
    "keys",
    "names",
    "lines",
    "places",
    "geographic",
    "crs",
)
_LINE = re.compile(
    r"\s*(?:SRID=\d+;)?(?:MULTI)?LINESTRING[ ZM]*\((?: ?\()?([^()]*)\)(?: ?\))?\s*", re.IGNORECASE
)


@dataclass(frozen=True)
class Graph:
    nodes: Sequence[Hashable]
    tails: Ints
    heads: Ints
    weights: Floats
    directed: bool
    keys: list[Hashable] | None = None  # of the edges, in a multigraph
    names: dict[int, str] = field(default_factory=dict)  # by edge number
    lines: dict[int, str] = field(default_factory=dict)  # WKT, by edge number
    places: Floats | None = None  # of the nodes, NaN where unknown
    geographic: bool = False
    crs: str | None = None  # of the places and lines, if it is known and is not WGS 84
    is_from_map: bool = False  # where a gap between lines is an easy mistake; not saved

    def __post_init__(self) -> None:
        count = len(self.weights)
        check_graph_size(len(self.nodes), count)
        is_sound = (
            all(
                ends.shape == (count,) and ends.dtype.kind == "i"
                for ends in (self.tails, self.heads)
            )
            and all(
                not count or 0 <= ends.min() <= ends.max() < len(self.nodes)
                for ends in (self.tails, self.heads)
            )
            and all(
                isinstance(text, str)
                for texts in (self.names, self.lines)
                for text in texts.values()
            )
            and isinstance(self.crs, str | None)
            and (self.keys is None or len(self.keys) == count)
            and (self.places is None or self.places.shape == (len(self.nodes), 2))
        )
        if not is_sound:
            raise InputError("the graph's arrays do not fit together")
        checks.weights(self.weights, lambda edge: f"the weight of edge {self.ends(edge)!r}")

    def ends(self, edge: int) -> tuple[Hashable, Hashable]:
        return self.nodes[int(self.tails[edge])], self.nodes[int(self.heads[edge])]

    def between(self, tail: int, head: int) -> list[int]:
        """The edges from one node to another."""
        joins = (self.tails == tail) & (self.heads == head)
        if not self.directed:
            joins |= (self.tails == head) & (self.heads == tail)
        return list(np.flatnonzero(joins).tolist())

    def line(self, edge: int) -> Floats:
        """The edge's course from its tail to its head."""
        assert self.places is not None
        ends = self.places[[self.tails[edge], self.heads[edge]]]
        points = line_points(self.lines.get(edge, ""))
        if points is None:
            return ends
        is_reversed = np.abs(points[-1] - ends[0]).sum() < np.abs(points[0] - ends[0]).sum()
        return points[::-1] if is_reversed else points


def line_points(text: str) -> Floats | None:
    """The points of a WKT line. Geometry only decorates, so anything else gives None."""
    match = _LINE.fullmatch(text)
    try:
        points = np.array(
            [point.split()[:2] for point in match[1].split(",")] if match else [], float
        )
    except ValueError:
        return None
    return (
        points
        if points.shape[1:] == (2,) and len(points) > 1 and np.isfinite(points).all()
        else None
    )
