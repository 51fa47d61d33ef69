"""Networks in tables, GraphML, TNTP and OSM XML, and the files of their nodes."""

import io
import json
import warnings

import networkx as nx
import pandas as pd
import pytest
from scipy import sparse

import divsol
from divsol._base.facade import behind

pytestmark = pytest.mark.filterwarnings("ignore:.*(distinct|no family|measured by length)")

RING = "from,to,length,{}\nA,B,1,{}\nB,C,1,{both}\nC,D,5,{both}\nD,A,5,{both}\n"


def shortest(network, source, target):
    return divsol.solve(network.route(source, target), n=5, k=1).best.objective


def edge_count(network):
    return len(behind(network).graph.weights)


@pytest.fixture(params=["file", "frame"])
def table(request, write):
    def network(text, **options):
        if request.param == "file":
            return divsol.read_network(write("edges.csv", text), **options)
        return divsol.Network(pd.read_csv(io.StringIO(text)), **options)

    return network


@pytest.mark.parametrize(
    ("column", "forward", "backward", "both"),
    [
        ("oneway", "yes", "-1", "no"),
        ("One_Way", "True", "reverse", "False"),
        ("oneway", "1", "-1", ""),
        ("oneway", "F", "T", "B"),
        ("ONEWAY", "FT", "TF", ""),
        ("direction", "1", "-1", "0"),
        ("dir_flag", "1", "-1", "0"),
        ("directed", "true", None, "false"),
    ],
)
def test_one_way_columns(table, column, forward, backward, both):
    network = table(RING.format(column, forward, both=both))
    assert [shortest(network, *ends) for ends in ("AC", "CA", "AD")] == [2, 10, 5]
    if backward is not None:
        network = table(RING.format(column, backward, both=both))
        assert [shortest(network, *ends) for ends in ("AC", "CA")] == [10, 2]
    assert shortest(table(RING.format(column, forward, both=both), directed=False), "C", "A") == 2


def test_an_unknown_way_stops_and_asks(table):
    for value, both in (("sometimes", "no"), ("T", "F")):
        with pytest.raises(divsol.InputError, match=f"'oneway' is '{value}'.*--undirected"):
            table(RING.format("oneway", value, both=both))
    assert not table(RING.format("direction", "NB", both="East")).directed
    with pytest.warns(UserWarning, match="whatever the column 'oneway' says"):
        assert shortest(table(RING.format("oneway", "?", both="no"), directed=True), "A", "D") == 7


def test_a_negative_cost_closes_its_direction(table):
    text = "source,target,cost,reverse_cost,km\n1,2,1,-1,3\n3,2,-1,1,3\n3,4,5,6,1\n4,1,5,7,1\n"
    assert [shortest(table(text), *ends) for ends in ((1, 3), (3, 1), (1, 4))] == [2, 10, 7]
    assert [shortest(table(text, weight="km"), *ends) for ends in ((1, 2), (2, 1))] == [3, 5]
    assert shortest(table(text, directed=False), 3, 1) == 2


def test_each_direction_may_have_its_own_time(table):
    network = table(
        "a_node,b_node,direction,time_ab,time_ba\n1,2,0,3,4\n2,3,1,1,\n", weight="time_ab"
    )
    assert (shortest(network, 1, 3), shortest(network, 2, 1), edge_count(network)) == (4, 4, 3)


def test_a_table_that_lists_both_directions_gains_no_edge(table):
    listed = "u,v,key,time,oneway\n1,2,0,1,False\n2,1,0,3,False\n2,3,0,1,True\n"
    assert (edge_count(table(listed)), shortest(table(listed), 2, 1)) == (3, 3)
    crescent = "u,v,length,oneway\n1,2,5,no\n2,1,6,no\n2,3,1,no\n3,4,1,yes\n"
    result = divsol.solve(table(crescent).route(2, 1), k=3)
    assert [route.objective for route in result.solutions] == [5, 6]


def test_guesses_are_named(table):
    with pytest.warns(UserWarning, match="taken as directed, since 'A' and 'D'.*--undirected"):
        table("from,to,length\nA,B,1\nC,B,1\nA,D,5\nD,C,5\nD,A,5\n")
    with pytest.warns(UserWarning, match="'Mill' and 'mill' differ only in case"):
        table("from,to,length\nhome,Mill,1\nmill,work,1\nhome,work,5\n")
    with pytest.warns(UserWarning, match="whole numbers, but '#REF!' is not"):
        table("from,to,length\n1,2,1\n3,2,1\n#REF!,1,5\n")
    with pytest.warns(UserWarning, match="2 and '2' are separate"):
        divsol.Network([(1, 2, 1), ("2", "x", 1), ("x", 1, 1)])
    with warnings.catch_warnings(action="error"):
        assert table("from,to,length\nA,B,1\nB,A,1\nB,C,1\nC,B,1\nC,A,1\n").directed


def graphml(body, keys='<key id="w" for="edge" attr.name="length"/>', default="directed"):
    return f'<graphml>{keys}<graph edgedefault="{default}">{body}</graph></graphml>'


def edge(source, target, weight, more=""):
    return f'<edge source="{source}" target="{target}" {more}><data key="w">{weight}</data></edge>'


def test_no_weight_counts_each_edge_as_one(write):
    triples = [(0, 1, 1), (1, 2, 1), (0, 2, 9)]
    matrix = sparse.csr_array(([1, 1, 9], ([0, 1, 0], [1, 2, 2])), shape=(3, 3))
    networks = [divsol.Network(graph, weight=None) for graph in (triples, [(0, 2)], matrix)]
    for name, text in (
        ("a.graphml", graphml("".join(edge(*own) for own in triples))),
        ("a.csv", "from,to,length\n0,1,1\n1,2,1\n0,2,9\n"),
    ):
        networks += [divsol.read_network(write(name, text), weight=own) for own in (None, "none")]
    assert [shortest(network, 0, 2) for network in networks] == [1] * 7


