import gc
import io
import math
import sys
import weakref

import numpy as np
import pytest

import divsol
from divsol import instances
from divsol._base.facade import behind

PROBLEMS = {
    "tour": instances.tsp(40),
    "packing": instances.rectangles(10, 100),
    "route": instances.grid(14),
}
each_problem = pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)


@each_problem
def test_solve_is_the_separate_steps(problem):
    samples = divsol.sample(problem, 300, seed=3)
    distances = divsol.jaccard(samples)
    clusters = divsol.cluster(distances)
    chosen = divsol.select(distances, clusters, seed=3)
    result = divsol.solve(problem, n=300, seed=3, **divsol.PAPER)
    assert result.samples == samples
    assert set(result.solutions) == set(samples[chosen])
    assert [c.members.tolist() for c in result.clusters] == [c.tolist() for c in clusters]
    assert set(result.outliers) == set(range(300)) - set(np.concatenate(clusters))
    assert result.diversity == pytest.approx(divsol.diversity(distances[np.ix_(chosen, chosen)]))
    assert result.baseline == divsol.diversity(
        divsol.jaccard(list(dict.fromkeys(samples))[: len(chosen)])
    )


@each_problem
@pytest.mark.parametrize("k", [1, 2, 25])
def test_k_distinct_solutions_within_the_gap_best_first(problem, k):
    result = divsol.solve(problem, n=300, k=k, max_gap=0.2)
    assert len(set(result.solutions)) == k
    assert result.solutions[0].objective == result.best.objective
    assert result.gaps == sorted(result.gaps)
    assert (abs(result.samples.objectives / result.reference - 1) <= 0.2 + 1e-12).all()
    assert (result.status, len(result.samples)) == ("complete", 300)


@each_problem
def test_threads_do_not_change_the_result(problem):
    options = {"n": 200, "k": 6, "max_gap": 0.1, "refine": True, "refine_tries": 3000}
    one, three = (divsol.solve(problem, workers=workers, **options) for workers in (1, 3))
    assert one.to_dict() == three.to_dict()
    assert one.samples == three.samples
    assert one.samples != divsol.sample(problem, 200, max_gap=0.1, seed=1)


@each_problem
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"varying_only": True},
        {"distance": lambda a, b: (len(a.elements ^ b.elements) / 200) ** 0.5},
    ],
)
def test_refinement_raises_diversity_within_the_gap(problem, options):
    options = {"n": 60, "k": 5, "max_gap": 0.2} | options
    plain = divsol.solve(problem, criterion="sp", **options)
    refined = divsol.solve(
        problem, refine=True, refine_tries=100 if "distance" in options else 4000, **options
    )
    assert refined.diversity.sp > plain.diversity.sp
    assert plain.best in refined.solutions
    assert len(set(refined.solutions)) == 5
    assert max(refined.gaps) <= 0.2 + 1e-12
    assert all(refined.cluster_of(solution) in refined.clusters for solution in refined.solutions)


def test_an_absolute_gap_holds_alone_and_the_larger_allowance_wins():
    problem = PROBLEMS["packing"]
    tight = divsol.solve(problem, n=100, k=2, max_abs_gap=15)
    assert tight.reference - 15 <= tight.samples.objectives.min() < tight.reference
    assert divsol.sample(problem, 100, max_gap=0.001, max_abs_gap=15) == tight.samples


def test_a_bound_that_is_too_tight_returns_what_was_found():
    with pytest.warns(UserWarning, match="too tight|one distinct"):
        result = divsol.solve(instances.tsp(400), n=20, max_gap=0)
    assert result.status == "exhausted"
    assert result.samples.objectives.max() <= result.reference
    assert "stopped early" in result.summary()


def test_a_time_limit_stops_sampling_and_says_so():
    with pytest.warns(UserWarning, match="time limit|one distinct|no family"):
        result = divsol.solve(instances.tsp(1500), n=20_000, time_limit=0.05)
    assert result.status == "time_limit"
    assert 1 <= len(result.samples) < 20_000


@pytest.mark.parametrize(
    ("solutions", "cause"),
    [
        ([{1}], "one distinct"),
        ([{1, 2}] * 30, "one distinct"),
        ([set()] * 9, "one distinct"),
        ([{1}, {2}, set()], "no family"),
    ],
)
def test_degenerate_samples_still_give_a_result(solutions, cause):
    with pytest.warns(UserWarning, match=cause) as caught:
        result = divsol.solve(divsol.Pool(solutions))
    assert caught[0].filename == __file__
    assert result.diversity == (0, 0, 1)
    assert result.summary().startswith("1 option for")
    assert result.decisions() == result.implications() == []


@pytest.mark.parametrize(
    "options",
    [
        {"n": 0},
        {"n": 2.5},
        {"k": 0},
        {"k": True},
        {"max_gap": -1},
        {"max_gap": math.nan},
        {"max_gap": "5%"},
        {"beta": 0},
        {"delta": 0},
        {"similarity": 2},
        {"criterion": "max"},
        {"seed": -1},
        {"workers": 0},
        {"require": "ab"},
        {"distance": 3},
        {"executor": 3},
        {"refine": "no"},
        {"min_distance": 1.5},
        {"delta": "best"},
        {"element_weights": "length"},
    ],
)
def test_a_bad_argument_is_named(options):
    with pytest.raises(divsol.InputError, match=f"^{next(iter(options))} must be"):
        divsol.solve(PROBLEMS["route"], **options)


@pytest.mark.parametrize(("progress", "is_shown"), [(True, True), (False, False), (None, False)])
def test_the_progress_bar_shows_when_asked(monkeypatch, progress, is_shown):
    monkeypatch.setattr(sys, "stderr", io.StringIO())
    divsol.solve(PROBLEMS["tour"], progress=progress)
    assert ("Sampling" in sys.stderr.getvalue()) == is_shown


def test_a_dropped_result_frees_its_matrix_at_once():
    gc.disable()
    try:
        matrix = weakref.ref(behind(divsol.solve(PROBLEMS["tour"])).measure.block())
        assert matrix() is None
    finally:
        gc.enable()


def test_a_solution_is_immutable_and_compares_by_elements():
    assert {divsol.Solution([1, 2], 3.0), divsol.Solution({2, 1}, 4.0, "other")} == {
        divsol.Solution((1, 2))
    }
    with pytest.raises(AttributeError):
        divsol.Solution([1]).objective = 2
