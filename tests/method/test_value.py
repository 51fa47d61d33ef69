"""Options chosen for value, min_distance and the trade-off, against enumeration."""

import math
from itertools import combinations, pairwise, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import divsol
from divsol import instances

pytestmark = pytest.mark.filterwarnings("ignore:.*(min_distance|distinct|all solutions share)")

PROBLEMS = {
    "tour": instances.tsp(40),
    "packing": instances.rectangles(10, 100),
    "route": instances.grid(12),
    "own search": divsol.LocalSearch(
        lambda rng: frozenset(rng.choice(12, 4, replace=False).tolist()),
        lambda team, rng: (
            team - {a} | {b} for a in sorted(team) for b in range(12) if b not in team
        ),
        lambda team: 20 + abs(sum(member**2 for member in team) - 150),
    ),
}
each_problem = pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)


def random_pool(seed, size=13):
    rng = np.random.default_rng(seed)
    sets = [set(rng.choice(9, 4).tolist()) for _ in range(size)]
    return sets, 10 + rng.random(size)


def sets_with_the_best(costs, distances, k):
    """The least distance and the total cost of each set of k that holds the cheapest."""
    best = int(np.argmin(costs))
    for rest in combinations(set(range(len(costs))) - {best}, k - 1):
        own = [best, *rest]
        yield min((distances[a, b] for a, b in combinations(own, 2)), default=1), costs[own].sum()


def total(solutions):
    return sum(solution.objective for solution in solutions)


@given(st.integers(0, 999), st.integers(2, 5), st.sampled_from([0.3, 0.5, 0.7, 0.85]))
def test_a_pool_gives_the_exact_cheapest_set_or_as_many_as_fit(seed, k, least):
    sets, costs = random_pool(seed)
    result = divsol.solve(divsol.Pool(sets, costs), k=k, min_distance=least)
    for count in range(k, 0, -1):
        allowed = [
            cost
            for apart, cost in sets_with_the_best(costs, divsol.jaccard(sets), count)
            if apart >= least
        ]
        if allowed:
            break
    assert len(result.solutions) == count
    assert total(result.solutions) == pytest.approx(min(allowed))


@given(st.integers(0, 999), st.integers(2, 4))
def test_the_default_distance_is_most_of_the_widest(seed, k):
    sets, costs = random_pool(seed)
    result = divsol.solve(divsol.Pool(sets, -costs, sense="max"), k=k)
    every = list(sets_with_the_best(costs, divsol.jaccard(sets), k))
    least = 0.83 * max(every)[0]
    assert result.settings["criterion"] == "value"
    assert -total(result.solutions) == pytest.approx(
        min(cost for apart, cost in every if apart >= least)
    )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("is_symmetric", [True, False])
def test_small_tours_reach_the_best_set_though_it_holds_no_local_optima(seed, is_symmetric):
    matrix = np.random.default_rng(seed).uniform(1, 3, (6, 6))
    matrix += matrix.T * is_symmetric
    leg = frozenset if is_symmetric else tuple
    tours = {
        frozenset(map(leg, pairwise([0, *rest, 0]))): sum(
            matrix[a, b] for a, b in pairwise([0, *rest, 0])
        )
        for rest in permutations(range(1, 6))
    }
    every = sets_with_the_best(np.array(list(tours.values())), divsol.jaccard(list(tours)), 3)
    result = divsol.solve(divsol.TSP(distances=matrix), n=50, k=3, min_distance=0.6, seed=seed)
    assert result.diversity.min >= 0.6
    assert total(result.solutions) == pytest.approx(
        min(cost for apart, cost in every if apart >= 0.6), rel=0.005
    )


@each_problem
def test_search_makes_the_options_no_dearer_whatever_the_threads(problem):
    options = {"n": 100, "k": 4, "max_gap": 0.15, "min_distance": 0.3}
    one, three = (divsol.solve(problem, workers=count, **options) for count in (1, 3))
    assert one.to_dict() == three.to_dict() == divsol.solve(problem, **one.settings).to_dict()
    assert one.diversity.min >= 0.3
    assert one.gaps[0] == 0 and max(one.gaps) <= 0.15 + 1e-12
    among_samples = divsol.solve(divsol.Pool(one.samples, sense=problem.sense), **options)
    assert len(one.solutions) == len(among_samples.solutions) == 4
    assert sum(one.gaps) <= sum(among_samples.gaps) + 1e-12


