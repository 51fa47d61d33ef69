"""Every shared instance loads, and agrees with its known values."""

import csv
import random
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

import divsol
import slow
from divsol._base.facade import behind
from slow_routes import Streets

pytestmark = pytest.mark.filterwarnings("ignore:.*(distinct|too tight|no family)")

ROUTES = [
    ("piedmont.graphml", 53065785, 53035699, "length", 4992.271),
    ("campinas.graphml", 1313679990, 8166427413, "length", 14300.481665),
    ("lowermanhattan.graphml", 5079840929, 593839894, "length", 6293.36),
    ("rome99.gr", 2966, 2982, None, 72136),
    ("berkeley_links.csv", 198, 185, "length", 6157.382084),
    ("berkeley_links.csv", 198, 185, "fft", 586.606579),
    ("SiouxFalls_net.tntp", 15, 1, "length", 23),
    ("Anaheim_net.tntp", 20, 13, "length", 83581),
    ("Anaheim_net.tntp", 20, 13, "free_flow_time", 25.297684),
    ("ChicagoSketch_net.tntp", 382, 369, "length", 130.45613),
    ("ChicagoSketch_net.tntp", 382, 369, "free_flow_time", 153.1),
    ("ChicagoRegional_net.tntp", 1780, 1786, "length", 135.11),
    ("ChicagoRegional_net.tntp", 1780, 1786, "free_flow_time", 158.898),
]


def optima(folder):
    with (folder / "optima.csv").open() as table:
        return {row["name"]: float(row["optimum"]) for row in csv.DictReader(table)}


def test_optimal_tours_have_their_known_lengths(data):
    known, paths = optima(data / "tsplib"), sorted((data / "tsplib").glob("*.opt.tour"))
    assert len(paths) == 16
    for path in paths:
        name = path.name.split(".")[0]
        tour = [
            int(city) for city in path.read_text().split("TOUR_SECTION")[1].split("-1")[0].split()
        ]
        problem = divsol.read(path.with_name(name + ".tsp"))
        assert (
            divsol.sample(problem, 1, require=list(pairwise(tour)))[0].objective == known[name]
        ), name


def test_every_tour_file_is_solved_near_its_optimum(data):
    known = optima(data / "tsplib") | {"linhp318": 45214}
    for path in sorted((data / "tsplib").glob("*.*tsp")):
        problem = divsol.read(path)
        is_small = len(problem.labels) < 700
        (tour,) = divsol.sample(problem, 1, max_gap=0.05)
        assert 1 <= tour.objective / known[path.stem] <= (1.02 if is_small else 1.2), path.name
        assert set(problem.fixed_edges) <= tour.elements
        assert bool(problem.fixed_edges) == (path.stem == "linhp318")


def test_every_packing_file_is_solved_near_its_best_known_value(data):
    for name, value in optima(data / "packing").items():
        problem = divsol.read(next((data / "packing").glob(name + ".*")))
        (packing,) = divsol.sample(problem, 1, max_gap=0.05)
        assert 0.995 <= packing.objective / value <= 1 + 1e-9, name


def test_every_model_reaches_its_optimum(data):
    for name, value in optima(data / "mip").items():
        assert divsol.sample(divsol.read(data / "mip" / f"{name}.mps"), 1)[
            0
        ].objective == pytest.approx(value, rel=1e-7), name


@pytest.mark.parametrize(("name", "source", "target", "weight", "shortest"), ROUTES)
def test_shortest_routes(data, name, source, target, weight, shortest):
    problem = divsol.read(data / "roads" / name, source=source, target=target, weight=weight)
    result = divsol.solve(problem, n=100, k=3)
    assert problem.directed
    assert result.best.objective == result.reference == pytest.approx(shortest, rel=1e-7)
    assert len(result.solutions) == 3


