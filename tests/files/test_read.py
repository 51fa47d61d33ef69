import gzip

import numpy as np
import pytest

import divsol
from divsol._files import text
from sample_files import ROUTE, SAMPLES, TABLES

pytestmark = pytest.mark.filterwarnings("ignore:.*(distinct|no family|Windows-1252|by its content)")

SAVINGS = {
    "bom": lambda s: s.encode("utf-8-sig"),
    "utf16": lambda s: s.encode("utf-16"),
    "utf16be, no mark": lambda s: s.encode("utf-16-be"),
    "windows": lambda s: s.replace("\n", "\r\n").encode("cp1252"),
    "mac": lambda s: s.replace("\n", "\r").encode(),
    "blank rows": lambda s: ("\n" + s.replace("\n", "\n \n")).encode(),
    "title": lambda s: ("Exported data for March\n\n" + s).encode(),
    "no last newline": lambda s: s.rstrip().encode(),
    "gzip": lambda s: gzip.compress(s.encode()),
}


def best(path, **options):
    result = divsol.solve(divsol.read(path, **options), n=2, k=1, max_gap=0.01)
    return result.best.objective, result.best.elements


@pytest.mark.parametrize("name", SAMPLES)
def test_each_format_reads_the_same_however_it_is_saved_or_named(write, name):
    content, options, objective = SAMPLES[name]
    clean = best(write(name, content), **options)
    assert clean[0] == objective
    for saving, save in SAVINGS.items():
        for path in (name, "download"):
            assert best(write(path, save(content)), **options) == clean, (saving, path)
    if name not in ("a.graphml", "a.jsonl"):  # XML and JSON are case-sensitive
        for cased in (content.upper(), content.lower()):
            assert best(write(name.upper(), cased), **options)[0] == objective


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", TABLES)
def test_each_layout_reads_the_same_however_it_is_saved(write, name):
    content, options, objective = TABLES[name]
    for saving, save in SAVINGS.items():
        assert best(write(name, save(content)), **options)[0] == objective, saving


@pytest.mark.parametrize("name", [name for name in SAMPLES if name.endswith(".csv")])
def test_tables_as_spreadsheets_save_them(write, name):
    content, options, _ = SAMPLES[name]
    european = content.replace(",", ";").replace(".", ",")
    for variant in (
        european,
        "sep=;\n" + european,
        "Survey, 2024;;\n;;\n" + european + ";;\n",
        content.replace(",", "\t"),
        content.replace(",", " , "),
        content.replace("\n", ",,\n"),
    ):
        assert best(write("variant.csv", variant), **options) == best(
            write(name, content), **options
        )


def test_ids_stay_as_typed(write):
    assert divsol.read(write("s.csv", SAMPLES["sets.csv"][0])).keys == ["007", "7", "é"]
    assert divsol.read(write("p.csv", "id,x,y\n007,0,0\n8,1,1\n")).labels == ["007", "8"]


def test_columns_can_be_named(write):
    problem = divsol.read(
        write("p.csv", "town,e,n,x\na,1,2,9\nb,3,4,9\n"), columns={"x": "e", "y": "n", "id": "town"}
    )
    assert (problem.labels, problem.points.tolist()) == (["a", "b"], [[1, 2], [3, 4]])
    problem = divsol.read(write("p.csv", "Longitude,Latitude\n2.35,48.86\n"))
    assert (problem.metric, problem.points.tolist()) == ("haversine", [[48.86, 2.35]])


def test_one_item_a_row(write):
    assert best(write("s.csv", "set,item,price\na,1,5\na,2,5\nb,2,4\nc,3,1\n")) == (6, {"a", "c"})
    assert best(write("s.csv", "solution,element,objective\n1,x,5\n1,y,5\n2,x,4\n2,z,4\n")) == (
        4,
        {"x", "z"},
    )


