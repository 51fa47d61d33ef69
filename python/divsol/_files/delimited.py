"""Text cut into cells by a separator, or laid out as a Markdown table."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import chain, islice

import numpy as np

from divsol._files.rows import Batch, EvenRows, Grid, Row, batch_size, grid_of, head_of
from divsol._files.text import Source, at_line, blocks

DELIMITERS = ("\t", ";", "|", ",", " ")
_ALL_BUT = {mark: bytes(set(range(256)) - {ord(mark), ord("\n")}) for mark in (*DELIMITERS, '"')}
_SPACES = " \t\v\f\x1c\x1d\x1e\x1f"
_HEAD_CHARACTERS = 2**20
# Excel's sep= line, and comments or a code fence before the header, are no rows.
_PREAMBLE = re.compile(r"""(?:[ \t]*(?:"?sep=.*|# .*|```.*)?\n)*+""", re.IGNORECASE)
_LAST_FENCE = re.compile(r"(?<=\n)```\s*$")
_RULE = re.compile(r"^(?=.*\|)(?=.*--)[ \t|:+=-]+$", re.MULTILINE)


@contextmanager
def _long_cells() -> Iterator[None]:
    """A cell may hold a whole solution. The limit is global, so it is put back."""
    before = csv.field_size_limit(2**31 - 1)
    try:
        yield
    finally:
        csv.field_size_limit(before)


def _lines(text: str, first: int) -> Iterator[str]:
    return islice(chain.from_iterable(map(io.StringIO, blocks(text))), first - 1, None)


def _rows(text: str, delimiter: str, first: int, *, strict: bool) -> Iterator[Row]:
    """Row by row, each with the line on which it starts."""
    reader = csv.reader(
        _lines(text, first), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    line = first
    try:
        for cells in reader:
            yield line, cells
            line = first + reader.line_num
    except csv.Error as error:
        if strict:
            raise at_line(line, f"a quote is left open or misplaced ({error})") from None


def _unquoted(block: str, delimiter: str) -> str | None:
    """Whole lines without their quotes, if these only wrap cells that would not need them."""
    if '"' not in block:
        return block
    cells = f"\n{block}\n".replace(delimiter, "\n")
    marks = cells.encode().translate(None, _ALL_BUT['"'])
    pairs = marks.count(b'"') / 2
    is_plain = marks.count(b'\n""') == cells.count('\n"') == cells.count('"\n') == pairs
    return block.replace('"', "") if is_plain else None


def _even_rows(block: str, delimiter: str) -> EvenRows | None:
    """Whole lines, cut at once if all have as many delimiters."""
    marks = block.encode().translate(None, _ALL_BUT[delimiter]) + b"\n"
    width = marks.index(b"\n") + 1
    if marks != marks[:width] * (len(marks) // width):
        return None
    has_spaces = not block.isascii() or any(
        space in block for space in _SPACES if space != delimiter
    )
    return EvenRows(block.replace("\n", delimiter).split(delimiter), width, not has_spaces)


def _batches(text: str, delimiter: str, size: int, first: int) -> Iterator[Batch]:
    """Up to the first quote that matters, a line is a row. From there on, the csv module reads."""
    start = 0
    for _ in range(first - 1):
        start = text.index("\n", start) + 1
    for block in blocks(text, start) if delimiter != " " else ():
        bare = _unquoted(block.removesuffix("\n"), delimiter)
        if bare is None:
            break
        count = bare.count("\n") + 1
        rows = _even_rows(bare, delimiter) or [line.split(delimiter) for line in bare.split("\n")]
        yield np.arange(first, first + count), rows
        first, start = first + count, start + len(block)
    if start < len(text):
        yield from _quoted_batches(text, delimiter, size, first)


def _quoted_batches(text: str, delimiter: str, size: int, first: int) -> Iterator[Batch]:
    reader = csv.reader(
        _lines(text, first), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    while True:
        line, rows = first + reader.line_num, None
        with _long_cells():
            with suppress(csv.Error):
                rows = list(islice(reader, size))
            if rows is None:  # once more and slowly, to name the line
                rows = [cells for _, cells in _rows(text, delimiter, line, strict=True)]
        if not rows:
            return
        lines = np.arange(line, line + len(rows))
        if first + reader.line_num > line + len(rows):  # some cell has several lines
            lines[1:] += np.cumsum(["".join(cells).count("\n") for cells in rows])[:-1]
        yield lines, rows


def text_grids(file: Source) -> list[Grid]:
    """Every way to cut the text, for the header to decide among."""
    if rule := _RULE.search(file.head):
        grid = _markdown(file.text, file.text.count("\n", 0, rule.start()))
        if grid is not None:
            return [grid]
    preamble = _PREAMBLE.match(file.text)
    first = file.text.count("\n", 0, preamble.end() if preamble else 0) + 1
    end = file.text.find("\n", (preamble.end() if preamble else 0) + _HEAD_CHARACTERS)
    start = file.text if end < 0 else file.text[:end]
    text, grids = file.text, []
    if "```" in file.head and (fence := _LAST_FENCE.search(text, max(len(text) - 200, 0))):
        text, start = text[: fence.start()], start[: fence.start()]
    for delimiter in DELIMITERS:
        with _long_cells():  # titles may hold stray quotes, so only the body is read strictly
            head = head_of(_rows(start, delimiter, first, strict=False))
        batches = partial(_batches, text, delimiter, batch_size(head))
        grids.append(Grid(head, batches, delimiter))
    return grids


def _markdown(text: str, rule: int) -> Grid | None:
    """The table whose header stands above the rule with this index. Prose around it is skipped."""
    lines = text.split("\n")
    above = next((at for at in range(rule - 1, -1, -1) if lines[at].strip()), None)
    if above is None or "|" not in lines[above]:
        return None

    def rows() -> Iterator[Row]:
        for at in chain([above], range(rule + 1, len(lines))):
            line = lines[at].strip()
            if _RULE.fullmatch(line) and at > rule and "|" in line:
                raise at_line(at + 1, "a second table starts here: keep one table in the file")
            if "|" in line:
                cells = re.split(r"(?<!\\)\|", re.sub(r"^\||(?<!\\)\|$", "", line))
                yield at + 1, [_without_markup(cell.strip()) for cell in cells]

    return grid_of(rows, delimiter="|", has_header=True)


def _without_markup(cell: str) -> str:
    marked = re.fullmatch(r"(\*\*|`)(.+)\1", cell)
    return (marked[2] if marked else cell).replace("\\|", "|")
