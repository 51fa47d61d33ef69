from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import divsol
from divsol._base.samples import ListedSamples
from divsol._method.distances import Measure

pytestmark = pytest.mark.filterwarnings("ignore:.*(distinct|all solutions share)")


def slow_distance(a, b, weigh):
    either = sum(Fraction(weigh(element)) for element in a | b)
    return float(sum(Fraction(weigh(element)) for element in a ^ b) / either) if either else 0.0


@given(
    st.lists(st.sets(st.integers(0, 11)), min_size=1),
    st.lists(st.integers(0, 50), min_size=12, max_size=12),
)
def test_whole_weights_give_exact_fractions(sets, weights):
    expected = [[slow_distance(a, b, weights.__getitem__) for b in sets] for a in sets]
    assert divsol.jaccard(sets, weights=dict(enumerate(weights))).tolist() == expected


@pytest.mark.parametrize("scale", [1e-300, 1.0, 1e90])
def test_an_array_over_several_strips_matches_a_matrix_product(scale):
    rng = np.random.default_rng(0)
    bits = np.repeat(rng.random((1100, 40)) < 0.3, 2, axis=1)[rng.integers(1100, size=1100)]
    weights = rng.random(80)
    common = (bits * weights) @ bits.T
    sizes = common.diagonal()
    found = divsol.jaccard(bits, weights=scale * weights, workers=3)
    np.testing.assert_allclose(found, 1 - common / (sizes + sizes[:, None] - common), atol=1e-11)
    assert (found == found.T).all() and not found.diagonal().any()


def test_routes_that_share_a_motorway_are_close():
    roads = [("start", 0, 10_000), *((at, at + 1, 50) for at in range(10))]
    roads += [(0, "a1", 50), *((f"a{at}", f"a{at + 1}", 50) for at in range(1, 9)), ("a9", 10, 51)]
    problem = divsol.ShortestPath(roads, "start", 10)
    by_length, counted = (divsol.solve(problem, k=2, element_weights=how) for how in ("auto", None))
    assert by_length.settings["element_weights"] == "cost"
    assert by_length.diversity.min == pytest.approx(1001 / 11001)
    assert counted.diversity.min == 20 / 21
    assert "near copies" in by_length.summary()
    assert "near copies" not in counted.summary()


POINTS = np.random.default_rng(0).random((30, 2))


def length(leg):
    return float(np.linalg.norm(POINTS[leg[0]] - POINTS[leg[1]]))


@pytest.mark.parametrize("refine", [False, True])
@pytest.mark.parametrize(
    "weights",
    ["cost", length, {(b, a): length((a, b)) for a, b in combinations(range(30), 2)}],
    ids=["cost", "function", "mapping"],
)
def test_every_step_uses_the_weights(weights, refine):
    options = {"n": 80, "k": 3, "min_distance": 0.45, "refine": refine, "refine_tries": 300}
    result = divsol.solve(divsol.TSP(POINTS), element_weights=weights, workers=2, **options)
    apart = [
        slow_distance(a.elements, b.elements, length) for a, b in combinations(result.solutions, 2)
    ]
    assert result.diversity.min == pytest.approx(min(apart))
    assert len(apart) == 3 and min(apart) >= 0.45 - 1e-9
    clusters = divsol.cluster(
        divsol.jaccard(result.samples, weights=length), delta=result.settings["delta"]
    )
    assert [own.members.tolist() for own in result.clusters] == [own.tolist() for own in clusters]
    assert result.to_dict()["solutions"][1]["distance_from_best"] == pytest.approx(apart[0])


def test_a_function_of_weights_is_saved_as_far_as_it_was_asked(tmp_path):
    result = divsol.solve(divsol.TSP(POINTS), n=20, k=3, element_weights=length)
    result.save(tmp_path / "r")
    bare, rare = divsol.load(tmp_path / "r"), [(0, 1), (2, 3), (4, 5)]
    assert (bare.to_dict(), bare.tradeoff()) == (result.to_dict(), result.tradeoff())
    with pytest.raises(divsol.InputError, match="element_weights="):
        bare.where(require=rare)
    whole = divsol.load(tmp_path / "r", element_weights=length)
    assert whole.where(require=rare).to_dict() == result.where(require=rare).to_dict()


def test_amounts_count_by_how_far_apart_they_are():
    values = [({"a", ("x", 1000)}, 1000), ({"a", ("x", 991)}, 991), ({"b"}, 0)]
    samples = ListedSamples(divsol.Solution(elements, 1, {"x": x}) for elements, x in values)
    measure = Measure(samples, spans={"x": (0, 1000)})
    expected = [0, 2 * 0.009 / 2.009, 1]
    assert measure.between(samples[0], samples) == pytest.approx(expected)
    assert measure.block(np.array([0]))[0] == pytest.approx(expected)
    assert measure.block()[0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"element_weights": {1: -1}}, "for 1 must be a finite number of at least 0"),
        ({"element_weights": lambda element: np.nan}, "must be a finite number"),
        ({"element_weights": "cost"}, "give a mapping or a function"),
        ({"element_weights": {1: 2}, "distance": lambda a, b: 1}, "cannot go with distance"),
    ],
)
def test_bad_weights(options, cause):
    with pytest.raises(divsol.InputError, match=cause):
        divsol.solve(divsol.Pool([{1}, {2}]), k=2, **options)


def test_a_mapping_that_names_nothing_is_pointed_out():
    with pytest.warns(UserWarning, match="names none"):
        divsol.solve(divsol.Pool([{1}, {2}]), k=2, element_weights={"x": 2})


@pytest.mark.parametrize("seed", range(3))
def test_sets_that_differ_little_are_weighed_exactly(seed):
    rng = np.random.default_rng(seed)
    bases, weights = rng.random((4, 60)) < 0.5, rng.integers(1, 10**6, 60)
    matrix = bases[rng.integers(4, size=600)] ^ (rng.random((600, 60)) < 0.02)
    both = (matrix * weights) @ matrix.T
    either = both.diagonal()[:, None] + both.diagonal() - both
    found = divsol.jaccard(matrix, weights=dict(enumerate(weights.tolist())))
    assert (found == (either - both) / either).all()
