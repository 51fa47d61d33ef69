"""One view of the rows of edges, whether in a file's table, a DataFrame or a map's layer."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from divsol._base import checks
from divsol._base.arrays import Floats, Ints
from divsol._files.columns import Header, Roles
from divsol._files.table import Table, ids_of
from divsol._files.text import at_line
from divsol._problems.route.building import is_missing, number_nodes
from divsol.errors import InputError


class EdgeRows(ABC):
    crs: Any = None
    is_map = False

    def __init__(self, roles: Roles) -> None:
        self.roles, self.header = roles, roles.header

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def values(self, column: int) -> list[Any]: ...

    @abstractmethod
    def ids(self, column: int) -> list[Hashable]: ...

    @abstractmethod
    def ends(self, tail: int, head: int) -> tuple[Ints, list[Hashable]]:
        """Each row's two positions among the nodes, and the nodes."""

    @abstractmethod
    def words(self, column: int) -> tuple[Ints, list[str]]:
        """Each row's position among the column's distinct texts, and those."""

    @abstractmethod
    def numbers(self, column: int, *, signed: bool, blank: float | None = None) -> Floats: ...

    @abstractmethod
    def fault(self, row: int, message: str) -> InputError: ...


class TableRows(EdgeRows):
    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._table = table

    def __len__(self) -> int:
        return len(self._table)

    def values(self, column: int) -> list[Any]:
        return [text or None for text in self._table.texts(column)]

    def ids(self, column: int) -> list[Hashable]:
        return ids_of(self._table.filled(column))

    def ends(self, tail: int, head: int) -> tuple[Ints, list[Hashable]]:
        return self._table.coded_ids(tail, head)

    def words(self, column: int) -> tuple[Ints, list[str]]:
        codes, texts = self._table.factorised(column)
        return codes[:, 0], texts

    def numbers(self, column: int, *, signed: bool, blank: float | None = None) -> Floats:
        return self._table.numbers(column, signed=signed, blank=blank)

    def fault(self, row: int, message: str) -> InputError:
        return at_line(self._table.lines[row], message)


class ColumnRows(EdgeRows):
    """Columns of Python values. A row is called by `row_word` and its number."""

    def __init__(
        self, names: Sequence[str], columns: Sequence[Any], row_word: str, numbers: Sequence[int]
    ) -> None:
        super().__init__(Roles(Header(names), {}))
        self._columns, self._row_word, self._numbers = columns, row_word, numbers

    def __len__(self) -> int:
        return len(self._columns[0]) if self._columns else 0

    def values(self, column: int) -> list[Any]:
        cells = self._columns[column]
        return list(cells.tolist() if hasattr(cells, "tolist") else cells)

    def ids(self, column: int) -> list[Hashable]:
        values = self.values(column)
        if self.is_map:  # shapefiles keep long ids as decimals
            return [int(x) if isinstance(x, float) and x.is_integer() else x for x in values]
        return values

    def ends(self, tail: int, head: int) -> tuple[Ints, list[Hashable]]:
        return number_nodes(self.ids(tail), self.ids(head))

    def words(self, column: int) -> tuple[Ints, list[str]]:
        texts = ["" if is_missing(value) else str(value) for value in self.values(column)]
        codes = {text: at for at, text in enumerate(dict.fromkeys(texts))}
        return np.fromiter(map(codes.__getitem__, texts), np.int32, len(texts)), list(codes)

    def numbers(self, column: int, *, signed: bool, blank: float | None = None) -> Floats:
        name, numbers = self.header.names[column], np.empty(len(self))
        for row, value in enumerate(self.values(column)):
            try:
                numbers[row] = float(blank if blank is not None and is_missing(value) else value)
            except (TypeError, ValueError, OverflowError):
                raise self.fault(row, str(checks.wrong(repr(name), "a number", value))) from None
        return checks.weights(numbers, lambda row: str(self.fault(row, repr(name))), signed=signed)

    def fault(self, row: int, message: str) -> InputError:
        return InputError(f"{self._row_word} {self._numbers[row]}: {message}")


class PartRows(EdgeRows):
    """Rows that are cut into parts, each with a share of its row's weights."""

    def __init__(self, whole: EdgeRows, rows: Ints, shares: Floats) -> None:
        super().__init__(whole.roles)
        self._whole, self._rows, self._shares = whole, rows, shares

    def __len__(self) -> int:
        return len(self._rows)

    def values(self, column: int) -> list[Any]:
        return list(map(self._whole.values(column).__getitem__, self._rows.tolist()))

    def ids(self, column: int) -> list[Hashable]:
        return list(map(self._whole.ids(column).__getitem__, self._rows.tolist()))

    def ends(self, tail: int, head: int) -> tuple[Ints, list[Hashable]]:
        return number_nodes(self.ids(tail), self.ids(head))

    def words(self, column: int) -> tuple[Ints, list[str]]:
        codes, texts = self._whole.words(column)
        return codes[self._rows], texts

    def numbers(self, column: int, *, signed: bool, blank: float | None = None) -> Floats:
        whole = self._whole.numbers(column, signed=signed, blank=blank)[self._rows]
        return np.where(whole < 0, whole, whole * self._shares)

    def fault(self, row: int, message: str) -> InputError:
        return self._whole.fault(int(self._rows[row]), message)


def frame_rows(frame: Any) -> EdgeRows:
    if all(frame.index.names) and frame.index.nlevels > 1:  # as OSMnx gives it: u, v, key
        frame = frame.reset_index(allow_duplicates=True)
        frame = frame.loc[:, ~frame.columns.duplicated()]
    names = [str(name) for name in frame.columns]
    active = getattr(type(frame), "active_geometry_name", None) and frame.active_geometry_name
    if active and "geometry" not in names:
        names[names.index(str(active))] = "geometry"
    rows = ColumnRows(
        names, [frame.iloc[:, at] for at in range(len(names))], "row", range(len(frame))
    )
    if active:
        rows.crs, rows.is_map = frame.crs, True
    return rows
