"""The public class for models."""

import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any, Self

from divsol._base import checks
from divsol._base.facade import Forwarded
from divsol._base.labels import Labels
from divsol._base.solution import Solution
from divsol._files.text import Source
from divsol._problems.contract.definition import ProblemOf
from divsol._problems.mip.definition import Models, missing_elements
from divsol._problems.mip.files import read_model
from divsol._problems.mip.model import Model
from divsol._problems.mip.naming import advise_on_idle, telling_columns
from divsol._problems.mip.reference import IGNORED_OPTIONS
from divsol._problems.mip.tools.arrays import from_arrays
from divsol._problems.mip.tools.highs import from_highs
from divsol._problems.mip.tools.imported import Imported
from divsol._problems.mip.tools.linopy import from_linopy
from divsol._problems.mip.tools.ortools import from_ortools
from divsol._problems.mip.tools.pulp import from_pulp
from divsol._problems.mip.tools.pyomo import from_pyomo
from divsol.errors import InputError, advise

# By the package of the model's class or of a base class, and by something that only a model has.
_TOOLS = (
    ("pulp", "objective", from_pulp),
    ("pyomo", "component_data_objects", from_pyomo),
    ("linopy", "add_variables", from_linopy),
    ("ortools", "__class__", from_ortools),
)


class MIP(ProblemOf[Models]):
    """A linear or mixed-integer program. It needs the `mip` extra.

    An element is the name of a binary at 1, or (name, value) for another variable that is not 0.

    Args:
        model: The path of an MPS or LP file, or a linear model of highspy, PuLP, Pyomo, linopy
            or OR-Tools. It is copied, and only `assign` changes it.
        variables: Names or glob patterns of the variables that make two solutions different;
            all the integers by default. A pattern that matches integers stands for those alone.
        elements: A function from a solution's values, by name, to its elements. Use it where
            staff or bins are interchangeable.
        sense: "min" or "max", in place of the model's own.
        start: A known solution, from name to value.
        options: HiGHS settings, on top of those of a Highs object.

    Example:
        >>> import highspy
        >>> model = highspy.Highs()
        >>> model.silent()
        >>> a, b, c = (model.addBinary(cost, name) for cost, name in zip((4, 5, 9), "abc"))
        >>> _ = model.addConstr(a + b + c >= 1)
        >>> result = divsol.solve(divsol.MIP(model), n=20, k=2, max_gap=0.3)
        >>> [(set(option.elements), option.objective) for option in result.solutions]
        [({'a'}, 4.0), ({'b'}, 5.0)]
    """

    variables = Forwarded[list[str]]("The names of the variables that tell solutions apart.")
    start = Forwarded[dict[str, float]]("The known solution, if one was given.")
    options = Forwarded[dict[str, Any]]("The settings that HiGHS gets.")

    def __init__(
        self,
        model: Any,
        *,
        variables: str | Iterable[str] | None = None,
        elements: Callable[[dict[str, float]], Iterable[Hashable]] | None = None,
        sense: str | None = None,
        start: Mapping[str, float] | None = None,
        options: Mapping[str, Any] | None = None,
    ) -> None:
        for name, value in (("start", start), ("options", options)):
            if value is not None and not isinstance(value, Mapping):
                raise checks.wrong(name, "a mapping", value)
        if elements is not None:
            checks.function("elements", elements)
        arrays, self._assign, own_options = _imported(model)
        if sense is not None:
            arrays = replace(
                arrays, maximise=checks.choice("sense", sense, ("min", "max")) == "max"
            )
        Labels(arrays.names, "variable").check_distinct()
        telling = telling_columns(arrays, variables)
        merged = (own_options or {}) | dict(options or {})
        if not isinstance(model, _Saved):
            if elements is None:
                advise_on_idle(arrays, telling)
            for name in filter(merged.get, IGNORED_OPTIONS):
                advise(f"the setting {name} is ignored: solutions are those of the model itself")
        super().__init__(Models(arrays, telling, start or {}, merged, elements))

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_assign": None}  # the tool's own model stays behind

    @classmethod
    def from_arrays(
        cls,
        c: Any,
        *,
        constraints: Any = None,
        integrality: Any = None,
        bounds: Any = None,
        names: Iterable[str] | None = None,
        sense: str = "min",
        **options: Any,
    ) -> Self:
        """A model from the arguments of scipy.optimize.milp.

        Args:
            c: The objective's coefficients.
            constraints: A LinearConstraint, a tuple (A, lower, upper), or a list of them. A may
                be sparse.
            integrality: 0 for continuous, 1 for integer, 2 for semi-continuous and 3 for
                semi-integer; one for all variables, or one each. By default 0.
            bounds: A Bounds, or a pair (lower, upper). By default 0 and infinity.
            names: Of the variables; by default x0, x1 and so on.
            sense: "min" or "max".
            options: The other keywords of MIP, such as `variables`.

        Example:
            >>> problem = divsol.MIP.from_arrays(
            ...     [7, 9, 12], constraints=([2, 3, 4], 0, 7), integrality=1, bounds=(0, 1),
            ...     names=["lamp", "stove", "tent"], sense="max",
            ... )
            >>> divsol.solve(problem, k=2, max_gap=0.1).best.value
            {'lamp': 0, 'stove': 1, 'tent': 1}
        """
        return cls(from_arrays(c, constraints, integrality, bounds, names), sense=sense, **options)

    def assign(self, solution: Solution) -> None:
        """Write a solution's values into the variables of the model that this MIP was made from.

        Args:
            solution: One of a result's solutions or samples.

        Example:
            >>> import pulp
            >>> model = pulp.LpProblem("crates", pulp.LpMaximize)
            >>> crates = model.add_variable("crates", 0, 9, "Integer")
            >>> model += 3 * crates
            >>> problem = divsol.MIP(model)
            >>> problem.assign(divsol.solve(problem, k=2, max_gap=0.2).best)
            >>> int(crates.value())
            9
        """
        if self._assign is None:
            raise InputError(
                "assign needs a MIP made from a model whose variables hold values (highspy, PuLP, "
                "Pyomo, linopy or pywraplp): read solution.value instead"
            )
        names = self._inner.model.names
        values = solution.value if isinstance(solution, Solution) else None
        if not isinstance(values, Mapping) or values.keys() != set(names):
            raise checks.wrong("solution", "a Solution of this model", solution)
        self._assign([values[name] for name in names], solution.objective or 0.0)


