"""Whether a table is a distance matrix, and where its labels are, told from its first rows."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from divsol._files.layout import trimmed
from divsol._files.numbers import PLAIN, is_number
from divsol._files.rows import Row
from divsol._files.table import Table

GAPS = frozenset(["", "-", "–", "—", "x", "na", "n/a", "#n/a", "nan", "null", "none"])
GAPS |= {"inf", "infinity", "∞"}
_ZERO = re.compile(r"0+[.,]?0*([eE][+-]?\d+)?")
_CELLS_TESTED = 60


def is_value(cell: str) -> bool:
    return cell.lower() in GAPS or is_number(cell)


def is_nothing(cell: str) -> bool:
    """What a diagonal usually holds."""
    return cell.lower() in GAPS or _ZERO.fullmatch(cell) is not None


def folded(label: str) -> str:
    """The form in which a row's label is matched with a column's."""
    if PLAIN.fullmatch(label) and not label.isdecimal() and float(label).is_integer():
        return str(int(float(label)))
    return unicodedata.normalize("NFKC", " ".join(label.split())).casefold()


def _counts_up(cells: list[str]) -> bool:
    return any(
        list(map(folded, cells)) == [str(at + one) for at in range(len(cells))] for one in (0, 1)
    )


@dataclass(frozen=True)
class Shape:
    rows: list[Row]  # the first ones below any labels
    margin: int  # empty columns on the left
    top: list[str] | None  # the columns' labels, with the corner if there is one
    has_side: bool  # whether each row starts with its label
    is_in_doubt: bool = False  # whether the labels could just as well be distances

    @cached_property
    def stop(self) -> int | None:
        """Where columns of remarks begin, to the right of a matrix with labels."""
        stop = end = self.margin + len(self.top or ())
        while self.has_side and self.top and stop > self.margin + 3:
            cells = [cell for _, row in self.rows for cell in row[stop - 1 : stop] if cell]
            if not cells or any(map(is_value, cells)):
                break
            stop -= 1
        return stop if stop < end else None

    @cached_property
    def values(self) -> list[list[str]]:
        return [cells[self.margin + self.has_side : self.stop] for _, cells in self.rows]

    @cached_property
    def width(self) -> int:
        return max(len(trimmed(row)) for row in self.values)

    @property
    def side(self) -> list[str]:
        return [cells[self.margin] for _, cells in self.rows] if self.has_side else []

    @property
    def holds_values(self) -> bool:
        cells = [cell for row in self.values for cell in row[:_CELLS_TESTED]]
        return any(map(is_number, cells)) and sum(map(is_value, cells)) >= 0.9 * len(cells)

    @property
    def has_matching_labels(self) -> bool:
        side, top = list(map(folded, self.side)), self.top or []
        shared = len(set(map(folded, top)).intersection(side))
        return shared >= max(1 if top[:1] == [""] else 2, len(side) - 1)

    @property
    def is_square(self) -> bool:
        """As far as the first rows of a long file can show."""
        return abs(len(self.rows) - self.width) <= 1 or self.width > len(self.rows) >= 8

    @property
    def is_whole(self) -> bool:
        """Three points with a label each are nearly square too, but not quite."""
        is_upper = not self.has_side and not self.values[0][0]
        return (
            len(self.rows) in (self.width, self.width + (self.width > 2))
            or len(self.rows) >= 8
            or is_upper
        )

    @property
    def diagonal(self) -> set[str]:
        return {"".join(row[at : at + 1]) for at, row in enumerate(self.values)}

    @property
    def has_empty_diagonal(self) -> bool:
        return all(map(is_nothing, self.diagonal))

    @property
    def is_triangle(self) -> bool:
        widths = [len(trimmed(row)) for row in self.values]
        return len(widths) > 2 and {b - a for a, b in pairwise(widths)} in ({1}, {-1})


def _matrix_rows(table: Table) -> list[Row]:
    rows, head, start = table.layout.rows, table.layout.grid.head, table.layout.start
    widths = [len(trimmed(cells)) for _, cells in rows[:2]]
    if widths[0] == 1 and widths[1:] != [2] and rows[0][1][0].isdecimal():
        return rows[1:]  # the first is the number of cities
    if start and widths == [2, 3] and len(trimmed(head[start - 1][1])) == 1:
        name, distance = rows[0][1][:2]
        if not (table.has_header or is_value(name) or is_nothing(distance)):
            return head[start - 1 :]  # the first city of a lower half has no distances
    return rows


def shape_of(table: Table) -> Shape | None:
    rows = _matrix_rows(table)
    if len(rows) < 2:
        return None
    margin = min(next(at for at, cell in enumerate(cells) if cell) for _, cells in rows)
    first, below = trimmed(rows[0][1][margin:]), [cells[margin] for _, cells in rows[1:]]
    has_names = 2 * sum(not is_value(cell) for cell in below) > len(below)
    if margin and not any(below):
        return Shape(rows, 0, None, False)
    both = Shape(rows[1:], margin, first, True)
    if table.has_header:
        is_wider = max(len(trimmed(cells)) for _, cells in rows[1:]) > margin + len(first)
        is_side = has_names or both.has_matching_labels or is_wider or not first[0]
        return Shape(rows[1:], margin, first, is_side)
    bare = Shape(rows, margin if has_names or first[0] else 0, None, has_names)
    if has_names or table.stated_header is False:
        return bare
    return _with_numbers_for_labels(bare, both)


def _with_numbers_for_labels(bare: Shape, both: Shape) -> Shape:
    """Numbers are labels if they stand on both edges, or if they count and spoil the diagonal."""
    first = both.top or [""]
    numbers = [int(text) for text in map(folded, first[1:]) if text.isdecimal() and len(text) < 19]
    if len(set(numbers)) == len(first) - 1 and both.has_matching_labels and not is_number(first[0]):
        if first[0].lower() not in GAPS or both.diagonal != {first[0]}:
            return both
        # The corner is as empty as the diagonal, so the first row could be either.
        if numbers == sorted(numbers):
            return replace(both, is_in_doubt=not _counts_up(first[1:]))
    above = replace(both, has_side=False)
    if _counts_up(first) and above.has_empty_diagonal and not bare.has_empty_diagonal:
        return above
    beside = Shape(bare.rows, both.margin, None, True)
    if _counts_up(beside.side) and beside.has_empty_diagonal and not bare.has_empty_diagonal:
        return beside
    return bare
