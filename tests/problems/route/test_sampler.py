"""The perturbed sampler, against enumeration."""

import math
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import divsol
from divsol._base.facade import behind
from divsol._base.run import Run
from divsol._base.settings import Settings
from slow_routes import Streets, random_graph, street_grid

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

GAPS = st.sampled_from([0, 0.5, math.inf])
STRETCHES = st.sampled_from([1, 1.5, 3, math.inf])
SEEDS = st.integers(0, 99999)
POSITIVE = range(1, 9)


def bound_of(shortest, max_gap):
    return math.inf if max_gap == math.inf else (1 + max_gap) * shortest


@given(st.integers(1, 30), st.booleans(), GAPS, STRETCHES, SEEDS)
def test_routes_are_simple_and_within_the_gap_and_stretch(size, directed, max_gap, stretch, seed):
    graph = random_graph(size, directed, seed)
    problem = divsol.ShortestPath(graph, 0, size - 1, max_stretch=stretch)
    options = {"refine": True, "refine_tries": 30} if seed % 2 else {}
    result = divsol.solve(problem, n=15, k=3, max_gap=max_gap, **options)
    streets = Streets(graph)
    assert result.reference == streets.distance(0, size - 1)
    for solution in {*result.samples, *result.solutions}:
        route = streets.route_of(solution)
        assert (solution.value[0], solution.value[-1]) == (0, size - 1)
        assert streets.elements(route) == solution.elements
        assert streets.is_direct(route, stretch)
        assert streets.length(route) == solution.objective <= bound_of(result.reference, max_gap)


@given(st.integers(2, 9), st.booleans(), GAPS, STRETCHES, SEEDS)
def test_the_listing_is_that_of_plain_enumeration(size, directed, max_gap, stretch, seed):
    graph, run = random_graph(size, directed, seed), Run(1)
    streets, routes = (
        Streets(graph),
        behind(divsol.ShortestPath(graph, 0, size - 1, max_stretch=stretch)),
    )
    bound = bound_of(streets.distance(0, size - 1), max_gap)
    sampler = routes.sampler(routes.request(Settings(max_gap=max_gap)), run)
    batch, is_complete = sampler.listed(bound=bound, count=10**4, most_walks=10**6, run=run)
    plain = streets.routes(0, size - 1, bound, stretch)
    assert is_complete
    assert batch[2].tolist() == list(map(streets.length, plain))
    assert {route.elements for route in routes.samples(batch)} == set(map(streets.elements, plain))


@given(st.integers(2, 10), st.booleans(), st.integers(2, 12), st.sampled_from([1, 30]), SEEDS)
def test_if_k_routes_exist_k_are_returned(size, directed, k, n, seed):
    graph = random_graph(size, directed, seed, POSITIVE)
    result = divsol.solve(divsol.ShortestPath(graph, 0, size - 1), n=n, k=k, max_gap=0.8)
    existing = Streets(graph).routes(0, size - 1, 1.8 * result.reference, 2)
    assert len(set(result.solutions)) == len(result.solutions) == min(k, len(existing))


def test_two_bridges_and_parallel_edges_are_alternatives():
    bridges = [("home", "n", 10), ("n", "work", 10), ("home", "s", 10), ("s", "work", 10.1)]
    for roads in (bridges, [("home", "work", 20), ("home", "work", 20.1)]):
        result = divsol.solve(divsol.ShortestPath(roads, "home", "work"), k=2)
        assert [route.objective for route in result.solutions] == [20, 20.1]


def test_both_directions_of_an_undirected_street_are_one_route():
    problem = divsol.ShortestPath([("a", "b", 5.5), ("b", "a", 5)], "a", "b", directed=False)
    assert {route.objective for route in divsol.sample(problem, 20)} == {5}


