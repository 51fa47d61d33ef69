"""Which solutions hold which elements."""

from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from divsol._base.arrays import (
    Flags,
    Floats,
    Ints,
    ragged,
    row_ranges,
    row_totals,
    take_rows,
    tally,
)
from divsol._base.labels import in_order
from divsol.errors import InputError


def _ordered(elements: Iterable[Any]) -> list[Any]:
    ordered = in_order(elements)
    if any(element != element for element in ordered):
        raise InputError("NaN cannot be an element, since it does not equal itself")
    return ordered


class Incidence:
    """A sparse 0/1 matrix with a row for each solution and a column for each element."""

    def __init__(
        self, starts: Ints, columns: Ints, width: int, name_columns: Callable[[], list[Any]]
    ) -> None:
        self.starts = starts
        self.columns = columns
        self.width = width
        self._name_columns = name_columns

    @classmethod
    def of_sets(cls, sets: Sequence[Collection[Hashable]]) -> "Incidence":
        elements = _ordered(set().union(*sets))
        column_of = {element: at for at, element in enumerate(elements)}.__getitem__
        starts, columns = ragged(sorted(map(column_of, members)) for members in sets)
        return cls(starts, columns, len(elements), elements.copy)

    @classmethod
    def of_numbered(cls, starts: Ints, numbers: Ints, elements: Sequence[Any]) -> "Incidence":
        """From rows of places in `elements`, which it overwrites. Unused elements are dropped."""
        number_of = {
            elements[at]: at for at in np.flatnonzero(tally(numbers, len(elements))).tolist()
        }
        held = _ordered(number_of)
        column_of = np.zeros(len(elements), np.int32)
        column_of[[number_of[element] for element in held]] = np.arange(len(held))
        for first, end in row_ranges(starts):
            part = numbers[starts[first] : starts[end]]
            part[:] = column_of.take(part)
        return cls(starts, numbers, len(held), held.copy)

    def __len__(self) -> int:
        return len(self.starts) - 1

    @cached_property
    def elements(self) -> list[Any]:
        return self._name_columns()

    @cached_property
    def column_of(self) -> dict[Any, int]:
        return {element: at for at, element in enumerate(self.elements)}

    @cached_property
    def counts(self) -> Ints:
        return tally(self.columns, self.width)

    def row(self, index: int) -> Ints:
        return self.columns[self.starts[index] : self.starts[index + 1]]

    def counts_in(self, rows: Sequence[int] | Ints) -> Ints:
        return tally(take_rows(self.starts, self.columns, rows)[1], self.width)

    def mask(self, elements: Iterable[Hashable]) -> Flags:
        """The columns of those elements that some solution holds."""
        mask = np.zeros(self.width, bool)
        mask[[self.column_of[element] for element in elements if element in self.column_of]] = True
        return mask

    def overlaps(self, elements: Iterable[Hashable]) -> Ints:
        """How many of the elements each solution holds."""
        return row_totals(self.starts, self.columns, self.mask(elements))

    def dense(self, columns: Ints) -> Flags:
        """Some columns, each as one row of a boolean matrix."""
        place = np.full(self.width, len(columns))
        place[columns] = np.arange(len(columns))
        matrix = np.zeros((len(columns) + 1, len(self)), bool)
        for first, end in row_ranges(self.starts):
            starts = self.starts[first : end + 1]
            holders = np.repeat(np.arange(first, end), np.diff(starts))
            matrix[place[self.columns[starts[0] : starts[-1]]], holders] = True
        return matrix[:-1]

    def by_element(self, values: Floats) -> dict[Any, float]:
        """The positive values of the columns, by element, highest first."""
        order = np.argsort(-values, kind="stable")[: np.count_nonzero(values > 0)]
        return {self.elements[at]: float(values[at]) for at in order}