@pytest.mark.parametrize(
    "layout",
    [
        "UPPER_ROW",
        "LOWER_ROW",
        "UPPER_DIAG_ROW",
        "LOWER_DIAG_ROW",
        "UPPER_COL",
        "LOWER_COL",
        "UPPER_DIAG_COL",
        "LOWER_DIAG_COL",
    ],
)
def test_every_triangle(write, layout):
    matrix = np.add.outer(2 ** np.arange(5), 2 ** np.arange(5)) * (1 - np.eye(5, dtype=int))
    cells = [(a, b) if layout.endswith("ROW") else (b, a) for a in range(5) for b in range(5)]
    numbers = [
        matrix[r, c]
        for r, c in cells
        if ("DIAG" in layout if r == c else (r < c) == layout.startswith("UPPER"))
    ]
    content = (
        f"DIMENSION: 5\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
        f"EDGE_WEIGHT_SECTION\n{' '.join(map(str, numbers))}"
    )
    assert np.array_equal(divsol.read(write("a.tsp", content)).distances, matrix)


@pytest.mark.parametrize(
    ("kind", "place", "distance"),
    [("MAN_2D", "3 4", 7), ("MAX_2D", "3 4", 4), ("EUC_3D", "3 4 12", 13)],
)
def test_other_norms(write, kind, place, distance):
    origin = " ".join("0" * len(place.split()))
    assert (
        best(
            write(
                "a.tsp",
                f"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n1 {origin}\n"
                f"2 {place}\n",
            )
        )[0]
        == 2 * distance
    )


def test_dimacs_coordinates_beside_the_graph_are_microdegrees(write):
    write(
        "a.co",
        "p aux sp co 4\n"
        + "".join(f"v {node} -7353076{node} 4108539{node}\n" for node in range(1, 5)),
    )
    result = divsol.solve(divsol.read(write("a.gr", SAMPLES["a.gr"][0]), **ROUTE), k=1)
    assert result.to_geojson()["features"][0]["geometry"]["coordinates"][0] == [
        -73.530761,
        41.085391,
    ]


@pytest.mark.parametrize(
    ("content", "options", "cause", "remedy"),
    [
        ("x;y\n1,234;2\n3;4\n", {}, "line 2.*ambiguous", {"decimal": ","}),
        ("x;y\n1.234;2\n3;4\n", {}, "line 2.*ambiguous", {"decimal": "."}),
        ("u,v,length,time\n1,4,2,3\n", ROUTE, "'length' and 'time'", {"weight": "time"}),
        (
            "x,y,lat,lon\n1,2,3,4\n",
            {},
            "both x/y and lat/lon",
            {"columns": {"lat": "lat", "lon": "lon"}},
        ),
        (
            "u,v,from,to,cost\n1,4,1,4,1\n",
            ROUTE,
            "from/to and u/v",
            {"columns": {"from": "u", "to": "v"}},
        ),
        ("x,y,z\n0,1,1\n1,0,1\n", {}, "points or solutions", {"format": "solutions"}),
        ("name,x,y\nŤ,0,0\n".encode("cp1250"), {}, "line 2.*code page", {"encoding": "cp1250"}),
    ],
)
def test_what_is_ambiguous_is_named_and_has_a_remedy(write, content, options, cause, remedy):
    with pytest.raises(divsol.InputError, match=cause):
        divsol.read(write("t.csv", content), **options)
    assert divsol.sample(divsol.read(write("t.csv", content), **options | remedy), 1)


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("a.tsp", "4 0.5 40\nEOF\n", "", "line 8.*too early"),
        ("a.tsp", "DIMENSION: 4", "DIMENSION: 3", "line 9.*too long"),
        ("a.tsp", "30.5 40", "30.5 4O", "line 8.*'4O'"),
        ("a.tsp", "30.5 40", "30.5 nan", "line 8"),
        ("a.tsp", "3 30.5", "2 30.5", "line 8.*twice"),
        ("a.tsp", "TYPE: TSP", "TYPE: CVRP", "line 2.*not supported"),
        ("a.atsp", "5 99 2", "5 99 -2", "line 7.*negative"),
        ("a.gr", "a 3 4 3\n", "", "line 5.*too early"),
        ("a.gr", "a 1 3 5", "a 1 9 5", "line 5.*from 1 to 4"),
        ("a.gr", "sp 4 4", "sp 4 3", "line 6.*more arcs"),
        ("a_net.tntp", "\t9\t2\t;\n", "", "line 9.*fields"),
        ("a_net.tntp", "2.5", "2.5.1", "line 8"),
        ("a.graphml", "</graph></graphml>", "", "line .*truncated"),
        ("a.graphml", "1.5", "far", "line 6.*'far'"),
        ("a.graphml", "<graphml ", '<!DOCTYPE g [<!ENTITY a "b">]><graphml ', "entities"),
        ("a.dat", "2\n2 3\n", "2\n2\n", "line 6.*too early"),
        ("a.dat", "2 3\n4", "1 3\n4", "line 5.*more after"),
        ("a.dat", "1 2", "1 4", "line 4"),
        ("a.cats", "1\t2\t#", "1", "line 7.*ended by #"),
        ("a.cats", "bids 3", "bids 4", "line 7.*too early"),
        ("a.mps", "ENDATA", "", "line 14.*ENDATA"),
        ("a.mps", "2.5", "2.x5", "line 7.*not a number"),
        ("a.mps", "rhs need", "rhs ned", "line 11.*unknown row"),
        ("a.lp", "End", "", "line 6.*End"),
        ("a.lp", "2.5", "2.5.1", "line 2.*not a number"),
        ("a.lp", ">= 1", ">= 1O", "line 4.*not a number"),
        ("a.jsonl", "3}", "3", "line 2"),
        ("a.jsonl", ": 3", ": NaN", "line 2.*finite"),
        ("points.csv", "d,0.5,40", "d,0.5", "line 5.*3 fields"),
        ("points.csv", "c,30.5", '"c,30.5', "line 4.*quote"),
        ("points.csv", "c,30.5", "c,", "line 4.*empty"),
        ("edges.csv", "2.25", "-2", "line 3.*negative"),
        ("edges.csv", "2.25", "1_0", "line 3"),
        ("solutions.csv", "0,1,1", "0,0.5,1", "line 3"),
    ],
)
def test_a_fault_is_refused_with_its_line(write, name, old, new, cause):
    content, options, _ = SAMPLES[name]
    assert old in content
    with pytest.raises(divsol.InputError, match=f"{name}: .*{cause}"):
        divsol.read(write(name, content.replace(old, new)), **options)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"PK\3\4\0\0binary", "not a text file"),
        (b"Dear reader", "format is unknown"),
        (gzip.compress(b"x,y\n1,2\n", mtime=0)[:-9], "gzip"),
    ],
)
def test_what_is_no_instance(write, content, cause):
    with pytest.raises(divsol.InputError, match=cause):
        divsol.read(write("file", content))