@given(st.integers(3, 12), st.booleans(), st.integers(1, 3), SEEDS)
def test_a_route_is_direct_from_each_stop_to_the_next(size, directed, count, seed):
    graph, rng = random_graph(size, directed, seed, POSITIVE), np.random.default_rng(seed)
    streets, stops = Streets(graph), [0, *rng.integers(size, size=count).tolist(), size - 1]
    shortest = sum(streets.distance(*leg) for leg in pairwise(stops))
    problem = divsol.ShortestPath(graph, 0, size - 1, via=stops[1:-1])
    if shortest == math.inf:
        with pytest.raises(divsol.NoSolution, match="unreachable"):
            divsol.solve(problem)
        return
    result = divsol.solve(problem, n=20, k=3, max_gap=0.5, refine=bool(seed % 2), refine_tries=20)
    assert result.reference == shortest
    slack = 0.5 * shortest
    allowed = {(0, (0,), frozenset())}
    for leg in pairwise(stops):
        allowed = {
            (
                length + streets.length(way),
                nodes + tuple(e[1] for e in way),
                used | streets.elements(way),
            )
            for way in streets.routes(*leg, streets.distance(*leg) + slack, 2)
            for length, nodes, used in allowed
            if length + streets.length(way) <= shortest + slack
        }
    for solution in [*result.samples, *result.solutions]:
        assert (solution.objective, tuple(solution.value), solution.elements) in allowed


def test_a_dead_end_stop_is_left_the_way_it_was_reached(tmp_path):
    roads = [("a", "b", 1), ("b", "school", 2), ("b", "c", 4), ("b", "d", 2), ("d", "c", 2.5)]
    result = divsol.solve(divsol.ShortestPath(roads, "a", "c", via=["school"]), k=2)
    assert [(route.value, route.objective) for route in result.solutions] == [
        (["a", "b", "school", "b", "c"], 9),
        (["a", "b", "school", "b", "d", "c"], 9.5),
    ]
    assert result.diversity.min == pytest.approx(8.5 / 11.5)  # the school's lane counts once
    assert "via school" in result.summary()
    result.save(tmp_path / "r.divsol")
    loaded = divsol.load(tmp_path / "r.divsol")
    assert loaded.where(forbid=[("b", "c")]).best.value == result.solutions[1].value


@given(st.integers(3, 8), st.booleans(), st.booleans(), SEEDS)
def test_the_best_route_along_a_required_street_is_exact(size, directed, has_stop, seed):
    graph, rng = random_graph(size, directed, seed, POSITIVE), np.random.default_rng(seed)
    edges, streets = list(graph.edges), Streets(graph)
    named = [edges[at] for at in rng.integers(len(edges), size=3)]
    nx.set_edge_attributes(graph, dict.fromkeys(named, "High Street"), "name")
    stops = [0, *([int(rng.integers(size))] if has_stop else []), size - 1]
    walks = [[]]
    for leg in pairwise(stops):
        walks = [walk + way for way in streets.routes(*leg, math.inf, math.inf) for walk in walks]
    lengths = [streets.length(w) for w in walks if streets.elements(w) & streets.elements(named)]
    problem = divsol.ShortestPath(graph, 0, size - 1, via=stops[1:-1])
    if not lengths:
        with pytest.raises(divsol.NoSolution, match="exists"):
            divsol.solve(problem, require=["High Street"])
        return
    result = divsol.solve(problem, n=10, k=2, require=["High Street"])
    assert result.reference == min(lengths)
    for solution in [*result.samples, *result.solutions]:
        assert solution.elements & streets.elements(named)


@pytest.mark.parametrize("least", [0.4, 0.6])
def test_options_at_a_distance_are_within_half_a_percent_of_the_best_set(least):
    for seed in range(6):
        graph = street_grid(6, seed)
        streets = Streets(graph)
        result = divsol.solve(divsol.ShortestPath(graph, 0, 35), k=4, min_distance=least, seed=seed)
        routes = list(map(streets.route_of, result.solutions))
        exact = streets.cheapest_set(streets.routes(0, 35, 1.25 * result.reference, 2), 4, least)
        assert min(streets.apart(*pair) for pair in combinations(routes, 2)) >= least
        assert (len(routes) == 4) == (exact < math.inf)
        assert sum(map(streets.length, routes)) <= 1.005 * exact


@pytest.mark.parametrize("weights", [None, "cost", lambda edge: 1 + edge[0] % 3])
def test_few_samples_still_give_options_that_keep_their_distance(weights):
    problem = divsol.ShortestPath(street_grid(12, 0), 0, 143)
    result = divsol.solve(problem, n=2, k=4, min_distance=0.7, element_weights=weights)
    assert len(result.solutions) == 4
    assert result.diversity.min >= 0.7


def test_threads_change_nothing():
    problem = divsol.ShortestPath(street_grid(15, 0), 0, 224, via=[100])
    one, three = (divsol.solve(problem, n=200, k=4, workers=count) for count in (1, 3))
    assert (one.samples, one.solutions) == (three.samples, three.solutions)
