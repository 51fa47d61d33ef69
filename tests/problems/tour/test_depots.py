"""Depots, open tours, stops at one place, and lines for the legs."""

from itertools import pairwise, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import divsol
from divsol._problems.tour.problem import build_tsp

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def legs_of(order, round_trip):
    return list(pairwise([*order, *order[:round_trip]]))


@given(st.integers(1, 6), st.booleans(), st.booleans(), st.booleans(), st.integers(0, 999))
def test_the_best_tour_is_that_of_enumeration(size, is_matrix, has_depot, round_trip, seed):
    rng = np.random.default_rng(seed)
    points, depot = rng.integers(0, 3, (size, 2)), seed % size if has_depot else None
    matrix = np.linalg.norm(points - points[:, None], axis=2)
    if is_matrix:
        matrix = rng.integers(1, 30, (size, size)) * (1 - np.eye(size))
    cities = {"distances": matrix} if is_matrix else {"points": points}
    problem = divsol.TSP(**cities, depot=depot, round_trip=round_trip)

    def length(order):
        return sum(matrix[leg] for leg in legs_of(order, round_trip))

    result = divsol.solve(problem, n=20, k=3, max_gap=0.5, refine=seed % 2, refine_tries=20)
    orders = [order for order in permutations(range(size)) if depot in (None, order[0])]
    assert result.best.objective == pytest.approx(min(map(length, orders)))
    for tour in (*result.solutions, *result.samples[:3]):
        assert tuple(tour.value) in orders
        assert tour.objective == pytest.approx(length(tour.value))
        assert all(None not in leg for leg in tour.elements)
        if is_matrix and not problem.symmetric:
            assert tour.elements == set(legs_of(tour.value, round_trip))


@pytest.mark.parametrize("as_matrix", [False, True])
def test_stops_at_one_place_change_nothing(as_matrix):
    def solved(points):
        matrix = np.linalg.norm(points - points[:, None], axis=2)
        problem = divsol.TSP(distances=matrix) if as_matrix else divsol.TSP(points)
        return divsol.solve(problem, n=100, k=4)

    places = np.random.default_rng(0).random((25, 2))
    once, thrice = solved(places), solved(np.tile(places, (3, 1)))
    assert thrice.diversity == once.diversity
    for plain, tripled in zip(once.solutions, thrice.solutions, strict=True):
        assert tripled.value == [city + 25 * turn for city in plain.value for turn in range(3)]
    a, b = min(thrice.best.elements)
    assert all((a, b) not in tour.elements for tour in thrice.where(forbid=[(a + 25, b)]).solutions)
    assert thrice.where(require=[(0, 25)]).solutions
    with pytest.raises(divsol.NoSolution, match="one place"):
        divsol.solve(thrice.problem, forbid=[(0, 25)])


def test_a_fixed_edge_keeps_its_stops_apart():
    problem = divsol.TSP(
        [(0, 0), (0, 0), (1, 0), (0, 1), (5, 5)], fixed_edges=[(0, 4), (0, 2), (1, 3)]
    )
    assert {(0, 4), (0, 2), (1, 3)} <= divsol.solve(problem, n=5).best.elements


def test_legs_follow_their_lines_also_when_saved(tmp_path):
    points = np.array([(50.0, 10), (51, 10), (51, 11)])
    legs = {(1, 0): np.array([(10, 51), (9, 50.5), (10, 50)])}
    matrix = np.array([(0.0, 1, 9), (1, 0, 1), (9, 1, 0)])
    problem = build_tsp(
        points, distances=matrix, metric="haversine", legs=legs, depot=0, round_trip=False
    )
    divsol.solve(problem, n=5).save(tmp_path / "r.divsol")
    result = divsol.load(tmp_path / "r.divsol")
    line = result.to_geojson()["features"][0]["geometry"]["coordinates"]
    assert line == [[10, 50], [9, 50.5], [10, 51], [11, 51]]
    assert (result.problem.depot, result.problem.round_trip) == (0, False)
    assert (result.best.value, result.best.elements) == ([0, 1, 2], {(0, 1), (1, 2)})
