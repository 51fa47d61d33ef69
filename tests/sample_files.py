"""One small file of each format, with the options to read it and its best objective."""

import io
import json
import zipfile

ROUTE = {"source": 1, "target": 4}
SAMPLES = {
    "a.tsp": (
        "NAME: café\nTYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
        "1 0.5 0\n2 30.5 0\n3 30.5 40\n4 0.5 40\nEOF\n",
        {},
        140,
    ),
    "a.atsp": (
        "TYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
        "EDGE_WEIGHT_SECTION\n99 1 5\n5 99 2\n3 5 99\nEOF\n",
        {},
        6,
    ),
    "a.gr": ("c café\np sp 4 4\na 1 2 3\na 2 4 4\na 1 3 5\na 3 4 3\n", ROUTE, 7),
    "a_net.tntp": (
        "<NUMBER OF NODES> 4\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 4\n<END OF METADATA>\n"
        "~\tinit_node\tterm_node\tcapacity\tlength\t;\n"
        "\t1\t2\t9\t1.5\t;\n\t2\t4\t9\t1\t;\n\t1\t3\t9\t2.5\t;\n\t3\t4\t9\t2\t;\n",
        ROUTE | {"weight": "length"},
        4.5,
    ),
    "a.graphml": (
        '<?xml version="1.0" encoding="utf-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        '<key id="w" for="edge" attr.name="length" '
        'attr.type="double"><default>2</default></key>\n<graph edgedefault="directed">\n'
        '<node id="1"/><node id="é"/><node id="4"/>\n'
        '<edge source="1" target="é"><data key="w">1.5</data></edge>\n'
        '<edge source="é" target="4"/>\n</graph></graphml>\n',
        ROUTE,
        3.5,
    ),
    "a.dat": ("2 3\n4 6 3\n2\n1 2\n2\n2 3\n", {}, 7),
    "a.cats": (
        "% café\ngoods 2\nbids 3\ndummy 1\n0\t4.5\t0\t#\n1\t6\t0\t2\t#\n2\t3\t1\t2\t#\n",
        {},
        7.5,
    ),
    "a.mps": (
        "NAME test\nROWS\n N cost\n G need\nCOLUMNS\n    M 'MARKER' 'INTORG'\n"
        "    x cost 2.5 need 1\n    y cost 3 need 1\n    M 'MARKER' 'INTEND'\n"
        "RHS\n    rhs need 1\nBOUNDS\n UP b x 1\n UP b y 1\nENDATA\n",
        {},
        2.5,
    ),
    "a.lp": (
        "Minimize\n cost: 2.5 x + 3 y\nSubject To\n need: x + y >= 1\nBinary\n x y\nEnd\n",
        {},
        2.5,
    ),
    "a.jsonl": (
        '{"elements": ["é", [1, 2]], "objective": 2.5}\n{"elements": ["b"], "objective": 3}\n',
        {},
        2.5,
    ),
    "points.csv": ("name,x,y\n007,0.5,0\nZürich,30.5,0\nc,30.5,40\nd,0.5,40\n", {}, 140),
    "edges.csv": (
        "from,to,length,name\n1,2,1.5,Rue Émile\n2,4,2.25,High St\n1,4,9.5,Ring\n",
        ROUTE,
        3.75,
    ),
    "sets.csv": ("id,weight,items\n007,4.5,a b\n7,6,b c\né,3,c\n", {}, 7.5),
    "solutions.csv": ("objective,a,é,c\n2.5,1,0,1\n3,0,1,1\n4.25,1,1,0\n", {}, 2.5),
}
TABLES = {
    "matrix.csv": (",a,b,c,d\na,0,12,19,8.5\nb,12,0,7,\nc,19,7,0,11\nd,8.5,,11,0\n", {}, 38.5),
    "half.csv": ("12\n19,7\n8.5,15,11\n", {}, 38.5),
    "numbered.csv": (",1,2,3\n1,0,1,5\n2,5,0,2\n3,3,5,0\n", {"round_trip": False}, 3),
    "long.csv": ("from,to,km\na,b,1.5\nb,c,2\na,c,3\n", {"format": "matrix"}, 6.5),
    "bare.csv": ("a,0,0\nb,4,0\nc,4,3\n", {}, 12),
    "ticks.csv": ("name,weight,oak,elm\na,5,1,0\nb,4.5,1,1\nc,3,0,1\n", {}, 8),
    "lists.csv": ('objective,elements\n5,"[(1, 2), (2, 3)]"\n6,"{\'a\', 4}"\n', {}, 5),
    "names.csv": ("name,weight,items\na,5,Room 1\nb,4,Room 2\n", {}, 9),
    "profit.jsonl": ('{"profit": 2, "a": 1, "b": 0}\n{"profit": 9, "a": 0, "b": 1}\n', {}, 9),
    "printed.json": ('{"problem": "", "solutions": [{"objective": 2, "elements": [1]}]}', {}, 2),
}

STOPS = [
    ("Depot", 48.2082, 16.3738),
    ("Mill", 48.3069, 14.2858),
    ("Market", 47.0707, 15.4395),
    ("Lake", 47.8095, 13.055),
    ("Farm", 46.6247, 14.3053),
]
STOP_NAMES = [name for name, *_ in STOPS]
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
POINT_FILES = {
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
