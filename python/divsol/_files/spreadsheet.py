"""CSV in which a spreadsheet takes no text for a formula."""

import codecs
import csv
import json
import re
import tempfile
from collections.abc import Iterable, Iterator
from typing import Any

from divsol._files.atomic import replacing
from divsol._files.rows import FORMULA_START

_NEEDS_GUARD = re.compile(FORMULA_START)


def _cell(value: Any) -> Any:
    if isinstance(value, list | tuple | dict):
        return json.dumps(value, ensure_ascii=False)
    return "'" + value if isinstance(value, str) and _NEEDS_GUARD.match(value) else value


def write_csv(path: object, rows: Iterable[Iterable[Any]]) -> None:
    chunks = csv_chunks(rows)
    mark = next(chunks)  # this takes all rows, so the file is opened only once they are in
    with replacing(path) as stream:
        stream.write(mark)
        stream.writelines(chunks)


def csv_chunks(rows: Iterable[Iterable[Any]]) -> Iterator[bytes]:
    """Cells are numbers, text, None, or JSON data. The rows are never all in memory."""
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace", newline="") as draft:
        # Text is always quoted, so that no other separator can cut a formula out of it.
        writer, is_ascii = csv.writer(draft, quoting=csv.QUOTE_NONNUMERIC), True
        for row in rows:
            cells = list(map(_cell, row))
            is_ascii = is_ascii and all(cell.isascii() for cell in cells if isinstance(cell, str))
            writer.writerow(cells)
        draft.seek(0)
        yield b"" if is_ascii else codecs.BOM_UTF8  # Excel needs the mark
        while text := draft.read(2**20):
            yield text.encode()
