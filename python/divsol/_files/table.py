"""A table, as spreadsheets and people save it."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from itertools import chain, count, islice
from typing import Any

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._files import columns
from divsol._files.body import GAP, Body
from divsol._files.columns import Header, Roles, Vocabulary
from divsol._files.containers import grids_of
from divsol._files.guesses import announce
from divsol._files.layout import find_layout
from divsol._files.numbers import decimal_mark, in_range, is_number, numbers, plain_numbers
from divsol._files.text import Source, at_line
from divsol.errors import InputError, NoSolution, advise

_TOTALS = frozenset(["total", "totals", "sum", "grandtotal"])
_WHOLE_ID = re.compile(r"(0|-?[1-9][0-9]{0,17})(\.0)?")  # pandas may write 7 as 7.0


def ids_of(texts: Sequence[str]) -> list[Any]:
    """Whole numbers if all are written as such, and otherwise the text as typed."""
    if all(map(_WHOLE_ID.fullmatch, texts)):
        return [int(text.removesuffix(".0")) for text in texts]
    return list(texts)


class Table(Roles):
    """Only the first rows, `sample`, are parsed until a column is asked for."""

    def __init__(
        self,
        file: Source,
        vocabulary: Vocabulary,
        named: Mapping[str, str] | None = None,
        *,
        sheet: str | int | None = None,
        header: bool | None = None,
    ) -> None:
        self.file = file
        self.stated_header = header
        named = {role: str(name) for role, name in (named or {}).items()}
        self.layout = find_layout(grids_of(file, sheet), vocabulary, named.values(), header)
        super().__init__(Header(self.layout.names), named)
        self.has_header = self.layout.has_header
        self.delimiter = self.layout.grid.delimiter
        self._check_count: Callable[[int], None] | None = None
        width = len(self.header.names)
        self.sample = [
            (cells + [""] * width)[:width] for _, cells in self.layout.rows[self.has_header :]
        ]
        if not self.sample:
            raise at_line(
                self.layout.rows[0][0],
                "the file ends too early: there are no rows below the header",
            )
        self._has_units = self.has_header and _starts_with_units(self.sample)
        del self.sample[: self._has_units]
        if len(self.sample) > 2 and not _TOTALS.isdisjoint(map(columns.plain, self.sample[-1][:3])):
            self.sample.pop()

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def lines(self) -> Ints:
        return self._body.lines

    def limit(self, check_count: Callable[[int], None]) -> None:
        """Have the number of rows checked while they are parsed, so that too many cost little."""
        self._check_count = check_count

    def assume(self, roles: Mapping[str, int]) -> None:
        """Give roles to columns by their positions, and say so."""
        self.named = {role: self.header.names[at] for role, at in roles.items()} | self.named
        taken = ", ".join(f"column {at + 1} as {role}" for role, at in roles.items())
        remedy = f"columns= (--column ROLE={'NAME' if self.has_header else 'NUMBER'})"
        cause = "the header names no roles" if self.has_header else "there is no header"
        if self.layout.start and not self.has_header:
            cause += f" above {self.layout.grid.row_word} {self.layout.rows[0][0]}"
        announce(f"{cause}, so this takes {taken}", remedy, self.file.path)

    @contextmanager
    def own_words(self) -> Iterator[None]:
        """Have errors speak of a row or a feature, where the file has no lines."""
        try:
            yield
        except NoSolution:
            raise
        except InputError as error:
            raise InputError(re.sub("^line", self.layout.grid.row_word, str(error))) from None

    def _misfit(self, line: int, width: int) -> InputError:
        expected = len(self.header.names)
        return at_line(line, f"expected {expected} fields ({self.header}), but found {width}")

    @cached_property
    def _body(self) -> Body:
        path, word = self.file.path, self.layout.grid.row_word
        if self._has_units:
            advise(f"{path}: {word} {self.layout.rows[1][0]} holds units, so it is left out")
        first = self.layout.rows[self.has_header + self._has_units][0]
        batches = self.layout.grid.batches(first)
        body = Body(batches, len(self.header.names), self._misfit, self._check_count)
        if body.short:
            width, line = next(iter(body.short.items()))
            if self.delimiter == " " or not self.has_header:  # any cell could be the missing one
                raise self._misfit(line, width)
            advise(f"{path}: {self._misfit(line, width)}; the last ones are taken as empty")
        if self._ends_with_totals(body):
            advise(f"{path}: {word} {body.lines[-1]} holds totals, so it is left out")
            body.drop_last_row()
        return body

    def _ends_with_totals(self, body: Body) -> bool:
        """Whether the last row is called a total, and is the sum of some column."""
        if len(body.lines) < 3 or _TOTALS.isdisjoint(map(columns.plain, body.last_row())):
            return False
        for column in range(len(self.header.names)):
            if all(map(is_number, body.cells(column))):
                values = self._numbers(body, column, True)
                if np.isclose(values[:-1].sum(), values[-1], rtol=1e-3):
                    return True
        return False

    def sampled(self, column: int) -> list[str]:
        return [cells[column] for cells in self.sample]

    def texts(self, column: int) -> list[str]:
        return list(self._body.cells(column))

    def check_present(self, column: int) -> None:
        """Refuse a row that ends before this column."""
        for width, line in self._body.short.items():
            if width <= column:
                raise self._misfit(line, width)

    def filled(self, column: int) -> list[str]:
        self.check_present(column)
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

    def factorised(self, *chosen: int) -> tuple[Ints, list[str]]:
        """Codes of the shape (rows, columns), and the texts that they stand for, as first met."""
        seen: defaultdict[str, int] = defaultdict(count().__next__)
        cells = chain.from_iterable(zip(*map(self._body.cells, chosen), strict=True))
        codes = np.fromiter(map(seen.__getitem__, cells), np.int32, len(self) * len(chosen))
        return codes.reshape(len(self), -1), list(seen)

    def coded_ids(self, *chosen: int) -> tuple[Ints, list[Any]]:
        """Like `factorised`, for ids: none may be empty, and whole numbers become such."""
        wholes = [part for at in chosen if (part := self._body.whole_numbers(at)) is not None]
        if len(wholes) == len(chosen):
            return _as_first_met(np.column_stack(wholes))
        codes, texts = self.factorised(*chosen)
        if "" in texts:
            for column in chosen:
                self.filled(column)
        ids = ids_of(texts)
        if isinstance(ids[0], int) and any(text.endswith(".0") for text in texts):
            merged = {label: at for at, label in enumerate(dict.fromkeys(ids))}
            return np.array([merged[label] for label in ids], np.int32)[codes], list(merged)
        return codes, ids

    @property
    def usual_mark(self) -> str | None:
        """With semicolons, 1.234 may well be a thousand and more."""
        return None if self.delimiter == ";" else "."

    def numbers(
        self,
        column: int,
        *,
        signed: bool = True,
        blank: float | None = None,
        gaps: Collection[str] = ("",),
    ) -> Floats:
        """`blank` stands for a cell that is one of the `gaps`, which is otherwise refused."""
        if blank is None:
            self.check_present(column)
            return self._numbers(self._body, column, signed)
        values = self._numbers(self._body, column, signed, gaps)
        return np.where(np.isnan(values), blank, values)

    def _numbers(self, body: Body, column: int, signed: bool, gaps: Collection[str] = ()) -> Floats:
        parts, mark = body.joined(column), self.file.decimal
        if mark is None and not any("," in part for part in parts):
            mark = self.usual_mark
        if mark is None and any("," in part or "." in part for part in parts):
            mark = decimal_mark(body.cells(column), self.usual_mark) or self._shown_mark(body)
        quick = [plain_numbers(part, GAP, mark) for part in parts]
        if all(part is not None and in_range(part, signed) for part in quick):
            return np.concatenate([part for part in quick if part is not None])
        texts, name = list(body.cells(column)), repr(self.header.names[column])
        mark = self.file.decimal or decimal_mark(texts, self.usual_mark) or self._shown_mark(body)
        is_gap = [text.lower() in gaps for text in texts]
        given = ["0" if gap else text for gap, text in zip(is_gap, texts, strict=True)]
        values = numbers(given, body.lines, name, mark, signed=signed, usual=self.usual_mark)
        return np.where(is_gap, np.nan, values)

    def _shown_mark(self, body: Body) -> str | None:
        """The decimal mark that any column of numbers shows."""
        numeric = (
            body.cells(column)
            for column in range(len(self.header.names))
            if all(map(is_number, islice(body.cells(column), 20)))
        )
        return decimal_mark(chain.from_iterable(numeric), None)

    def places(self, *, prefers_globe: bool = False) -> tuple[Floats, bool]:
        """(x, y) or (longitude, latitude), and whether it is the latter."""
        found, is_globe = self.axes(prefers_globe=prefers_globe)
        places = np.column_stack([self.numbers(column) for column in found])
        is_off_globe = (np.abs(places) > (360, 90)).any(axis=1)
        if is_globe and is_off_globe.any():
            fault = "the latitude or longitude is out of range"
            if (np.abs(places) <= (90, 360)).all():
                fault += f"; if the two are swapped, {columns.remedy_for('lat', 'lon')}"
            raise at_line(self.lines[is_off_globe.argmax()], fault)
        return places, is_globe


def _as_first_met(ids: Ints) -> tuple[Ints, list[int]]:
    flat, distinct = ids.ravel(), None
    if flat.max() > 4 * flat.size:  # too sparse for a look-up table
        distinct, flat = np.unique(flat, return_inverse=True)
    first = np.full(flat.max() + 1, flat.size)
    np.minimum.at(first, flat, np.arange(flat.size))
    met = flat[np.sort(first[first < flat.size])]
    first[met] = np.arange(len(met))
    labels = met if distinct is None else distinct[met]
    return first[flat].astype(np.int32).reshape(ids.shape), labels.tolist()


def _starts_with_units(sample: list[list[str]]) -> bool:
    """Whether the first row has no number, and only units above the columns of numbers."""
    if len(sample) < 2 or any(map(is_number, sample[0])):
        return False
    above = [top for top, below in zip(*sample[:2], strict=True) if top and is_number(below)]
    return bool(above) and all(map(columns.is_unit, above))
