"""Options of HiGHS, semi-continuous variables, patterns, own elements and interrupts."""

import _thread
import threading

import highspy
import numpy as np
import pytest

import divsol
from divsol._base import extras
from divsol._base.facade import behind
from divsol._base.run import Run
from divsol._base.settings import Settings
from divsol._problems.mip.threads import in_thread

pytestmark = pytest.mark.filterwarnings("ignore:.*(distinct|no family)")

RNG = np.random.default_rng(3)
SIZES = RNG.integers(20, 99, (3, 30))
VALUES = SIZES.mean(axis=0).round() + RNG.integers(0, 20, 30)


def knapsack(scale=1.0, count=30, **options):
    sizes = SIZES[:, :count]
    return divsol.MIP.from_arrays(
        scale * VALUES[:count],
        constraints=(sizes, 0, sizes.sum(axis=1) // 2),
        integrality=1,
        bounds=(0, 1),
        sense="max",
        options=options,
    )


def plan_of(problem):
    definition = behind(problem)
    return definition.plan(definition.request(Settings(n=1)), Run(1))


@pytest.fixture(scope="module")
def optimum():
    plan = plan_of(knapsack())
    assert plan.is_optimal and not plan.notes
    return plan.reference


def test_a_loose_gap_option_is_not_called_optimal(optimum):
    plan = plan_of(knapsack(mip_rel_gap=0.2))
    assert plan.reference < optimum and not plan.is_optimal
    assert "not solved to optimality (its settings allow a gap; the optimum may be" in plan.notes[0]


def test_solve_relaxation_is_ignored(optimum):
    with pytest.warns(UserWarning, match="solve_relaxation is ignored"):
        assert plan_of(knapsack(solve_relaxation=True)).reference == optimum


def test_a_target_counts_in_the_models_own_sense(optimum):
    assert plan_of(knapsack(objective_target=optimum)).reference == optimum
    assert not plan_of(knapsack(objective_target=optimum / 2)).is_optimal


def test_tiny_costs_give_the_same_optimum(optimum):
    assert plan_of(knapsack(1e-9)).reference == pytest.approx(optimum * 1e-9, rel=1e-9, abs=0)


@pytest.mark.parametrize(("weights", "objective"), [([1], 5), ([-1], 13), ([1, -2], 1)])
def test_linear_objectives_replace_the_costs(weights, objective):
    highs = highspy.Highs()
    highs.silent()
    a, b = highs.addIntegral(1, 3, 50), highs.addIntegral(0, 2, 50)
    highs.addConstr(a + b <= 9)
    for weight, (coefficients, offset) in zip(weights, [([3, 1], 2), ([0, 0], 2)], strict=False):
        part = highspy.HighsLinearObjective()
        part.weight, part.coefficients, part.offset = weight, coefficients, offset
        highs.addLinearObjective(part)
    assert divsol.sample(divsol.MIP(highs), 1)[0].objective == objective
    if len(weights) > 1:
        highs.setOptionValue("blend_multi_objectives", False)
        with pytest.raises(divsol.InputError, match="order of priority"):
            divsol.MIP(highs)


@pytest.mark.parametrize(
    ("conditions", "values"),
    [
        ({}, {0, 3, 4, 5, 6}),
        ({"require": [("a", 4)]}, {4}),
        ({"forbid": [("a", 4)]}, {0, 3, 5, 6}),
        ({"forbid": [("a", 3), ("a", 6), ("a", 5), ("a", 4)]}, {0}),
    ],
)
def test_conditions_on_a_semi_integer(conditions, values):
    problem = divsol.MIP.from_arrays([1], integrality=3, bounds=(3, 6), names=["a"])
    samples = divsol.sample(problem, 20, max_abs_gap=9, **conditions)
    assert {solution.value["a"] for solution in samples} == values
    with pytest.raises(divsol.NoSolution) as caught:
        divsol.sample(problem, 1, require=[("a", 2)])
    assert caught.value.proven


def test_patterns_forbid_all_and_require_any():
    names = ["coal[1]", "coal[2]", "wind[1]", "wind[2]", "gas", "n_1", "n_2"]
    problem = divsol.MIP.from_arrays(
        [1, 2, 6, 5, 4, 3, 2],
        constraints=([1, 1, 1, 1, 1, 0, 0], 1, 9),
        integrality=1,
        bounds=(0, [1] * 5 + [4, 4]),
        names=names,
    )

    def best(**conditions):
        return divsol.sample(problem, 1, **conditions)[0].elements

    assert best(forbid=["coal*"]) == {"gas"}
    assert best(require=["wind[*]"]) == {"wind[2]"}
    assert best(require=["wind*", "n_?=3"], forbid=["*[2]"]) == {"wind[1]", ("n_2", 3)}
    with pytest.raises(divsol.InputError, match="matches none"):
        best(forbid=["oil*"])


def test_variables_that_nothing_uses_are_pointed_out():
    with pytest.warns(UserWarning, match="no row and no objective uses 'x2'"):
        divsol.MIP.from_arrays([1, 0, 0], constraints=([1, 1, 0], 1, 1), integrality=1)


def test_a_pattern_that_matches_integers_says_what_it_leaves_out():
    with pytest.warns(UserWarning, match="'x.' also matches continuous variables, such as 'x1'"):
        problem = divsol.MIP.from_arrays([1, 1], integrality=[1, 0], variables="x*")
    assert problem.variables == ["x0"]


def test_find_is_exact():
    definition = behind(knapsack(count=10))
    for name in ("x0", "x3", "x7"):
        request = definition.request(Settings(n=1, forbid=[name]))
        cost = -definition.plan(request, Run(1)).reference
        assert name not in definition.find(request, cost, Run(1))[0].elements
        assert definition.find(request, cost - 0.5, Run(1)) is None


def groups(values):
    return {frozenset(i for i in range(4) if values[f"x{2 * i + b}"]) for b in range(2)}


def test_own_elements_see_through_interchangeable_bins(tmp_path):
    rows = np.vstack([np.kron(np.eye(4), [1, 1]), np.kron(np.ones(4), np.eye(2))])
    sides = [1, 1, 1, 1, 2, 2]
    problem = divsol.MIP.from_arrays(
        np.ones(8), constraints=(rows, sides, sides), integrality=1, bounds=(0, 1), elements=groups
    )
    result = divsol.solve(problem, k=6)
    assert len(result.solutions) == 3
    assert "All 3 solutions" in result.summary()
    assert result.where(require=[frozenset({0, 3})]).best.elements == set(
        map(frozenset, [{0, 3}, {1, 2}])
    )
    result.save(tmp_path / "r.divsol")
    assert divsol.load(tmp_path / "r.divsol").solutions == result.solutions
    again = divsol.load(tmp_path / "r.divsol", problem=problem).where(forbid=[frozenset({0, 1})])
    assert len(set(again.samples)) == 2


def test_an_interrupt_does_not_wait_for_a_solver_that_ignores_it():
    release, ended = threading.Event(), threading.Event()

    def deaf(watch):
        _thread.interrupt_main()
        release.wait(20)
        ended.set()

    with pytest.raises(KeyboardInterrupt):
        in_thread(deaf, Run(1))
    assert not ended.is_set()
    release.set()


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        (ModuleNotFoundError("no highspy", name="highspy"), "needs the mip extra"),
        (ModuleNotFoundError("no module dep", name="dep"), "fails to import: no module dep"),
        (ImportError("undefined symbol"), "fails to import: undefined symbol"),
    ],
)
def test_a_broken_solver_is_not_called_missing(monkeypatch, error, cause):
    def fail(module):
        raise error

    monkeypatch.setattr(extras, "import_module", fail)
    with pytest.raises(divsol.InputError, match=cause):
        plan_of(knapsack())
