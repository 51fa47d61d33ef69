import numpy as np
import pytest

import divsol
from divsol import instances
from divsol._base.facade import behind


def test_the_grid_has_the_papers_weights_and_runs_corner_to_corner():
    problem = instances.grid(30, 1)
    weights = behind(problem).graph.weights
    assert len(weights) == 2 * 30 * 29
    assert 100_000 <= weights.min() < 105_000 and 995_000 < weights.max() <= 1_000_000
    assert (problem.source, problem.target, problem.start) == (0, 899, "monotone")


def test_the_unit_disk_graph_joins_exactly_the_close_pairs():
    problem = instances.unit_disk(100, 2)
    places = behind(problem).graph.places
    assert (
        len(behind(problem).graph.weights)
        == np.triu(np.linalg.norm(places - places[:, None], axis=2) <= 0.2, 1).sum()
    )
    assert (problem.source, problem.target) == (
        places.sum(axis=1).argmin(),
        places.sum(axis=1).argmax(),
    )


def test_rectangles_are_distinct_and_worth_one_to_five_a_cell():
    problem = instances.rectangles(10, 100, 3)
    assert len(set(problem.sets)) == 100
    assert all(
        len(cells) <= weight <= 5 * len(cells) <= 125
        for cells, weight in zip(problem.sets, problem.weights, strict=True)
    )
    assert len(instances.rectangles(2, 9).sets) == 9
    with pytest.raises(divsol.InputError, match="different rectangles"):
        instances.rectangles(2, 10)


def test_the_seed_picks_the_points():
    assert np.array_equal(instances.tsp(9, 1).points, instances.tsp(9, 1).points)
    assert not np.array_equal(instances.tsp(9, 1).points, instances.tsp(9, 2).points)