class _Saved(Model):
    """A model from a saved result, whose user has had all advice about it."""


def _imported(model: Any) -> Imported:
    if isinstance(model, Model):
        return Imported(model)
    if isinstance(model, str | os.PathLike):
        with Source.opened(model) as source:
            return Imported(read_model(source))
    packages = {kind.__module__.partition(".")[0] for kind in type(model).__mro__}
    for package, mark, convert in _TOOLS:
        if package in packages and hasattr(model, mark):
            return convert(model)
    if "pypsa" in packages:
        raise InputError("pass the network's model: divsol.MIP(network.optimize.create_model())")
    if hasattr(model, "getLp"):
        return from_highs(model)
    raise checks.wrong(
        "model",
        "the path of an MPS or LP file, or a model of highspy, PuLP, Pyomo, linopy or OR-Tools",
        model,
    )


def read_mip(file: Source, /, *, kind: str, **options: Any) -> MIP:
    return MIP(read_model(file, kind), **options)


def restore(
    model: dict[str, Any], options: dict[str, Any], own_elements: bool = False, **state: Any
) -> MIP:
    # A file from someone else must not make the solver read or write other files.
    harmless = {name: value for name, value in options.items() if "file" not in name}
    elements = missing_elements if own_elements else None
    return MIP(_Saved(**model), elements=elements, options=harmless, **state)
