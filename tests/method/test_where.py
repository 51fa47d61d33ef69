import pytest

import divsol


def element_with_share(result, share):
    return min(result.shares, key=lambda element: abs(result.shares[element] - share))


def test_enough_samples_answer_without_new_ones(town):
    street = element_with_share(town, 0.4)
    answer = town.where(forbid=[street[::-1]])
    assert not answer.resampled
    assert answer.samples == [
        solution for solution in town.samples if street not in solution.elements
    ]
    assert len(answer.solutions) == 4
    assert "existing samples" in answer.summary()


def test_a_rare_element_samples_again_and_conditions_add_up(town):
    rare, common = element_with_share(town, 0.01), element_with_share(town, 0.4)
    answer = town.where(forbid=[common]).where(require=[rare])
    assert answer.resampled
    assert len(answer.samples) == 1000
    assert all(rare in s.elements and common not in s.elements for s in answer.samples)
    assert "sampled again" in answer.summary()


def test_none_exists_differs_from_none_found(town):
    bridges = [(f"{street}/13", f"{street}/14") for street in ("Cedar", "Hazel", "Larch", "Quince")]
    with pytest.raises(divsol.NoSolution, match="no route exists") as caught:
        town.where(forbid=bridges)
    assert caught.value.proven
    with pytest.raises(divsol.NoSolution, match="may exist") as caught:
        divsol.solve(divsol.Pool([{1, 2}, {2, 3}]), k=2).where(require=[1, 3])
    assert not caught.value.proven


@pytest.mark.filterwarnings("ignore:.*distinct")
def test_a_pool_answers_from_what_the_gap_had_dropped():
    answer = divsol.solve(divsol.Pool([{1}, {2}, {3}], [10, 10.1, 20]), k=2, max_gap=0.05).where(
        require=["3"]
    )
    assert (answer.best.objective, answer.resampled) == (20, False)


def test_an_unknown_element_is_an_error(town):
    with pytest.raises(divsol.InputError, match="no such edge"):
        town.where(forbid=[("Alder/1", "Pine/9")])
    with pytest.raises(divsol.InputError, match="unknown element"):
        divsol.solve(divsol.Sampler(lambda rng: {rng.integers(5)}), n=30).where(forbid=[77])
