"""More samples than cluster_on."""

import itertools
import tracemalloc

import numpy as np
import pytest

import divsol
from divsol import instances
from divsol._base import arrays
from divsol.errors import InputError
from planted import adjusted_rand_index, labels_of, planted, planted_in_bulk


def members_of(result):
    return sorted(cluster.members.tolist() for cluster in result.clusters)


@pytest.fixture(scope="module")
def families():
    matrix, labels = planted_in_bulk([6000, 3000, 800, 200], 0.15)
    costs = 100 + 3 * labels + np.random.default_rng(0).exponential(5, len(labels))
    return matrix, labels, costs


@pytest.mark.filterwarnings("ignore:.*only one solution is chosen")
@pytest.mark.parametrize("delta", [0.02, 0.1, 0.4, "auto"])
@pytest.mark.parametrize("seed", range(4))
def test_copies_counted_once_give_the_clusters_of_all_copies(seed, delta):
    rng = np.random.default_rng(seed)
    distinct = planted([25, 20, 15], 0.3, seed, universe=30, size=10)[0]
    rows = np.sort(rng.zipf(1.3, 500) % len(distinct))
    pool = divsol.Pool(distinct[rows])
    whole, once = (divsol.solve(pool, delta=delta, cluster_on=most) for most in (500, 60))
    assert members_of(once) == members_of(whole)
    assert once.settings["delta"] == whole.settings["delta"]
    assert once.separation == pytest.approx(whole.separation)
    assert once.baseline == pytest.approx(whole.baseline)
    assert {own.representative for own in once.clusters} == {
        own.representative for own in whole.clusters
    }
    assert "cluster_on" not in once.summary()


def test_further_samples_join_their_families_and_strays_stay_out(families):
    matrix, labels, _ = families
    strays = np.random.default_rng(1).random((40, 300)) < 40 / 300
    result = divsol.solve(divsol.Pool(np.vstack([matrix, strays])), cluster_on=700)
    found = labels_of([cluster.members for cluster in result.clusters], len(labels) + 40)
    assert len(result.clusters) == len(result.solutions) == 4
    assert adjusted_rand_index(labels, found[:-40]) > 0.99
    assert (found[-40:] < 0).all()
    assert sorted(result.cluster_of(option).index for option in result.solutions) == [0, 1, 2, 3]
    assert "700 of the 10,040 samples" in " ".join(result.summary().split())


def test_shares_count_all_samples_and_separation_is_close_to_the_true_one(families):
    matrix = families[0][:2500]
    whole, part = (divsol.solve(divsol.Pool(matrix), k=2, cluster_on=most) for most in (2500, 500))
    assert part.shares == {at: share for at, share in enumerate(matrix.mean(axis=0)) if share}
    assert part.separation == pytest.approx(whole.separation, abs=0.02)


def test_min_size_counts_all_samples(families):
    matrix, _, _ = families
    result = divsol.solve(divsol.Pool(matrix), cluster_on=700, min_size=500)
    sizes = [len(cluster) for cluster in result.clusters]
    assert sizes == pytest.approx([6000, 3000, 800], rel=0.02)


@pytest.mark.parametrize("criterion", ["value", "min", "sp", "avg"])
def test_a_sample_that_was_not_clustered_can_be_chosen(families, criterion):
    matrix = np.pad(families[0][families[1] == 0], ((0, 1), (0, 40)))
    matrix[-1, -40:] = True
    costs = np.append(families[2][families[1] == 0], 500)
    result = divsol.solve(divsol.Pool(matrix, costs), k=2, criterion=criterion, cluster_on=50)
    assert [option.objective for option in result.solutions] == [costs.min(), 500]


def test_options_are_the_best_of_each_family_among_all_samples(families):
    matrix, labels, costs = families
    result = divsol.solve(divsol.Pool(matrix, costs), k=4, min_distance=0.75, cluster_on=100)
    best = sorted(costs[labels == label].min() for label in range(4))
    assert [option.objective for option in result.solutions] == best
    points = result.tradeoff()
    assert points[0].mean_gap == pytest.approx(np.mean(np.sort(costs)[:4] / costs.min() - 1))
    for point in points:
        among = divsol.jaccard(point.solutions)
        assert among[np.triu_indices(4, 1)].min() == point.min_distance


def test_of_copies_the_cheapest_is_offered():
    pool = divsol.Pool([{1, 2}, {3, 4}] * 50, range(100, 0, -1))
    assert [one.objective for one in divsol.solve(pool, cluster_on=10).solutions] == [1, 2]


