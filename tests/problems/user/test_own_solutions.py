"""Pool, Sampler, LocalSearch and distance=."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import divsol

BITS = np.random.default_rng(0).random((60, 12)) < 0.4
SETS = [set(np.flatnonzero(row).tolist()) for row in BITS]
SITES = np.random.default_rng(1).random((14, 2))
DISTANCES = np.linalg.norm(SITES - SITES[:, None], axis=2)


def draw(rng):
    chosen = rng.choice(12, 4, replace=False).tolist()
    return divsol.Solution(chosen, 10 + sum(chosen), chosen)


def swaps(opened, rng):
    return (
        opened - {old} | {new}
        for old in sorted(opened)
        for new in rng.permutation(14).tolist()
        if new not in opened
    )


def travel(opened):
    return DISTANCES[sorted(opened)].min(axis=0).sum()


FACILITIES = divsol.LocalSearch(
    lambda rng: frozenset(rng.choice(14, 6, replace=False).tolist()), swaps, travel
)


@pytest.mark.parametrize(
    "given",
    [
        BITS,
        BITS.astype(float) + 1e-9,
        BITS.astype(int).tolist(),
        sparse.coo_array(BITS),
        pd.DataFrame(BITS),
        list(map(sorted, SETS)),
        iter(SETS),
    ],
)
def test_every_form_of_pool_is_used_whole(given):
    result = divsol.solve(divsol.Pool(given), n=5, k=3)
    assert [solution.elements for solution in result.samples] == SETS
    assert (result.reference, result.gaps) == (None, [None] * 3)


def test_a_pool_is_filtered_against_its_own_best():
    result = divsol.solve(divsol.Pool(SETS, range(-70, -10), sense="max"), k=3, max_gap=1)
    assert (result.reference, result.best.value) == (-11, SETS[-1])
    assert result.samples.objectives.tolist() == list(range(-22, -10))
    with pytest.raises(divsol.InputError, match="needs objectives"):
        divsol.solve(divsol.Pool(SETS), max_gap=0.1)


def test_a_large_core_is_pointed_out_and_can_be_left_out():
    pool = divsol.Pool([members | set(range(100, 600)) for members in SETS])
    with pytest.warns(UserWarning, match="varying_only"):
        assert divsol.solve(pool, k=4).diversity.avg < 0.02
    assert (
        divsol.solve(pool, k=4, varying_only=True).diversity
        == divsol.solve(divsol.Pool(SETS), k=4).diversity
    )


def test_refining_a_pool_ends_where_no_swap_gains():
    result = divsol.solve(divsol.Pool(SETS), k=5, refine=True)
    assert result.diversity.sp >= divsol.solve(divsol.Pool(SETS), k=5).diversity.sp
    for at in range(5):
        others = result.solutions[:at] + result.solutions[at + 1 :]
        assert (
            max(divsol.diversity(divsol.jaccard([*others, other])).sp for other in SETS)
            <= result.diversity.sp + 2e-9
        )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([],), "no solutions"),
        ((np.array([[0, 2]]),), "only 0 and 1"),
        ((SETS, [1]), "1 objectives"),
        (([{1}], [math.nan]), "finite"),
        ((["ab"],), "a list"),
        (([[[1]]],), "hashable"),
    ],
)
def test_bad_pools(arguments, cause):
    with pytest.raises(divsol.InputError, match=cause):
        divsol.Pool(*arguments)


def test_each_sample_has_its_own_stream():
    def greedy(rng):
        solution = draw(rng)
        rng.random(solution.value[0])
        return solution

    assert divsol.sample(divsol.Sampler(draw), 50)[:20] == divsol.sample(divsol.Sampler(greedy), 20)


def test_a_sampler_meets_conditions_by_rejection():
    samples = divsol.sample(divsol.Sampler(draw), 40, require=[3], forbid=[4])
    assert len(samples) == 40
    assert all(3 in s.elements and 4 not in s.elements for s in samples)
    with pytest.raises(divsol.NoSolution, match="may exist") as caught:
        divsol.sample(divsol.Sampler(draw), 40, require=[99])
    assert not caught.value.proven


@pytest.mark.filterwarnings("ignore:.*distinct")
def test_local_search_gives_local_optima_of_the_restricted_problem():
    result = divsol.solve(
        FACILITIES, n=20, k=2, max_gap=0.05, require=[0], forbid=[1], refine=True, refine_tries=10
    )
    for solution in [*result.samples, *result.solutions]:
        assert 0 in solution.value and 1 not in solution.value
        assert solution.objective == travel(solution.value) <= 1.05 * result.reference
        allowed = (
            other
            for other in swaps(solution.value, np.random.default_rng(0))
            if 0 in other and 1 not in other
        )
        assert min(map(travel, allowed)) >= solution.objective


def test_an_exception_in_user_code_arrives_intact():
    error = KeyError("mine")

    def fail(*_):
        raise error

    for problem, distance in [
        (divsol.Sampler(fail), None),
        (divsol.LocalSearch(draw, fail, lambda state: 0), None),
        (divsol.Pool(SETS), fail),
    ]:
        with pytest.raises(KeyError) as caught:
            divsol.solve(problem, distance=distance)
        assert caught.value is error


def test_a_distance_replaces_jaccard():
    result = divsol.solve(
        divsol.Pool(SETS, range(60)),
        k=2,
        refine=True,
        distance=lambda a, b: abs(a.objective - b.objective) / 100,
    )
    assert [solution.objective for solution in result.solutions] == [0, 59]
    assert result.diversity.min == 0.59


@pytest.mark.parametrize("value", [math.nan, -0.1, 1.5, None])
def test_a_bad_distance_is_refused(value):
    with pytest.raises(divsol.InputError, match=r"distance\(a, b\) must be a number from 0 to 1"):
        divsol.solve(divsol.Pool(SETS), distance=lambda a, b: value)
