"""What-if, the verified backbone and the summary, against enumeration of every problem type."""

import re
from itertools import combinations, pairwise, permutations

import networkx as nx
import numpy as np
import pytest

import divsol
from divsol._base.wording import number

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

GAP = 0.15
ROADS = {}  # each route problem's lengths


def subsets(size):
    return [frozenset(own) for count in range(size + 1) for own in combinations(range(size), count)]


def tour(rng):
    matrix = np.round(rng.uniform(1, 9, (7, 7)), 2)
    matrix += matrix.T
    legs = (
        [tuple(sorted(leg)) for leg in pairwise([0, *rest, 0])]
        for rest in permutations(range(1, 7))
    )
    return divsol.TSP(distances=matrix), {
        frozenset(own): sum(matrix[leg] for leg in own) for own in legs
    }


def route(rng):
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 3))
    for *_, data in graph.edges(data=True):
        data["weight"] = round(rng.uniform(1, 4), 2)
    every = {
        frozenset(tuple(sorted(edge)) for edge in pairwise(path)): nx.path_weight(
            graph, path, "weight"
        )
        for path in nx.all_simple_paths(graph, 0, 11)
    }
    problem = divsol.ShortestPath(graph, 0, 11)
    ROADS[problem] = nx.get_edge_attributes(graph, "weight")
    return problem, every


def packing(rng):
    sets, weights = [set(rng.choice(10, 2).tolist()) for _ in range(10)], rng.integers(1, 30, 10)
    fitting = (
        own for own in subsets(10) if not any(sets[a] & sets[b] for a, b in combinations(own, 2))
    )
    return divsol.SetPacking(sets, weights), {own: weights[list(own)].sum() for own in fitting}


def model(rng):
    costs, sizes = rng.integers(5, 40, 9), rng.integers(5, 20, 9)
    problem = divsol.MIP.from_arrays(
        costs, constraints=(sizes, 55, np.inf), integrality=1, bounds=(0, 1)
    )
    enough = (list(own) for own in subsets(9) if sizes[list(own)].sum() >= 55)
    return problem, {frozenset(f"x{at}" for at in own): costs[own].sum() for own in enough}


def own_search(rng):
    costs = rng.uniform(1, 9, (8, 8))

    def cost(team):
        return costs[sorted(team)].min(axis=0).sum()

    problem = divsol.LocalSearch(
        lambda rng: frozenset(rng.choice(8, 3, replace=False).tolist()),
        lambda team, rng: (
            team - {a} | {b} for a in sorted(team) for b in range(8) if b not in team
        ),
        cost,
    )
    return problem, {own: cost(own) for own in subsets(8) if len(own) == 3}


@pytest.fixture(
    scope="module",
    params=[
        (make, seed) for make in (tour, route, packing, model, own_search) for seed in range(3)
    ],
    ids=lambda param: f"{param[0].__name__}-{param[1]}",
)
def solved(request):
    """A result, and the objective of every solution that there is."""
    make, seed = request.param
    problem, every = make(np.random.default_rng(seed))
    return divsol.solve(problem, n=60, k=3, max_gap=GAP, seed=seed), every


def best_of(result, objectives):
    return (min if result.problem.sense == "min" else max)(objectives)


def test_a_what_if_has_the_true_best_bound_and_price(solved):
    result, every = solved
    chosen = sorted(result.best.elements)[:2]
    # Of a user's own elements, only the sampled ones are known.
    known = result.shares if isinstance(result.problem, divsol.LocalSearch) else set().union(*every)
    unused = sorted(set(known) - result.best.elements)[:1]
    for name, element in [
        *(("forbid", own) for own in chosen),
        *(("require", own) for own in unused),
    ]:
        allowed = {
            own: value for own, value in every.items() if (element in own) == (name == "require")
        }
        answer, best = result.where(**{name: [element]}), best_of(result, allowed.values())
        assert answer.best.objective == pytest.approx(best) == answer.reference
        for solution in [*answer.solutions, *answer.samples]:
            assert allowed[solution.elements] == pytest.approx(solution.objective)
            assert abs(solution.objective / best - 1) <= GAP + 1e-9
        price = abs(best - best_of(result, every.values()))
        assert (f": {number(price)} (" if price > 1e-9 else "as good as") in answer.summary()


