"""One model in each tool: maximise 7 lamp + 9 stove + 12 tent + fuel / 2, plus any constant."""

import pickle

import numpy as np
import pytest

import divsol

pytestmark = pytest.mark.filterwarnings("ignore:.*(distinct|no family|absent slots)")

ITEMS, VALUES, SIZES = ["lamp", "stove", "tent"], [7, 9, 12], [2, 3, 4]


def dot(numbers, xs):
    return sum(number * x for number, x in zip(numbers, xs, strict=True))


def in_pulp():
    import pulp

    model = pulp.LpProblem("pack", pulp.LpMaximize)
    take = [model.add_variable(f"take_{item}", cat="Binary") for item in ITEMS]
    fuel = model.add_variable("fuel", 0, 1)
    model.add_variable("unused", cat="Binary")
    model += dot(VALUES, take) + fuel / 2 + 100
    model += dot(SIZES, take) + fuel + 1 <= 9
    return model, "take_{}", 100, lambda: [x.value() for x in take]


def in_pyomo():
    import pyomo.environ as pyo

    model = pyo.ConcreteModel()
    model.take = pyo.Var(ITEMS, domain=pyo.Binary)
    model.fuel, model.one, model.unused = (
        pyo.Var(bounds=(0, 1)),
        pyo.Var(),
        pyo.Var(within=pyo.Binary),
    )
    model.one.fix(1)
    take = [model.take[item] for item in ITEMS]
    model.worth = pyo.Objective(expr=dot(VALUES, take) + model.fuel / 2 + 100, sense=pyo.maximize)
    model.room = pyo.Constraint(expr=dot(SIZES, take) + model.fuel + model.one <= 9)
    model.off = pyo.Constraint(expr=model.fuel <= 0)
    model.off.deactivate()
    return model, "take[{}]", 100, lambda: [pyo.value(x) for x in take]


def in_linopy():
    import linopy
    import pandas as pd

    model, items = linopy.Model(), pd.Index([*ITEMS, "masked"], name="item")
    mask = pd.Series([True, True, True, False], items)
    take = model.add_variables(binary=True, coords=[items], name="take", mask=mask)
    fuel = model.add_variables(0, 1, name="fuel")
    model.add_constraints((take * pd.Series([*SIZES, 1], items)).sum() + fuel <= 8)
    model.add_objective((take * pd.Series([*VALUES, 99], items)).sum() + fuel / 2, sense="max")
    return model, "take[{}]", 0, lambda: take.solution.values[:3].tolist()


def in_pywraplp():
    from ortools.linear_solver import pywraplp

    solver = pywraplp.Solver.CreateSolver("SCIP")
    take, fuel = [solver.BoolVar(item) for item in ITEMS], solver.NumVar(0, 1, "fuel")
    solver.Add(dot(SIZES, take) + fuel + 1 <= 9)
    solver.Maximize(dot(VALUES, take) + fuel / 2 + 100)
    return solver, "{}", 100, lambda: [x.solution_value() for x in take]


def in_model_builder():
    from ortools.linear_solver.python import model_builder

    model = model_builder.Model()
    take, fuel = [model.new_bool_var(item) for item in ITEMS], model.new_num_var(0, 1, "fuel")
    model.add(dot(SIZES, take) + fuel + 1 <= 9)
    model.maximize(dot(VALUES, take) + fuel / 2 + 100)
    return model, "{}", 100, None


def in_mathopt():
    from ortools.math_opt.python import mathopt

    model = mathopt.Model()
    model.delete_variable(model.add_variable())
    take = [model.add_binary_variable(name=item) for item in ITEMS]
    fuel = model.add_variable(lb=0, ub=1, name="fuel")
    model.add_linear_constraint(dot(SIZES, take) + fuel + 1 <= 9)
    model.maximize(dot(VALUES, take) + fuel / 2 + 100)
    return model, "{}", 100, None


def in_highspy():
    import highspy

    model = highspy.Highs()
    model.silent()
    take = [model.addBinary(value, item) for value, item in zip(VALUES, ITEMS, strict=True)]
    model.addConstr(dot(SIZES, take) + model.addVariable(0, 1, 0.5, name="fuel") <= 8)
    model.setMaximize()
    return model, "{}", 0, lambda: list(model.vals(take))


