import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import divsol
import slow


def clusters(distances, **options):
    return [members.tolist() for members in divsol.cluster(distances, **options)]


@given(
    st.lists(st.frozensets(st.integers(0, 9)), min_size=1, max_size=35),
    st.sampled_from([0.07, 0.1, 0.3, 1.0]),
    st.sampled_from([0, 0.15, 0.35, 0.6, 1]),
    st.integers(1, 5),
    st.sampled_from([0, 1, 2, 99]),
)
def test_matches_the_slow_version(sets, delta, similarity, min_size, max_rounds):
    distances = divsol.jaccard(sets)
    options = {
        "delta": delta,
        "similarity": similarity,
        "min_size": min_size,
        "max_rounds": max_rounds,
    }
    assert clusters(distances, **options) == slow.cluster(distances, **options)


def test_matches_across_more_than_one_strip():
    distances = divsol.jaccard(divsol.sample(divsol.instances.rectangles(10, 100), 530))
    assert clusters(distances, delta=0.005, min_size=2) == slow.cluster(
        distances, 0.005, min_size=2
    )


def test_the_rank_is_not_rounded_up():
    """7% of 100 distances is 7 of them, though 0.07 * 100 > 7."""
    distances = np.zeros((15, 15))
    distances[np.triu_indices(15, 1)] = np.random.default_rng(0).permutation(
        np.maximum(np.arange(-4, 101), 0)
    )
    distances += distances.T
    found = clusters(distances, delta=0.07, max_rounds=0, min_size=2)
    assert max(distances[np.ix_(members, members)].max() for members in found) == 7


def test_clusters_may_overlap_and_leave_outliers():
    places = np.array([0, 1, 2, 3, 50.0])
    assert clusters(abs(places - places[:, None]), delta=0.5, max_rounds=0, min_size=3) == [
        [0, 1, 2],
        [1, 2, 3],
    ]


def test_exponentially_many_cliques_are_refused():
    part = np.arange(90) // 3
    distances = np.where(part == part[:, None], 1.0, 0.5) - np.eye(90)
    with pytest.raises(divsol.InputError, match=r"too many maximal cliques.*max_rounds"):
        divsol.cluster(distances, max_rounds=0)


@pytest.mark.parametrize(
    "step", [divsol.cluster, divsol.diversity, lambda d: divsol.select(d, [[0, 1]])]
)
@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        ([[0, np.nan], [np.nan, 0]], "NaN"),
        ([[0, -1], [-1, 0]], "negative"),
        ([[0, np.inf], [np.inf, 0]], "infinite"),
        ([[0, 0.5], [0.4, 0]], "symmetric"),
        ([[1, 0.5], [0.5, 1]], "diagonal"),
        ([[0, 1, 1], [1, 0, 1]], "square"),
        ("text", "numbers"),
    ],
)
def test_bad_matrices_are_refused(step, matrix, cause):
    with pytest.raises(divsol.InputError, match=cause):
        step(matrix)
