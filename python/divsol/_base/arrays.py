"""Array types, and rows of different lengths stored end to end."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.signedinteger[Any]]
Flags: TypeAlias = NDArray[np.bool_]

ITEMS_AT_ONCE = 2**20  # keeps temporary arrays small
SHARED_FROM = 2**14  # items; a smaller part is copied, so that it does not keep the whole alive


def starts_of(lengths: Ints | Sequence[int]) -> Ints:
    return np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)])


def ragged(rows: Iterable[Sequence[int] | Ints]) -> tuple[Ints, Ints]:
    """The starts and the items of some rows."""
    arrays = [np.asarray(row, dtype=np.int32) for row in rows]
    items = np.concatenate(arrays) if arrays else np.empty(0, np.int32)
    return starts_of([len(row) for row in arrays]), items


def row_ranges(starts: Ints) -> Iterator[tuple[int, int]]:
    """The first and the end of runs of rows with about ITEMS_AT_ONCE items."""
    if starts[-1] <= ITEMS_AT_ONCE:
        return iter([(0, len(starts) - 1)])
    cuts = np.searchsorted(starts, np.arange(ITEMS_AT_ONCE, starts[-1], ITEMS_AT_ONCE))
    return pairwise(sorted({0, *cuts.tolist(), len(starts) - 1}))


def take_rows(starts: Ints, items: Ints, rows: Sequence[int] | Ints) -> tuple[Ints, Ints]:
    places = np.asarray(rows, np.int64)
    begins = starts[places]
    lengths = starts[places + 1] - begins
    own = starts_of(lengths)
    if len(places) > 1 and (np.diff(places) == 1).all() and own[-1] > SHARED_FROM:
        return own, items[begins[0] : begins[0] + own[-1]]
    taken = np.empty(own[-1], np.int32)
    for first, end in row_ranges(own):
        shifts = np.repeat(begins[first:end] - own[first:end], lengths[first:end])
        taken[own[first] : own[end]] = items[np.arange(own[first], own[end]) + shifts]
    return own, taken


def row_totals(starts: Ints, items: Ints, values: NDArray[Any]) -> NDArray[Any]:
    """For each row, the sum of its items' values. Booleans are counted."""
    totals = np.zeros(len(starts) - 1, np.int64 if values.dtype == bool else values.dtype)
    for first, end in row_ranges(starts):
        filled = first + np.flatnonzero(np.diff(starts[first : end + 1]))
        if len(filled):
            own = values.take(items[starts[first] : starts[end]])
            totals[filled] = np.add.reduceat(
                own, starts[filled] - starts[first], dtype=totals.dtype
            )
    return totals


def tally(items: Ints, size: int) -> Ints:
    """How often each number below `size` occurs."""
    counts, step = np.zeros(size, np.int64), max(ITEMS_AT_ONCE, size)
    for first in range(0, len(items), step):
        counts += np.bincount(items[first : first + step], minlength=size)
    return counts
