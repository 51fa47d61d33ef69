"""Whether a table is a distance matrix, and where its labels are, told from its first rows."""

from dataclasses import dataclass
from itertools import pairwise

from divsol._files.layout import trimmed
from divsol._files.numbers import is_number
from divsol._files.rows import Row
from divsol._files.table import Table

GAPS = frozenset(["", "-", "–", "—", "x", "na", "n/a", "#n/a", "nan", "null", "none"])
GAPS |= {"inf", "infinity", "∞"}
_CELLS_TESTED = 60


def is_value(cell: str) -> bool:
    return cell.lower() in GAPS or is_number(cell)


def is_nothing(cell: str) -> bool:
    """What a diagonal usually holds."""
    return cell.lower() in GAPS or not cell.strip("0.,")


def _counts_up(cells: list[str]) -> bool:
    return any(cells == [str(at + one) for at in range(len(cells))] for one in (0, 1))


@dataclass(frozen=True)
class Shape:
    rows: list[Row]  # the first ones below any labels
    margin: int  # empty columns on the left
    top: list[str] | None  # the columns' labels, with the corner if there is one
    has_side: bool  # whether each row starts with its label
    is_in_doubt: bool = False  # whether the labels could just as well be distances

    @property
    def values(self) -> list[list[str]]:
        return [cells[self.margin + self.has_side :] for _, cells in self.rows]

    @property
    def side(self) -> list[str]:
        return [cells[self.margin] for _, cells in self.rows] if self.has_side else []

    @property
    def holds_values(self) -> bool:
        cells = [cell for row in self.values for cell in row[:_CELLS_TESTED]]
        return any(map(is_number, cells)) and sum(map(is_value, cells)) >= 0.9 * len(cells)

    @property
    def has_matching_labels(self) -> bool:
        side, top = [label.casefold() for label in self.side], self.top or []
        shared = len({label.casefold() for label in top}.intersection(side))
        return shared >= max(1 if top[:1] == [""] else 2, len(side) - 1)

    @property
    def is_square(self) -> bool:
        """As far as the first rows of a long file can show."""
        width = max(len(trimmed(row)) for row in self.values)
        return abs(len(self.rows) - width) <= 1 or width > len(self.rows) >= 8

    @property
    def has_empty_diagonal(self) -> bool:
        return all(is_nothing("".join(row[at : at + 1])) for at, row in enumerate(self.values))

    @property
    def is_triangle(self) -> bool:
        widths = [len(trimmed(row)) for row in self.values]
        return len(widths) > 2 and {b - a for a, b in pairwise(widths)} in ({1}, {-1})


def shape_of(table: Table) -> Shape | None:
    rows, head, start = table.layout.rows, table.layout.grid.head, table.layout.start
    widths = [len(trimmed(cells)) for _, cells in rows[:2]]
    if len(rows) < 2:
        return None
    if widths[0] == 1 and widths[1] != 2 and rows[0][1][0].isdecimal():
        rows = rows[1:]  # the number of cities
    elif start and widths == [2, 3] and len(trimmed(head[start - 1][1])) == 1:
        name, distance = rows[0][1][:2]
        if not (table.has_header or is_value(name) or is_nothing(distance)):
            rows = head[start - 1 :]  # the first city of a lower half has no distances
    margin = min(next(at for at, cell in enumerate(cells) if cell) for _, cells in rows)
    first, below = trimmed(rows[0][1][margin:]), [cells[margin] for _, cells in rows[1:]]
    has_names = 2 * sum(not is_value(cell) for cell in below) > len(below)
    if not below or (margin and not any(below)):
        return Shape(rows, 0, None, False)
    both = Shape(rows[1:], margin, first, True)
    if table.has_header:
        is_wider = max(len(trimmed(cells)) for _, cells in rows[1:]) > margin + len(first)
        is_side = has_names or both.has_matching_labels or is_wider or not first[0]
        return Shape(rows[1:], margin, first, is_side)
    bare = Shape(rows, margin if has_names or first[0] else 0, None, has_names)
    if has_names or table.stated_header is False:
        return bare
    is_numbered = all(map(str.isdecimal, first[1:])) and len(set(first[1:])) == len(first) - 1
    if is_numbered and both.has_matching_labels and not is_number(first[0]):
        if first[0].lower() not in GAPS or any(
            row[at : at + 1] != first[:1] for at, row in enumerate(both.values)
        ):
            return both
        # The corner is as empty as the diagonal, so the first row could be either.
        numbers = list(map(int, first[1:]))
        if numbers == sorted(numbers):
            return Shape(rows[1:], margin, first, True, not _counts_up(first[1:]))
    above = Shape(rows[1:], margin, first, False)
    if _counts_up(first) and above.has_empty_diagonal and not bare.has_empty_diagonal:
        return above
    beside = Shape(rows, margin, None, True)
    if _counts_up(beside.side) and beside.has_empty_diagonal and not bare.has_empty_diagonal:
        return beside
    return bare
