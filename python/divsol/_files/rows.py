"""Rows of text, whichever kind of file they come from."""

import json
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from typing import Any, TypeAlias

import numpy as np

from divsol._base.arrays import Ints

HEAD_ROWS = 40
BATCH_CELLS = 20_000
# Text that starts so is written behind an apostrophe, and read without it.
FORMULA_START = r"'*[ \t\r\n]*[=+\-@]"

Row: TypeAlias = tuple[int, list[str]]  # its line, and its cells


@dataclass(frozen=True)
class EvenRows:
    """Rows of one width, end to end, which spares a list for each."""

    cells: list[str]
    width: int
    is_stripped: bool

    def __iter__(self) -> Iterator[list[str]]:
        return (self.cells[at : at + self.width] for at in range(0, len(self.cells), self.width))


Batch: TypeAlias = tuple[Ints, list[list[str]] | EvenRows]


@dataclass(frozen=True)
class Grid:
    """One way to cut a file into cells."""

    head: list[Row]  # the first rows that hold anything, stripped
    batches: Callable[[int], Iterator[Batch]]  # every row from a line on
    delimiter: str = ""
    has_header: bool = False  # whether the format itself says that the first row is one
    row_word: str = "line"


def head_of(rows: Iterable[Row]) -> list[Row]:
    stripped = ((line, [cell.strip() for cell in cells]) for line, cells in rows)
    return list(islice((row for row in stripped if any(row[1])), HEAD_ROWS))


def grid_of(rows: Callable[[], Iterable[Row]], **traits: Any) -> Grid:
    head = head_of(rows())
    size = batch_size(head)

    def batches(start: int) -> Iterator[Batch]:
        rest = (row for row in rows() if row[0] >= start)
        while batch := list(islice(rest, size)):
            yield np.array([line for line, _ in batch]), [cells for _, cells in batch]

    return Grid(head, batches, **traits)


def batch_size(head: Sequence[Row]) -> int:
    return max(64, BATCH_CELLS // max((len(cells) for _, cells in head), default=1))


def as_cell(value: Any, decimal: str | None = None) -> str:
    """A typed value as a text file would hold it, with the decimal mark that the user gave."""
    if isinstance(value, str):
        return value.replace("\0", " ")
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    if isinstance(value, float | Decimal):
        return str(value).replace(".", decimal or ".")
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False, default=str)
    return "" if isinstance(value, bytes) else str(value)


def record_grid(
    records: Sequence[tuple[int, dict[str, Any]]], decimal: str | None, row_word: str
) -> Grid:
    """Numbered records as a table, with a column for each key that any of them has."""
    names = list(dict.fromkeys(name for _, record in records for name in record))

    def rows() -> Iterator[Row]:
        yield 0, list(map(as_cell, names))
        for number, record in records:
            yield number, [as_cell(record.get(name), decimal) for name in names]

    return grid_of(rows, has_header=True, row_word=row_word)
