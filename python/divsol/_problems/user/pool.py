"""Solutions that the user already has."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from divsol._base import checks
from divsol._base.facade import Forwarded
from divsol._base.labels import Labels
from divsol._base.run import Run
from divsol._base.samples import Samples, SampleStore
from divsol._base.solution import Solution
from divsol._files import frames
from divsol._problems.contract.definition import Definition, ProblemOf
from divsol._problems.contract.plan import Plan
from divsol._problems.contract.request import Request
from divsol._problems.user.catalogue import Catalogue, CataloguedSamples
from divsol._problems.user.forms import as_catalogue
from divsol.errors import InputError, NoSolution


class Given(Definition):
    can_sample = False
    advises_on_core = True

    def __init__(self, catalogue: Catalogue, sense: str) -> None:
        self.solutions, self.sense = CataloguedSamples(catalogue), sense

    @cached_property
    def _known(self) -> Labels:
        return Labels(self.solutions.incidence.elements, "element")

    def describe(self) -> str:
        return f"a pool of {len(self.solutions):,} solutions"

    def state(self) -> dict[str, Any]:
        return {"solutions": self.solutions.catalogue.state(), "sense": self.sense}

    def samples(self, state: Any) -> SampleStore:
        if isinstance(state, list):  # as format version 1 has them
            return super().samples(state)
        if state.dtype.kind != "i" or state.ndim != 1 or state.min(initial=0) < 0:
            raise InputError("the samples do not fit the problem")
        return CataloguedSamples(self.solutions.catalogue, state)

    def resolve(self, name: Any) -> frozenset[Any]:
        return frozenset([self.solutions.incidence.elements[self._known.position(name)]])

    def plan(self, request: Request, run: Run) -> Plan:
        return _PoolPlan(self.solutions, request)


class _PoolPlan(Plan):
    def __init__(self, solutions: SampleStore, request: Request) -> None:
        super().__init__(request)
        self.solutions = solutions

    def given(self) -> SampleStore:
        if not self.request.has_conditions:
            return self.solutions
        fitting = self.request.fitting(self.solutions)
        if not fitting:
            raise NoSolution(
                "no solution was found in the pool that meets the conditions, though one may "
                "exist outside it"
            )
        return fitting


class Pool(ProblemOf[Given]):
    """Given solutions. All of them are used, whatever `n` is.

    Args:
        solutions: A list of sets, of Solutions or of mappings from variable to value; or a 0/1
            array, sparse matrix or DataFrame with a row for each solution.
        objectives: One for each solution, or the name of the DataFrame's column that holds them.
            A Series is matched to the DataFrame's rows by label.
        sense: "min" or "max".

    Example:
        >>> pool = divsol.Pool([{"a", "b"}, {"a", "c"}, {"d", "e"}], [10, 11, 12])
        >>> [sorted(option.elements) for option in divsol.solve(pool, k=2).solutions]
        [['a', 'b'], ['d', 'e']]
    """

    solutions = Forwarded[Samples]("The solutions, in the order given.")

    def __init__(self, solutions: Any, objectives: Any = None, *, sense: str = "min") -> None:
        sense = checks.choice("sense", sense, ("min", "max"))
        if isinstance(objectives, str) and hasattr(solutions, "columns"):
            if objectives not in solutions.columns:
                raise InputError(f"there is no column {objectives!r} to take the objectives from")
            others = [name for name in solutions.columns if name != objectives]
            solutions, objectives = solutions[others], solutions[objectives]
        objectives = frames.in_order_of(objectives, solutions)
        catalogue = as_catalogue(solutions)
        if not len(catalogue):
            raise InputError("the pool has no solutions")
        if objectives is not None:
            values = checks.listed("objectives", objectives)
            if len(values) != len(catalogue):
                raise InputError(
                    f"there are {len(catalogue)} solutions but {len(values)} objectives"
                )
            if not set(map(type, values)) <= {float} or not np.isfinite(values).all():
                values = [checks.finite(f"objective {at}", own) for at, own in enumerate(values)]
            catalogue = replace(catalogue, objectives=np.array(values, float))
        super().__init__(Given(catalogue, sense))


def restore_pool(solutions: list[Any] | dict[str, Any], sense: str) -> Pool:
    if isinstance(solutions, dict):
        return Pool(Catalogue.restore(solutions), sense=sense)
    return Pool([Solution(*fields) for fields in solutions], sense=sense)
