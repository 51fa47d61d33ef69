"""Tables in any container, and the columns that are cut from them."""

import csv
import io
import re
import sys
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import divsol
from divsol._base import limits
from divsol._files import archives, rows, text
from divsol._files.columns import Vocabulary
from divsol._files.delimited import _unquoted
from divsol._files.numbers import PLAIN, plain_numbers
from divsol._files.spreadsheet import write_csv
from divsol._files.table import Table, ids_of
from divsol._files.text import Source
from sample_files import SAMPLES

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

WRITERS = {
    "xlsx": lambda frame, path: frame.to_excel(path, index=False, startrow=2, startcol=1),
    "ods": lambda frame, path: frame.to_excel(path, index=False),
    "parquet": lambda frame, path: frame.to_parquet(path),
    "json": lambda frame, path: frame.to_json(path, orient="records"),
}
cells = st.text(st.sampled_from("ab1 ,;\"'=-@+\né"), max_size=5)


def table_of(path):
    return Table(Source(path), Vocabulary((("a", "b"),), ("item",)))


def best(path, **options):
    result = divsol.solve(divsol.read(path, **options), n=2, k=1, max_gap=0.01)
    return result.best.objective, result.best.elements


@pytest.mark.parametrize("suffix", WRITERS)
@pytest.mark.parametrize("name", [name for name in SAMPLES if name.endswith(".csv")])
def test_every_kind_of_table_reads_from_every_container(write, tmp_path, name, suffix):
    content, options, _ = SAMPLES[name]
    frame = pd.read_csv(io.StringIO(content), dtype={"id": str, "name": str})
    WRITERS[suffix](frame, tmp_path / f"t.{suffix}")
    expected = best(write(name, content), **options)
    assert best(tmp_path / f"t.{suffix}", **options) == expected
    assert best((tmp_path / f"t.{suffix}").rename(tmp_path / "download"), **options) == expected


