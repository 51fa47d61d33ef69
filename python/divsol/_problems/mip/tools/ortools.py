"""OR-Tools' linear models: a pywraplp.Solver, or the Model of model_builder or MathOpt."""

from collections.abc import Sequence
from typing import Any

from divsol._problems.mip.model import Column, Model, Row, assembled, unsupported
from divsol._problems.mip.tools.imported import Imported, distinct
from divsol.errors import InputError

_BEYOND_LINEAR = {
    "quadratic_constraints": "quadratic constraints",
    "second_order_cone_constraints": "cones",
    "sos1_constraints": "special ordered sets",
    "sos2_constraints": "special ordered sets",
    "indicator_constraints": "indicator constraints",
    "auxiliary_objectives": "further objectives",
}


def from_ortools(source: Any) -> Imported:
    if hasattr(source, "ExportModelToProto"):
        return _from_solver(source)
    if hasattr(source, "export_to_proto"):
        return Imported(_of_proto(source.export_to_proto()))
    if hasattr(source, "export_model"):
        return Imported(_of_mathopt(source.export_model()))
    raise InputError(
        "of OR-Tools' models, divsol takes the linear ones: pywraplp, model_builder and MathOpt. "
        'For CP-SAT, collect solutions in a Pool: see "A solution pool from CP-SAT" in '
        "docs/recipes.md"
    )


def _from_solver(solver: Any) -> Imported:
    from ortools.linear_solver import linear_solver_pb2 as messages

    def assign(values: Sequence[float], objective: float) -> None:
        response = messages.MPSolutionResponse(
            status=messages.MPSOLVER_FEASIBLE, objective_value=objective, variable_value=values
        )
        if not solver.LoadSolutionFromProto(response):
            raise InputError("the solver refuses the solution: its model has changed")

    proto = messages.MPModelProto()
    solver.ExportModelToProto(proto)
    return Imported(_of_proto(proto), assign)


def _of_proto(proto: Any) -> Model:
    if proto.general_constraint:
        raise unsupported("indicator and other general constraints")
    if proto.quadratic_objective.coefficient:
        raise unsupported("quadratic objectives")
    names = distinct([x.name for x in proto.variable])
    return assembled(
        [
            Column(name, x.lower_bound, x.upper_bound, x.is_integer)
            for name, x in zip(names, proto.variable, strict=True)
        ],
        [
            Row(row.lower_bound, row.upper_bound, list(row.var_index), list(row.coefficient))
            for row in proto.constraint
        ],
        enumerate(x.objective_coefficient for x in proto.variable),
        proto.objective_offset,
        proto.maximize,
    )


def _of_mathopt(proto: Any) -> Model:
    for field, what in _BEYOND_LINEAR.items():
        if len(getattr(proto, field)):
            raise unsupported(what)
    goal, xs, limits = proto.objective, proto.variables, proto.linear_constraints
    if goal.quadratic_coefficients.coefficients:
        raise unsupported("quadratic objectives")
    places = {number: at for at, number in enumerate(xs.ids)}
    terms: dict[int, tuple[list[int], list[float]]] = {number: ([], []) for number in limits.ids}
    matrix, costs = proto.linear_constraint_matrix, goal.linear_coefficients
    for row, x, value in zip(matrix.row_ids, matrix.column_ids, matrix.coefficients, strict=True):
        terms[row][0].append(places[x])
        terms[row][1].append(value)
    names = distinct(list(xs.names) or [""] * len(places))
    sides = zip(limits.ids, limits.lower_bounds, limits.upper_bounds, strict=True)
    return assembled(
        list(map(Column, names, xs.lower_bounds, xs.upper_bounds, xs.integers)),
        [Row(lower, upper, *terms[number]) for number, lower, upper in sides],
        zip(map(places.__getitem__, costs.ids), costs.values, strict=True),
        goal.offset,
        goal.maximize,
    )
