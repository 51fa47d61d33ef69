"""One solution."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any

from divsol._base import checks
from divsol.errors import InputError


@dataclass(frozen=True, init=False, repr=False)
class Solution:
    """A set of elements, with its objective and its own form. Solutions compare by elements.

    Args:
        elements: What the solution is made of, such as edges or chosen items.
        objective: Its cost or value, if it has one.
        value: The solution in its own form, such as the stops in order.

    Example:
        >>> divsol.Solution({"a", "b"}, 3.0) == divsol.Solution(["b", "a"])
        True
    """

    elements: frozenset[Any]
    objective: float | None = field(compare=False)
    value: Any = field(compare=False)

    def __init__(
        self, elements: Iterable[Hashable], objective: float | None = None, value: Any = None
    ) -> None:
        members = (
            elements
            if isinstance(elements, set | frozenset)
            else checks.listed("elements", elements)
        )
        try:
            object.__setattr__(self, "elements", frozenset(members))
        except TypeError as error:
            raise InputError(f"a solution's elements must be hashable: {error}") from None
        if objective is not None:
            objective = checks.finite("a solution's objective", objective)
        object.__setattr__(self, "objective", objective)
        object.__setattr__(self, "value", value)

    def __repr__(self) -> str:
        return f"Solution({len(self.elements)} elements, objective={self.objective})"
