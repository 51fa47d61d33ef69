"""Where a table starts in its file, how it is cut, and whether it has a header."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from divsol._files import columns
from divsol._files.body import unguarded
from divsol._files.columns import Header, Vocabulary
from divsol._files.numbers import is_number
from divsol._files.rows import Grid, Row
from divsol.errors import InputError

_CELLS_TESTED = 30


@dataclass(frozen=True)
class Layout:
    grid: Grid
    start: int  # the first row's index in the grid's head
    has_header: bool

    @property
    def rows(self) -> list[Row]:
        return self.grid.head[self.start :]

    @property
    def names(self) -> list[str]:
        """Without a header, the columns are called 1, 2, ..."""
        if self.has_header:
            return list(map(unguarded, trimmed(self.rows[0][1])))
        return [str(at + 1) for at in range(max(len(trimmed(cells)) for _, cells in self.rows))]

    @property
    def support(self) -> int:
        """How many rows bear this reading out."""
        first, *rest = (cells for _, cells in self.rows)
        if rest and len(rest[0]) < 2:
            return 0
        return 1 + sum(len(cells) > 1 and len(trimmed(cells)) <= len(first) for cells in rest)


def trimmed(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def find_layout(
    grids: Sequence[Grid], vocabulary: Vocabulary, named: Iterable[str], header: bool | None
) -> Layout:
    """A row of known names wins. Failing that, a row of any names, and then no header."""
    if not any(grid.head for grid in grids):
        raise InputError("there are no rows")
    if grids[0].has_header:
        return Layout(grids[0], 0, True)
    wanted = set(map(columns.plain, named))
    if not header and all(name.isdecimal() and len(name) < 3 for name in wanted):
        wanted = set()  # these count the columns

    def has_known_names(cells: list[str]) -> bool:
        if wanted:
            return set(map(columns.plain, cells)) >= wanted
        worded = Header([cell for cell in cells if not cell[:1].isdigit()])
        is_prose = any(mark in cell for cell in cells for mark in ",;\t") and len(cells) < 3
        return worded.has_pair(vocabulary.pairs) or (
            not is_prose and not set(worded.plain_names).isdisjoint(vocabulary.singles)
        )

    known = None if header is False else _best(grids, has_known_names)
    found = None if header is False else _best(grids, _is_all_names)
    if known is not None and not (found and _is_a_row_of(known, found)):
        return known
    if header is not False and (first := grids[0].head[:1]):
        cells = trimmed(first[0][1])
        if len(cells) == 1 and cells[0].isalpha() and cells[0].lower() in vocabulary.singles:
            return Layout(grids[0], 0, True)  # one column of lists
    bare = _bare(grids)
    if found is not None and (bare is None or _explains_as_much(found, bare)):
        return found
    if bare is None:
        raise InputError(
            "no header was found: the table's first row must name its columns, such as x,y or "
            "from,to,weight"
        )
    return Layout(bare.grid, bare.start, bool(header))


def _is_a_row_of(known: Layout, other: Layout) -> bool:
    """Whether a known name only stands in a cell, such as walk;bike;goods, of another reading."""
    line = known.rows[0][0]
    widths = {len(cells) for at, cells in other.rows if at <= line}
    is_cut_apart = other.grid is not known.grid and other.grid.delimiter != " "
    return (
        is_cut_apart
        and other.rows[0][0] < line
        and other.support > known.support
        and len(widths) == 1
    )


def _explains_as_much(headed: Layout, bare: Layout) -> bool:
    """A title is no header, if only another separator makes numbers of the rows below it."""
    if headed.grid is bare.grid:
        return headed.start <= bare.start
    has_digits = any(map(str.isdigit, "".join(headed.names)))
    if headed.support > 1 and headed.grid.delimiter != " " and not has_digits:
        return True
    return _numbers(headed.grid) >= _numbers(bare.grid)


def _best(grids: Sequence[Grid], is_header: Callable[[list[str]], bool]) -> Layout | None:
    found = [layout for grid in grids if (layout := _first(grid, is_header))]
    # Any text has spaces, so they separate cells only where nothing else does.
    return max(
        found,
        key=lambda one: (one.support > 0, one.grid.delimiter != " ", one.support),
        default=None,
    )


def _first(grid: Grid, is_header: Callable[[list[str]], bool]) -> Layout | None:
    widths = Counter(len(cells) for _, cells in grid.head)
    for at, (_, cells) in enumerate(grid.head):
        is_as_wide = widths[len(cells)] == max(widths.values()) or len(cells) > 2
        if is_as_wide and len(cells) > 1 and is_header(cells):
            below = grid.head[at + 1][1] if at + 2 < len(grid.head) else []
            if len(trimmed(below)) > len(trimmed(cells)) and is_header(below):
                continue  # a row that groups the columns
            return Layout(grid, at, True)
        if len(cells) > 1 and all(map(is_number, cells[:_CELLS_TESTED])):
            break
    return None


def _is_all_names(cells: list[str]) -> bool:
    """Only the first column, an index, and trailing ones may lack a name."""
    names = "\0".join(cells).strip("\0").split("\0")
    return len(names) > 1 and all(names) and not any(map(is_number, names[1:]))


def _numbers(grid: Grid) -> int:
    """The digits that stand in cells which are numbers, in rows that are cut at all."""
    cells = (cell for _, row in grid.head if len(row) > 1 for cell in row[:_CELLS_TESTED])
    return sum(sum(map(str.isdigit, cell)) for cell in cells if is_number(cell))


def _bare(grids: Sequence[Grid]) -> Layout | None:
    """The cut that makes the most numbers, from the first row that is no title."""
    grid = max(grids, key=_numbers)
    if not _numbers(grid):
        return None
    rows = [trimmed(cells) for _, cells in grid.head]

    def count(cells: list[str]) -> int:
        return sum(map(is_number, cells[:_CELLS_TESTED]))

    start = next(at for at, cells in enumerate(rows) if count(cells))
    widths = list(map(len, rows[start : start + 3]))
    if len(widths) == 3 and widths[0] == 1 < widths[1] == widths[2]:
        start += 1  # the number of rows
    for at in range(start, len(rows) - 1):  # "Survey, 2024" has fewer numbers than any row
        is_title = len(rows[at]) - count(rows[at]) > len(rows[at + 1]) - count(rows[at + 1]) + 1
        if not is_title or "" in rows[at]:
            return Layout(grid, at, False)
    return Layout(grid, start, False)
