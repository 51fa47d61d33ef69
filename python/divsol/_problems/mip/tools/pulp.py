"""A pulp.LpProblem."""

from collections.abc import Sequence
from math import inf
from typing import Any

from divsol._problems.mip.model import Column, Row, assembled, unsupported
from divsol._problems.mip.tools.imported import Imported, limit

_DUMMY = "__dummy"  # what PuLP puts in an empty objective


def from_pulp(problem: Any) -> Imported:
    # PuLP 4 keeps special ordered sets in its core, and lists unused variables too.
    is_version_4 = hasattr(problem, "has_sos")
    if problem.has_sos() if is_version_4 else problem.sos1 or problem.sos2:
        raise unsupported("special ordered sets")
    used = problem.exported_variables() if is_version_4 else problem.variables()
    variables = [variable for variable in used if variable.name != _DUMMY]
    places = {variable.name: at for at, variable in enumerate(variables)}

    def terms(expression: Any) -> list[tuple[int, float]]:
        return [(places[x.name], float(a)) for x, a in expression.items() if x.name != _DUMMY]

    def row(constraint: Any) -> Row:
        pairs, side = terms(constraint), -float(constraint.constant)
        return Row(
            side if constraint.sense >= 0 else -inf,
            side if constraint.sense <= 0 else inf,
            [column for column, _ in pairs],
            [value for _, value in pairs],
        )

    def assign(values: Sequence[float], objective: float) -> None:
        for variable, value in zip(variables, values, strict=True):
            variable.varValue = value

    constraints, objective = problem.constraints, problem.objective
    model = assembled(
        [
            Column(x.name, limit(x.lowBound, -inf), limit(x.upBound, inf), x.cat == "Integer")
            for x in variables
        ],
        list(map(row, constraints() if callable(constraints) else constraints.values())),
        [] if objective is None else terms(objective),
        0.0 if objective is None else float(objective.constant),
        problem.sense < 0,
    )
    return Imported(model, assign)
