"""Lines on a map, coordinate systems and GeoJSON."""

import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

import divsol

geopandas, shapely = pytest.importorskip("geopandas"), pytest.importorskip("shapely")
pytestmark = pytest.mark.filterwarnings("ignore:.*(distinct|no family)")

UTM, CORNER = "EPSG:32633", np.array([600_000, 5_340_000])


def layer(lines, **columns):
    shapes = [shapely.LineString(CORNER + np.array(line)) for line in lines]
    return geopandas.GeoDataFrame(columns, geometry=shapes, crs=UTM)


def block():
    """A one-way street of 100 m, and a way round of 300 m."""
    lines = [[(0, 0), (100, 0)], [(100, 0), (100, 100), (0, 100)], [(0, 100), (0, 0)]]
    return layer(lines, name=["Short", "Bend", None], oneway=["yes", "no", None])


def degrees(*points):
    frame = geopandas.GeoSeries(shapely.points(CORNER + np.array(points)), crs=UTM)
    return shapely.get_coordinates(frame.to_crs(4326))


def best(network, start, end):
    ends = [network.nearest(y, x) for x, y in degrees(start, end)]
    return divsol.solve(network.route(*ends), n=5, k=1)


@pytest.mark.parametrize("crs", [UTM, "EPSG:4326", "EPSG:3857"])
@pytest.mark.parametrize("suffix", [None, ".gpkg", ".shp", ".fgb", ".geojson"])
def test_lines_are_joined_measured_and_written_on_wgs_84(tmp_path, suffix, crs):
    if suffix is None:
        network = divsol.Network(block().to_crs(crs))
    else:
        block().to_crs(crs).to_file(tmp_path / f"town{suffix}")
        network = divsol.read_network(tmp_path / f"town{suffix}", weight="length")
    assert best(network, (0, 0), (100, 0)).best.objective == pytest.approx(100, rel=1e-3)
    result = best(network, (100, 0), (0, 0))
    assert result.best.objective == pytest.approx(300, rel=1e-3)
    result.save(tmp_path / "r.divsol")
    line = divsol.load(tmp_path / "r.divsol").to_geojson()["features"][0]["geometry"]["coordinates"]
    assert np.allclose(line, degrees((100, 0), (100, 100), (0, 100), (0, 0)), rtol=0, atol=2e-7)


def test_a_table_may_hold_its_lines_as_text(tmp_path):
    streets = block().to_crs(4326)
    for table in (streets.to_wkt(), streets.to_wkb(hex=True)):
        table.to_csv(tmp_path / "town.csv", index=False)
        with pytest.warns(UserWarning, match="taken as longitude and latitude"):
            network = divsol.read_network(tmp_path / "town.csv")
        assert best(network, (100, 0), (0, 0)).best.objective == pytest.approx(300, rel=2e-3)


def test_a_line_is_cut_where_another_ends_on_it_and_shares_out_its_weight():
    lines = [[(0, 0), (30, 0), (100, 0)], [(30, 0), (30, 50)]]
    network = divsol.Network(layer(lines, minutes=[10, 1]), weight="minutes")
    assert best(network, (0, 0), (30, 50)).best.objective == pytest.approx(4)


def test_lines_that_only_cross_fall_into_pieces():
    lines = [[(0, 0), (50, 0), (100, 0)], [(50, -50), (50, 0), (50, 50)]]
    with pytest.warns(UserWarning, match="falls into 2 pieces"):
        network = divsol.Network(layer(lines))
    with pytest.raises(divsol.NoSolution, match="separate pieces"):
        best(network, (0, 0), (50, 50))
    assert best(divsol.Network(layer(lines, osm_id=[1, 2])), (0, 0), (50, 50)).best.objective == 100


