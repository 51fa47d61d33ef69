"""Delimited text with a header, as spreadsheets and people save it."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from divsol._base.arrays import Floats
from divsol._files import columns
from divsol._files.columns import Header, Vocabulary
from divsol._files.numbers import decimal_mark, is_number, numbers
from divsol._files.text import Source, at_line
from divsol.errors import InputError, advise

DELIMITERS = ("\t", ";", "|", ",", " ")
HEAD_ROWS = 40
_TOTALS = frozenset(["total", "totals", "sum", "grandtotal"])
_WHOLE_ID = re.compile(r"(0|-?[1-9][0-9]{0,17})(\.0)?")  # pandas may write 7 as 7.0


def _rows(text: str, delimiter: str, *, strict: bool) -> Iterator[tuple[int, list[str]]]:
    """The rows that hold anything, each with the line on which it starts."""
    reader = csv.reader(
        io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    line = 1
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if any(cells):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise at_line(
                line, f"a quote is left open or misplaced, or a cell is too long ({error})"
            ) from None


def ids_of(texts: Sequence[str]) -> list[Any]:
    """Whole numbers if all are written as such, and otherwise the text as typed."""
    if all(map(_WHOLE_ID.fullmatch, texts)):
        return [int(text.removesuffix(".0")) for text in texts]
    return list(texts)


class Table:
    """`named` maps a role, such as "x", to the name of the column that plays it."""

    def __init__(
        self, file: Source, vocabulary: Vocabulary, named: Mapping[str, str] | None = None
    ) -> None:
        self._vocabulary = vocabulary
        self.file = file
        self.named = {role: str(name) for role, name in (named or {}).items()}
        # Excel's sep= line, and comments before the header, are no rows.
        preamble = re.match(r"""(?:[ \t]*(?:"?sep=.*|# .*)?\n)*""", file.text, re.IGNORECASE)
        skipped = preamble[0] if preamble else ""
        text = "\n" * skipped.count("\n") + file.text[len(skipped) :]
        self.delimiter, start = self._find_header(text[: 2**20])
        # Titles may hold stray quotes, so strict reading starts at the header.
        body = "\n" * (start - 1) + text.split("\n", start - 1)[-1]
        (_, names), *rows = _rows(body, self.delimiter, strict=True)
        while not names[-1]:
            names.pop()
        self.header = Header(names)
        self.lines = [line for line, _ in rows]
        self.rows = [cells for _, cells in rows]
        if not rows:
            raise file.truncated("there are no rows below the header")
        for line, cells in rows:
            if len(cells) < len(names) or any(cells[len(names) :]):
                raise at_line(
                    line, f"expected {len(names)} fields ({self.header}), but found {len(cells)}"
                )
        if self._ends_with_totals():
            advise(f"{file.path}: line {self.lines.pop()} holds totals, so it is left out")
            self.rows.pop()

    def _ends_with_totals(self) -> bool:
        """Whether the last row is called a total, and is the sum of some column."""
        if len(self.rows) < 3 or _TOTALS.isdisjoint(map(columns.plain, self.rows[-1])):
            return False
        for column in range(len(self.header.names)):
            if all(map(is_number, self.texts(column))):
                *values, last = self.numbers(column)
                if np.isclose(sum(values), last, rtol=1e-3):
                    return True
        return False

    def _find_header(self, head: str) -> tuple[str, int]:
        """A row of known names wins. Failing that, the first row as wide as most."""
        heads = {
            delimiter: list(islice(_rows(head, delimiter, strict=False), HEAD_ROWS))
            for delimiter in DELIMITERS
        }
        for is_header in (self._has_known_names, _is_all_names):
            for delimiter, rows in heads.items():
                widths = Counter(len(cells) for _, cells in reversed(rows))
                for line, cells in rows:
                    is_as_wide = widths[len(cells)] == max(widths.values()) or len(cells) > 2
                    if is_as_wide and len(cells) > 1 and is_header(cells):
                        return delimiter, line
                    if len(cells) > 1 and all(map(is_number, cells)):
                        break
        raise InputError(
            "no header was found: the table's first row must name its columns, such as x,y or "
            "from,to,weight"
        )

    def _has_known_names(self, cells: list[str]) -> bool:
        names = set(map(columns.plain, cells))
        if self.named:
            return names >= set(map(columns.plain, self.named.values()))
        is_prose = any(mark in cell for cell in cells for mark in ",;\t") and len(cells) < 3
        return Header(cells).has_pair(self._vocabulary.pairs) or (
            not is_prose and not names.isdisjoint(self._vocabulary.singles)
        )

    def column(self, role: str, usual: Sequence[str]) -> int | None:
        if role in self.named:
            return self.header.named(self.named[role])
        return self.header.find(usual, f"the {role}", _remedy(role))

    def pair(
        self, roles: tuple[str, str], usual: Sequence[tuple[str, str]]
    ) -> tuple[int, int] | None:
        if not any(role in self.named for role in roles):
            return self.header.find_pair(usual, " and ".join(roles), _remedy(*roles))
        first, second = (
            self.column(role, [pair[at] for pair in usual]) for at, role in enumerate(roles)
        )
        if first is None or second is None:
            raise InputError(f"both {roles[0]} and {roles[1]} are needed: {_remedy(*roles)}")
        return first, second

    def texts(self, column: int) -> list[str]:
        return [cells[column] for cells in self.rows]

    def filled(self, column: int) -> list[str]:
        texts = self.texts(column)
        if "" in texts:
            raise at_line(self.lines[texts.index("")], f"{self.header.names[column]!r} is empty")
        return texts

    def distinct_ids(self, column: int) -> list[Any]:
        ids, seen = ids_of(self.filled(column)), set()
        for line, text in zip(self.lines, ids, strict=True):
            if text in seen:
                raise at_line(line, f"the {self.header.names[column]} {text!r} occurs twice")
            seen.add(text)
        return ids

    @cached_property
    def _mark(self) -> str | None:
        """The decimal mark that any column of numbers shows."""
        numeric = (
            texts for texts in zip(*self.rows, strict=False) if all(map(is_number, texts[:20]))
        )
        return decimal_mark((text for texts in numeric for text in texts), None)

    def numbers(self, column: int, *, signed: bool = True) -> Floats:
        texts = self.texts(column)
        # With semicolons, 1.234 may well be a thousand and more.
        usual = None if self.delimiter == ";" else "."
        mark = self.file.decimal or decimal_mark(texts, usual) or self._mark
        return numbers(
            texts, self.lines, repr(self.header.names[column]), mark, signed=signed, usual=usual
        )

    def places(self, *, prefers_globe: bool = False) -> tuple[Floats, bool]:
        """(x, y) or (longitude, latitude), and whether it is the latter."""
        names_plane, names_globe = (
            not self.named.keys().isdisjoint(roles) for roles in (("x", "y"), ("lon", "lat"))
        )
        globe = None if names_plane else self.pair(("lon", "lat"), columns.GLOBE)
        plane = (
            None
            if names_globe or (globe and prefers_globe)
            else self.pair(("x", "y"), columns.PLANE)
        )
        if plane and globe:
            raise InputError(f"the table has both x/y and lat/lon: {_remedy('lat', 'lon')}")
        found = globe or plane
        if found is None:
            raise InputError(
                f"none of the columns {self.header} look like coordinates: {_remedy('x', 'y')}"
            )
        places = np.column_stack([self.numbers(column) for column in found])
        is_off_globe = (np.abs(places) > (360, 90)).any(axis=1)
        if globe and is_off_globe.any():
            raise at_line(
                self.lines[is_off_globe.argmax()], "the latitude or longitude is out of range"
            )
        return places, globe is not None


def _is_all_names(cells: list[str]) -> bool:
    """Only the first column, an index, and trailing ones may lack a name."""
    names = "\0".join(cells).strip("\0").split("\0")
    return len(names) > 1 and all(names) and not any(map(is_number, names[1:]))


def _remedy(*roles: str) -> str:
    return f"choose with columns= ({' '.join(f'--column {role}=NAME' for role in roles)})"
