"""The rows below a header, held by column in a few long strings."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

import numpy as np

from divsol._base.arrays import Ints
from divsol._files.rows import FORMULA_START, Batch, EvenRows
from divsol.errors import InputError

GAP = "\0"  # between cells; no text holds it
_POWERS = 10 ** np.arange(1, 19)
_GUARD = re.compile(rf"(?:^|(?<=\0))'(?={FORMULA_START})")


def unguarded(cells: str) -> str:
    """Without the apostrophes that keep a spreadsheet from taking text for a formula."""
    return _GUARD.sub("", cells) if "'" in cells else cells


class Body:
    """Blank rows are dropped, and short ones are filled with empty cells."""

    def __init__(
        self,
        batches: Iterable[Batch],
        width: int,
        misfit: Callable[[int, int], InputError],
        check_count: Callable[[int], None] | None = None,
    ) -> None:
        self._parts: list[list[str]] = [[] for _ in range(width)]
        self.short: dict[int, int] = {}  # for each width below the header's, its first line
        numbered, count = [np.empty(0, np.int64)], 0
        for lines, rows in batches:
            cells = self._columns(rows)
            if cells is None:
                lines, rows = self._evened(lines, list(rows), misfit)
                cells = [list(map(str.strip, column)) for column in zip(*rows, strict=True)]
            if not len(lines):
                continue
            count += len(lines)
            try:
                if check_count is not None:
                    check_count(count)
            except InputError as error:
                raise InputError(f"reading stopped early, since {error}") from None
            numbered.append(lines)
            for parts, column in zip(self._parts, cells, strict=True):
                parts.append(unguarded(GAP.join(column)))
        self.lines: Ints = np.concatenate(numbered)

    def _columns(self, rows: list[list[str]] | EvenRows) -> list[list[str]] | None:
        """Stripped, or None if some row may be blank or has another width."""
        width = len(self._parts)
        if isinstance(rows, list):
            if set(map(len, rows)) != {width}:
                return None
            rows = EvenRows(list(chain.from_iterable(rows)), width, False)
        cells = rows.cells if rows.is_stripped else list(map(str.strip, rows.cells))
        columns = [cells[at :: rows.width] for at in range(rows.width)]
        fits = rows.width >= width and not any(map(any, columns[width:]))
        return columns[:width] if fits and any(map(all, columns)) else None

    def _evened(
        self, lines: Ints, rows: list[list[str]], misfit: Callable[[int, int], InputError]
    ) -> tuple[Ints, list[list[str]]]:
        width, kept = len(self._parts), []
        for at, cells in enumerate(rows):
            if not "".join(cells).strip():
                continue
            if len(cells) < width:
                self.short.setdefault(len(cells), int(lines[at]))
            elif "".join(cells[width:]).strip():
                raise misfit(int(lines[at]), len(cells))
            kept.append(at)
        return lines[kept], [rows[at][:width] + [""] * (width - len(rows[at])) for at in kept]

    def joined(self, column: int) -> list[str]:
        """The column in pieces, each with a GAP between its cells."""
        return self._parts[column]

    def cells(self, column: int) -> Iterator[str]:
        return chain.from_iterable(part.split(GAP) for part in self._parts[column])

    def whole_numbers(self, column: int) -> Ints | None:
        """The column at once, if each cell is plainly a whole number, unlike 007 or -1."""
        parts = []
        for part in self._parts[column]:
            spaced = part.replace(GAP, " ")
            if (
                not part.isascii()
                or part.encode().translate(None, b"0123456789\0")
                or not part.strip(GAP)
            ):
                return None
            values = np.fromstring(spaced, np.int64, sep=" ")
            # Written plainly, the numbers would take just this many characters.
            length = np.searchsorted(_POWERS, values, side="right").sum() + 2 * len(values) - 1
            if length != len(part) or values.max() >= _POWERS[-1]:
                return None
            parts.append(values)
        return np.concatenate(parts)

    def last_row(self) -> list[str]:
        return [parts[-1].rpartition(GAP)[2] for parts in self._parts]

    def drop_last_row(self) -> None:
        self.lines = self.lines[:-1]
        for parts in self._parts:
            rest, gap, _ = parts.pop().rpartition(GAP)
            if gap:
                parts.append(rest)
