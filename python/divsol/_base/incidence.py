"""Which solutions hold which elements."""

from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from divsol._base.arrays import Flags, Floats, Ints, ragged, row_sums, take_rows
from divsol._base.labels import in_order
from divsol.errors import InputError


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
        elements = in_order(set().union(*sets))
        if any(element != element for element in elements):
            raise InputError("NaN cannot be an element, since it does not equal itself")
        column_of = {element: at for at, element in enumerate(elements)}.__getitem__
        starts, columns = ragged(sorted(map(column_of, members)) for members in sets)
        return cls(starts, columns, len(elements), elements.copy)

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
        return np.bincount(self.columns, minlength=self.width)

    def row(self, index: int) -> Ints:
        return self.columns[self.starts[index] : self.starts[index + 1]]

    def counts_in(self, rows: Iterable[int]) -> Ints:
        return np.bincount(take_rows(self.starts, self.columns, rows)[1], minlength=self.width)

    def mask(self, elements: Iterable[Hashable]) -> Flags:
        """The columns of those elements that some solution holds."""
        mask = np.zeros(self.width, bool)
        mask[[self.column_of[element] for element in elements if element in self.column_of]] = True
        return mask

    def overlaps(self, elements: Iterable[Hashable]) -> Ints:
        """How many of the elements each solution holds."""
        return row_sums(self.starts, self.mask(elements)[self.columns])

    def dense(self, columns: Ints) -> Flags:
        """Some columns, each as one row of a boolean matrix."""
        place = np.full(self.width, len(columns))
        place[columns] = np.arange(len(columns))
        matrix = np.zeros((len(columns) + 1, len(self)), bool)
        for index in range(len(self)):
            matrix[place[self.row(index)], index] = True
        return matrix[:-1]

    def by_element(self, values: Floats) -> dict[Any, float]:
        """The positive values of the columns, by element, highest first."""
        order = np.argsort(-values, kind="stable")[: np.count_nonzero(values > 0)]
        return {self.elements[at]: float(values[at]) for at in order}
