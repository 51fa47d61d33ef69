"""All that the solver and the sampler know of a problem: arrays and names."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from divsol._base.arrays import Flags, Floats, Ints
from divsol._base.solution import Solution
from divsol._problems.mip.model import Model


class Assignment(NamedTuple):
    column: int
    value: int


@dataclass(frozen=True)
class Program:
    model: Model
    telling: Ints  # the columns that tell solutions apart
    start: dict[int, float]  # by column
    options: dict[str, Any]
    required: tuple[Assignment, ...] = ()
    forbidden: tuple[Assignment, ...] = ()

    @property
    def sign(self) -> int:
        return -1 if self.model.maximise else 1

    @cached_property
    def is_binary(self) -> Flags:
        return (self.model.lower >= 0) & (self.model.upper <= 1)

    def element(self, column: int, value: int) -> Any:
        name = self.model.names[column]
        return name if self.is_binary[column] else (name, value)

    def solution(self, point: Floats, cost: float) -> Solution:
        pairs = zip(point.tolist(), self.model.is_integer.tolist(), strict=True)
        values = [int(value) if is_integer else value + 0.0 for value, is_integer in pairs]
        elements = [self.element(at, int(point[at])) for at in self.telling.tolist() if point[at]]
        return Solution(
            elements, self.sign * cost + 0.0, dict(zip(self.model.names, values, strict=True))
        )
