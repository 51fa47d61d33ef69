"""The rows below a header, held by column in a few long strings."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

import numpy as np

from divsol._base.arrays import Ints
from divsol._files.rows import FORMULA_START, Batch
from divsol.errors import InputError

GAP = "\0"  # between cells; no text holds it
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
            if set(map(len, rows)) != {width} or not all(row[0].strip() for row in rows):
                lines, rows = self._evened(lines, rows, misfit)
            if not rows:
                continue
            count += len(rows)
            try:
                if check_count is not None:
                    check_count(count)
            except InputError as error:
                raise InputError(f"reading stopped early, since {error}") from None
            numbered.append(lines)
            for parts, cells in zip(self._parts, zip(*rows, strict=True), strict=True):
                parts.append(unguarded(GAP.join(map(str.strip, cells))))
        self.lines: Ints = np.concatenate(numbered)

    def _evened(
        self, lines: Ints, rows: list[list[str]], misfit: Callable[[int, int], InputError]
    ) -> Batch:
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

    def last_row(self) -> list[str]:
        return [parts[-1].rpartition(GAP)[2] for parts in self._parts]

    def drop_last_row(self) -> None:
        self.lines = self.lines[:-1]
        for parts in self._parts:
            rest, gap, _ = parts.pop().rpartition(GAP)
            if gap:
                parts.append(rest)
