"""Tours from a table of points."""

from collections.abc import Mapping
from typing import Any

from divsol._files import columns
from divsol._files.table import Table
from divsol._problems.contract.record import Claim, TableKind
from divsol._problems.tour.problem import TSP
from divsol.errors import InputError, advise

TOUR_OPTIONS = ("metric", "search", "fixed_edges")


def _read(table: Table, **options: Any) -> TSP:
    places, is_geographic = table.places()
    try:
        column = table.column("id", columns.LABELS)
    except InputError as error:  # labels change no result, so the first is as good as any
        column = next(
            at
            for at, name in enumerate(table.header.names)
            if columns.plain(name) in columns.LABELS
        )
        if "id" in table.named:
            raise
        advise(f"{error}; taking {table.header.names[column]!r}")
    labels = None if column is None else table.distinct_ids(column)
    if is_geographic or options.get("metric") in ("haversine", "geo"):
        places, options = places[:, ::-1], {"metric": "haversine"} | options
    return TSP(places, labels=labels, **options)


def _claim(table: Table, options: Mapping[str, Any]) -> Claim:
    return Claim.LIKELY if table.header.has_pair(columns.PLACES.pairs) else Claim.NONE


POINTS = TableKind(
    "points",
    _read,
    _claim,
    own_roles=("x", "y", "lat", "lon"),
    other_roles=("id",),
    vocabulary=columns.PLACES,
    options=TOUR_OPTIONS,
)
