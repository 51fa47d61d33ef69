"""Address lists and files of points."""

import json

import pytest

import divsol
from divsol._files.stops import read_stops
from sample_files import FEATURES, GPX, KML, POINT_FILES, STOP_NAMES, zipped

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize("name", POINT_FILES)
def test_each_file_gives_the_tour_with_its_names(write, name):
    for path in (name, "download"):
        best = divsol.solve(divsol.read(write(path, POINT_FILES[name]), depot="Lake"), n=5).best
        assert best.objective == pytest.approx(667.997, abs=1e-3)
        assert (best.value[0], sorted(best.value)) == ("Lake", sorted(STOP_NAMES))
    stops = read_stops(write(name, POINT_FILES[name]))
    assert (stops.labels, stops.places[1].tolist()) == (STOP_NAMES, [14.2858, 48.3069])


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        ("X,Y\n10.0,60.0\n10.6,60.4\n", {}, "look like degrees.*--metric haversine"),
        ("x,y,z\n0,0,0\n1,0,90\n", {}, "'z' is left out"),
        ("0,0\n4,0\n4,3\n", {}, "column 1 as x, column 2 as y.*--column"),
        ("a,48.2,16.4\nb,47.1,15.4\n", {"metric": "haversine"}, "column 2 as lat"),
        ("name,x,y\n,m,m\na,0,0\nb,1,1\n", {}, "line 2 holds units"),
        ("name,x,y,note\na,0,0\n", {}, "line 2.*taken as empty"),
        ("name,x,y\na,0,0\na,1,1\n,2,0\n", {}, r"line 3 is called 'a \(2\)'"),
        ("name,x,y,type\na,0,0,stop\nb,1,1,Depot\n", {}, "start at 'b'.*--depot"),
        ("a,0,0,\nb,4,0,\nc,4,3,\n", {}, "column 1 as id, column 2 as x"),
        ("lat,lon\n48,16\n0,0\n47,15\n", {}, "line 3.*not found"),
        ("who,x,y\na,0,0\n", {}, "named by the column 'who'.*--column id="),
    ],
)
def test_a_guess_is_said_in_one_line(write, text, options, said):
    with pytest.warns(UserWarning, match=said) as caught:
        divsol.read(write("p.csv", text), **options)
    assert [str(warning.message).count("\n") for warning in caught] == [0]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", ["name,x [m],y [m]\na,0,0\nb,4.5,0\n", "lat,lon\n48.2,16.4\n"])
def test_a_plain_table_needs_no_guess(write, text):
    assert isinstance(divsol.read(write("p.csv", text)), divsol.TSP)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("count.txt", "3\n0 0\n4 0\n4 3\n"),
        ("pairs.json", "[[0, 0], [4, 0], [4, 3]]"),
        ("named.json", '{"a": [0, 0], "b": [4, 0], "c": [4, 3]}'),
        ("columns.json", '{"x": [0, 4, 4], "y": [0, 0, 3]}'),
        ("matrix.json", '{"distances": [[0, 4, 5], [4, 0, 3], [5, 3, 0]], "vehicles": 1}'),
        ("savetxt.txt", "0.0e+00 4e0 5e0\n4e0 0.0e+00 3e0\n5e0 3e0 0.0e+00\n"),
        ("r.csv", '"","V1","V2","V3"\n"1",0,4,5\n"2",4,0,3\n"3",5,3,0\n'),
        ("qgis.csv", "POINT_X,POINT_Y\n0,0\n4,0\n4,3\n"),
    ],
)
def test_a_triangle_as_other_programs_write_it(write, name, text):
    assert divsol.solve(divsol.read(write(name, text)), n=1).best.objective == 12


def test_time_windows_and_counts_do_not_hide_an_address_list(write):
    path = write("p.csv", "name,lat,lon,start,end,items\na,48.2,16.3,08:00,09:00,3\n")
    assert divsol.read(path).labels == ["a"]
    with pytest.raises(divsol.InputError, match="does not look up addresses"):
        divsol.read(write("p.csv", "Customer,Address\nAnn,1 High St\n"))


def test_degrees_with_minutes_and_seconds(write):
    problem = divsol.read(write("p.csv", "lat;lon\n33°51'36\"S;W 70° 30'\n"))
    assert problem.points[0] == pytest.approx([-33.86, -70.5])


def test_columns_without_a_header_go_by_their_numbers(write):
    path = write("p.csv", "7,2,3,a\n9,5,6,b\n")
    with pytest.raises(divsol.InputError, match=r"no header.*--column ROLE=NUMBER"):
        divsol.read(path)
    problem = divsol.read(path, columns={"x": 2, "y": 3, "id": 4})
    assert (problem.labels, problem.points.tolist()) == (["a", "b"], [[2, 3], [5, 6]])


def test_a_depot_may_go_by_another_column(write):
    path = write("p.csv", "id,name,x,y\n1,Mill,0,0\n2,Yard,1,1\n")
    assert divsol.read(path, depot="yard").depot == divsol.read(path, depot="2").depot == 2
    with pytest.raises(divsol.InputError, match="unknown depot 'Farm'"):
        divsol.read(path, depot="Farm")


def test_projected_geojson_is_on_a_plane(write):
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32633"}}
    text = json.dumps({"type": "FeatureCollection", "crs": crs, "features": FEATURES})
    assert divsol.read(write("p.geojson", text)).metric == "euclidean"


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.kml", '<!DOCTYPE k [<!ENTITY a "b">]>' + KML, "entities"),
        ("a.gpx", '<!DOCTYPE k [<!ENTITY a SYSTEM "a.txt">]>' + GPX, "entities"),
        ("a.kmz", zipped("doc.kml", '<!DOCTYPE k [<!ENTITY a "b">]>' + KML), "entities"),
        ("a.kmz", zipped("doc.kml", KML)[:-30], "truncated"),
        ("a.kml", KML[:-20], "line 11.*truncated"),
        ("a.kml", KML.replace("48.3069", "north"), "line 4.*north"),
        ("a.gpx", GPX.replace("48.3069", "148.3"), "line 3.*out of range"),
        ("a.gpx", "<gpx><trk/></gpx>", "no waypoints"),
        ("a.geojson", POINT_FILES["a.geojson"].replace("48.3069", "null"), "feature 2.*empty"),
        ("a.geojson", POINT_FILES["a.geojson"][:-9], "truncated"),
        ("a.csv", POINT_FILES["sides.csv"].replace("48.3069° N", "48.3 E"), "line 3.*degrees"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 25 else "",
)
def test_faults_are_named(write, name, content, cause):
    with pytest.raises(divsol.InputError, match=cause):
        divsol.read(write(name, content))