def test_ids_and_layers_are_respected(tmp_path):
    path = tmp_path / "town.gpkg"
    block().assign(u=[7, 8, 9], v=[8, 9, 7]).to_file(path, layer="streets")
    block().centroid.to_file(path, layer="shops")
    assert best(divsol.read_network(path), (100, 0), (0, 0)).best.value == [8, 9, 7]
    block().to_file(path, layer="rivers")
    with pytest.raises(divsol.InputError, match=r"'streets', 'rivers'.*--layer"):
        divsol.read_network(path)
    assert list(divsol.read_network(path, layer="streets").nodes) == [7, 8, 9]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.gpkg", b"<OGRVRTDataSource/>", "not a GeoPackage"),
        ("a.gpkg", b"SQLite format 3\0" + bytes(200), "cannot be read"),
        (
            "a.geojson",
            b'{"features": [{"geometry": {"type": "LineString"}}]}',
            "feature 1|no lines",
        ),
        ("a.geojson", b'{"features": [{"geometry": {"type": "LineString"', "line 1"),
        ("a.geojson", b'{"type": "LineString", "coordinates": [[5e5, 5e6], [6e5, 5e6]]}', "fit"),
    ],
)
def test_a_bad_map_is_refused(write, name, content, cause):
    with pytest.raises(divsol.InputError, match=cause):
        divsol.read_network(write(name, content))


def test_a_missing_extra_is_named(tmp_path):
    block().to_file(tmp_path / "a.gpkg")
    code = "import sys; sys.modules['pyogrio'] = None; import divsol.__main__"
    command = [sys.executable, "-c", code, "solve", tmp_path / "a.gpkg"]
    assert "[geo]" in subprocess.run(command, capture_output=True, text=True).stderr


def geometry_of(places, crs, **options):
    graph = nx.path_graph(len(places))
    graph.graph["crs"] = crs
    nx.set_node_attributes(graph, {at: {"x": x, "y": y} for at, (x, y) in enumerate(places)})
    problem = divsol.ShortestPath(graph, 0, len(places) - 1, weight=None, **options)
    return divsol.solve(problem, n=5, k=1).to_geojson()["features"][0]["geometry"]


@pytest.mark.parametrize(
    "crs", ["OGC:CRS84", "urn:ogc:def:crs:OGC:1.3:CRS84", "{'init': 'epsg:4326'}", "EPSG:4258"]
)
def test_degrees_by_any_name(crs):
    assert geometry_of([(16, 48), (17, 49)], crs)["coordinates"] == [[16, 48], [17, 49]]


def test_metres_are_never_written_as_degrees():
    for options in ({}, {"geographic": True}):
        line = geometry_of([CORNER, CORNER + 9], UTM, **options)["coordinates"]
        assert np.allclose(line, degrees((0, 0), (9, 9)), rtol=0, atol=2e-7)
    assert geometry_of([(1, 2), (3, 4)], "local", geographic=True)["coordinates"][1] == [3, 4]
    with pytest.raises(divsol.InputError, match="no longitude and latitude"):
        geometry_of([CORNER, CORNER + 9], None, geographic=True)


@pytest.mark.parametrize(
    ("places", "parts"),
    [
        ([(179, 0), (-179, 2)], [[[179, 0], [180, 1]], [[-180, 1], [-179, 2]]]),
        ([(181, 2), (179, 0)], [[[-179, 2], [-180, 1]], [[180, 1], [179, 0]]]),
        ([(179, 0), (180, 1), (-179, 2)], [[[179, 0], [180, 1]], [[-180, 1], [-179, 2]]]),
        ([(179, 0), (-180, 1), (178, 2)], [[[179, 0], [180, 1], [178, 2]]]),
        ([(190, 0), (191, 1)], [[[-170, 0], [-169, 1]]]),
    ],
)
def test_lines_are_cut_at_the_antimeridian(places, parts):
    kind, coordinates = ("MultiLineString", parts) if parts[1:] else ("LineString", parts[0])
    assert geometry_of(places, "EPSG:4326") == {"type": kind, "coordinates": coordinates}
