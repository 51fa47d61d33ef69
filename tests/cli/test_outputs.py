"""The files that commands write."""

import csv
import os

import pytest

import divsol
from divsol._output.figures import fonts
from divsol.cli import commands, main, outputs

pytestmark = pytest.mark.filterwarnings("ignore:.*(distinct|no family)")

SETS = "name,weight,items\n=1+1,5,a;b\n@home,4,b;c\n-5,3,c;d\n+Zoë,2,d;a\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, write):
    monkeypatch.chdir(tmp_path)
    write("s.csv", SETS)


def test_csv_keeps_text_as_text_and_reads_back_whole():
    assert main(["solve", "s.csv", "-k", "2", "--csv", "o.csv"]) == 0
    with open("o.csv", encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.DictReader(stream))
    assert [row["objective"] for row in rows] == ["8.0", "6.0"]
    assert not any(cell.startswith(("=", "+", "-", "@")) for row in rows for cell in row.values())
    pool, result = divsol.read("o.csv"), divsol.solve(divsol.read("s.csv"), k=2)
    assert pool.sense == "max"
    assert [vars(one) for one in pool.solutions] == [vars(one) for one in result.solutions]


def test_a_long_tour_and_a_pool_with_no_objectives_read_back(write):
    write("p.csv", "x,y\n" + "".join(f"{at},{at * at % 9973}\n" for at in range(12_000)))
    assert main(["solve", "p.csv", "-n", "1", "--csv", "o.csv"]) == 0
    assert len(divsol.read("o.csv").solutions[0].elements) == 12_000
    write("p.jsonl", '["a", "b"]\n["c"]\n')
    assert main(["solve", "p.jsonl", "-k", "2", "--csv", "o.csv"]) == 0
    assert {one.elements for one in divsol.read("o.csv").solutions} == {
        frozenset("ab"),
        frozenset("c"),
    }


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--csv o.xlsx", "end the name in .csv"),
        ("--save o.html", "use --report"),
        ("--report o.png", "use --plot"),
        ("--csv s.csv", "overwrite"),
        ("--csv o --save ./o", "overwrite"),
        ("--csv new/", "folder"),
        ("--csv locked.csv", "read-only"),
        ("--csv " + "x" * 300, "too long"),
    ],
)
def test_paths_are_checked_before_solving(write, capsys, monkeypatch, flags, cause):
    write("locked.csv", "mine").chmod(0o444)
    monkeypatch.setattr(commands, "solve", None)
    assert main(["solve", "s.csv", *flags.split()]) == 2
    assert cause in capsys.readouterr().err
    assert sorted(os.listdir()) == ["locked.csv", "s.csv"]


def test_a_read_only_file_is_never_replaced(write):
    path = write("r.divsol", "mine")
    path.chmod(0o444)
    with pytest.raises(PermissionError, match="read-only"):
        divsol.solve(divsol.read("s.csv")).save(path)
    assert path.read_text() == "mine"


def test_a_failed_write_leaves_the_others_and_the_answer(capsys, monkeypatch):
    def full(outcome, path):
        raise OSError(28, "No space left on device")

    first, *others = outputs.OUTPUTS
    monkeypatch.setattr(outputs, "OUTPUTS", (first._replace(write=full), *others))
    assert main(["solve", "s.csv", "--save", "r.divsol", "--csv", "o.csv"]) == 2
    text, messages = capsys.readouterr()
    assert "for packings of 4 sets" in text
    assert "wrote o.csv" in messages and "r.divsol was not written: No space" in messages
    assert sorted(os.listdir()) == ["o.csv", "s.csv"]


@pytest.mark.filterwarnings("always::UserWarning")
def test_letters_that_no_font_has_cost_one_warning(write, capsys):
    fonts._say_once.cache_clear()
    write("s.csv", SETS.replace("home", "\U00030000\U00030001").replace("Zoë", "\U00030002"))
    assert main(["solve", "s.csv", "-k", "2", "--plot", "o.png"]) == 0
    assert capsys.readouterr().err.count("warning") == 1


def test_another_font_steps_in(monkeypatch):
    from matplotlib.figure import Figure

    monkeypatch.setattr(fonts, "_fallback", lambda letter: "Some CJK")
    text = Figure().text(0, 0, fonts.drawable("é東"))
    fonts.add_fallbacks(text.figure)
    assert (text.get_text(), text.get_fontfamily()[1:]) == ("é東", ["Some CJK"])
