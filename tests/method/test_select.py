from itertools import combinations

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import divsol
import slow


def on_line(*places):
    return abs(np.array(places, float) - np.array(places)[:, None])


def random_distances(size, seed):
    points = np.random.default_rng(seed).random((size, 4)) / 2
    return np.linalg.norm(points - points[:, None], axis=2)


def split(size, parts, seed):
    homes = np.random.default_rng(seed).integers(parts, size=size)
    return [np.flatnonzero(homes == home).tolist() for home in np.unique(homes)]


@given(
    st.integers(3, 30),
    st.integers(2, 6),
    st.sampled_from(["sp", "avg"]),
    st.booleans(),
    st.integers(0, 999),
)
def test_matches_the_slow_version(size, parts, criterion, keeps, seed):
    distances, groups, keep = random_distances(size, seed), split(size, parts, seed), [1] * keeps
    assume(len(groups) > 1)  # the last two of one group tie
    chosen = divsol.select(distances, groups, criterion=criterion, keep=keep)
    assert chosen.tolist() == slow.select(distances, groups, criterion, keep=keep)


@pytest.mark.parametrize("beta", [2e-3, 1.0, 10.0, 60.0])
def test_matches_over_several_blocks_of_updates(beta):
    distances, groups = random_distances(130, 1), split(130, 9, 1)
    assert divsol.select(distances, groups, beta=beta).tolist() == slow.select(
        distances, groups, "sp", beta
    )


@given(st.integers(4, 25), st.integers(0, 999))
def test_min_removes_the_one_with_the_nearest_neighbour(size, seed):
    distances = random_distances(size, seed)
    groups = [[0, 1], *([at] for at in range(2, size))]
    nearest = (distances + np.eye(size)).min(axis=1)
    (victim,) = set(range(size)) - set(divsol.select(distances, groups, criterion="min"))
    assert nearest[victim] == nearest[:2].min()


def measure(distances, members, criterion):
    return getattr(divsol.diversity(distances[np.ix_(members, members)]), criterion)


@given(st.integers(5, 14), st.integers(2, 5), st.booleans(), st.integers(0, 999))
def test_with_k_min_is_the_exact_best(size, k, keeps, seed):
    distances, keep = random_distances(size, seed), [1] * keeps
    chosen = divsol.select(distances, split(size, 3, seed), criterion="min", k=k, keep=keep)
    sets = [own for own in combinations(range(size), k) if set(keep) <= set(own)]
    assert tuple(chosen) in sets
    assert measure(distances, chosen, "min") == max(measure(distances, own, "min") for own in sets)


@given(st.sampled_from(["sp", "min", "avg"]), st.integers(2, 30), st.integers(0, 999))
def test_with_k_no_criterion_loses_to_farthest_first(criterion, k, seed):
    distances, rival = random_distances(120, seed), [7]
    while len(rival) < k:
        rival.append(distances[rival].min(axis=0).argmax())
    chosen = divsol.select(distances, split(120, 5, seed), criterion=criterion, k=k, keep=[7])
    assert 7 in chosen and len(set(chosen)) == k
    assert measure(distances, chosen, criterion) >= measure(distances, rival, criterion) * (
        1 - 1e-8
    )


@pytest.mark.parametrize("criterion", ["sp", "min", "avg"])
def test_the_seed_breaks_ties(criterion):
    distances = divsol.jaccard([{"core", own} for own in range(6)])
    winners = [
        divsol.select(distances, [range(6)], criterion=criterion, seed=seed)[0]
        for seed in [*range(60), 0]
    ]
    assert set(winners) == set(range(6))
    assert winners[0] == winners[-1]


def test_copies_go_before_selection_and_a_kept_copy_stays():
    distances = on_line(0, 0, 0, 0.5, 0.5)
    with pytest.warns(UserWarning, match="only 2 distinct"):
        assert divsol.select(distances, [range(5)], k=4, keep=[2]).tolist() == [2, 3]


def test_a_shared_solution_goes_to_the_smaller_cluster():
    distances = on_line(0, 0.1, 0.2, 0.9)
    assert divsol.select(distances, [[0, 1, 2, 3], [3]]).tolist() == [0, 3]


def test_with_k_outliers_can_be_chosen():
    distances = on_line(0, 0.01, 0.02, 0.1, 0.9)
    assert divsol.select(distances, [[0, 1, 2]], k=2).tolist() == [0, 4]


def test_a_kept_outlier_is_extra_only_without_k():
    distances = on_line(0, 0.01, 0.9)
    assert divsol.select(distances, [[0, 1]], keep=[2]).tolist() == [0, 2]
    assert divsol.select(distances, [[0, 1]], keep=[2], k=1).tolist() == [2]


def test_a_singular_matrix_names_its_cause():
    with pytest.raises(divsol.InputError, match="beta"):
        divsol.select(random_distances(9, 0), [range(9)], beta=1e-13)
    no_metric = np.array([[0, 1e-3, 1e-3], [1e-3, 0, 1], [1e-3, 1, 0]])
    with pytest.raises(divsol.InputError, match="not positive definite"):
        divsol.select(no_metric, [range(3)])


@given(st.integers(2, 40), st.integers(0, 999))
def test_diversity_matches_its_definition(size, seed):
    distances = random_distances(size, seed)
    pairs = distances[np.triu_indices(size, 1)]
    assert divsol.diversity(distances) == pytest.approx(
        (pairs.min(), pairs.mean(), slow.solow_polasky(distances, range(size))), rel=1e-10
    )


def test_diversity_of_one_solution_and_of_copies():
    assert divsol.diversity([[0]]) == (0, 0, 1)
    assert divsol.diversity(on_line(0, 0, 1)) == pytest.approx((0, 2 / 3, 2 / (1 + np.exp(-10))))
