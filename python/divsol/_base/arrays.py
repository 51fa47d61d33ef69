"""Array types, and rows of different lengths stored end to end."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.signedinteger[Any]]
Flags: TypeAlias = NDArray[np.bool_]


def starts_of(lengths: Ints | Sequence[int]) -> Ints:
    return np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)])


def ragged(rows: Iterable[Sequence[int] | Ints]) -> tuple[Ints, Ints]:
    """The starts and the items of some rows."""
    arrays = [np.asarray(row, dtype=np.int32) for row in rows]
    items = np.concatenate(arrays) if arrays else np.empty(0, np.int32)
    return starts_of([len(row) for row in arrays]), items


def take_rows(starts: Ints, items: Ints, rows: Iterable[int]) -> tuple[Ints, Ints]:
    return ragged(items[starts[row] : starts[row + 1]] for row in rows)


def row_totals(starts: Ints, values: Floats) -> Floats:
    filled = starts[:-1] < starts[1:]
    totals = np.zeros(len(filled))
    if filled.any():
        totals[filled] = np.add.reduceat(values, starts[:-1][filled])
    return totals


def row_sums(starts: Ints, values: Flags) -> Ints:
    filled = starts[:-1] < starts[1:]
    sums = np.zeros(len(filled), np.int64)
    if filled.any():
        sums[filled] = np.add.reduceat(values, starts[:-1][filled], dtype=np.int32)
    return sums
