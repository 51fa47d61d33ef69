"""Sequences of solutions."""

import operator
from abc import abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, Self, overload

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._base.incidence import Incidence
from divsol._base.solution import Solution


class Samples(Sequence[Solution]):
    """A sequence of Solution. `objectives` is an array, with NaN where a solution has none."""

    objectives: Floats

    def __len__(self) -> int:
        return len(self.objectives)

    @overload
    def __getitem__(self, index: int) -> Solution: ...
    @overload
    def __getitem__(self, index: slice | Sequence[int] | Ints) -> Self: ...
    def __getitem__(self, index: Any) -> Solution | Self:
        if isinstance(index, slice) or np.ndim(index) == 1:
            places = index if isinstance(index, slice) or len(index) else slice(0)
            return self._take(np.arange(len(self))[places].tolist())
        return self._solution(range(len(self))[operator.index(index)])

    def __repr__(self) -> str:
        return f"Samples({len(self)} solutions)"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Samples | list) and list(self) == list(other)

    @abstractmethod
    def _solution(self, index: int) -> Solution: ...

    @abstractmethod
    def _take(self, indices: Sequence[int]) -> Self: ...


class SampleStore(Samples):
    """What the package itself needs of samples."""

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "incidence"}

    @cached_property
    def incidence(self) -> Incidence:
        return Incidence.of_sets([solution.elements for solution in self])

    @property
    def has_objectives(self) -> bool:
        return not np.isnan(self.objectives).any()

    @abstractmethod
    def joined(self, others: Sequence[Self]) -> Self: ...

    @abstractmethod
    def state(self) -> Any:
        """Plain data for Definition.samples. It leaves out the problem, so it is cheap to send."""


class ListedSamples(SampleStore):
    """Solutions that Python code made."""

    def __init__(self, solutions: Iterable[Solution]) -> None:
        self._solutions = list(solutions)
        self.objectives = np.array([solution.objective for solution in self._solutions], float)
        self.objectives.flags.writeable = False

    def _solution(self, index: int) -> Solution:
        return self._solutions[index]

    def _take(self, indices: Sequence[int]) -> Self:
        return type(self)(self._solutions[index] for index in indices)

    def joined(self, others: Sequence[Self]) -> Self:
        return type(self)(solution for part in (self, *others) for solution in part)

    def state(self) -> Any:
        return [(solution.elements, solution.objective, solution.value) for solution in self]