@pytest.mark.parametrize(("name", "source", "target"), [route[:3] for route in ROUTES[:3]])
def test_city_routes_have_no_detours(data, name, source, target):
    graph = nx.read_graphml(data / "roads" / name)
    for *_, attributes in graph.edges(data=True):
        attributes["weight"] = float(attributes["length"])
    result = divsol.solve(
        divsol.ShortestPath(graph, source, target, weight="length"),
        n=60,
        k=5,
        refine=True,
        refine_tries=300,
    )
    streets, roads = Streets(graph), slow.Roads(graph)
    for solution in {*result.samples, *result.solutions}:
        along = np.cumsum([0, *(streets.length([edge]) for edge in streets.route_of(solution))])
        path = [roads.number[node] for node in solution.value]
        assert (along - along[:, None] <= 2 * roads.distances[np.ix_(path, path)] + 1e-6).all()
        assert along[-1] == pytest.approx(solution.objective)
        assert solution.objective <= 1.25 * result.reference


def test_the_paper_start_crosses_zero_weight_links(data):
    problem = divsol.read(
        data / "roads/ChicagoSketch_net.tntp",
        source=382,
        target=369,
        weight="free_flow_time",
        start="monotone",
    )
    assert {(s.value[0], s.value[-1]) for s in divsol.sample(problem, 50)} == {(382, 369)}


@pytest.mark.parametrize(
    ("name", "nodes", "source", "target", "longitude"),
    [
        ("Anaheim_net.tntp", "anaheim_nodes.geojson", 20, 13, -117.9),
        ("berkeley_links.csv", "berkeley_nodes.csv", 198, 185, -122.3),
        ("SiouxFalls_net.tntp", "SiouxFalls_node.tntp", 15, 1, -96.7),
    ],
)
def test_node_files_place_the_routes(data, name, nodes, source, target, longitude):
    problem = divsol.read(
        data / "roads" / name,
        source=source,
        target=target,
        weight="length",
        nodes=data / "roads" / nodes,
    )
    line = divsol.solve(problem, n=20, k=1).to_geojson()["features"][0]["geometry"]["coordinates"]
    assert all(abs(x - longitude) < 0.2 for x, _ in line)


def test_philadelphia_is_placed_by_its_node_file_without_a_header(data):
    path = data / "roads/Philadelphia_net.tntp"
    result = divsol.solve(divsol.read(path, source=1, target=2, weight="length"), n=20, k=1)
    assert behind(result.problem).geometry().ends.tolist() == [[30208, 74789], [30224, 74793]]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", ["SiouxFalls_net.tntp", "trungliet.graphml"])
def test_three_routes_are_found_wherever_three_exist(data, name):
    network = divsol.read_network(data / "roads" / name, weight="length")
    arrays, graph = behind(network).graph, nx.MultiDiGraph()
    graph.add_weighted_edges_from((*arrays.ends(at), w) for at, w in enumerate(arrays.weights))
    streets, rng = Streets(graph), random.Random(0)
    for source, target in (rng.sample(network.nodes, 2) for _ in range(40)):
        if 0 < (shortest := streets.distance(source, target)) < 700:
            existing = len(streets.routes(source, target, 1.25 * shortest, 2))
            result = divsol.solve(network.route(source, target), n=100, k=3)
            assert len(result.solutions) == min(existing, 3)


def test_a_street_layer_gives_the_routes_of_the_graph_that_it_came_from(data):
    osmnx = pytest.importorskip("osmnx")
    graph = osmnx.load_graphml(data / "roads/piedmont.graphml")
    both_ways = osmnx.graph_to_gdfs(graph, nodes=False)
    once = osmnx.graph_to_gdfs(osmnx.convert.to_undirected(graph), nodes=False)
    nodes, rng = sorted(max(nx.strongly_connected_components(graph), key=len)), random.Random(0)
    for table in (
        both_ways,
        once,
        both_ways[[u <= v or one for (u, v, _), one in both_ways.oneway.items()]],
    ):
        network = divsol.Network(table, weight="length")
        for source, target in (rng.sample(nodes, 2) for _ in range(25)):
            best = divsol.solve(network.route(source, target), n=1, k=1, min_size=1).best
            right = nx.shortest_path_length(graph, source, target, "length")
            assert best.objective == pytest.approx(right)
    assert len(behind(divsol.Network(both_ways)).graph.weights) == len(both_ways)
