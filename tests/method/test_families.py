import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import divsol
from divsol._base.facade import behind
from divsol._explain.decisions import find_decisions
from divsol._explain.distinctions import family_traits
from planted import adjusted_rand_index, family_sizes, labels_of, planted


@pytest.mark.parametrize("families", [2, 7, 50])
@pytest.mark.parametrize("noise", [0, 0.05, 0.3])
@pytest.mark.parametrize("is_skewed", [False, True])
def test_planted_families_are_recovered_and_the_delta_repeats_them(families, noise, is_skewed):
    matrix, truth = planted(family_sizes(families, 500, is_skewed), noise, seed=7)
    result = divsol.solve(divsol.Pool(matrix), k=2)
    clusters = [cluster.members.tolist() for cluster in result.clusters]
    assert adjusted_rand_index(truth, labels_of(clusters, len(truth))) >= 0.95
    again = divsol.cluster(divsol.jaccard(matrix), delta=result.settings["delta"])
    assert [members.tolist() for members in again] == clusters
    assert f"{len(clusters)} families" in result.summary()


def test_two_corridors_are_two_families_and_two_options():
    result = divsol.solve(divsol.ShortestPath([(0, 1, 5), (1, 3, 5), (0, 2, 5), (2, 3, 5.1)], 0, 3))
    assert (len(result.clusters), len(result.solutions), result.separation) == (2, 2, 1)


def test_noise_has_no_families_and_keeps_the_papers_delta():
    result = divsol.solve(divsol.Pool(np.random.default_rng(0).random((400, 60)) < 0.3), k=3)
    assert result.settings["delta"] == 0.1
    assert abs(result.separation) < 0.05
    assert "no clear families" in result.summary()
    assert "size" not in result.summary()


def test_a_large_tour_leads_with_its_decisions():
    result = divsol.solve(divsol.instances.tsp(200), n=300, k=2)
    lines = result.summary().split("no clear families")[1].splitlines()
    assert f"{len(result.decisions())} decisions" in lines[0]
    shares = [f"{option.share:.0%}" for option in result.decisions()[0].options[:3]]
    assert sorted(re.findall(r"(\d+%) use", lines[1])) == sorted(shares)


def test_frequent_copies_do_not_split_a_family():
    variants = [set(range(at, at + 40)) - {at + own} for at in (0, 100, 200) for own in range(4)]
    result = divsol.solve(divsol.Pool(variants * 30), k=3)
    assert [cluster.size for cluster in result.clusters] == [120] * 3


@pytest.mark.filterwarnings("ignore:no family")
@given(st.integers(0, 999), st.sampled_from([0.05, 0.2, "auto"]))
def test_separation_is_the_mean_silhouette(seed, delta):
    matrix, _ = planted([14, 9, 6, 2], 0.4, seed, universe=30, size=10)
    result, distances = divsol.solve(divsol.Pool(matrix), delta=delta), divsol.jaccard(matrix)
    labels = labels_of([cluster.members for cluster in result.clusters], len(matrix))
    values = np.zeros(len(matrix))
    for at, (row, label) in enumerate(zip(distances, labels, strict=True)):
        others = [row[labels == other].mean() for other in set(labels[labels >= 0]) - {label}]
        if others and (labels == label).sum() > 1:
            own = row[labels == label].sum() / ((labels == label).sum() - 1)
            values[at] = (min(others) - own) / max(min(others), own)
    assert result.separation == pytest.approx(values.mean())
    assert [cluster.separation for cluster in result.clusters] == pytest.approx(
        [values[cluster.members].mean() for cluster in result.clusters]
    )


def test_a_large_family_without_an_option_is_named_with_its_best_gap():
    matrix, truth = planted([100, 60, 30, 10], 0.1)
    costs = np.array([100, 101, 120, 130])[truth] + np.random.default_rng(0).random(200)
    text = divsol.solve(divsol.Pool(matrix, costs), k=2).summary()
    (line,) = [line for line in text.splitlines() if line.startswith("No option")]
    assert "family 2" in line and "15% of the samples" in line
    assert f"{costs[truth == 2].min() / costs.min() - 1:.1%}" in line


def test_a_family_of_amounts_is_named_by_their_mean():
    problem = divsol.MIP.from_arrays([2, 3, 4], constraints=([1, 1, 1], 9, 9), variables="x*")
    outcome = behind(divsol.solve(problem, n=60, k=2, max_gap=0.25))
    assert find_decisions(outcome) == []
    family = outcome.clusters[0]
    name, mean = family_traits(outcome, family).split(", ")[0].split(" about ")
    values = [sample.value[name] for sample in outcome.samples[family.members]]
    assert float(mean) == pytest.approx(np.mean(values), rel=0.01)


def test_a_single_cluster_says_why_there_is_one_option():
    with pytest.warns(UserWarning, match="single family.*give k"):
        assert len(divsol.solve(divsol.Pool([{1, 2}, {1, 3}] * 5), delta=1).solutions) == 1
