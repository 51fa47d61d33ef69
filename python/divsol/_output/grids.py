"""Elements with indexed names, laid out as a roster or a schedule would be."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from divsol._base.wording import printable
from divsol._explain.indexed import Indexed, indexed, is_number
from divsol._method.outcome import Outcome, remembered
from divsol._method.ranges import HasVariables

MAX_GRIDS = 4
MAX_ROWS, MAX_COLUMNS = 100, 200
LEAST_FILLED = 0.25  # of the cells; sparser names only look like a grid
MAX_LAYERS = 8


class Cell(NamedTuple):
    row: int
    column: int
    text: str  # a value, or a third index such as a shift
    level: float  # the value as a share of the grid's largest; 1 for what is on


@dataclass(frozen=True)
class Grid:
    name: str
    rows: list[str]
    columns: list[str]
    cells: dict[Any, Cell]  # by element

    def filled_by(self, elements: Iterable[Any]) -> dict[tuple[int, int], tuple[str, float]]:
        """The text and the level of each cell that a solution fills."""
        filled: dict[tuple[int, int], tuple[str, float]] = {}
        for cell in sorted(self.cells[own] for own in elements if own in self.cells):
            before = filled.get(cell[:2])
            filled[cell[:2]] = f"{before[0]}+{cell.text}" if before else cell.text, cell.level
        return filled


def short_number(value: float) -> str:
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e9 else f"{round(value, 7) + 0.0:.3g}"


def variable_and_value(outcome: Outcome, element: Any) -> tuple[str, float | None]:
    """The value is None for an element that is simply there or not."""
    definition = outcome.definition
    if definition.knows_elements and hasattr(definition, "variables") and type(element) is tuple:
        return element[0], element[1]
    return definition.name(element), None


@remembered
def find_grids(outcome: Outcome) -> list[Grid]:
    """The largest first."""
    definition = outcome.definition
    if definition.geometry() is not None:
        return []
    values: defaultdict[str, dict[Any, float | None]] = defaultdict(dict)
    if isinstance(definition, HasVariables) and definition.knows_elements:
        values.update((name, {}) for name in definition.variables)
    for element in (*outcome.samples.incidence.elements, *outcome.chosen.incidence.elements):
        name, value = variable_and_value(outcome, element)
        values[name][element] = value
    groups: defaultdict[tuple[str, int], dict[str, Indexed]] = defaultdict(dict)
    for name in values:
        if parts := indexed(name):
            groups[parts.stem, len(parts.indices)][name] = parts
    grids = (
        _grid(stem, [(parts.indices, values[name]) for name, parts in group.items()])
        for (stem, _), group in sorted(groups.items(), key=lambda pair: -len(pair[1]))
    )
    return [grid for grid in grids if grid is not None][:MAX_GRIDS]


def _grid(name: str, entries: list[tuple[tuple[str, ...], dict[Any, Any]]]) -> Grid | None:
    amounts = [abs(value) for _, own in entries for value in own.values() if value is not None]
    # A third index with few values, such as the shift, is written in the cell.
    is_layered = (
        len(entries[0][0]) > 2
        and not amounts
        and len({indices[-1] for indices, _ in entries}) <= MAX_LAYERS
    )
    places = [
        (indices[:-2], indices[-2:-1]) if is_layered else (indices[:-1], indices[-1:])
        for indices, _ in entries
    ]
    rows, columns = (_ordered(side) for side in zip(*places, strict=True))
    is_grid = (
        1 < len(rows) <= MAX_ROWS
        and 1 < len(columns) <= MAX_COLUMNS
        and len(set(places)) >= max(LEAST_FILLED * len(rows) * len(columns), len(rows) + 1)
        and len(set(places)) > len(columns)
        and (name or rows.keys().isdisjoint(columns))  # or else the pairs are a graph's edges
    )
    if not is_grid or not any(own for _, own in entries):
        return None
    largest = max(amounts, default=0) or 1
    cells = {
        element: Cell(rows[row], columns[column], printable(indices[-1]) * is_layered, 1)
        if value is None
        else Cell(rows[row], columns[column], short_number(value), abs(value) / largest)
        for (row, column), (indices, own) in zip(places, entries, strict=True)
        for element, value in own.items()
    }
    row_names, column_names = ([printable(" ".join(key)) for key in own] for own in (rows, columns))
    return Grid(printable(name), row_names, column_names, cells)


def _ordered(keys: Iterable[tuple[str, ...]]) -> dict[tuple[str, ...], int]:
    """Numbers count up, and words keep the model's order, so that Monday comes before Friday."""
    distinct = list(dict.fromkeys(keys))
    words = {
        word: at for at, word in enumerate(dict.fromkeys(one for key in distinct for one in key))
    }
    distinct.sort(
        key=lambda key: [(0, int(one)) if is_number(one) else (1, words[one]) for one in key]
    )
    return {key: at for at, key in enumerate(distinct)}
