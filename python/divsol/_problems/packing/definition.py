"""Packings as the method sees them."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from divsol import _core
from divsol._base.arrays import Floats, Ints
from divsol._base.incidence import Incidence
from divsol._base.labels import Labels
from divsol._base.run import Run
from divsol._problems.contract.geometry import Geometry
from divsol._problems.contract.native import NativeDefinition
from divsol._problems.contract.request import Request

RECTANGLE_MARGIN = 0.35


class Packings(NativeDefinition):
    sense = "max"

    def __init__(
        self, keys: Sequence[Hashable], sets: list[frozenset[Any]], weights: Floats
    ) -> None:
        self.keys, self.sets, self.weights = keys, sets, weights
        self._names = Labels(keys, "set")
        self._table = Incidence.of_sets(sets)

    @property
    def index_limit(self) -> int:
        return len(self.keys)

    def describe(self) -> str:
        return f"packings of {len(self.keys):,} sets"

    def state(self) -> dict[str, Any]:
        return {"sets": dict(zip(self.keys, self.sets, strict=True)), "weights": self.weights}

    def resolve(self, name: Any) -> frozenset[Any]:
        return frozenset([self.keys[self._names.position(name)]])

    def sampler(self, request: Request, run: Run) -> _core.Sampler:
        required = [self._names.position(key) for group in request.required for key in group]
        forbidden = [self._names.position(key) for key in request.forbidden]
        table = self._table
        return _core.packing_sampler(
            sets=(table.starts, table.columns),
            universe=table.width,
            weights=self.weights,
            required=required,
            forbidden=forbidden,
            run=run,
        )

    def elements(self, keys: Ints) -> list[Any]:
        return list(map(self.keys.__getitem__, keys.tolist()))

    def value(self, state: Ints) -> list[Hashable]:
        return self.elements(state)

    def costs(self, elements: Sequence[Any]) -> Floats:
        return self.weights[[self._names.position(key) for key in elements]]

    def name(self, element: Any) -> str:
        return f"set {element}" if isinstance(element, int | np.integer) else str(element)

    def prominence(self, element: Any) -> float:
        return float(self.weights[self._names.position(element)])

    def geometry(self) -> Geometry | None:
        items = self._table.elements
        if not all(self.sets) or not all(map(_is_cell, items)):
            return None
        cells = np.array(items, float)
        outlines = []
        for index in range(len(self.sets)):
            own = cells[self._table.row(index)]
            low, high = own.min(axis=0), own.max(axis=0)
            if np.prod(high - low + 1) != len(own):
                return None
            (left, bottom), (right, top) = low - RECTANGLE_MARGIN, high + RECTANGLE_MARGIN
            outlines.append(
                np.array(
                    [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
                )
            )
        return Geometry(lambda key: outlines[self._names.position(key)], None, cells, filled=True)


def _is_cell(item: Any) -> bool:
    return (
        isinstance(item, tuple)
        and len(item) == 2
        and all(isinstance(x, int | np.integer) for x in item)
    )
