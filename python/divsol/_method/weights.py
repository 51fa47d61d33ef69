"""How much each element counts in a distance."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from divsol._base.arrays import Floats
from divsol._base.labels import as_typed
from divsol._base.settings import ElementWeights, checked_weight
from divsol._problems.contract.definition import Definition
from divsol.errors import InputError, advise

Weigh: TypeAlias = Callable[[Sequence[Any]], Floats]


def weigher(
    weights: ElementWeights, definition: Definition | None, name: str = "element_weights"
) -> Weigh | None:
    """A function from elements to their weights, or None to count them."""
    if weights is None:
        return None
    if isinstance(weights, str):
        if definition is None:
            raise InputError(
                f"{name}={weights!r} needs samples of a tour, route or packing: give a mapping or "
                "a function"
            )
        return definition.costs
    if isinstance(weights, Mapping):
        return _Listed(weights, definition, name)
    return _Asked(weights, name)


class _Asked:
    """A user's function, which is asked once about each element."""

    def __init__(self, function: Callable[[Any], float], name: str) -> None:
        self._function, self._name = function, name
        self._known: dict[Any, float] = {}

    def __call__(self, elements: Sequence[Any]) -> Floats:
        for element in elements:
            if element not in self._known:
                self._known[element] = checked_weight(self._name, element, self._function(element))
        return np.array([self._known[element] for element in elements], float)


class _Listed:
    """A user's mapping, whose keys may be spelled as in `require`."""

    def __init__(
        self, weights: Mapping[Any, float], definition: Definition | None, name: str
    ) -> None:
        self._weights, self._definition, self._name = weights, definition, name
        self._is_checked = False

    def __call__(self, elements: Sequence[Any]) -> Floats:
        found = [self._find(element) for element in elements]
        if not self._is_checked and found and found.count(None) == len(found):
            advise(
                f"{self._name} names none of the sampled elements, such as {elements[0]!r}, so all "
                "count alike"
            )
        self._is_checked = True
        return np.array([1.0 if weight is None else weight for weight in found], float)

    @cached_property
    def _by_text(self) -> dict[str, Any]:
        return {as_typed(key): key for key in self._weights}

    def _find(self, element: Any) -> float | None:
        if element in self._weights:
            return self._weights[element]
        spellings = [element]
        if isinstance(element, tuple) and len(element) in (2, 3):  # perhaps an edge
            spellings += [element[1::-1] + element[2:], element[:2], element[1::-1]]
        for text in map(as_typed, spellings):
            if text in self._by_text and self._stands_for(self._by_text[text], element):
                return self._weights[self._by_text[text]]
        return None

    def _stands_for(self, key: Any, element: Any) -> bool:
        try:
            return self._definition is not None and element in self._definition.resolve(key)
        except InputError:
            return False