def test_search_beats_the_samples_and_runs_with_no_bound():
    problem = instances.tsp(150)
    result = divsol.solve(problem, n=100, k=3, min_distance=0.3)
    assert result.best.objective < 0.97 * divsol.sample(problem, 100).objectives.min()
    assert max(result.gaps) < 0.015
    assert all(sorted(option.value) == list(range(150)) for option in result.solutions)


@each_problem
@pytest.mark.parametrize("criterion", ["value", "sp", "min", "avg"])
@pytest.mark.parametrize("refine", [False, True])
def test_min_distance_is_a_promise(problem, criterion, refine):
    options = {"criterion": criterion, "refine": refine, "refine_tries": 60}
    result = divsol.solve(problem, n=60, k=6, max_gap=0.3, min_distance=0.55, **options)
    assert len(result.solutions) > 1
    assert divsol.diversity(divsol.jaccard(result.solutions)).min >= 0.55


def test_too_few_fit_and_as_many_as_fit():
    pool = divsol.Pool([{1, 2}, {1, 3}, {4, 5}, {4, 6}], [1, 2, 3, 4])
    with pytest.warns(UserWarning, match="k=3, but only 2 options were found at min_distance=0.9"):
        assert total(divsol.solve(pool, k=3, min_distance=0.9).solutions) == 4
    assert len(divsol.solve(pool, min_distance=0.6).solutions) == 4
    assert (
        len(divsol.solve(divsol.Pool([{at} for at in range(70)]), min_distance=1).solutions) == 50
    )


def test_a_distance_of_ones_own_is_kept_by_the_search():
    def distance(a, b):
        return min(1.0, len(a.elements - b.elements) / 20)

    result = divsol.solve(PROBLEMS["tour"], n=40, k=3, min_distance=0.4, distance=distance)
    assert all(distance(a, b) >= 0.4 for a, b in combinations(result.solutions, 2))
    assert len(result.solutions) == 3


@given(st.integers(0, 999))
def test_the_tradeoff_is_true_and_undominated(seed):
    sets, costs = random_pool(seed)
    points = divsol.solve(divsol.Pool(sets, costs), k=3).tradeoff()
    every = list(sets_with_the_best(costs, divsol.jaccard(sets), 3))
    for point in points:
        assert point.min_distance == divsol.diversity(divsol.jaccard(point.solutions)).min
        assert point.mean_gap == pytest.approx(total(point.solutions) / 3 / costs.min() - 1)
        assert total(point.solutions) == pytest.approx(
            min(cost for apart, cost in every if apart >= point.min_distance)
        )
    assert all(
        a.min_distance < b.min_distance and a.mean_gap < b.mean_gap for a, b in pairwise(points)
    )
    assert points[-1].min_distance == max(every)[0]


def test_an_explicit_gap_is_refinements_ceiling():
    options = {"n": 6, "k": 4, "refine": True, "refine_tries": 4000}
    wide, usual = (divsol.solve(PROBLEMS["tour"], **options, max_gap=gap) for gap in (0.6, None))
    assert wide.samples.objectives.max() < wide.solutions[-1].objective <= 1.6 * wide.reference
    assert usual.solutions[-1].objective <= usual.samples.objectives.max()


@pytest.mark.parametrize(
    ("options", "used"),
    [
        ({}, "sp"),
        ({"k": 2}, "value"),
        ({"min_distance": 0.5}, "value"),
        ({"k": 2, "refine": True}, "sp"),
    ],
)
def test_auto_is_recorded_as_what_it_stood_for(options, used):
    result = divsol.solve(divsol.Pool(*random_pool(0, 60)), **options)
    assert (result.settings["criterion"], result.settings["element_weights"]) == (used, None)
    assert 0 < result.settings["delta"] <= 1
    assert ("for value" in result.summary()) == (not options)


def test_value_needs_objectives():
    result = divsol.solve(divsol.Pool([{1}, {2}]), k=2)
    assert result.settings["criterion"] == "sp"
    for call in (result.tradeoff, lambda: divsol.solve(result.problem, criterion="value")):
        with pytest.raises(divsol.InputError, match="needs objectives"):
            call()
    with pytest.raises(divsol.InputError, match="min_distance must be"):
        divsol.solve(result.problem, min_distance=math.nan)


def test_a_huge_k_gives_what_can_be_found():
    result = divsol.solve(instances.tsp(5), n=20, k=10**12)
    assert len(set(result.solutions)) == 12
