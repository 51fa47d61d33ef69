"""The stops of a tour in a table: their names and places."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path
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
_KINDS = ("type", "kind", "role", "category", "stoptype")
_NO_LABELS = (*_KINDS, "note", "comment", "remark", "status", "time", "date", "phone", "email")


class _Rank(IntEnum):
    """How likely a column is to name the stops, the likeliest first."""

    PLAIN = 0
    NAME = 1
    NUMBER = 2
    ADDRESS = 3
    TEXT = 4
    NONE = 5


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
    rows, is_zero = list(range(len(table))), ~places.any(axis=1)
    if (
        is_geographic
        and 0 < is_zero.sum() < len(rows) / 2
        and np.abs(places[~is_zero]).max(axis=1).min() > 5
    ):
        advise(
            f"{table.file.path}: {table.layout.grid.row_word} {table.lines[is_zero.argmax()]} is "
            "at latitude 0 and longitude 0, which often stands for an address that was not found"
        )
    column = label_column(table, table.texts, places, table.file.path)
    if column is None:
        return Stops(None, places, is_geographic, rows, _marked_depot(table, rows))
    texts = table.texts(column)
    if _ends_where_it_starts(texts, places):
        advise(f"{table.file.path}: the last row repeats the first, {texts[0]!r}, and is left out")
        rows.pop()
    labels = _distinct(table, column, texts[: len(rows)])
    return Stops(labels, places[rows], is_geographic, rows, _marked_depot(table, rows))


def label_column(
    roles: Roles, texts: Callable[[int], Sequence[str]], places: Floats, path: Path | None = None
) -> int | None:
    """The likeliest column that tells the stops apart. Labels change no result."""
    if "id" in roles.named:
        return roles.header.named(roles.named["id"])
    names = roles.header.plain_names

    axes = {at for at, name in enumerate(names) if name in columns.PLACE_CELLS}
    if roles.has_axes():
        axes = {*roles.axes()[0], *(at for at in axes if names[at] not in columns.STOP_LABELS)}
    ranks = {at: _rank(name, texts(at)) for at, name in enumerate(names) if at not in axes}
    ranked = sorted((at for at in ranks if ranks[at] < _Rank.NONE), key=ranks.__getitem__)
    for at in ranked:
        labels = texts(at)
        count = len(labels) - _ends_where_it_starts(labels, places)
        if "" in labels or len(set(labels)) < count:
            continue
        has_rival = at != ranked[0] or list(ranks.values()).count(ranks[at]) > 1
        if has_rival or ranks[at] == _Rank.TEXT:
            taken = f"the stops are named by the column {roles.header.names[at]!r}"
            announce(taken, _ID_REMEDY if path else "labels=", path)
        return at
    named = [at for at in ranked if ranks[at] < _Rank.TEXT and any(texts(at))]
    return max(named, key=lambda at: len(set(texts(at))), default=None)


def _rank(name: str, texts: Sequence[str]) -> _Rank:
    if name in columns.LABELS:
        return _Rank.PLAIN
    if name.endswith("address"):
        return _Rank.ADDRESS
    if name in columns.STOP_LABELS or name.endswith("name"):
        return _Rank.NAME
    if _NAME_ENDING.sub("", name) in columns.STOP_LABELS:
        return _Rank.NUMBER
    is_text = not all(is_number(text) or not text for text in texts[:50])
    return _Rank.TEXT if is_text and not name.startswith(_NO_LABELS) else _Rank.NONE


def _ends_where_it_starts(labels: Sequence[str], places: Floats) -> bool:
    return len(labels) > 2 and labels[0] == labels[-1] and bool((places[0] == places[-1]).all())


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
        if name in _KINDS:
            marks = [text.casefold() == "depot" for text in table.texts(at)[: len(rows)]]
            if sum(marks) == 1:
                return marks.index(True)
    return None