def test_the_verified_backbone_is_what_no_good_solution_avoids(solved):
    result, every = solved
    best = best_of(result, every.values())
    good = [own for own, value in every.items() if abs(value - best) <= GAP * best + 1e-9]
    assert result.backbone(verify=True) == frozenset.intersection(*good) <= result.backbone()


def test_each_figure_of_the_summary(solved):
    result, every = solved
    lines, best = result.summary().splitlines(), best_of(result, every.values())
    distances = divsol.jaccard(result.solutions, weights=ROADS.get(result.problem))
    rows = [line.split() for line in lines[3 : 3 + len(distances)]]
    for at, (row, option) in enumerate(zip(rows, result.solutions, strict=True)):
        assert float(row[1]) == pytest.approx(every[option.elements], rel=1e-5)
        assert float(row[2].strip("<%")) == pytest.approx(
            100 * abs(option.objective / best - 1), abs=0.051
        )
        if len(rows) > 1:
            expected = distances[0, at], np.delete(distances[at], at).min()
            assert list(map(float, row[3:5])) == pytest.approx(expected, abs=0.0051)
    text = "\n".join(lines)
    is_exact = isinstance(result.problem, divsol.MIP | divsol.ShortestPath)
    assert f"the {'proven best' if is_exact else 'best found'} is {number(best)}," in text
    assert (
        f"the bound is {number(best * (1 + GAP * (1 if result.problem.sense == 'min' else -1)))}."
        in text
    )
    core = frozenset.intersection(*(own.elements for own in result.samples))
    assert int(re.search(r"in every sample: (\d+)", text)[1]) == len(core)


@pytest.mark.parametrize("seed", range(30))
def test_what_sets_an_option_apart_fits_it_and_no_other(seed):
    rng = np.random.default_rng(seed)
    sets = [{letter for letter in "abcdef" if rng.random() < 0.5} for _ in range(20)]
    result = divsol.solve(divsol.Pool(sets), k=int(rng.integers(2, 12)))
    for at, record in enumerate(result.to_dict()["solutions"]):
        phrases = re.findall(r"(without )?(\w)\b", record["sets_apart"])
        fits = [
            all((letter in option.elements) != bool(lacks) for lacks, letter in phrases)
            for option in result.solutions
        ]
        assert np.flatnonzero(fits).tolist() == [at]


def test_names_that_print_alike_still_give_different_texts():
    sets = [{"x" * 40 + "1"}, {"x" * 40 + "2"}, {1}, {"1"}]
    records = divsol.solve(divsol.Pool(sets), k=4).to_dict()["solutions"]
    assert len({record["sets_apart"] for record in records}) == 4


def test_without_a_search_the_best_is_only_among_the_samples():
    pool = divsol.Pool([{0, 1}, {0, 2}, {0, 3}], [10, 11, 13])
    result = divsol.solve(pool, k=2)
    text = result.where(forbid=[1]).where(forbid=[2]).summary()
    assert "the best among the samples is 13: 3 (30.0%) worse than the original best, 10" in text
    with pytest.warns(UserWarning, match="no search"):
        assert result.backbone(verify=True) == {0}


def test_a_sample_that_beats_the_reference_moves_it():
    """The search for a reference seldom starts at one of the few low numbers."""
    problem = divsol.LocalSearch(
        lambda rng: int(rng.integers(1000)),
        lambda *_: (),
        lambda x: 1000 + x,
        elements=lambda x: [x],
    )
    for seed in range(4):
        result = divsol.solve(problem, n=200, k=3, max_gap=0.5, seed=seed)
        assert result.reference == result.best.objective == result.samples.objectives.min()
        assert result.samples.objectives.max() <= 1.5 * result.reference
        assert len(result.samples) == 200


def test_real_models_give_the_true_price(data):
    result = divsol.solve(divsol.read(data / "mip/p0548.mps"), n=2, k=1)
    assert result.where(forbid=["C1248"]).best.objective == pytest.approx(8691)


def test_the_gap_is_kept_on_a_rugged_auction(data):
    result = divsol.solve(
        divsol.read(data / "packing/arbitrary-100-500-0000.txt"), n=100, k=5, max_gap=0.05, seed=1
    )
    assert result.best.objective >= 0.995 * 7257.6108
    assert result.samples.objectives.min() >= 0.95 * result.best.objective
    assert len(result.samples) == 100
