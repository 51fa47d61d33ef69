"""A sheet of an Excel or OpenDocument workbook."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from divsol._base.extras import optional
from divsol._files.archives import ZIP_MAGIC, member_names, opened_archive
from divsol._files.guesses import announce
from divsol._files.numbers import is_number
from divsol._files.rows import HEAD_ROWS, Grid, Row, as_cell, grid_of
from divsol._files.text import Source
from divsol._files.xml_text import NO_ENTITIES
from divsol.errors import InputError

# The library holds a sheet as a full rectangle, however few of its cells are filled.
MAX_SHEET_CELLS = 110_000_000
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_CELL = re.compile(rb"<(?:\w+:)?c\s[^>]*?\br=[\"']([A-Za-z]+)(\d{1,12})[\"'][^>]*(?<!/)>")
_CHUNK = 2**22


def is_workbook(file: Source) -> bool:
    if file.magic.startswith(ZIP_MAGIC):
        names = {"xl/workbook.xml", "content.xml"}
        return not names.isdisjoint(member_names(file.data()))
    return file.magic.startswith(_OLD_EXCEL)


def _check_archive(data: bytes) -> None:
    """Unpack it all here first, since the library knows no limit."""
    with opened_archive(data) as archive:
        for member in archive.infolist():
            rows, letters, tail = 0, b"", b""
            with archive.open(member) as stream:
                while chunk := stream.read(_CHUNK):
                    chunk, tail = tail + chunk, chunk[-500:]
                    if b"<!ENTITY" in chunk:
                        raise InputError(NO_ENTITIES)
                    if cells := _CELL.findall(chunk):
                        across, down = map(set, zip(*cells, strict=True))
                        rows = max(rows, *map(int, down))
                        letters = max(letters, *across, key=lambda name: (len(name), name))
            width = sum((x - 64) * 26**at for at, x in enumerate(letters.upper()[::-1][:9]))
            if rows * width > MAX_SHEET_CELLS:
                raise InputError(
                    f"a sheet spans {rows:,} rows and {width:,} columns, which is past the limit "
                    f"of {MAX_SHEET_CELLS:,} cells: delete stray cells, or save it as CSV"
                )


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # a panic in the library is no Exception
        raise InputError(
            f"the workbook is damaged, too large or has a password ({error})"
        ) from None


def _chosen(names: list[str], sheet: str | int) -> str:
    alike = [name for name in names if name.strip().casefold() == str(sheet).strip().casefold()]
    by_number = [name for at, name in enumerate(names, 1) if str(at) == str(sheet)]
    if not alike + by_number:
        listed = ", ".join(map(repr, names))
        raise InputError(f"there is no sheet {sheet!r}; the sheets, counted from 1, are {listed}")
    return (alike + by_number)[0]


def workbook_grid(file: Source, sheet: str | int | None) -> Grid:
    calamine = optional("python_calamine", "tables", "reading a workbook")
    data = file.data()
    if not data.startswith(_OLD_EXCEL):
        _check_archive(data)
    with _as_input_error():
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        if sheet is not None:
            page = book.get_sheet_by_name(_chosen(book.sheet_names, sheet))
        else:
            page = _first_table(file, book, calamine)
        values: list[list[Any]] = page.to_python()
        first = page.start[0] + 1 if values else 1

    def rows() -> Iterator[Row]:
        for number, cells in enumerate(values, first):
            yield number, [as_cell(cell, file.decimal) for cell in cells]

    return grid_of(rows, row_word=f"sheet {page.name!r}, row")


def _has_figures(page: Any) -> bool:
    """A cover or a page of notes has hardly any."""
    rows = page.to_python(nrows=HEAD_ROWS + page.start[0])
    return sum(any(is_number(as_cell(cell)) for cell in cells) for cells in rows) > 1


def _first_table(file: Source, book: Any, calamine: Any) -> Any:
    names = [
        about.name
        for about in book.sheets_metadata
        if about.visible == calamine.SheetVisibleEnum.Visible
        and about.typ == calamine.SheetTypeEnum.WorkSheet
    ]
    pages = (page for page in map(book.get_sheet_by_name, names) if page.height)
    cover = page = next(pages, None)
    while page is not None and not _has_figures(page):
        page = next(pages, None)
    page = cover if page is None else page
    if page is None:
        raise InputError("the workbook is empty")
    if any(book.get_sheet_by_name(name).height for name in names if name != page.name):
        taken = f"of the sheets {', '.join(map(repr, names))}, this reads {page.name!r}"
        announce(taken, "sheet= (--sheet)", file.path)
    return page
