"""Address lists and files of points."""

import io
import json
import zipfile

import pytest

import divsol
from divsol._files.stops import read_stops

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

STOPS = [
    ("Depot", 48.2082, 16.3738),
    ("Mill", 48.3069, 14.2858),
    ("Market", 47.0707, 15.4395),
    ("Lake", 47.8095, 13.055),
    ("Farm", 46.6247, 14.3053),
]
NAMES = [name for name, *_ in STOPS]
FEATURES = [
    {
        "type": "Feature",
        "id": at,
        "properties": {"name": name, "x": 0},
        "geometry": {"type": "Point", "coordinates": [lon, lat, 200]},
    }
    for at, (name, lat, lon) in enumerate(STOPS)
]


def each(pattern, before="", after="", between="\n"):
    rows = (
        pattern.format(at=at, name=name, lat=lat, lon=lon)
        for at, (name, lat, lon) in enumerate(STOPS)
    )
    return before + between.join(rows) + after


def zipped(name, text):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, text)
    return stream.getvalue()


KML = each(
    "<Placemark><name>{name}</name><Point><coordinates> {lon}, {lat},0\n</coordinates></Point>"
    "</Placemark>",
    '<kml xmlns="http://www.opengis.net/kml/2.2"><Folder><name>All</name>\n',
    "<Placemark><LineString/></Placemark></Folder></kml>",
)
GPX = each('<wpt lat="{lat}" lon="{lon}"><name>{name}</name></wpt>', "<gpx>\n", "</gpx>")
FILES = {
    "address.csv": each('{name},"{at} High St, Town",{lat},{lon}', "Customer,Address,Lat,Lng\n"),
    "city.csv": each("Linz,{name},{lat},{lon}", "City,Who,Latitude,Longitude\n"),
    "stops.txt": each("{at},{name},{lat},{lon}", "stop_id,stop_name,stop_lat,stop_lon\n"),
    "twice.csv": each("{name},{lat},{lon}", "name,lat,lon\n", "\nDepot,48.2082,16.3738"),
    "units.csv": each("{name},{lat},{lon}", "name,lat [°],lon [°]\n,deg,deg\n"),
    "short.csv": each("{name},{lat},{lon}", "name,lat,lon,note\n", ",gate code"),
    "pair.csv": each('{name},"{lat}, {lon}"', "name,location\n"),
    "wkt.csv": each("POINT ({lon} {lat}),{name}", "WKT,name\n"),
    "sides.csv": each("{name},{lat}° N,{lon} E", "name,lat,lon\n"),
    "a.md": each("| {name} | {lat} | {lon} |", "# Stops\n| name | lat | lon |\n|:-|--:|--:|\n"),
    "a.geojson": json.dumps({"type": "FeatureCollection", "features": FEATURES}),
    "pretty.json": json.dumps({"type": "FeatureCollection", "features": FEATURES}, indent=1),
    "features.jsonl": "\n".join(map(json.dumps, FEATURES)),
    "a.jsonl": each('{{"name": "{name}", "lat": {lat}, "lon": {lon}}}'),
    "list.json": each('{{"name": "{name}", "at": {{"lat": {lat}, "lng": {lon}}}}}', "[", "]", ","),
    "keyed.json": each('"{name}": {{"lat": {lat}, "lon": {lon}}}', "{", "}", ","),
    "inner.json": each('{{"id": "{name}", "lat": {lat}, "lon": {lon}}}', '{"stops": [', "]}", ","),
    "a.kml": KML,
    "a.kmz": zipped("doc.kml", KML),
    "a.gpx": GPX,
    "route.gpx": GPX.replace("wpt", "rtept").replace("<gpx>", "<gpx><rte>")[:-6] + "</rte></gpx>",
}


@pytest.mark.parametrize("name", FILES)
def test_each_file_gives_the_tour_with_its_names(write, name):
    for path in (name, "download"):
        best = divsol.solve(divsol.read(write(path, FILES[name]), depot="Lake"), n=5).best
        assert best.objective == pytest.approx(667.997, abs=1e-3)
        assert (best.value[0], sorted(best.value)) == ("Lake", sorted(NAMES))
    stops = read_stops(write(name, FILES[name]))
    assert (stops.labels, stops.places[1].tolist()) == (NAMES, [14.2858, 48.3069])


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
        ("a.geojson", FILES["a.geojson"].replace("48.3069", "null"), "feature 2.*empty"),
        ("a.geojson", FILES["a.geojson"][:-9], "truncated"),
        ("a.csv", FILES["sides.csv"].replace("48.3069° N", "48.3 E"), "line 3.*degrees"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 25 else "",
)
def test_faults_are_named(write, name, content, cause):
    with pytest.raises(divsol.InputError, match=cause):
        divsol.read(write(name, content))
