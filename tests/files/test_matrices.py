"""Distance matrices in every layout that a table can have."""

import itertools

import numpy as np
import pytest

import divsol
from divsol._base import limits

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

NAMES = ["Ash", "Birch", "Cedar", "Dale", "Elm", "Fir", "Gum", "Hazel", "Ivy", "Juniper"]
KEPT = {
    "full": lambda row, column: True,
    "no diagonal": lambda row, column: row != column,
    "lower": lambda row, column: row >= column,
    "strictly lower": lambda row, column: row > column,
    "upper": lambda row, column: row <= column,
    "strictly upper": lambda row, column: row < column,
}


def random_matrix(size, symmetric=True):
    matrix = np.random.default_rng(size).integers(20, 500, (size, size)) / 4
    matrix = matrix + matrix.T if symmetric else matrix
    np.fill_diagonal(matrix, 0)
    return matrix


def as_rows(matrix, part, labels, top, side, padding):
    rows = []
    for row, values in enumerate(matrix):
        cells = [f"{x:g}" if KEPT[part](row, column) else "" for column, x in enumerate(values)]
        if padding == "none":
            cells = list(filter(None, cells))
        rows.append([str(labels[row])] * side + cells)
    return [[""] * side + list(map(str, labels))] * top + rows


@pytest.mark.parametrize("size", [4, 5, 60])
@pytest.mark.parametrize("part", KEPT)
@pytest.mark.parametrize(("top", "side"), list(itertools.product([True, False], repeat=2)))
def test_every_part_with_any_labels(write, size, part, top, side):
    matrix, labels = random_matrix(size), [f"{NAMES[at % 10]}{at}" for at in range(size)]
    for padding, delimiter in [("full", ","), ("full", ";"), ("none", "\t"), ("none", " ")]:
        if padding == "none" and part == "no diagonal":
            continue
        rows = as_rows(matrix, part, labels, top, side, padding)
        text = "\n".join(map(delimiter.join, rows))
        problem = divsol.read(write("m.csv", text.replace(".", ",") if delimiter == ";" else text))
        assert np.array_equal(problem.distances, matrix), (padding, delimiter)
        assert list(problem.labels) == (labels if top or side else list(range(size)))


@pytest.mark.parametrize("labels", [[0, 1, 2, 3], [1, 2, 3, 4], [1010, 8020, 4020, 5020]])
@pytest.mark.parametrize("corner", ["", "id"])
def test_labels_may_be_numbers(write, labels, corner):
    matrix = random_matrix(4, symmetric=False)
    text = "\n".join(map(",".join, as_rows(matrix, "full", labels, True, True, "full")))
    problem = divsol.read(write("m.csv", corner + text))
    assert (problem.labels, problem.distances.tolist()) == (labels, matrix.tolist())


@pytest.mark.parametrize(
    "text",
    [
        "km,Cedar,Ash,Birch\nAsh,19,0,12\nBirch,7,12,0\nCedar,0,19,7\n",
        "Ash Birch Cedar\nAsh 0 12 19\nBirch 12 0 7\nCedar 19 7 0\n",
        ",Birch,Cedar\nAsh,12,19\nBirch,,7\n",
        ",Ash,Birch\nBirch,12\nCedar,19,7\n",
        ",ASH,BIRCH,CEDAR\nAsh,-,12,19\nBirch,12,-,7\nCedar,19,7,-\n",
        "Road km\n\n,,Ash,Birch,Cedar\n,Ash,9999,12,19\n,Birch,12,9999,7\n,Cedar,19,7,9999\n",
        ",Ash,Birch,Cedar\nAsh,0,12,19\nBirch,0,0,7\nCedar,0,0,0\n",
        "Towns,Distances,,\n,Ash,Birch,Cedar,Note\nAsh,0,12,19,ok\nBirch,12,0,7,\nCedar,19,7,0,new\n",
        "```csv\n,Ash,Birch,Cedar\nAsh,0,12,19\nBirch,12,0,7\nCedar,19,7,0\n```\n",
        "3\nAsh 0 12 19\nBirch 12 0 7\nCedar 19 7 0\n",
        "| | Ash | Birch | Cedar |\n|---|--:|--:|--:|\n| **Ash** | 0 | 12 | 19 |\n"
        "| **Birch** | 12 | 0 | 7 |\n| **Cedar** | 19 | 7 | 0 |\n",
    ],
)
def test_other_ways_to_write_one_matrix(write, text):
    problem = divsol.read(write("m.csv", text))
    assert problem.labels == NAMES[:3]
    assert problem.distances.tolist() == [[0, 12, 19], [12, 0, 7], [19, 7, 0]]


