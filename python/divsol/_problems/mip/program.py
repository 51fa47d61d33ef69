"""All that the solver and the sampler know of a problem: arrays and names."""

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._base.solution import Solution
from divsol._problems.mip.conditions import Assignment, restricted
from divsol._problems.mip.model import Model

Elements: TypeAlias = Callable[[dict[str, float]], Iterable[Hashable]]

NOISE = 1e-9  # a solver's rounding, relative to the numbers at hand
SMALL_COST, LARGE_COST = 1e-3, 1e7


class Point(NamedTuple):
    values: Floats  # of the model's own columns
    cost: float  # the objective, negated if that is maximised


def shown(value: float) -> float:
    """A continuous value as it stands in an element."""
    return float(f"{value:.6g}") if abs(value) > 1e-7 else 0.0


@dataclass(frozen=True)
class Program:
    model: Model
    telling: Ints  # the columns that tell solutions apart
    start: dict[int, float] = field(default_factory=dict)  # by column
    options: dict[str, Any] = field(default_factory=dict)
    required: tuple[tuple[Assignment, ...], ...] = ()  # one of each group
    forbidden: tuple[Assignment, ...] = ()
    elements: Elements | None = None

    @property
    def sign(self) -> int:
        return -1 if self.model.maximise else 1

    @cached_property
    def scale(self) -> float:
        """The power of two that lifts tiny costs clear of the solver's absolute tolerances."""
        sizes = np.abs(self.model.costs[self.model.costs != 0])
        if not len(sizes) or sizes.min() >= SMALL_COST:
            return 1.0
        wanted = min(-math.log2(sizes.min()), math.log2(LARGE_COST) - math.log2(sizes.max()))
        return 2.0 ** round(min(max(wanted, 0), 900))

    @cached_property
    def plain(self) -> Model:
        """What HiGHS solves: the conditions built in, and a scaled cost to minimise."""
        model = restricted(self.model, self.required, self.forbidden)
        factor = self.sign * self.scale
        return replace(
            model, costs=factor * model.costs, offset=factor * model.offset, maximise=False
        )

    @cached_property
    def binaries(self) -> Ints:
        """The telling columns that count as present or absent."""
        return self.telling[self.model.is_binary[self.telling]]

    @cached_property
    def graded(self) -> Ints:
        """The telling columns that differ by degree."""
        return self.telling[~self.model.is_binary[self.telling]]

    def element(self, column: int, value: float) -> Any:
        name = self.model.names[column]
        if self.model.is_binary[column]:
            return name
        return name, int(value) if self.model.is_integer[column] else shown(value)

    def key(self, values: Floats) -> bytes:
        """Equal for points that the telling variables do not tell apart."""
        told = values[self.telling]
        if not self.model.is_integer[self.telling].all():
            told = np.array(list(map(shown, told.tolist())))
        return (told + 0.0).tobytes()

    def point(self, values: Floats) -> Point:
        own = values[: len(self.model.names)]
        own = np.where(self.model.is_integer, np.round(own), own) + 0.0
        terms = (self.model.costs * own)[own != 0].tolist()
        return Point(own, self.sign * math.fsum([*terms, self.model.offset]))

    def within(self, point: Point | None, bound: float) -> Point | None:
        """The point if it meets the bound, where rounding alone does not count against it."""
        if point is None or point.cost <= bound:
            return point
        size = float(np.abs(self.model.costs * point.values).sum())
        return Point(point.values, bound) if point.cost - bound <= 1e-12 * size else None

    def solution(self, point: Point) -> Solution:
        values = point.values.astype(object)
        values[self.model.is_integer] = list(map(int, point.values[self.model.is_integer]))
        named = dict(zip(self.model.names, values.tolist(), strict=True))
        if self.elements is None:
            present = self.telling[np.abs(point.values[self.telling]) > 1e-7]
            elements: Any = [self.element(at, point.values[at]) for at in present.tolist()]
        else:
            elements = self.elements(dict(named))
        return Solution(elements, self.sign * point.cost + 0.0, named)

    def point_of(self, solution: Solution) -> Point:
        assert solution.objective is not None
        values = np.fromiter(solution.value.values(), float, len(self.model.names))
        return Point(values, self.sign * solution.objective)
