"""The kinds of file that hold a table."""

from collections.abc import Callable
from dataclasses import dataclass

from divsol._files.delimited import text_grids
from divsol._files.parquet import is_parquet, parquet_grid
from divsol._files.records import is_json, json_grid
from divsol._files.rows import Grid
from divsol._files.text import Source
from divsol._files.waypoints import gpx_grid, is_gpx, is_kml, kml_grid
from divsol._files.workbooks import is_workbook, workbook_grid
from divsol.errors import InputError

TEXT_SUFFIXES = (".csv", ".tsv", ".md")


@dataclass(frozen=True)
class Container:
    suffixes: tuple[str, ...]
    shows_in: Callable[[Source], bool]
    grid: Callable[..., Grid]


_WORKBOOK = Container((".xlsx", ".ods", ".xlsm", ".xls"), is_workbook, workbook_grid)
_CONTAINERS = (
    _WORKBOOK,
    Container((".parquet", ".pq"), is_parquet, parquet_grid),
    Container((".json", ".geojson", ".jsonl", ".ndjson"), is_json, json_grid),
    Container((".kml", ".kmz"), is_kml, kml_grid),
    Container((".gpx",), is_gpx, gpx_grid),
)
TABLE_SUFFIXES = (*TEXT_SUFFIXES, *(suffix for kind in _CONTAINERS for suffix in kind.suffixes))


def container_of(file: Source) -> Container | None:
    """None for delimited text. Exports are often misnamed, so the content goes first."""
    if file.suffix in TEXT_SUFFIXES and not file.is_binary:
        return None
    shown = next((kind for kind in _CONTAINERS if kind.shows_in(file)), None)
    named = next((kind for kind in _CONTAINERS if file.suffix in kind.suffixes), None)
    return shown or (None if named is _WORKBOOK and not file.is_binary else named)


def grids_of(file: Source, sheet: str | int | None) -> list[Grid]:
    container = container_of(file)
    if container is _WORKBOOK:
        return [container.grid(file, sheet)]
    if sheet is not None:
        raise InputError("sheet= (--sheet) applies only to workbooks")
    return text_grids(file) if container is None else [container.grid(file)]