def test_an_empty_cell_is_a_forbidden_leg(write, tmp_path):
    text = ",a,b,c,d\na,0,,5,9\nb,,0,9,5\nc,5,9,0,1\nd,9,5,1,0\n"
    with pytest.warns(UserWarning, match="forbidden: 2 of 12, such as 'a' to 'b'"):
        result = divsol.solve(divsol.read(write("m.csv", text)), k=3, refine=True)
    assert [option.objective for option in result.solutions] == [28]
    result.save(tmp_path / "r.divsol")
    assert divsol.load(tmp_path / "r.divsol").problem.distances[0, 1] == np.inf
    with pytest.raises(divsol.NoSolution):
        result.where(require=[("a", "b")])


def test_cities_may_be_named_like_columns(write):
    labels = ["Start", "End", "U", "V", "Y", "X"]
    rows = as_rows(random_matrix(6), "full", labels, True, True, "full")
    assert divsol.read(write("m.csv", "\n".join(map(",".join, rows)))).labels == labels


def test_an_array_forbids_a_leg_by_infinity():
    matrix = random_matrix(6, symmetric=False)
    leg = min(divsol.solve(divsol.TSP(distances=matrix)).best.elements)
    matrix[leg] = np.inf
    assert all(leg not in tour.elements for tour in divsol.sample(divsol.TSP(distances=matrix), 50))
    with pytest.raises(divsol.InputError, match="forbidden legs is past the limit"):
        divsol.TSP(distances=np.full((2300, 2300), np.inf))


def test_long_form(write):
    path = write("m.csv", "origin,destination,km\nA,B,12\nA,C,19\nA,D,8\nB,C,7\nB,D,15\nC,D,11\n")
    with pytest.raises(divsol.InputError, match=r"--source.*--format matrix"):
        divsol.read(path, weight="km")
    with pytest.warns(UserWarning, match="goes both ways.*--directed"):
        assert divsol.solve(divsol.read(path, format="matrix")).best.objective == 38
    assert divsol.solve(divsol.read(path, depot="C")).best.value[0] == "C"
    with pytest.raises(divsol.NoSolution):
        divsol.solve(divsol.read(path, format="matrix", directed=True))


@pytest.mark.parametrize("header", ["from,to,minutes\n", "here,there,minutes\n", ""])
def test_long_form_keeps_both_directions(write, header):
    matrix = random_matrix(5, symmetric=False)
    rows = (f"{NAMES[a]},{NAMES[b]},{matrix[a, b]}\n" for a in range(5) for b in range(5))
    problem = divsol.read(write("m.csv", header + "".join(rows)), format="matrix")
    assert (problem.labels, problem.distances.tolist()) == (NAMES[:5], matrix.tolist())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (",a,b,c\na,0,1,2\nb,1,0,3\n", "column for 'c', but no row"),
        (",a,b,c\na,0,1,2\nb,1,0,3\nz,2,3,0\n", "column for 'c', but no row"),
        (",a,b,c\na,0,1,2\nb,1,0\nc,2,3,0\n", "line 3: expected 3 distances"),
        (",a,b,c\na,0,1,2\nb,1,0,3,4\nc,2,3,0\n", "line 3: expected 3 distances"),
        (",a,b,c\na,0,1,2\nb,1,0,far\nc,2,3,0\n", "line 3.*'far'"),
        (",a,b,c\na,0,1,2\nb,1,0,-1\nc,2,3,0\n", "'b' to 'c' is negative"),
        (",a,b,b\na,0,1,2\nb,1,0,3\nb,2,3,0\n", "'b' occurs twice"),
        ("0,5,6,7\n5,0,8,9\n6,8,0,4\n", "4 columns, but 3 rows"),
        (",12,19,25\n12,,7,9\n19,7,,4\n25,9,4,\n", "labels or distances.*--no-header"),
        ("from,to,km\na,b,1\na,b,2\n", "line 2.*another length"),
        ("from,to,km,min\na,b,1,2\n", "'km' and 'min'.*--weight"),
    ],
)
def test_faults_are_named(write, text, cause):
    with pytest.raises(divsol.InputError, match=cause):
        divsol.read(write("m.csv", text), format="matrix")


def test_the_header_flag_settles_a_doubt(write):
    path = write("m.csv", ",12,19,25\n12,,7,9\n19,7,,4\n25,9,4,\n")
    assert divsol.read(path, header=True).labels == [12, 19, 25]
    assert divsol.read(path, header=False).distances[0].tolist() == [0, 12, 19, 25]


def test_a_matrix_that_is_too_wide_is_refused_by_its_first_rows(write, monkeypatch):
    monkeypatch.setattr(limits, "MAX_MATRIX_CITIES", 50)
    rows = as_rows(random_matrix(60), "full", range(60), True, True, "full")
    with pytest.raises(divsol.InputError, match=r"60 stops.*past the limit"):
        divsol.read(write("m.csv", "\n".join(map(",".join, rows)) + ',"'))
