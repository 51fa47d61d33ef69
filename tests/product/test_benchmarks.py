import csv
import json
import subprocess
from itertools import islice

import networkx as nx
import numpy as np
import pytest

import divsol


@pytest.mark.parametrize(("side", "heaviest"), [(3, 1), (4, 1), (4, 3), (6, 1000)])
def test_yen_matches_networkx_with_ties(bench, side, heaviest):
    graph, rng = (
        nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)),
        np.random.default_rng(side),
    )
    for *_, data in graph.edges(data=True):
        data["weight"] = int(rng.integers(1, heaviest + 1))
    edges = "".join(f"{u} {v} {weight}\n" for u, v, weight in graph.edges(data="weight"))
    printed = subprocess.check_output(
        [bench, "yen", "0", str(len(graph) - 1), "200"], input=edges, text=True
    )
    own = [tuple(map(int, line.split())) for line in printed.splitlines()]
    expected = list(
        map(tuple, islice(nx.shortest_simple_paths(graph, 0, len(graph) - 1, "weight"), 200))
    )
    assert [nx.path_weight(graph, path, "weight") for path in own] == [
        nx.path_weight(graph, path, "weight") for path in expected
    ]
    assert len(set(own)) == len(own)
    assert all(nx.is_simple_path(graph, list(path)) for path in own)
    assert len(own) == 200 or set(own) == set(expected)


def test_the_plain_sweep_ends_on_the_same_tours(bench):
    lines = subprocess.check_output([bench, "plain", "TSP-100", "50"], text=True).splitlines()[1:]
    plain = [{divmod(int(key), 2**32) for key in line.split()} for line in lines]
    assert plain == [solution.elements for solution in divsol.sample(divsol.instances.tsp(100), 50)]


def test_the_experiment_runs_the_librarys_own_method(bench):
    rows = {
        row["method"]: row
        for row in csv.DictReader(
            subprocess.check_output([bench, "quick", "SPP-100", "3"], text=True).splitlines()
        )
    }
    measures = {
        method: [float(row[name]) for name in ("d_min", "d_avg", "d_sp")]
        for method, row in rows.items()
    }
    result = divsol.solve(divsol.instances.rectangles(10, 100, 3), n=200, seed=3, **divsol.PAPER)
    assert measures["SCS-SP"] == pytest.approx(result.diversity)
    assert measures["MSLS"] == pytest.approx(result.baseline)
    for at, name in enumerate(["MIN", "AVG", "SP"]):
        assert measures[f"NOAH-{name}-O"][at] > measures["MSLS"][at]


def test_the_executable_times_each_step_of_the_same_method(bench):
    timed = json.loads(subprocess.check_output([bench, "steps", "SPP-100", "200", "--json"]))
    result = divsol.solve(divsol.instances.rectangles(10, 100), n=200, **divsol.PAPER)
    assert (timed["clusters"], timed["chosen"]) == (len(result.clusters), len(result.solutions))
    assert list(timed["seconds"]) == ["sampling", "distances", "clustering", "selection"]
