from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import divsol
import slow

pytestmark = pytest.mark.filterwarnings("ignore:.*(distinct|too tight|no family)")


def is_packing(chosen, sets):
    return all(sets[a].isdisjoint(sets[b]) for a, b in combinations(chosen, 2))


@given(
    st.lists(
        st.tuples(st.frozensets(st.integers(0, 8), max_size=4), st.integers(0, 9)),
        min_size=3,
        max_size=10,
    ),
    st.sets(st.integers(0, 2), max_size=2),
    st.sets(st.integers(0, 2), max_size=1),
    st.sampled_from([None, 0.2]),
)
def test_samples_and_refined_solutions_are_local_optima(offers, require, forbid, max_gap):
    sets, weights = zip(*offers, strict=True)
    options = {
        "n": 12,
        "k": 3,
        "require": require,
        "forbid": forbid,
        "max_gap": max_gap,
        "refine": True,
        "refine_tries": 300,
    }
    if require & forbid or not is_packing(require, sets):
        with pytest.raises(divsol.NoSolution, match="exists") as caught:
            divsol.solve(divsol.SetPacking(sets, weights), **options)
        assert caught.value.proven
        return
    result = divsol.solve(divsol.SetPacking(sets, weights), **options)
    for solution in [*result.samples, *result.solutions]:
        assert is_packing(solution.elements, sets)
        assert require <= solution.elements and not forbid & solution.elements
        assert solution.objective == sum(weights[at] for at in solution.value)
        assert slow.better_packing(solution.elements, sets, weights, require, forbid) is None
    if max_gap is not None:
        everything = (
            set(c) for size in range(len(sets) + 1) for c in combinations(range(len(sets)), size)
        )
        assert result.reference == max(
            sum(weights[at] for at in c)
            for c in everything
            if require <= c and not forbid & c and is_packing(c, sets)
        )


def test_refined_rectangles_are_local_optima():
    problem = divsol.instances.rectangles(10, 100)
    result = divsol.solve(problem, k=12, refine=True, refine_tries=20_000)
    assert set(result.solutions) - set(result.samples)
    for solution in result.solutions:
        assert is_packing(solution.elements, problem.sets)
        assert slow.better_packing(solution.elements, problem.sets, problem.weights) is None


def test_keys_name_the_elements():
    problem = divsol.SetPacking({"a": [1, 2], "b": [2, 3], "c": [3]}, {"c": 2, "b": 4, "a": 3})
    assert divsol.solve(problem).best.value == ["a", "c"]
    with pytest.raises(divsol.InputError, match="unknown set 'z'"):
        divsol.solve(problem, require=["z"])


def test_too_many_conflicts_to_store():
    samples = divsol.sample(divsol.SetPacking([[0]] * 7500, range(7500)), 2)
    assert [solution.value for solution in samples] == [[7499]] * 2


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        ([1, -1], "set 1 is negative"),
        ([1, float("nan")], "NaN"),
        ([1], "2 sets"),
        ({0: 1}, "no weight"),
    ],
)
def test_bad_weights(weights, cause):
    with pytest.raises(divsol.InputError, match=cause):
        divsol.SetPacking([[1], [2]], weights)


def test_many_sets_with_few_conflicts():
    problem = divsol.SetPacking([[at // 2] for at in range(6000)], [1, 2] * 3000)
    assert divsol.sample(problem, 1)[0].value == list(range(1, 6000, 2))
