"""Routes from a table of edges."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from divsol._files.columns import Vocabulary
from divsol._files.table import Table, ids_of
from divsol._problems.contract.record import Claim, TableKind
from divsol._problems.route.columns import ENDS, edge_weight
from divsol._problems.route.graph_input import from_edges
from divsol._problems.route.node_files import ROUTE_OPTIONS, route_problem
from divsol._problems.route.problem import ShortestPath
from divsol.errors import InputError


def _read(
    table: Table, *, weight: str | None = None, directed: bool | None = None, **options: Any
) -> ShortestPath:
    ends = table.pair(("from", "to"), ENDS)
    if ends is None:
        raise InputError(
            f"none of the columns {table.header} look like an edge's ends: name them with "
            "columns= (--column from=NAME --column to=NAME)"
        )
    ids, count = ids_of(table.filled(ends[0]) + table.filled(ends[1])), len(table.rows)
    weights = table.numbers(
        edge_weight(table.header, weight or table.named.get("weight")), signed=False
    )
    key, name, line = map(table.header.position, ("key", "name", "geometry"))
    graph = from_edges(
        list(zip(ids[:count], ids[count:], strict=True)),
        weights.tolist(),
        directed,
        keys=None if key is None else ids_of(table.filled(key)),
        names=() if name is None else table.texts(name),
    )
    if line is not None:
        graph = replace(graph, lines=dict(enumerate(table.texts(line))))
    return route_problem(graph, options)


def _claim(table: Table, options: Mapping[str, Any]) -> Claim:
    if "source" in options:
        return Claim.STATED
    return Claim.LIKELY if table.header.has_pair(ENDS) else Claim.NONE


EDGES = TableKind(
    "edges",
    _read,
    _claim,
    own_roles=("from", "to"),
    other_roles=("weight",),
    vocabulary=Vocabulary(ENDS),
    options=("weight", *ROUTE_OPTIONS),
)
