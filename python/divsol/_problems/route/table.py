"""Routes from a table of edges."""

from collections.abc import Mapping
from typing import Any

from divsol._files.columns import ENDS, Vocabulary
from divsol._files.table import Table
from divsol._problems.contract.record import Claim, TableKind
from divsol._problems.route.columns import USUAL
from divsol._problems.route.edge_rows import TableRows
from divsol._problems.route.edge_table import from_rows
from divsol._problems.route.problem import ShortestPath
from divsol._problems.route.trips import ROUTE_OPTIONS, route_problem


def _read(
    table: Table, *, weight: str | None = USUAL, directed: bool | None = None, **options: Any
) -> ShortestPath:
    return route_problem(from_rows(TableRows(table), weight and str(weight), directed), options)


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
    takes_none=("weight",),
    purpose="the edges of a network",
    bare_roles=("from", "to", "weight"),
)
