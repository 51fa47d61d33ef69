"""Places as address lists hold them: in two columns or one, and in any notation of degrees."""

import re

import numpy as np

from divsol._base.arrays import Floats
from divsol._files import columns
from divsol._files.guesses import announce
from divsol._files.numbers import PLAIN, is_number
from divsol._files.table import Table
from divsol._files.text import at_line
from divsol.errors import InputError

_NUMBER = PLAIN.pattern.replace("(", "(?:")
_POINT = re.compile(
    rf"(?:SRID=\d+;)?POINT\s*Z?\s*\(\s*({_NUMBER})\s+({_NUMBER})(?:\s+{_NUMBER})?\s*\)",
    re.IGNORECASE,
)
_PAIR = re.compile(rf"[(\[]?\s*({_NUMBER})\s*(?:[,;]\s*|\s)({_NUMBER})\s*[)\]]?")
_PART = r"(\d{1,3}(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([NSEW+-])?\s*{_PART}\s*(?:[°º]\s*(?:{_PART}\s*['′’]\s*(?:{_PART}\s*(?:[\"″”]|'')?)?)?)?"
    r"\s*([NSEW])?",
    re.IGNORECASE | re.ASCII,
)


def place_column(table: Table) -> int | None:
    """A column whose cells each hold a whole place."""
    for at, name in enumerate(table.header.plain_names):
        first = table.sample[0][at]
        is_pair = _PAIR.fullmatch(first) and not is_number(first.replace(", ", "; "))
        if name in columns.PLACE_CELLS and (_POINT.fullmatch(first) or is_pair):
            return at
    return None


def places_in(table: Table) -> tuple[Floats, bool]:
    """(x, y) or (longitude, latitude), and whether it is the latter."""
    if not table.has_axes() and (column := place_column(table)) is not None:
        return _whole_places(table, column)
    if not table.has_axes() and any(name.endswith("address") for name in table.header.plain_names):
        raise InputError(
            "divsol does not look up addresses: add columns lat and lon, or if they are there, "
            + columns.remedy_for("lat", "lon")
        )
    axes, is_globe = table.axes()
    if not is_globe or all(is_number(cells[at]) for cells in table.sample for at in axes):
        return table.places()
    return np.column_stack([_angles(table, axes[0], "EW"), _angles(table, axes[1], "NS")]), True


def _angles(table: Table, column: int, sides: str) -> Floats:
    """Degrees, as in 48°12'30"N or 16.37 E."""
    values = []
    for line, text in zip(table.lines, table.filled(column), strict=True):
        found = _ANGLE.fullmatch(text.replace("−", "-"))
        before, *parts, after = found.groups("") if found else ("?", "")
        sizes = [float(part.replace(",", ".") or 0) for part in parts]
        side = (before + after).upper()
        value = sum(size / 60**at for at, size in enumerate(sizes))
        if (
            side not in ("", "+", "-", *sides)
            or max(sizes[1:]) >= 60
            or value > (90 if sides == "NS" else 360)
        ):
            name = table.header.names[column]
            raise at_line(line, f"{name!r} must be a number of degrees, but is {text[:40]!r}")
        values.append(-value if side in ("-", sides[1]) else value)
    return np.array(values)


def _whole_places(table: Table, column: int) -> tuple[Floats, bool]:
    texts, name = table.filled(column), table.header.names[column]
    pattern = _POINT if _POINT.fullmatch(texts[0]) else _PAIR
    places = np.empty((len(texts), 2))
    for at, text in enumerate(texts):
        found = pattern.fullmatch(text)
        if found is None:
            raise at_line(table.lines[at], f"{name!r} must be two numbers, but is {text[:40]!r}")
        places[at] = float(found[1]), float(found[2])
    # People write the latitude first; WKT and JSON lists have the longitude first.
    is_lon_first = columns.plain(name).startswith(("lon", "lng")) or (
        not columns.plain(name).startswith("lat") and (pattern is _POINT or texts[0][0] == "[")
    )
    as_degrees = places if is_lon_first else places[:, ::-1]
    is_globe = bool((np.abs(as_degrees) <= (180, 90)).all())
    order = "longitude, latitude" if is_lon_first else "latitude, longitude"
    announce(
        f"{name!r} is taken as {order if is_globe else 'x, y on a plane'}",
        "two columns that are named lat and lon, or x and y",
        table.file.path,
    )
    return (as_degrees if is_globe else places), is_globe
