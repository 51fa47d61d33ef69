"""A Pyomo model."""

from collections.abc import Sequence
from math import inf
from typing import Any

from divsol._problems.mip.model import Column, Row, assembled, unsupported
from divsol._problems.mip.tools.imported import Imported, limit
from divsol.errors import InputError

# Components that restrict a model without being rows, by the name of their type.
_REFUSED = {
    "SOSConstraint": "special ordered sets",
    "Disjunction": "disjunctions that no transformation has made linear",
    "LogicalConstraint": "logical constraints that no transformation has made linear",
    "Complementarity": "complementarity conditions",
}


def from_pyomo(block: Any) -> Imported:
    from pyomo.core import Constraint, Objective, Var, maximize
    from pyomo.repn import generate_standard_repn

    if not block.is_constructed():
        raise InputError("this Pyomo model is abstract: pass what create_instance() returns")
    for kind in block.collect_ctypes(active=True):
        if kind.__name__ in _REFUSED:
            raise unsupported(_REFUSED[kind.__name__])
    goals = list(block.component_data_objects(Objective, active=True))
    if len(goals) > 1:
        raise InputError(f"the model has {len(goals)} active objectives: deactivate all but one")
    constraints = list(block.component_data_objects(Constraint, active=True))
    forms = [generate_standard_repn(row.body, quadratic=False) for row in constraints]
    goal = generate_standard_repn(goals[0].expr if goals else 0, quadratic=False)
    for owner, form in zip([*constraints, *goals], [*forms, goal], strict=False):
        if not form.is_linear():
            raise unsupported(f"nonlinear terms (in {owner.name})")

    # Like Pyomo's own writers, leave out the variables that nothing uses.
    used = {id(x): x for form in (goal, *forms) for x in form.linear_vars}
    own = {id(x): x for x in block.component_data_objects(Var) if id(x) in used or x.fixed}
    variables = [x for x in (own | used).values() if not x.fixed or x.value is not None]
    places = {id(x): at for at, x in enumerate(variables)}

    def columns(form: Any) -> list[int]:
        return [places[id(x)] for x in form.linear_vars]

    def assign(values: Sequence[float], objective: float) -> None:
        for variable, value in zip(variables, values, strict=True):
            variable.set_value(value, skip_validation=True)

    rows = [
        Row(
            limit(row.lb, -inf) - form.constant,
            limit(row.ub, inf) - form.constant,
            columns(form),
            form.linear_coefs,
        )
        for row, form in zip(constraints, forms, strict=True)
    ]
    model = assembled(
        list(map(_column, variables)),
        rows,
        zip(columns(goal), goal.linear_coefs, strict=True),
        float(goal.constant),
        bool(goals) and goals[0].sense == maximize,
    )
    return Imported(model, assign)


def _column(x: Any) -> Column:
    if x.fixed:
        return Column(x.name, x.value, x.value, x.is_integer() and float(x.value).is_integer())
    if not (x.is_integer() or x.is_continuous()):
        raise unsupported(f"domains other than reals and integers (of {x.name})")
    return Column(x.name, limit(x.lb, -inf), limit(x.ub, inf), x.is_integer())