def test_graphml_in_all_its_forms(write):
    def read(*parts, **options):
        return divsol.read_network(write("a.graphml", graphml(*parts, **options)))

    nested = f'<node id="g"><graph><node id="b"/>{edge("b", "c", 1)}</graph></node>'
    assert shortest(read(nested + edge("a", "b", 1) + edge("a", "c", 9)), "a", "c") == 2
    twins = read(edge("a", "b", 5, 'id="0"') + edge("a", "b", 6, 'id="0"'))
    found = divsol.solve(twins.route("a", "b"), k=2).solutions
    assert [route.elements for route in found] == [{("a", "b", 0)}, {("a", "b", 1)}]
    back_and_forth = read(edge("a", "b", 5) + edge("b", "a", 6), default="undirected")
    assert len(divsol.solve(back_and_forth.route("a", "b"), k=2).solutions) == 2
    for_all = '<key id="w" for="all" attr.name="weight"><default>4</default></key>'
    assert (
        shortest(read('<edge source="a" target="b"/>' + edge("b", "c", 1), for_all), "a", "c") == 5
    )
    mixed = read(edge("a", "b", 1, 'directed="true"') + edge("a", "b", 7), default="undirected")
    assert (shortest(mixed, "a", "b"), shortest(mixed, "b", "a")) == (1, 7)
    with pytest.warns(UserWarning, match="each counts as 1"):
        assert shortest(read('<edge source="a" target="b"/>', ""), "a", "b") == 1


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_graphml_gives_the_elements_that_networkx_would(tmp_path, kind):
    graph = kind()
    graph.add_weighted_edges_from([("b", "a", 4), ("b", "a", 4.5), ("a", "c", 1), ("b", "c", 5.2)])
    nx.write_graphml(graph, tmp_path / "a.graphml")
    own = divsol.read(tmp_path / "a.graphml", source="b", target="c")
    theirs = divsol.ShortestPath(nx.read_graphml(tmp_path / "a.graphml"), "b", "c")
    assert set(divsol.sample(own, 30)) == set(divsol.sample(theirs, 30))


TNTP = (
    "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 3\n{}<END OF METADATA>\n"
    "501 502 9 1 ;\n502 760 9 2 ;\n501 760 9 8 ;\n"
)


def test_tntp_ids_need_not_run_from_one(write):
    assert shortest(divsol.read_network(write("a_net.tntp", TNTP.format(""))), 501, 760) == 3
    zoned = write("a_net.tntp", TNTP.format("<FIRST THRU NODE> 700\n"))
    assert shortest(divsol.read_network(zoned), 501, 760) == 8
    with pytest.raises(divsol.InputError, match="more than the header counts"):
        divsol.read_network(write("a_net.tntp", TNTP.format("").replace("501 760", "5 760")))


def test_a_file_beside_the_network_never_blocks_it(write):
    path, nodes = write("a_net.tntp", TNTP.format("")), write("a_node.tntp", "to do\n")
    with pytest.warns(UserWarning, match="without coordinates.*a_node.tntp"):
        assert shortest(divsol.read_network(path), 501, 760) == 3
    with pytest.raises(divsol.InputError, match=r"a_node\.tntp"):
        divsol.read_network(path, nodes=nodes)
    write("a_node.tntp", "501 16.1 48.1\n502 16.2 48.2\n760 16.3 48.3\n")
    assert divsol.read_network(path).nearest(48.2, 16.2) == 502


def test_geojson_nodes_are_placed_by_their_own_id_and_not_their_row(write):
    features = [
        {"id": str(row), "properties": {"id": node}, "geometry": {"coordinates": [16 + node, 48]}}
        for row, node in enumerate([2, 0, 1])
    ]
    nodes = write("nodes.geojson", json.dumps({"features": features}))
    network = divsol.read_network(write("a.csv", "u,v,w\n0,1,1\n1,2,1\n"), nodes=nodes)
    assert [network.nearest(48, 16 + node) for node in range(3)] == [0, 1, 2]


def test_osm_keeps_to_the_streets(write):
    def way(nodes, **tags):
        inner = [f'<nd ref="{n}"/>' for n in nodes] + [
            f'<tag k="{k}" v="{v}"/>' for k, v in tags.items()
        ]
        return f"<way>{''.join(inner)}</way>"

    places = {1: (0, 0), 2: (0, 0.001), 3: (0.001, 0.001), 4: (0.001, 0)}
    path = write(
        "town.osm",
        "<osm>"
        + "".join(f'<node id="{n}" lat="{y}" lon="{x}"/>' for n, (y, x) in places.items())
        + way([1, 2], highway="residential", oneway="yes", name="Short Street")
        + way([2, 3, 4, 1, 99], highway="primary")
        + way([1, 3], highway="footway")
        + way([2, 4], building="yes")
        + "</osm>",
    )
    with pytest.warns(UserWarning, match="for cars"):
        network = divsol.read_network(path)
    blocks = [shortest(network, *ends) / 111.195 for ends in ((1, 2), (2, 1), (1, 3), (2, 4))]
    assert blocks == pytest.approx([1, 3, 2, 2], rel=1e-4)
    assert divsol.solve(network.route(1, 2), k=1, forbid=["Short Street"]).best.value == [
        1,
        4,
        3,
        2,
    ]
    walking = divsol.read_network(path, directed=False)
    assert shortest(walking, 1, 3) == pytest.approx(111.195 * 2**0.5, rel=1e-4)
