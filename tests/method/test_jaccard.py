import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import divsol
import slow


@given(
    st.lists(st.frozensets(st.integers(0, 70) | st.text("ab", max_size=2)), min_size=1, max_size=12)
)
def test_sets_match_exact_fractions(sets):
    assert np.array_equal(divsol.jaccard(sets), slow.jaccard(sets))


@pytest.mark.parametrize(("rows", "columns"), [(1, 1), (3, 0), (513, 65), (70, 1024), (5, 140_000)])
def test_arrays_match_a_matrix_product(rows, columns):
    rng = np.random.default_rng(rows)
    bits = rng.random((rows, columns)) < rng.random((rows, 1))
    common = bits.astype(float) @ bits.T
    either = bits.sum(axis=1) + bits.sum(axis=1)[:, None] - common
    expected = (either - common) / np.maximum(either, 1)
    assert np.array_equal(divsol.jaccard(bits), expected)
    assert np.array_equal(divsol.jaccard(np.asfortranarray(bits.astype(int))), expected)
    assert np.array_equal(
        divsol.jaccard([set(np.flatnonzero(row).tolist()) for row in bits]), expected
    )


def test_samples_match_their_elements():
    samples = divsol.sample(divsol.instances.tsp(20), 30)
    assert np.array_equal(divsol.jaccard(samples), slow.jaccard([s.elements for s in samples]))


def test_two_empty_sets_are_equal():
    assert divsol.jaccard([set(), set(), {1}]).tolist() == [[0, 0, 1], [0, 0, 1], [1, 1, 0]]