def test_a_missing_file_and_a_misplaced_option(write, tmp_path):
    with pytest.raises(divsol.InputError, match="cannot read"):
        divsol.read(tmp_path / "absent.tsp")
    with pytest.raises(divsol.InputError, match="'source' does not apply"):
        divsol.read(write("a.tsp", SAMPLES["a.tsp"][0]), source=1)


def test_the_decompressed_size_is_limited(write, monkeypatch):
    monkeypatch.setattr(text, "MAX_FILE_BYTES", 1000)
    with pytest.raises(divsol.InputError, match="past the limit"):
        divsol.read(write("big.csv.gz", gzip.compress(b"x,y\n" + b"1,2\n" * 300)))


def test_a_row_of_totals_is_left_out_but_a_set_called_total_is_not(write):
    content = SAMPLES["sets.csv"][0]
    with pytest.warns(UserWarning, match="line 5 holds totals"):
        assert best(write("s.csv", content + "Total,13.5,\n"))[0] == 7.5
    assert best(write("s.csv", content + "Total,2,z\n"))[0] == 9.5


def test_ids_that_pandas_wrote_as_floats(write):
    assert best(write("e.csv", "u,v,cost\n1.0,2,1\n2.0,4,1\n"), **ROUTE) == (2, {(1, 2), (2, 4)})


def test_a_column_of_notes_beside_solutions(write):
    with pytest.warns(UserWarning, match="'note' holds no numbers"):
        assert best(write("s.csv", "objective,a,b,note\n1,1,0,fine\n")) == (1, {"a"})


def test_quoted_numbers_in_json_lines(write):
    assert best(write("s.jsonl", '{"objective": "2", "a": "1", "b": "0"}')) == (2, {"a"})


def test_a_stray_byte_does_not_garble_utf8(write):
    with pytest.raises(divsol.InputError, match=r"line 3.*mostly UTF-8"):
        divsol.read(write("p.csv", "name,x,y\nÉvry-Gré,0,0\n".encode() + b"\xe9,1,1\n"))