def test_a_users_distance_is_asked_a_few_times_for_each_sample():
    matrix, labels = planted_in_bulk([900, 600], 0.1)
    calls = itertools.count()

    def distance(a, b):
        next(calls)
        return len(a.elements ^ b.elements) / len(a.elements | b.elements)

    result = divsol.solve(divsol.Pool(matrix), distance=distance, cluster_on=60)
    result.summary()
    found = labels_of([cluster.members for cluster in result.clusters], len(labels))
    assert adjusted_rand_index(labels, found) > 0.97
    assert next(calls) < 150 * len(labels)


@pytest.mark.filterwarnings("ignore:.*only one solution is chosen")
@pytest.mark.parametrize("k", [None, 3])
@pytest.mark.parametrize(
    "problem", [instances.tsp(30), instances.grid(12), instances.rectangles(10, 100)], ids=str
)
def test_sampled_problems_repeat_and_are_saved_whole(problem, k, tmp_path):
    result = divsol.solve(problem, n=600, k=k, cluster_on=80, workers=1)
    again = divsol.solve(problem, **result.settings, workers=2)
    assert (again.solutions, members_of(again)) == (result.solutions, members_of(result))
    result.save(tmp_path / "many.divsol")
    loaded = divsol.load(tmp_path / "many.divsol")
    assert loaded.summary() == result.summary()
    assert loaded.tradeoff() == result.tradeoff()


def test_memory_is_linear_through_to_the_report(families, tmp_path):
    matrix, _, costs = families
    tracemalloc.start()
    result = divsol.solve(divsol.Pool(matrix, costs), k=3, cluster_on=300)
    result.where(forbid=[min(result.best.elements)]).summary()
    result.report(tmp_path / "many.html")
    result.save(tmp_path / "many.divsol")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * len(matrix) ** 2 / 5
    assert divsol.load(tmp_path / "many.divsol").samples[-1].value.tolist() == matrix[-1].tolist()


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: divsol.Pool(np.broadcast_to(True, (5_000_001, 3))), "5,000,000"),
        (lambda: divsol.solve(instances.tsp(9), n=30_000, **divsol.PAPER), "cluster_on"),
        (lambda: divsol.solve(divsol.Pool(np.ones((30_000, 2))), cluster_on=10**6), "cluster_on"),
        (lambda: divsol.jaccard(np.ones((30_000, 2))), "pairwise"),
        (lambda: divsol.solve(instances.grid(100), n=5_000_000), "elements over all samples"),
    ],
)
def test_sizes_past_the_limits_are_refused(attempt, cause):
    with pytest.raises(InputError, match=cause):
        attempt()


def test_a_pool_gives_back_each_value_as_it_was_given(tmp_path):
    given = [
        {"b", "a"},
        frozenset({3}),
        ["z", "a"],
        ["z", "z"],
        (2, "a"),
        [],
        {"x": 1, "y": 0, "w": 7},
        {"x": 0, "y": 1, "w": -2},
        {"y": 1, "x": 0, "w": 0},
        {"x": True, "y": 0.9999999, "w": 0},
        {"other": 1},
    ]
    pool = divsol.Pool(iter([*given, divsol.Solution({1}, None, "mine"), divsol.Solution({2})]))
    divsol.solve(pool, k=2).save(tmp_path / "pool.divsol")
    for solutions in (pool.solutions, divsol.load(tmp_path / "pool.divsol").samples):
        for solution, value in zip(solutions, [*given, "mine", None], strict=True):
            assert (solution.value, type(solution.value)) == (value, type(value))
            assert not isinstance(value, dict) or repr(solution.value) == repr(value)
    noisy = np.array([[1, 0, 1e-9], [0, 1, 1]])
    assert np.array_equal([one.value for one in divsol.Pool(noisy).solutions], noisy)


@pytest.mark.parametrize("seed", range(5))
def test_rows_are_taken_and_summed_alike_in_runs_of_any_length(seed, monkeypatch):
    monkeypatch.setattr(arrays, "ITEMS_AT_ONCE", 7)
    monkeypatch.setattr(arrays, "SHARED_FROM", 3)
    rng = np.random.default_rng(seed)
    rows = [rng.integers(9, size=rng.choice([0, 0, 2, 5, 20])).tolist() for _ in range(30)]
    starts, items = arrays.ragged(rows)
    values = rng.integers(100, size=9)
    assert arrays.row_totals(starts, items, values).tolist() == [values[r].sum() for r in rows]
    assert arrays.tally(items, 9).tolist() == np.bincount(items, minlength=9).tolist()
    for places in (rng.integers(30, size=20), np.arange(4, 19), []):
        own, taken = arrays.take_rows(starts, items, places)
        assert [taken[a:b].tolist() for a, b in itertools.pairwise(own)] == [
            rows[p] for p in places
        ]