@pytest.mark.parametrize(
    "build", [in_pulp, in_pyomo, in_linopy, in_pywraplp, in_model_builder, in_mathopt, in_highspy]
)
def test_a_model_goes_in_as_it_is_and_takes_a_solution_back(build):
    model, name, constant, read_back = build()
    problem = divsol.MIP(model)
    result = divsol.solve(problem, k=2, max_gap=0, max_abs_gap=2)
    assert (problem.sense, problem.variables) == ("max", [name.format(item) for item in ITEMS])
    assert [option.objective - constant for option in result.solutions] == [21.5, 19.5]
    assert result.best.value["fuel"] == 1
    assert divsol.sample(pickle.loads(pickle.dumps(problem)), 1)[0] == result.best
    if read_back is None:
        with pytest.raises(divsol.InputError, match=r"read solution\.value"):
            problem.assign(result.best)
        return
    for option, taken in zip(result.solutions, ([0, 1, 1], [1, 0, 1]), strict=True):
        problem.assign(option)
        assert read_back() == taken
    with pytest.raises(divsol.InputError, match="of this model"):
        problem.assign(divsol.Solution([], 0, {"other": 1}))


def test_pulp_models_that_would_be_misread_are_refused():
    import pulp

    model = in_pulp()[0]
    model += model.add_variable("fuel", 0, 5) <= 3
    with pytest.raises(divsol.InputError, match="fuel"):
        divsol.MIP(model)
    model = in_pulp()[0]
    members = dict(zip(model.variables(), [1, 2], strict=False))
    if hasattr(model, "add_sos_group"):
        model.add_sos_group(pulp._rustcore.SosKind.Sos1, "one", members)
    else:
        model.sos1["one"] = members
    with pytest.raises(divsol.InputError, match="special ordered sets"):
        divsol.MIP(model)


def test_models_beyond_linear_are_refused_by_name():
    import pyomo.environ as pyo
    from ortools.sat.python import cp_model

    with pytest.raises(divsol.InputError, match="A solution pool from CP-SAT"):
        divsol.MIP(cp_model.CpModel())
    model = in_pyomo()[0]
    model.curve = pyo.Constraint(expr=model.fuel**2 <= 1)
    with pytest.raises(divsol.InputError, match=r"nonlinear terms \(in curve"):
        divsol.MIP(model)
    model.curve.deactivate()
    model.only = pyo.SOSConstraint(var=model.take, sos=1)
    with pytest.raises(divsol.InputError, match="special ordered"):
        divsol.MIP(model)
    model = in_linopy()[0]
    model.add_objective(model["fuel"] * model["fuel"], overwrite=True)
    with pytest.raises(divsol.InputError, match="quadratic"):
        divsol.MIP(model)


@pytest.mark.parametrize("seed", range(8))
def test_arrays_mean_what_they_do_to_scipy(seed):
    from scipy import optimize, sparse

    rng = np.random.default_rng(seed)
    matrix, costs = rng.integers(0, 5, (4, 6)), rng.integers(-5, 9, 6)
    types, lower = rng.integers(0, 4, 6), rng.integers(0, 3, 6)
    types[0] = 1
    forms = [
        (matrix, 8, 70),
        optimize.LinearConstraint(sparse.csr_array(matrix), 8, 70),
        [(matrix[:1], 8, 70), (matrix[1].tolist(), [8], [70]), (matrix[2:], 8, 70)],
        [optimize.LinearConstraint(row, 8, 70) for row in matrix],
    ]
    bounds = (lower, 6) if seed % 2 else optimize.Bounds(lower, 6)
    problem = divsol.MIP.from_arrays(
        costs, constraints=forms[seed % 4], integrality=types, bounds=bounds
    )
    expected = optimize.milp(costs, constraints=forms[0], integrality=types, bounds=bounds)
    assert divsol.sample(problem, 1)[0].objective == pytest.approx(expected.fun, abs=1e-5)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"constraints": ([[1, 1, 1]], 0, 1)}, "shape"),
        ({"constraints": ([1, np.nan], 0, 1)}, "NaN"),
        ({"constraints": 5}, "constraints must be"),
        ({"bounds": (0, None)}, "use inf"),
        ({"bounds": [0, 1, 2]}, "a pair"),
        ({"names": ["a"]}, "1 names for 2"),
        ({"names": ["a", "a"]}, "occurs twice"),
        ({"integrality": [1, 7]}, "0, 1, 2 or 3"),
        ({"integrality": 0}, "purely continuous.*variables="),
    ],
)
def test_bad_arrays(arguments, cause):
    with pytest.raises(divsol.InputError, match=cause):
        divsol.MIP.from_arrays([1, 2], **{"integrality": 1} | arguments)
