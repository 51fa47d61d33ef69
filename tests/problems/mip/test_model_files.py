from pathlib import Path

import pytest

import divsol

CASES = Path(__file__).parent / "cases"
PACK = (CASES / "pulp_max.mps").read_text().removeprefix("*SENSE:Maximize\n")


def best(path, **options):
    return divsol.sample(divsol.read(path, **options), 1)[0]


def lp(rows, objective="a + b", rest="General\n a b"):
    return f"Minimize\n obj: {objective}\nSubject To\n {rows}\n{rest}\nEnd\n"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "objective"),
    [("pulp_max.mps", 21), ("const_lhs.lp", 5), ("brackets.lp", 3), ("nbsp.lp", 21)],
)
def test_files_that_highs_alone_misreads(name, objective):
    assert best(CASES / name).objective == objective


@pytest.mark.parametrize(
    ("old", "new", "objective"),
    [
        ("ROWS", "OBJSENSE MAXIMIZE\nROWS", 21),
        ("ROWS", "objsense max\nROWS", 21),
        ("ROWS", "OBJSENSE\n    MAXIMIZE\nROWS", 21),
        ("ROWS", "OBJSENSE\nMAX\nROWS", 21),
        ("NAME", "OBJSENSE\n MAX\nNAME", 21),
        ("ENDATA", "OBJSENSE MAX\nENDATA", 21),
        ("NAME", "*SENSE:Minimize\nNAME", 0),
        ("ROWS", "*SENSE:Maximize\nOBJSENSE MIN\nROWS", 0),
        ("ENDATA", "SOS\nENDATA", 0),
    ],
)
def test_the_sense_of_an_mps_file(write, old, new, objective):
    assert best(write("m.mps", PACK.replace(old, new))).objective == objective


def test_sense_overrides_the_file(write):
    assert best(write("m.mps", PACK), sense="max").objective == 21
    assert best(CASES / "pulp_max.mps", sense="min").objective == 0


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("rows", "objective"),
    [
        ("c: 2 + a + b >= 3", 1),
        ("c: a - 1.5e1 + b + 4 >= -8", 3),
        ("a + b\n - 2\n >= 3\n - a + 1 <= -5", 6),
        ("c1: a >= 1\n c2: - 3 + 2b >= 1", 3),
        ("c: 2 a + 2\n b >= 6", 3),
        ("2: a + b − 1 ≥ 1", 2),
        ("end_1: a - 1 >= 1\n bounds: b - 1 = 1", 4),
    ],
)
def test_constants_on_the_left_count(write, rows, objective):
    assert best(write("m.lp", lp(rows))).objective == objective


def test_names_keep_their_brackets(write):
    names = ["x[New York,a-1]", "x_ix0_", "y[z[1]]", "e[1][2].on"]
    text = lp(
        f"c[1]: {' + '.join(names)} - 1 >= 3", "+2".join(names[:1] + names[1:3]) + f" + {names[3]}",
        "Binary\n " + " ".join(names),
    )  # fmt: skip
    solution = best(write("m.lp", text))
    assert (solution.elements, solution.objective) == (set(names), 6)


def test_highs_warnings_are_passed_on(write):
    with pytest.warns(UserWarning, match="HiGHS warns.*1e-12"):
        divsol.read(write("m.lp", lp("c: a + 1e-12 b >= 1")))


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("m.lp", lp("c: a >= 1", "a + [ b^2 ] / 2"), "line 2: quadratic"),
        ("m.lp", lp("c: a + [ a * b ] >= 1"), "line 4: quadratic"),
        ("m.lp", lp("c: a >= 1", rest="SOS\n s: S1:: a:1 b:2"), "special ordered sets"),
        ("m.lp", lp("c: a = 1 -> b >= 1"), "indicator"),
        ("m.lp", lp("c: a >= 2 b\n a <= 9"), "line 4: a row's right side"),
        ("m.lp", lp("c: 2 <= a + b <= 9"), "HiGHS cannot read this as LP"),
        ("m.mps", PACK.replace("ENDATA", "SOS\n S1 SOS s 1\n s lamp 1\nENDATA"), "SOS section"),
        ("m.mps", PACK.replace("ENDATA", "QUADOBJ\n lamp lamp 1\nENDATA"), "quadratic.*QUADOBJ"),
        ("m.mps", PACK.replace("ENDATA", "QCMATRIX _C1\n lamp lamp 1\nENDATA"), "QCMATRIX"),
        ("m.mps", PACK.replace("ROWS", "OBJSENSE UP\nROWS"), "MIN or MAX"),
    ],
)
def test_what_is_not_linear_is_refused_by_name(write, name, text, cause):
    with pytest.raises(divsol.InputError, match=cause):
        divsol.read(write(name, text))
