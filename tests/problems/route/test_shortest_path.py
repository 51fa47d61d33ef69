import hashlib
import math
from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import divsol
import slow
from slow_routes import random_graph

pytestmark = pytest.mark.filterwarnings("ignore:.*(distinct|too tight|no family)")

SQUARE = [("a", "b", 1), ("b", "d", 1), ("a", "c", 1), ("c", "d", 1)]


@given(
    st.integers(1, 30),
    st.booleans(),
    st.sampled_from([0, 0.5, math.inf]),
    st.integers(0, 9999),
)
def test_the_papers_routes_are_simple_local_optima_within_the_gap(size, directed, max_gap, seed):
    graph = random_graph(size, directed, seed)
    problem = divsol.ShortestPath(graph, 0, size - 1, start="monotone")
    result = divsol.solve(problem, n=15, k=3, max_gap=max_gap, refine=True, refine_tries=30)
    roads = slow.Roads(graph)
    for solution in {*result.samples, *result.solutions}:
        roads.check(solution)
        assert (solution.value[0], solution.value[-1]) == (0, size - 1)
        assert sum(graph.edges[edge]["weight"] for edge in solution.elements) == solution.objective
        assert max_gap == math.inf or solution.objective <= (1 + max_gap) * roads.distances[0, -1]


@given(st.integers(3, 8), st.booleans(), st.integers(0, 99999))
def test_conditions_match_enumeration(size, directed, seed):
    graph, rng = random_graph(size, directed, seed, range(1, 9)), np.random.default_rng(seed)
    edges = list(graph.edges)
    require, forbid = (
        [edges[at] for at in rng.integers(len(edges), size=rng.integers(most))] for most in (4, 2)
    )
    closed = rng.integers(size, size=rng.integers(2)).tolist()

    def fits(path):
        used = {*path, *((v, u, key) for u, v, key in path if not directed)}
        inner = {node for edge in path for node in edge[:2]} - {0, size - 1}
        return used >= set(require) and used.isdisjoint(forbid) and inner.isdisjoint(closed)

    lengths = [
        sum(graph.edges[e]["weight"] for e in path)
        for path in nx.all_simple_edge_paths(graph, 0, size - 1)
        if fits(path)
    ]
    problem = divsol.ShortestPath(graph, 0, size - 1, no_through=closed)
    options = {
        "n": 10,
        "k": 2,
        "require": require,
        "forbid": forbid,
        "max_gap": 1,
        "refine": True,
        "refine_tries": 20,
    }
    if not lengths:
        with pytest.raises(divsol.NoSolution, match="exists"):
            divsol.solve(problem, **options)
        return
    result = divsol.solve(problem, **options)
    assert result.reference == min(lengths)
    for solution in [*result.samples, *result.solutions]:
        assert fits(solution.elements)
        assert len(set(solution.value)) == len(solution.value)


def test_the_monotone_sampler_draws_as_the_plain_one_does(bench):
    import subprocess

    lines = subprocess.check_output(
        [bench, "plain", "SP-Grid-100", "4000"], text=True
    ).splitlines()[1:]
    plain = Counter(divmod(int(key), 2**32) for line in lines for key in line.split())
    own = Counter(
        edge
        for solution in divsol.sample(divsol.instances.grid(10), 4000)
        for edge in solution.elements
    )
    assert max(abs(plain[edge] - own[edge]) for edge in plain | own) < 0.04 * 4000


def test_the_monotone_sampler_draws_the_released_samples():
    def digest(problem, **options):
        routes = [solution.value for solution in divsol.sample(problem, 200, **options)]
        return hashlib.sha256(repr(routes).encode()).hexdigest()[:16]

    grid = divsol.instances.grid(10, 1)
    assert digest(grid, seed=3) == "e05d432cf51a3293"
    assert digest(divsol.instances.unit_disk(100, 1), seed=3, max_gap=0.2) == "e7ba1f699ec59221"
    assert digest(grid, require=[(44, 45)], forbid=[(0, 1)]) == "70de7ca26f8d77c6"


def test_the_cheapest_parallel_arc_keeps_its_key():
    graph = nx.MultiDiGraph(
        [
            (1, 2, "slow", {"length": "9"}),
            (1, 2, "quick", {"length": "2.5"}),
            (1, 1, 0, {"length": "0"}),
        ]
    )
    problem = divsol.ShortestPath(graph, "1", 2, weight="length")
    assert divsol.solve(problem).best.elements == {(1, 2, "quick")}
    assert divsol.solve(problem, forbid=[(1, 2, "quick")]).best.objective == 9
    with pytest.raises(divsol.NoSolution):
        divsol.solve(problem, forbid=[(1, 2)])


def test_every_kind_of_graph_gives_the_same_routes():
    frame = pd.DataFrame(SQUARE, columns=["From", "To", "Cost"])
    for graph in (
        SQUARE,
        iter(SQUARE),
        frame,
        nx.Graph([(u, v, {"weight": w}) for u, v, w in SQUARE]),
    ):
        result = divsol.solve(divsol.ShortestPath(graph, "d", "a"), k=2)
        assert sorted(solution.value for solution in result.solutions) == [list("dba"), list("dca")]
        assert "undirected" in result.summary()


def test_a_pair_both_ways_round_or_a_matrix_is_directed():
    assert divsol.ShortestPath([*SQUARE, ("b", "a", 5)], "a", "d").directed
    matrix = sparse.csr_array(([0.0, 2.0], ([0, 1], [1, 2])), shape=(3, 3))
    assert divsol.solve(divsol.ShortestPath(matrix, 0, 2)).best.objective == 2
    with pytest.raises(divsol.NoSolution, match="unreachable"):
        divsol.solve(divsol.ShortestPath(matrix, 2, 0))


def test_source_equal_to_target():
    best = divsol.solve(divsol.ShortestPath(SQUARE, "a", "a")).best
    assert (best.value, best.objective, best.elements) == (["a"], 0, set())


@pytest.mark.parametrize(
    ("graph", "target", "cause"),
    [
        (SQUARE, "z", "unknown target node 'z'"),
        ([("a", "b", math.nan)], "b", "NaN"),
        ([("a", "b", -1)], "b", r"\('a', 'b'\) is negative"),
        ([("a", "b", "far")], "b", "must be a number"),
        ([("a", "b")], "b", "each edge"),
        (nx.Graph([("a", "b")]), "b", "no weight 'weight'"),
    ],
)
def test_bad_input(graph, target, cause):
    with pytest.raises(divsol.InputError, match=cause):
        divsol.ShortestPath(graph, "a", target)
