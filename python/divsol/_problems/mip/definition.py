"""Models as the method sees them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from divsol._base import checks
from divsol._base.arrays import Floats, Ints
from divsol._base.labels import Labels
from divsol._base.run import Run
from divsol._problems.contract.definition import Definition
from divsol._problems.contract.plan import Plan
from divsol._problems.contract.request import Request
from divsol._problems.mip.model import SAVED_FIELDS, Model
from divsol._problems.mip.program import Assignment, Program
from divsol._problems.mip.walk import WalkPlan
from divsol.errors import InputError


class Models(Definition):
    default_gap = 0.05
    reference_share = 0.5
    advises_on_core = True

    def __init__(
        self, model: Model, telling: Ints, start: Mapping[str, float], options: dict[str, Any]
    ) -> None:
        self.sense = "max" if model.maximise else "min"
        self.options = options
        self.variables = [model.names[at] for at in telling]
        self._model = model
        self._program = Program(model, telling, {}, {})
        self._columns = Labels(model.names, "variable")
        self.start = {
            model.names[self._columns.position(name)]: checks.finite(
                f"the start of {name!r}", value
            )
            for name, value in start.items()
        }

    def describe(self) -> str:
        return (
            f"a MIP with {len(self._model.names):,} variables, of which "
            f"{len(self.variables):,} tell solutions apart"
        )

    def state(self) -> dict[str, Any]:
        return {
            "model": {name: getattr(self._model, name) for name in SAVED_FIELDS},
            "variables": self.variables,
            "start": self.start,
            "options": self.options,
        }

    def _assignment(self, name: Any) -> Assignment:
        """The column and the value that an element's name stands for."""
        value: Any = None
        if isinstance(name, str) and self._columns.find(name) is None:
            cut = max(name.rfind(","), name.rfind("="))
            if cut > 0 and name[cut + 1 :].strip().removeprefix("-").isdecimal():
                name = name[:cut], int(name[cut + 1 :])
        if isinstance(name, tuple | list) and len(name) == 2:
            name, value = name
        column = self._columns.position(name)
        if column not in self._program.telling:
            raise InputError(
                f"unknown element {name!r}: it is not among the variables that tell solutions apart"
            )
        if value is None and not self._program.is_binary[column]:
            raise InputError(
                f"{name!r} is not binary, so its elements are (name, value), typed as NAME,VALUE"
            )
        wanted = "a whole number other than 0, and 1 for a binary"
        is_valid = (
            (lambda x: x == 1)
            if self._program.is_binary[column]
            else (lambda x: x != 0 and x.is_integer())
        )
        value = checks.number(
            f"the value of {name!r}", 1 if value is None else value, wanted, is_valid
        )
        return Assignment(column, int(value))

    def resolve(self, name: Any) -> frozenset[Any]:
        return frozenset([self._program.element(*self._assignment(name))])

    def name(self, element: Any) -> str:
        return element if isinstance(element, str) else f"{element[0]}={element[1]}"

    def costs(self, elements: Sequence[Any]) -> Floats:
        pairs = map(self._assignment, elements)
        return np.array([abs(self._model.costs[column] * value) for column, value in pairs], float)

    def plan(self, request: Request, run: Run) -> Plan:
        program = replace(
            self._program,
            start={self._columns.position(name): value for name, value in self.start.items()},
            options=self.options,
            required=tuple(self._assignment(min(group)) for group in request.required),
            forbidden=tuple(sorted(map(self._assignment, request.forbidden))),
        )
        return WalkPlan(program, request, run)
