"""The stops of a tour in a table: their names and places."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from divsol._base import limits
from divsol._base.arrays import Floats
from divsol._files import columns
from divsol._files.columns import Roles
from divsol._files.coordinates import places_in
from divsol._files.guesses import announce
from divsol._files.numbers import is_number
from divsol._files.table import Table, ids_of
from divsol._files.text import Source
from divsol.errors import InputError, advise

_ID_REMEDY = "columns= (--column id=NAME)"
_NAME_ENDING = re.compile(r"(name|id|no|nr|number|code)$")


@dataclass(frozen=True)
class Stops:
    labels: list[Any] | None
    places: Floats  # (x, y), or (longitude, latitude) if geographic
    is_geographic: bool
    rows: list[int]  # each stop's row in the table
    depot: int | None = None  # the position of the stop that the table marks as the depot


def read_stops(path: object, *, on_globe: bool = False, **how: Any) -> Stops:
    """The stops in any file of points. `how` holds the encoding and the decimal mark."""
    with Source.opened(path, **how) as file:
        table = Table(file, columns.PLACES)
        with table.own_words():
            return stops_in(table, on_globe=on_globe)


def bare_roles(table: Table) -> dict[str, int] | None:
    """The columns' roles in a table without a header, if it can only be one of points."""
    cells = [table.sampled(at) for at in range(len(table.header.names))]
    is_numeric = [all(map(is_number, column)) for column in cells]
    if is_numeric == [True, True]:
        return {"x": 0, "y": 1}
    if is_numeric == [True, True, False]:
        return {"x": 0, "y": 1, "id": 2}
    counts_up = any(cells[0] == [str(at + one) for at in range(len(cells[0]))] for one in (0, 1))
    if is_numeric[1:] == [True, True] and (counts_up or not is_numeric[0]):
        return {"id": 0, "x": 1, "y": 2}
    return None


def stops_in(table: Table, *, on_globe: bool = False) -> Stops:
    """With `on_globe`, a table without a header has the latitude first."""
    table.limit(limits.check_cities)
    if not table.has_header and table.named.keys() <= {"id"}:
        roles = bare_roles(table)
        if roles is None:
            raise InputError(
                "there is no header: name the columns of the coordinates by their numbers, with "
                "columns= (--column x=NUMBER --column y=NUMBER)"
            )
        renamed = {"x": "lat", "y": "lon"} if on_globe else {}
        table.assume({renamed.get(role, role): at for role, at in roles.items()})
    places, is_geographic = places_in(table)
    rows = list(range(len(table)))
    column = label_column(table, table.texts, places, table.file.path)
    if column is None:
        return Stops(None, places, is_geographic, rows, _marked_depot(table, rows))
    texts = table.texts(column)
    if len(rows) > 2 and texts[0] == texts[-1] and (places[0] == places[-1]).all():
        advise(f"{table.file.path}: the last row repeats the first, {texts[0]!r}, and is left out")
        rows.pop()
    labels = _distinct(table, column, texts[: len(rows)])
    return Stops(labels, places[rows], is_geographic, rows, _marked_depot(table, rows))


def label_column(
    roles: Roles, texts: Callable[[int], Sequence[str]], places: Floats, path: Any = None
) -> int | None:
    """The likeliest column that tells the places apart. Labels change no result."""
    if "id" in roles.named:
        return roles.header.named(roles.named["id"])
    names = roles.header.plain_names

    def rank(at: int) -> int | None:
        if names[at] in columns.LABELS and names[at] != "city":
            return 0
        if names[at] in columns.STOP_LABELS or names[at].endswith("name"):
            return 1
        if _NAME_ENDING.sub("", names[at]) in columns.STOP_LABELS:
            return 2
        return None if all(is_number(text) or not text for text in texts(at)[:50]) else 3

    def tells_apart(at: int) -> bool:
        place_of = dict(zip(texts(at), map(tuple, places.tolist()), strict=True))
        return "" not in place_of and len(place_of) >= len(np.unique(places, axis=0))

    axes = {at for at, name in enumerate(names) if name in columns.PLACE_CELLS}
    if roles.has_axes():
        axes = {*roles.axes()[0], *(at for at in axes if names[at] not in columns.STOP_LABELS)}
    ranked = sorted(
        (order, at)
        for at in range(len(names))
        if at not in axes and (order := rank(at)) is not None
    )
    # The plainest names, "city" among them, go first where they are fit.
    ranked.sort(key=lambda pair: names[pair[1]] not in columns.LABELS)
    fit = [(order, at) for order, at in ranked if tells_apart(at)]
    if not fit:
        return next((at for order, at in ranked if order < 3 and any(texts(at))), None)
    order, at = fit[0]
    if order == 3 or at != ranked[0][1] or sum(other == order for other, _ in fit) > 1:
        announce(f"the stops are named by the column {roles.header.names[at]!r}", _ID_REMEDY, path)
    return at


def _distinct(table: Table, column: int, texts: list[str]) -> list[Any]:
    """Repeated and missing names get a number, since every row is a stop."""
    labels = ids_of(texts)
    if len(set(labels)) == len(labels) and "" not in texts:
        return labels
    seen: Counter[str] = Counter()
    taken, changed = set(texts), []
    for at, text in enumerate(texts):
        seen[text] += 1
        if text and seen[text] == 1:
            continue
        while (name := f"{text or 'unnamed'} ({seen[text]})") in taken:
            seen[text] += 1
        taken.add(name)
        texts[at] = name
        changed.append(at)
    if not changed:  # 7 and 7.0
        return texts
    first = f"{table.layout.grid.row_word} {table.lines[changed[0]]}"
    announce(
        f"{table.header.names[column]!r} is repeated or empty in {len(changed):,} of the rows, "
        f"which stay stops of their own: {first} is called {texts[changed[0]]!r}",
        _ID_REMEDY,
        table.file.path,
    )
    return texts


def _marked_depot(table: Table, rows: list[int]) -> int | None:
    """The one row whose type is "depot"."""
    for at, name in enumerate(table.header.plain_names):
        if name in ("type", "kind", "role", "category", "stoptype"):
            marks = [text.casefold() == "depot" for text in table.texts(at)[: len(rows)]]
            if sum(marks) == 1:
                return marks.index(True)
    return None
