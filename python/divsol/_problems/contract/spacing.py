"""What a plan's search must know of the distance in use."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from divsol._base.arrays import Floats
from divsol._base.samples import SampleStore
from divsol._base.solution import Solution


@dataclass(frozen=True)
class Spacing:
    least: float  # the distance to keep between options; copies are never allowed
    between: Callable[[Solution, SampleStore], Floats]  # the final word on any distance
    is_jaccard: bool  # if not, it is a user's own, and the rest says nothing about it
    weigh: Callable[[Sequence[Any]], Floats] | None  # None counts each element as 1
    ignored: frozenset[Any]
    unit: float = 1.0  # weights are rounded up to whole multiples of this
    is_by_cost: bool = False  # whether `weigh` gives the elements' own costs
    count: int = 0  # the number of options wanted, which may be more than there are

    def allows(self, solution: Solution, others: SampleStore) -> bool:
        row = self.between(solution, others)
        return bool(row.all() and (row >= self.least).all())
