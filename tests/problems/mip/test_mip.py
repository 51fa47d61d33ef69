from itertools import product

import highspy
import numpy as np
import pytest

import divsol

pytestmark = pytest.mark.filterwarnings("ignore:.*(distinct|no family)")

VALUES, SIZES = [9, 8, 7, 6, 6, 5, 4, 3], [5, 4, 4, 3, 4, 3, 2, 2]


def knapsack(offset=0):
    """Room that is left over is worth a half, through a continuous variable."""
    highs = highspy.Highs()
    highs.silent()
    take = [highs.addBinary(obj=value, name=f"x[{at}]") for at, value in enumerate(VALUES)]
    spare = highs.addVariable(obj=0.5, name="spare")
    highs.addConstr(sum(size * x for size, x in zip(SIZES, take, strict=True)) + spare <= 12)
    highs.changeObjectiveOffset(offset)
    highs.setMaximize()
    return highs


def worth(bits):
    room = 12 - np.dot(SIZES, bits)
    return np.dot(VALUES, bits) + room / 2 if room >= 0 else -np.inf


def bits_of(solution):
    return tuple(int(f"x[{at}]" in solution.elements) for at in range(8))


WORTHS = {bits: worth(bits) for bits in product((0, 1), repeat=8)}
BEST = max(WORTHS.values())


@pytest.mark.parametrize("offset", [0, -BEST, -100])
def test_finds_the_solutions_within_the_gap_with_their_true_objectives(offset):
    result = divsol.solve(
        divsol.MIP(knapsack(offset)), n=250, k=3, max_gap=0.01, max_abs_gap=1.5, refine=True
    )
    assert result.reference == BEST + offset
    assert {bits_of(s) for s in result.samples} == {
        bits for bits, value in WORTHS.items() if value >= BEST - 1.5
    }
    for solution in [*result.samples, *result.solutions]:
        assert solution.objective == pytest.approx(WORTHS[bits_of(solution)] + offset)
        assert solution.value["spare"] == pytest.approx(12 - np.dot(SIZES, bits_of(solution)))


def test_the_users_model_is_left_unchanged_and_its_options_carry_over(tmp_path):
    highs = knapsack()
    highs.setOptionValue("mip_feasibility_tolerance", 1e-7)
    highs.setOptionValue("random_seed", 5)
    highs.run()
    highs.writeModel(str(tmp_path / "before.mps"))
    problem = divsol.MIP(highs, options={"random_seed": 6})
    divsol.solve(problem, n=10, require=["x[7]"])
    highs.writeModel(str(tmp_path / "after.mps"))
    assert (tmp_path / "before.mps").read_text() == (tmp_path / "after.mps").read_text()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    assert (problem.options["mip_feasibility_tolerance"], problem.options["random_seed"]) == (
        1e-7,
        6,
    )


def test_solutions_differ_only_by_the_named_variables():
    with pytest.warns(UserWarning, match="only 4 distinct"):
        result = divsol.solve(
            divsol.MIP(knapsack(), variables=["x[0]", "*1]"]), n=60, k=9, max_gap=0.5
        )
    for solution in result.solutions:
        assert solution.elements <= {"x[0]", "x[1]"}
        assert solution.objective == max(
            value for bits, value in WORTHS.items() if bits[:2] == bits_of(solution)[:2]
        )


def test_general_integers_and_conditions_on_them(write):
    path = write(
        "m.lp",
        "Minimize\n cost: a + 2 b\nSubject To\n c: a + b >= 2\n d: b >= -1\nBounds\n"
        " 0 <= a <= 6\n b free\nGeneral\n a b\nEnd\n",
    )
    result = divsol.solve(divsol.MIP(path), n=100, k=4, max_gap=1)
    assert result.best.elements == {("a", 3), ("b", -1)}
    assert {s.elements for s in result.samples} == {
        frozenset(e) for e in ([("a", 3), ("b", -1)], [("a", 4), ("b", -1)], [("a", 2)])
    }
    assert result.where(forbid=[("a", 3)]).best.objective == 2
    assert result.where(require=["a,6"]).best.value == {"a": 6, "b": -1}


def test_where_solves_the_restricted_model():
    result = divsol.solve(divsol.MIP(knapsack()), n=50, k=2, max_gap=0.02).where(
        require=["x[7]", "x[4]"]
    )
    assert result.resampled
    assert result.reference == max(value for bits, value in WORTHS.items() if bits[7] and bits[4])
    with pytest.raises(divsol.NoSolution, match="infeasible under these conditions") as caught:
        result.where(require=["x[0]", "x[1]"])
    assert caught.value.proven


def test_threads_do_not_change_the_result():
    one, two = (
        divsol.sample(divsol.MIP(knapsack()), 120, max_gap=0.3, workers=workers)
        for workers in (1, 2)
    )
    assert one == two


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("c: x >= 2\n d: x <= 1\nGeneral\n x", "infeasible"),
        ("c: x >= 2\nGeneral\n x", "unbounded"),
        ("c: x <= 2", "purely continuous"),
    ],
)
def test_models_without_an_answer(write, body, cause):
    with pytest.raises(divsol.InputError, match=cause):
        divsol.solve(divsol.MIP(write("m.lp", f"Maximize\n x\nSubject To\n {body}\nEnd\n")))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"variables": "y*"}, "matches no variable"),
        ({"sense": "up"}, "sense must be"),
        ({"elements": 3}, "a function"),
        ({"options": {"nonsense": 1}}, "setting nonsense"),
        ({"start": {"y": 1}}, "unknown variable"),
    ],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises(divsol.InputError, match=cause):
        divsol.solve(divsol.MIP(knapsack(), **arguments))


@pytest.mark.filterwarnings("ignore:.*time limit")
def test_a_model_too_hard_for_the_time_limit_says_so():
    rng, highs = np.random.default_rng(0), highspy.Highs()
    highs.silent()
    xs = [highs.addBinary(name=f"x{at}") for at in range(50)]
    for weights in rng.integers(100, size=(6, 50)).tolist():  # market split
        highs.addConstr(
            sum(w * x for w, x in zip(weights, xs, strict=True)) + highs.addVariable(obj=1)
            == sum(weights) // 2
        )
    result = divsol.solve(
        divsol.MIP(highs, start={f"x{at}": 0 for at in range(50)}), time_limit=0.5, max_gap=1
    )
    assert result.status == "time_limit"
    assert "best solution found" in result.summary()


@pytest.mark.parametrize("name", ["egout", "bell5"])
def test_real_solutions_are_feasible_and_completed_optimally(data, name):
    path = data / "mip" / f"{name}.mps"
    samples = set(divsol.sample(divsol.read(path), 12, max_gap=0.1))
    assert len(samples) > 3
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    lp = highs.getLp()
    for solution in samples:
        for column, (variable, kind) in enumerate(zip(lp.col_names_, lp.integrality_, strict=True)):
            if kind == highspy.HighsVarType.kInteger:
                highs.changeColBounds(column, solution.value[variable], solution.value[variable])
        highs.run()
        assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        assert highs.getObjectiveValue() == pytest.approx(solution.objective, rel=1e-7)
