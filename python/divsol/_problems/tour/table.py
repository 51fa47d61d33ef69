"""Tours from a table of points."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from divsol._base.arrays import Floats
from divsol._base.labels import Labels
from divsol._files import columns
from divsol._files.coordinates import place_column
from divsol._files.guesses import announce
from divsol._files.lists import ELEMENTS, ITEMS, is_ticked
from divsol._files.numbers import is_number
from divsol._files.stops import Stops, bare_roles, stops_in
from divsol._files.table import Table
from divsol._problems.contract.record import Claim, TableKind
from divsol._problems.tour.problem import TSP, build_tsp
from divsol.errors import advise

TOUR_OPTIONS = ("metric", "search", "fixed_edges", "depot", "round_trip")


def _look_like_degrees(places: Floats) -> bool:
    """In range, not whole as on a drawing, and not gathered around the origin."""
    sizes = np.abs(places)
    is_in_range = sizes.max() <= 180 and sizes.max(axis=0).min() <= 90
    reach = max(np.ptp(places, axis=0).max() / 2, 5)
    return bool(is_in_range and (places % 1).any() and sizes.max(axis=1).min() > reach)


def _depot(table: Table, stops: Stops, depot: Any) -> Any:
    """A depot may go by any cell that only its row has, such as its name beside an id."""
    labels = stops.labels or range(len(stops.rows))
    if depot is None:
        if stops.depot is None:
            return None
        taken = f"tours start at {labels[stops.depot]!r}, which is marked as the depot"
        announce(taken, "depot= (--depot)", table.file.path)
        return labels[stops.depot]
    if Labels(labels, "stop").find(depot) is not None or is_number(str(depot)):
        return depot
    rows = {
        row
        for at in range(len(table.header.names))
        for row, text in enumerate(table.texts(at)[: len(labels)])
        if text.casefold() == str(depot).casefold()
    }
    return labels[rows.pop()] if len(rows) == 1 else depot


def _read(table: Table, *, metric: str | None = None, depot: Any = None, **options: Any) -> TSP:
    is_on_globe = str(metric).lower() in ("haversine", "geo")
    stops, path = stops_in(table, on_globe=is_on_globe), table.file.path
    places = stops.places
    if stops.is_geographic or is_on_globe:
        places, metric = places[:, ::-1], metric or "haversine"
    elif metric is None and _look_like_degrees(places):
        taken = "x and y look like degrees, but are taken as a plane"
        announce(taken, 'metric="haversine" (--metric haversine), for km on the globe', path)
    if "z" in table.header.plain_names:
        column = table.header.plain_names.index("z")
        is_used = table.has_axes() and column in table.axes()[0]
        if not is_used and len(set(table.texts(column))) > 1:
            advise(
                f"{path}: the column {table.header.names[column]!r} is left out, so lengths "
                "ignore the height; for lengths in space, give a matrix or TSPLIB's EUC_3D"
            )
    depot = _depot(table, stops, depot)
    return build_tsp(places, labels=stops.labels, metric=metric, depot=depot, **options)


def _claim(table: Table, options: Mapping[str, Any]) -> Claim:
    header = table.header
    if not table.has_header:
        is_zero_one = all(is_ticked(table, at) for at in range(1, len(header.names)))
        return Claim.NONE if not bare_roles(table) else Claim.FAINT if is_zero_one else Claim.LIKELY
    on_globe = header.place_names()[1]
    if header.has_pair(on_globe) and _is_address_list(table):
        return Claim.CERTAIN
    if header.has_pair(columns.PLACES.pairs):
        return Claim.LIKELY
    is_addressed = any(name.endswith("address") for name in header.plain_names)
    is_placed = table.has_axes() or place_column(table) is not None
    return Claim.FAINT if is_placed or is_addressed else Claim.NONE


def _is_address_list(table: Table) -> bool:
    """Beside degrees, "start" and "end" are a time window, and "items" is a count."""
    names = table.header.plain_names
    if table.header.has_pair([pair for pair in columns.ENDS if pair != ("start", "end")]):
        return False
    lists = [at for at, name in enumerate(names) if name in (*ITEMS, *ELEMENTS)]
    has_fractions = any("." in cell or "," in cell for cells in table.sample for cell in cells)
    return (
        has_fractions
        and {"objective", "obj", "objectivevalue", "solution", "solutionid"}.isdisjoint(names)
        and all(is_number(cell) for at in lists for cell in table.sampled(at))
    )


POINTS = TableKind(
    "points",
    _read,
    _claim,
    own_roles=("x", "y", "lat", "lon"),
    other_roles=("id",),
    vocabulary=columns.PLACES,
    options=TOUR_OPTIONS,
    purpose="the stops of a tour",
    is_evident=lambda table: table.has_axes() or not table.has_header,
)
