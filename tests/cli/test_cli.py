import inspect
import json
import subprocess
import sys

import pytest

import divsol
from divsol.cli import main
from divsol.cli.arguments import build_parser
from sample_files import SAMPLES


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run_command(line):
        try:
            code = main(line.split())
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return run_command


def test_demo_writes_everything_and_show_reads_it_back(run, tmp_path):
    code, text, messages = run(
        "demo --refine-tries 50 --save r.divsol --report r.html --plot r.png"
    )
    assert (code, messages.count("wrote")) == (0, 3)
    assert text.startswith("4 options for routes")
    assert (tmp_path / "r.png").read_bytes().startswith(b"\x89PNG")
    assert run("show r.divsol")[1] == text
    closed = json.loads(run("show r.divsol --forbid Larch/14,Larch/13 --json")[1])
    assert all(
        ["Larch/13", "Larch/14"] not in solution["elements"] for solution in closed["solutions"]
    )


def test_json_is_the_librarys_result(run, write):
    path = write("edges.csv", SAMPLES["edges.csv"][0])
    _, text, _ = run(
        "solve edges.csv --source 1 --target 4 -n 30 -k 2 --max-gap 200% --max-stretch 3 "
        "--no-keep-best --workers 1 --json"
    )
    problem = divsol.read(path, source=1, target=4, max_stretch=3)
    assert (
        json.loads(text) == divsol.solve(problem, n=30, k=2, max_gap=2, keep_best=False).to_dict()
    )


def test_geojson_and_warnings_go_to_their_own_places(run, write, tmp_path):
    write("p.csv", "lat,lon\n1,2\n3,4\n5,9\n")
    _, text, messages = run("solve p.csv --geojson out.json --json")
    assert (
        len(json.loads(text)["solutions"])
        == len(json.loads((tmp_path / "out.json").read_text())["features"])
        == 1
    )
    assert messages.startswith("divsol: warning: there is only one distinct")


def test_every_plain_argument_of_solve_is_a_flag():
    flags = vars(build_parser().parse_args(["solve", "file"]))
    assert set(inspect.signature(divsol.solve).parameters) - set(flags) == {
        "problem",
        "distance",
        "executor",
    }


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve absent.tsp", "cannot read"),
        ("solve a.gr", "--source"),
        ("solve a.gr --source 4 --target 1", "unreachable"),
        ("solve a.gr --source 1 --target 4 --require 1", "U,V"),
        ("demo --max-gap much", "5%"),
        ("demo -k 0", "k must be"),
        ("demo --save no/such/r.divsol", "no such folder"),
        ("demo --plot x.doc", "png"),
        ("demo --geojson x", "geographic"),
        ("solve a.gr --report a.gr", "overwrite"),
        ("show a.gr", "not a divsol"),
        ("", "required"),
    ],
)
def test_bad_input_exits_with_2_and_one_message(run, write, line, cause):
    write("a.gr", SAMPLES["a.gr"][0])
    code, text, messages = run(line)
    assert (code, text, messages.count("\n")) == (2, "", 1)
    assert cause in messages


def test_import_leaves_the_slow_libraries_alone():
    code = (
        "import sys, divsol; print(*{'matplotlib', 'networkx', 'tqdm', 'scipy', "
        "'highspy', 'pandas'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""
