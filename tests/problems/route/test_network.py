"""Network, street names, solve_many and their flags."""

import csv
import json
import pickle
import re
import threading
import warnings
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from itertools import count, islice, pairwise, permutations
from multiprocessing import get_context

import networkx as nx
import pytest

import divsol
from divsol._base.facade import behind
from divsol.cli import main
from divsol.cli.demo import river_town

pytestmark = pytest.mark.filterwarnings("ignore:.*(distinct|no family|copies)")

LONG_NAME = "Promenade of the Twenty-Seventh of October"


def town():
    """Five by five blocks near the equator, and a lane to node 25 that nobody gets out of."""
    graph = nx.DiGraph(crs="EPSG:4326")
    for node in range(26):
        graph.add_node(node, x=10 + node % 5 / 1000, y=node // 5 / 1000)
    rows = ["Ringstraße", "High Street, North", LONG_NAME, ["Ash Row", "Oak Row"], "Quay"]
    for u in range(25):
        for v, name in ((u + 1, rows[u // 5]), (u + 5, None)):
            if v < 25 and (name is None or v % 5):
                graph.add_edges_from([(u, v), (v, u)], weight=100 + u * v % 7, name=name)
    graph.add_edge(20, 25, weight=100)
    graph.remove_edge(1, 0)
    return graph


@pytest.fixture(scope="module")
def network():
    return divsol.Network(town())


def test_a_network_is_prepared_once_and_gives_the_same_routes(network):
    own, plain = network.route(0, 24), divsol.ShortestPath(town(), 0, 24)
    assert divsol.solve(own, k=3).solutions == divsol.solve(plain, k=3).solutions
    assert behind(pickle.loads(pickle.dumps(own))).roads is behind(network)
    closed = divsol.ShortestPath(network, 0, 2, no_through=[1])
    assert 1 not in divsol.solve(closed, k=1).best.value
    with pytest.raises(divsol.InputError, match="when you make it"):
        divsol.ShortestPath(network, 0, 2, weight="time")


def test_nearest_says_when_a_place_is_far(network):
    assert network.nearest(0.0011, 10.0019) == network.route("@0.0011, 10.0019", 0).source == 7
    with pytest.warns(UserWarning, match="far from any street.*swapped"):
        network.nearest(10.002, 0.001)
    with pytest.raises(divsol.InputError, match="latitude"):
        network.nearest(100, 0)
    with pytest.raises(divsol.InputError, match="geographic=True"):
        divsol.Network(river_town_roads()).nearest(0, 0)
    places = {"a": (179.95, 0), "b": (-179.9, 0)}
    highway = divsol.Network([("a", "b", 1)], coordinates=places, geographic=True)
    with warnings.catch_warnings(action="error"):  # far from both ends, but on the road
        assert highway.nearest(0.001, -179.99) == "a"


def river_town_roads():
    return behind(river_town()).roads


def test_every_name_that_is_printed_can_be_required_and_forbidden(network):
    routes = behind(network.route(0, 24))
    elements = {
        edge for route in divsol.sample(network.route(0, 24), 300) for edge in route.elements
    }
    names = {routes.name(edge) for edge in elements}
    assert {"Ash Row / Oak Row", "between Ash Row and Quay"} <= names
    for name in names:
        own = {edge for edge in elements if routes.name(edge) == name}
        assert own <= routes.resolve(name) <= routes.resolve(name[:-2] + "…")
    for name, row in (
        ("RINGSTRASSE", 0),
        ("High Street, North", 1),
        (LONG_NAME[:31] + "…", 2),
        ("Oak Row", 3),
    ):
        street = {(u, v) for u, v in town().edges if u // 5 == v // 5 == row}
        along = divsol.solve(network.route(0, 24), n=50, k=2, require=[name])
        around = along.problem, divsol.solve(along.problem, n=50, k=2, forbid=[name])
        assert all(route.elements & street for route in along.samples)
        assert not any(route.elements & street for route in around[1].samples)
    assert routes.resolve("part of Quay") == routes.resolve("Quay")
    assert routes.resolve("part of Quay (20,21)") == {(20, 21)}
    with pytest.raises(divsol.InputError, match="did you mean 'Ringstraße'"):
        routes.resolve("Ringstrase")
    assert behind(divsol.ShortestPath([("a", "b", 1)], "a", "b")).resolve("a–b") == {("a", "b")}


def test_a_tour_has_road_distances_and_follows_the_streets(network, tmp_path):
    stops, graph = [0, 4, 12, 21, 1], town()

    def length(order):
        return sum(nx.shortest_path_length(graph, *leg, "weight") for leg in pairwise(order))

    result = divsol.solve(network.tour(stops, depot=12), n=30, k=2)
    assert result.best.value[0] == 12
    assert result.best.objective == min(length([0, *rest, 0]) for rest in permutations(stops[1:]))
    result.save(tmp_path / "r.divsol")
    line = divsol.load(tmp_path / "r.divsol").to_geojson()["features"][0]["geometry"]["coordinates"]
    passed = [network.nearest(y, x) for x, y in line]
    assert nx.path_weight(graph, passed, "weight") == result.best.objective
    with pytest.raises(divsol.NoSolution, match="'shop' is unreachable from 'trap'"):
        network.tour({"shop": 3, "trap": 25})


def objectives(answers):
    return [
        None if isinstance(answer, divsol.NoSolution) else [s.objective for s in answer.solutions]
        for answer in answers
    ]


def test_many_problems_give_what_each_would_alone(network):
    problems = [
        network.route(0, 24),
        network.route(25, 0),
        divsol.instances.tsp(9),
        network.route(3, 20),
    ]
    alone = objectives(divsol.solve(own, n=40, k=2) for own in [problems[0], *problems[2:]])
    alone.insert(1, None)
    assert objectives(divsol.solve_many(iter(problems), n=40, k=2, workers=3)) == alone
    for executor in (ThreadPoolExecutor(1), ProcessPoolExecutor(1, get_context("spawn"))):
        with executor:
            assert objectives(divsol.solve_many(problems, n=40, k=2, executor=executor)) == alone


def test_only_a_few_problems_are_taken_ahead(network):
    taken = count()
    endless = (network.route(0, 24) for _ in taken)
    assert len(list(islice(divsol.solve_many(endless, n=10, k=1, workers=2), 3))) == 3
    assert next(taken) < 15


def test_a_bad_problem_comes_after_the_results_before_it(network):
    answers = divsol.solve_many((network.route(0, end) for end in (1, 99)), n=10, k=1)
    assert next(answers).best.objective == 100
    with pytest.raises(divsol.InputError, match="99"):
        next(answers)
    with pytest.raises(divsol.InputError, match="problems"):
        divsol.solve_many(network.route(0, 1))


def test_cancelled_work_raises(network):
    class Cancelling:
        def submit(self, *_):
            task = Future()
            task.cancel()
            return task

    with pytest.raises(divsol.InputError, match="cancelled"):
        list(divsol.solve_many([network.route(0, 1)] * 2, n=10, k=1, executor=Cancelling()))


def test_leaving_the_loop_stops_the_threads(network):
    started, resume, draws = threading.Event(), threading.Event(), count()

    def draw(rng):
        started.set()
        resume.wait(10)
        return divsol.Solution([next(draws)])

    with ThreadPoolExecutor(2) as executor:
        problems = [network.route(0, 1), divsol.Sampler(draw)]
        answers = divsol.solve_many(problems, n=500, k=1, executor=executor)
        next(answers)
        started.wait(10)
        answers.close()
        resume.set()
    assert next(draws) < 5


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    graph = town()
    for *_, attributes in graph.edges(data=True):
        attributes["name"] = str(attributes.get("name") or "")
    nx.write_graphml(graph, "town.graphml")
    return lambda line: (main(f"solve town.graphml -n 40 {line}".split()), *capsys.readouterr())


def test_places_and_stops_on_the_command_line(run, write):
    code, text, _ = run("--source @0,10 --target 4 --via @0.004,10.002 --via 12 -k 1")
    assert (code, re.findall(r"\d+", text)[1:5]) == (0, ["0", "4", "22", "12"])
    for content in (
        "name,lat,lon\nA,0,10\nB,0,10.004\nC,0.004,10\n",
        "name,node\nA,0\nB,4\nC,20\n",
    ):
        write("stops.csv", content)
        assert (
            json.loads(run("--stops stops.csv --depot B -k 1 --json")[1])["solutions"][0]["value"][
                0
            ]
            == "B"
        )
    write("stops.txt", "0\n4\n20\n")
    assert "tours of 3 stops" in run("--stops stops.txt -k 1")[1]
    assert "--source does not go with --stops" in run("--stops stops.txt --source 0")[2]


def test_paper_is_a_set_of_defaults(run):
    settings = json.loads(run("--source 0 --target 24 --paper --delta 0.2 --json")[1])["settings"]
    assert {name: settings[name] for name in divsol.PAPER} == {**divsol.PAPER, "delta": 0.2}


def test_pairs_give_one_table_with_a_reason_for_each_missing_route(run, write, tmp_path):
    write("trips.csv", "id,source,target\n=a,0,24\nb,25,0\nc,0,nowhere\nd,3,4\n")
    code, _, messages = run("--pairs trips.csv -k 2 --csv out.csv --geojson out.geojson")
    assert (code, "2 of 4 pairs" in messages) == (0, True)
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    assert [row["trip"] for row in rows] == ["'=a", "'=a", "b", "c", "d"]
    assert json.loads(rows[4]["route"]) == ["3", "4"]
    assert ("unreachable" in rows[2]["why"], "unknown target" in rows[3]["why"]) == (True, True)
    features = json.loads((tmp_path / "out.geojson").read_text())["features"]
    assert [feature["geometry"] is None for feature in features] == [0, 0, 1, 1, 0]
    write("trips.csv", "from_lat,from_lon,to_lat,to_lon\n0,10,0,10.001\n0,,0,10\n")
    answers = json.loads(run("--pairs trips.csv -k 1 --json")[1])
    assert [(row["objective"], row["why"]) for row in answers] == [
        (100, None),
        (None, "a coordinate is missing"),
    ]
    assert "a coordinate is missing" in run("--pairs trips.csv -k 1")[1]
    for flags in ("--plot x.png", "--csv trips.csv", "--forbid Nowhere"):
        assert run(f"--pairs trips.csv {flags}")[0] == 2