def test_the_choice_of_sheet(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "week.xlsx"
    book.active.append(["Plan for week", 12])
    for day, far in (("Monday", 1.234), ("Tuesday", "far")):
        sheet = book.create_sheet(day)
        for row in (["Deliveries"], [], ["x", "y"], [0, 0], [far, "0,5"]):
            sheet.append(row)
    book.save(path)
    with pytest.warns(UserWarning, match="this reads 'Monday'.*--sheet"):
        assert divsol.read(path).points[1].tolist() == [1.234, 0.5]
    assert divsol.read(path, sheet=2, decimal=",").points[1].tolist() == [1.234, 0.5]
    with pytest.raises(divsol.InputError, match=r"sheet 'Tuesday', row 5.*'far'"):
        divsol.read(path, sheet="tuesday")
    with pytest.raises(divsol.InputError, match=r"no sheet 'Friday'.*'Monday'"):
        divsol.read(path, sheet="Friday")


def test_workbooks_keep_the_limits(tmp_path, monkeypatch):
    book, path = openpyxl.Workbook(), tmp_path / "t.xlsx"
    book.active["A1"], book.active["XFD1048576"] = "x", 1
    book.save(path)
    with pytest.raises(divsol.InputError, match=r"16,384 columns.*past the limit"):
        divsol.read(path)
    book.active["XFD1048576"] = None
    book.save(path)
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/more.xml", '<!DOCTYPE a [<!ENTITY b "c">]>')
    with pytest.raises(divsol.InputError, match="entities"):
        divsol.read(path)
    monkeypatch.setattr(archives, "MAX_FILE_BYTES", 1000)
    with pytest.raises(divsol.InputError, match="once unpacked"):
        divsol.read(path)


def test_a_missing_extra_is_named(tmp_path, monkeypatch):
    pd.DataFrame({"x": [0], "y": [1]}).to_excel(tmp_path / "t.xlsx")
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(divsol.InputError, match=r"pip install.*tables"):
        divsol.read(tmp_path / "t.xlsx")


@given(
    st.lists(st.tuples(cells, cells, cells), max_size=150), st.sampled_from(",;\t"), st.booleans()
)
def test_columns_and_lines_are_those_of_a_plain_reading(tmp_path_factory, body, delimiter, quotes):
    stream, expected = io.StringIO(), []
    writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n", quoting=int(quotes))
    for row in [("a", "b", "c"), ("1", "2", "3"), *body]:
        row = [re.sub("'" if quotes else "[',;\n\"]", "", cell) for cell in row]
        if "".join(row).strip():
            expected.append((stream.getvalue().count("\n") + 1, *map(str.strip, row)))
        writer.writerow(row)
    path = tmp_path_factory.getbasetemp() / "plain.csv"
    path.write_text(stream.getvalue(), "utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rows, "BATCH_CELLS", 1)
        patch.setattr(text, "_BLOCK", 7)
        table = table_of(path)
        assert list(zip(table.lines, *map(table.texts, range(3)), strict=True)) == expected[1:]


@given(st.text('a,"\n ', max_size=9))
@settings(max_examples=600)
def test_quotes_are_dropped_only_where_the_csv_module_would(block):
    if (bare := _unquoted(block, ",")) is not None:
        rows = csv.reader(block.split("\n"), strict=True)
        assert [line.split(",") for line in bare.split("\n")] == [row or [""] for row in rows]


@given(st.lists(st.text("0123456789.eE+- _n", max_size=4), min_size=1, max_size=4))
def test_quick_numbers_are_the_slow_ones(tokens):
    for gap, parts in (("\0", tokens), (None, " ".join(tokens).split())):
        values = plain_numbers((gap or " ").join(tokens), gap, ".")
        slow = list(map(float, parts)) if all(map(PLAIN.fullmatch, parts)) else None
        assert (None if values is None else values.tolist()) == slow


@pytest.mark.parametrize(
    "ids",
    [
        ["1", "2", "2.0", "-3"],
        ["1", "01", "a", "é"],
        ["0", "10", "9"],
        ["7", "07"],
        ["5", "9" * 18],
        ["5", "9" * 19],
    ],
)
def test_coded_ids_are_the_plain_ones(write, ids):
    pairs = np.random.default_rng(0).choice(ids, (300, 2)).tolist()
    table = table_of(write("t.csv", "a,b\n" + "\n".join(map(",".join, pairs))))
    codes, labels = table.coded_ids(0, 1)
    expected = ids_of([end for pair in pairs for end in pair])
    assert [labels[code] for code in codes.flat] == expected
    assert labels == list(dict.fromkeys(expected))


@given(st.lists(cells.map(str.strip), min_size=1, max_size=9))
def test_written_text_is_no_formula_and_reads_back(tmp_path_factory, texts):
    path = tmp_path_factory.getbasetemp() / "written.csv"
    write_csv(path, [("a", "b", "c"), *((-1.5, text, text) for text in texts)])
    written = list(csv.reader(io.StringIO(path.read_text("utf-8-sig"))))[1:]
    assert not any(row[1].startswith(("=", "+", "-", "@")) for row in written)
    table = table_of(path)
    assert (table.numbers(0)[0], table.texts(1), table.texts(2)) == (-1.5, texts, texts)


@pytest.mark.parametrize("inner", ["walk;bike", "walk|bike", "walk;bike;item", "on foot"])
def test_what_stands_inside_cells_does_not_mislead_the_separator(write, inner):
    content = f"p,q,len,modes\nhome,mill,2,{inner}\nmill,work,3,{inner}\n"
    assert table_of(write("t.csv", content)).texts(3) == [inner] * 2
    for header, named in (("from,to", {}), ("p,q", {"columns": {"from": "p", "to": "q"}})):
        path = write("t.csv", content.replace("p,q", header))
        assert best(path, source="home", target="work", weight="len", **named)[0] == 5


def test_too_many_rows_are_refused_before_the_rest_is_parsed(write, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CITIES", 100)
    with pytest.raises(divsol.InputError, match=r"stopped early.*past the limit of 100"):
        divsol.read(write("p.csv", "x,y\n" + "1,2\n" * 30_000 + '"left open'))
