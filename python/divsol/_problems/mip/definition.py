"""Models as the method sees them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from divsol._base import checks
from divsol._base.arrays import Floats, Ints
from divsol._base.labels import in_order
from divsol._base.run import Run
from divsol._base.samples import ListedSamples, SampleStore
from divsol._problems.contract.definition import Definition, NoSearch
from divsol._problems.contract.plan import Plan
from divsol._problems.contract.request import Request
from divsol._problems.mip.conditions import Assignment
from divsol._problems.mip.extremes import exact_ranges
from divsol._problems.mip.model import SAVED_FIELDS, Model
from divsol._problems.mip.naming import Naming
from divsol._problems.mip.plan import ModelPlan
from divsol._problems.mip.program import Elements, Program
from divsol._problems.mip.reference import find_any
from divsol._problems.mip.threads import in_thread
from divsol.errors import InputError, NoSolution


def missing_elements(values: dict[str, float]) -> Any:
    raise InputError(
        "this result was made with elements= of your own: pass the MIP to load as problem="
    )


class Models(Definition):
    default_gap = 0.05
    reference_share = 0.9  # it includes finding options, which come before samples
    advises_on_core = True

    def __init__(
        self,
        model: Model,
        telling: Ints,
        start: Mapping[str, float],
        options: dict[str, Any],
        elements: Elements | None,
    ) -> None:
        self.sense = "max" if model.maximise else "min"
        self.options = options
        self.variables = [model.names[at] for at in telling]
        self.knows_elements = elements is None
        self.can_sample = elements is not missing_elements
        self.model = model
        self._program = Program(model, telling, elements=elements)
        self._naming = Naming(model, telling)
        # Those last found, after what they hold for. Each can take two solves.
        self._ranges: tuple[Any, dict[str, tuple[float, float]]] = (None, {})
        self.start = {
            model.names[self._naming.columns.position(name)]: checks.finite(
                f"the start of {name!r}", value
            )
            for name, value in start.items()
        }

    def describe(self) -> str:
        kind = "a MIP" if self.model.is_integer.any() else "an LP"
        return (
            f"{kind} with {len(self.model.names):,} variables, of which "
            f"{len(self.variables):,} tell solutions apart"
        )

    def state(self) -> dict[str, Any]:
        return {
            "model": {name: getattr(self.model, name) for name in SAVED_FIELDS},
            "variables": self.variables,
            "start": self.start,
            "options": self.options,
        } | ({} if self.knows_elements else {"own_elements": True})

    def samples(self, state: Any) -> SampleStore:
        samples, names = super().samples(state), set(self.model.names)
        for element in samples.incidence.elements if self.knows_elements else ():
            name, value = (element, 1) if isinstance(element, str) else element
            if name not in names or not isinstance(value, int | float):
                raise InputError("the samples do not fit the problem")
        return samples

    def resolve(self, name: Any) -> frozenset[Any]:
        if not self.knows_elements:
            return super().resolve(name)
        return frozenset(self._program.element(*pair) for pair in self._naming.assignments(name))

    def name(self, element: Any) -> str:
        if not self.knows_elements or isinstance(element, str):
            return str(element)
        name, value = element
        return f"{name}={value:,.6g}" if isinstance(value, float) else f"{name}={value}"

    def costs(self, elements: Sequence[Any]) -> Floats:
        if not self.knows_elements:
            return super().costs(elements)
        # A bare name stands for a graded variable as a whole.
        named = ((element, 1) if isinstance(element, str) else element for element in elements)
        pairs = (self._naming.assignments(element)[0] for element in named)
        return np.array([abs(self.model.costs[column] * value) for column, value in pairs], float)

    def _under(self, request: Request) -> Program:
        """The program with the request's conditions. Those on users' own elements only filter."""

        def assignments(elements: frozenset[Any]) -> tuple[Assignment, ...]:
            return tuple(self._naming.assignments(element)[0] for element in in_order(elements))

        if not self.can_sample:
            missing_elements({})
        position = self._naming.columns.position
        start = {position(name): value for name, value in self.start.items()}
        program = replace(self._program, start=start, options=self.options)
        if not self.knows_elements:
            return program
        required = tuple(map(assignments, request.required))
        return replace(program, required=required, forbidden=assignments(request.forbidden))

    def plan(self, request: Request, run: Run) -> Plan:
        return ModelPlan(self._under(request), request, run)

    def find(self, request: Request, ceiling: float, run: Run) -> SampleStore | None:
        if not self.knows_elements:
            raise NoSearch("the solver cannot be told to avoid elements of your own")
        program = self._under(request)
        # Other values lie as close to a continuous one as you like, so it cannot be ruled out.
        is_integer = self.model.is_integer
        forbidden = tuple(pair for pair in program.forbidden if is_integer[pair.column])
        try:
            point = in_thread(
                partial(find_any, replace(program, forbidden=forbidden), ceiling), run
            )
        except NoSolution:
            return None
        return None if point is None else ListedSamples([program.solution(point)])

    def ranges(
        self, request: Request, bound: float, samples: SampleStore, names: list[str], run: Run
    ) -> dict[str, tuple[float, float]]:
        """The variables' least and greatest values at a cost of at most the bound."""
        if not self.knows_elements and request.has_conditions:
            raise InputError("ranges cannot take conditions on your own elements into account")
        program = self._under(request) if self.knows_elements else self._program
        key = bound, program.required, program.forbidden
        found = self._ranges[1] if self._ranges[0] == key else {}
        if missing := [name for name in names if name not in found]:
            columns = np.array([self._naming.telling[name] for name in missing])
            known = list(map(program.point_of, samples))
            ends = in_thread(partial(exact_ranges, program, bound, columns, known), run)
            for name, column, pair in zip(missing, columns, ends.T.tolist(), strict=True):
                low, high = (_typed(end, self.model.is_integer[column]) for end in pair)
                found[name] = low, high
            self._ranges = key, found
        return {name: found[name] for name in names}


def _typed(value: float, is_integer: bool) -> float:
    return int(value) if is_integer and np.isfinite(value) else value + 0.0
