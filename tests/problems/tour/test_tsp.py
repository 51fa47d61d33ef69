from itertools import pairwise, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import divsol
import slow
from divsol._base.facade import behind

pytestmark = pytest.mark.filterwarnings("ignore:.*(distinct|too tight|no family)")

coarse_points = st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=1, max_size=24)
ROUNDINGS = {
    "euclidean": lambda d: d,
    "euc_6dp": lambda d: np.round(d, 6),
    "euc_2d": lambda d: np.floor(d + 0.5),
    "ceil_2d": np.ceil,
    "att": lambda d: np.ceil(np.sqrt(np.round(d * d) / 10)),
}


def matrix_of(points):
    points = np.array(points, float)
    return np.linalg.norm(points - points[:, None], axis=2)


def check(solution, matrix, neighbours):
    tour = solution.value
    assert sorted(tour) == list(range(len(matrix)))
    assert tour[0] == 0
    assert solution.objective == pytest.approx(slow.tour_length(tour, matrix))
    assert min(
        (slow.tour_length(other, matrix) for other in neighbours), default=np.inf
    ) >= solution.objective * (1 - 1e-12)


@given(coarse_points, st.sampled_from(sorted(ROUNDINGS)), st.sampled_from([None, 0.02]))
def test_sweep_samples_are_two_opt_optima(points, metric, max_gap):
    points = list(dict.fromkeys(points))
    matrix = ROUNDINGS[metric](matrix_of(points))
    for solution in divsol.sample(divsol.TSP(points, metric=metric), 3, max_gap=max_gap):
        check(solution, matrix, slow.two_opt_neighbours(solution.value))
        assert solution.elements == {
            tuple(sorted(edge)) for edge in pairwise([*solution.value, 0]) if edge != (0, 0)
        }


@pytest.mark.parametrize("scale", [1, 1e-7])
@pytest.mark.parametrize("size", [17, 33, 300])
def test_points_and_their_matrix_give_the_same_tours(size, scale):
    points = np.random.default_rng(size).random((size, 2))
    points[1:] *= scale  # one far stop must not blur the others
    assert divsol.sample(divsol.TSP(points), 10) == divsol.sample(
        divsol.TSP(distances=matrix_of(points)), 10
    )


@given(st.integers(1, 9), st.booleans(), st.integers(0, 999))
def test_neighbour_samples_are_or_opt_optima(size, symmetric, seed):
    matrix = np.random.default_rng(seed).integers(0, 30, (size, size))
    matrix = matrix + matrix.T if symmetric else matrix
    for solution in divsol.sample(divsol.TSP(distances=matrix, search="neighbours"), 4):
        tour = solution.value
        check(
            solution,
            matrix,
            [
                *slow.or_opt_neighbours(tour, symmetric),
                *(slow.two_opt_neighbours(tour) if symmetric else ()),
            ],
        )


def test_refined_tours_are_two_opt_optima():
    points = np.random.default_rng(0).random((40, 2))
    result = divsol.solve(divsol.TSP(points), n=100, k=8, refine=True, refine_tries=20_000)
    assert set(result.solutions) - set(result.samples)
    for solution in result.solutions:
        check(solution, matrix_of(points), slow.two_opt_neighbours(solution.value))


@given(
    st.integers(2, 7), st.booleans(), st.sampled_from(["auto", "neighbours"]), st.integers(0, 9999)
)
def test_conditions_match_enumeration(size, symmetric, search, seed):
    rng = np.random.default_rng(seed)
    matrix = rng.integers(1, 50, (size, size))
    matrix = matrix + matrix.T if symmetric else matrix
    problem = divsol.TSP(distances=matrix, search=search)
    require, forbid = (
        [tuple(rng.choice(size, 2, replace=False).tolist()) for _ in range(rng.integers(4))]
        for _ in range(2)
    )

    def fits(tour):
        arcs = set(pairwise([*tour, tour[0]]))
        arcs |= {(b, a) for a, b in arcs if problem.symmetric}
        return arcs >= set(require) and arcs.isdisjoint(forbid)

    lengths = [
        slow.tour_length(tour, matrix)
        for tour in ([0, *rest] for rest in permutations(range(1, size)))
        if fits(tour)
    ]
    options = {
        "n": 10,
        "k": 2,
        "max_gap": 0.5,
        "require": require,
        "forbid": forbid,
        "refine": True,
        "refine_tries": 200,
    }
    if not lengths:
        with pytest.raises(divsol.NoSolution):
            divsol.solve(problem, **options)
        return
    result = divsol.solve(problem, **options)
    assert result.best.objective == min(lengths)
    for solution in [*result.samples, *result.solutions]:
        assert fits(solution.value)
        check(
            solution,
            matrix,
            filter(fits, slow.two_opt_neighbours(solution.value) if problem.symmetric else ()),
        )


def test_labels_and_haversine():
    places = {"equator": (0, 0), "east": (0, 90), "pole": (90, 0)}
    best = divsol.solve(divsol.TSP(list(places.values()), labels=places, metric="haversine")).best
    assert best.value == ["equator", "east", "pole"]
    assert best.elements == {("equator", "east"), ("east", "pole"), ("equator", "pole")}
    assert best.objective == pytest.approx(1.5 * np.pi * 6371.0088)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({}, "needs points"),
        ({"points": []}, "at least one"),
        ({"points": [[0, np.nan]]}, "NaN"),
        ({"points": [[0, 0, 0]]}, "shape"),
        ({"distances": [[0, -1], [1, 0]]}, r"distances\[0, 1\] is negative"),
        ({"points": [[0, 0], [1, 1]], "labels": ["a", "a"]}, "twice"),
        ({"distances": [[0, 2], [1, 0]], "search": "sweep"}, "asymmetric"),
        ({"points": [[120, 30]], "metric": "haversine"}, "latitude"),
        ({"points": [[0, 0]], "fixed_edges": [(0, 5)]}, "unknown stop 5"),
    ],
)
def test_bad_input(arguments, cause):
    with pytest.raises(divsol.InputError, match=cause):
        divsol.TSP(**arguments)


def test_the_keys_of_a_dict_label_its_points():
    places = {"a": (0, 0), "b": (3, 0), "c": (3, 4)}
    assert list(divsol.TSP(places).labels) == ["a", "b", "c"]
    assert divsol.TSP(places, labels=["c", "a", "b"]).points.tolist() == [[3, 4], [0, 0], [3, 0]]


@pytest.mark.parametrize(
    "arguments",
    [
        {"points": [(0, 0), (0, 1), (3, 0)]},
        {"points": [(0, 179.5), (0, -179.5), (3, 179.5)], "metric": "haversine"},
        {"distances": [[0, 1, 3], [1, 0, 3], [3, 3, 0]]},
    ],
)
def test_long_legs_are_the_prominent_ones(arguments):
    definition = behind(divsol.TSP(**arguments))
    assert [definition.prominence(leg) for leg in [(0, 1), (0, 2)]] == pytest.approx([1, 3])
