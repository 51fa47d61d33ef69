"""Solutions in JSON Lines."""

import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from divsol._base.limits import check_sample_count
from divsol._base.solution import Solution
from divsol._files import columns
from divsol._files.columns import Header, Roles
from divsol._files.features import is_feature
from divsol._files.guesses import announce
from divsol._files.list_cells import hashable
from divsol._files.numbers import PLAIN
from divsol._files.records import flattened, json_values
from divsol._files.text import Source, at_line
from divsol._problems.user.catalogue import Catalogue
from divsol._problems.user.forms import as_solution
from divsol._problems.user.objectives import OBJECTIVES, sense_of
from divsol._problems.user.pool import Pool
from divsol.errors import InputError


def _unquoted(value: Any) -> Any:
    return float(value) if isinstance(value, str) and PLAIN.fullmatch(value) else value


def _solution(record: Any) -> Solution:
    """A list of elements, an object with "elements", or an object from variable to value."""
    if isinstance(record, list):
        return Solution(hashable(record), None, record)
    if not isinstance(record, dict):
        raise InputError("a solution must be a list or an object")
    record = {
        name: value if name == "value" else _unquoted(value) for name, value in record.items()
    }
    fields = {name.strip().lower(): value for name, value in record.items()}
    if "elements" in fields:
        return Solution(
            hashable(fields["elements"]),
            fields.get("objective"),
            fields.get("value", fields["elements"]),
        )
    values = {name: value for name, value in record.items() if name.strip().lower() != "objective"}
    for name, value in values.items():
        if isinstance(value, list | dict):
            raise InputError(
                f'{name!r} is not a single value; a list of elements goes under "elements"'
            )
    return Solution(as_solution(values).elements, fields.get("objective"), values)


def _first_values(file: Source) -> list[Any]:
    """Those of the first lines, as far as each line is a whole value."""
    values = []
    for _, text in islice(file.lines(), 50):
        try:
            values.append(json.loads(text))
        except (ValueError, RecursionError):
            if values or text.startswith(("[", "{")):
                break
    return values


def _is_printed_result(file: Source) -> bool:
    return re.match(r'\s*\{\s*"problem":', file.head) is not None and '"solutions":' in file.head


def _is_row(records: list[dict[str, Any]]) -> bool:
    """Whether these are stops, edges or sets, and not solutions."""
    header = Header(list(flattened(records[0])))
    if not {"objective", "elements"}.isdisjoint(header.plain_names):
        return False
    values = [value for record in records for value in record.values()]
    if any(isinstance(value, list | dict) for value in values):
        return True
    if all(_unquoted(value) in (0, 1) for value in values):
        return False
    is_counted = all(isinstance(value, int) for value in values)  # variables may be called x and y
    return header.has_pair(header.place_names()[1]) or (
        not is_counted and (Roles(header, {}).has_axes() or header.has_pair(columns.ENDS))
    )


def holds_solutions(file: Source) -> bool:
    """Other JSON is read as a table."""
    if file.is_binary or _is_printed_result(file):
        return not file.is_binary
    values = _first_values(file)
    if len(values) < 2 and file.suffix not in (".jsonl", ".ndjson"):
        first = values[0] if values else [[]]
        inner = first.values() if isinstance(first, dict) else first
        is_nested = isinstance(first, list | dict) and any(
            isinstance(x, list | dict) for x in inner
        )
        if is_nested and not (isinstance(first, dict) and "elements" in first):
            return False
    if re.match(r"\s*\[\s*\{", file.head) or (values and is_feature(values[0])):
        return False
    return not (values and all(isinstance(value, dict) for value in values) and _is_row(values))


def _from_printed_result(file: Source, sense: str | None) -> Pool:
    result = json_values(file)[0][1]
    if not isinstance(result.get("solutions"), list):
        raise InputError('"solutions" must be a list')
    try:
        solutions = list(map(_solution, result["solutions"]))
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    return Pool(solutions, sense=sense or result.get("sense", "min"))


def read_json_lines(file: Source, /, *, sense: str | None = None) -> Pool:
    if _is_printed_result(file):
        return _from_printed_result(file, sense)
    if re.match(r"\s*\[\s*\{", file.text):
        raise InputError("this is one JSON array, but JSON Lines has a solution on each line")
    solutions = Catalogue.of(_solutions_by_line(file), check_sample_count)
    first = next(iter(_first_values(file)), None)
    if isinstance(first, dict) and _lacks_objectives(solutions):
        solutions, sense = _with_named_objective(file, solutions, sense)
    if _could_be_points(first) and _lacks_objectives(solutions):
        announce("each line is taken as a solution", 'format="points" (--format points)', file.path)
    return Pool(solutions, sense=sense or "min")


def _solutions_by_line(file: Source) -> Iterator[Solution]:
    first = None
    for line, text in file.lines():
        if first is None and not text.startswith(("[", "{")):
            continue  # a title
        try:
            solution = _solution(json.loads(text))
        except InputError as error:
            raise at_line(line, str(error)) from None
        except (ValueError, RecursionError) as error:
            raise at_line(
                line, f"expected one whole JSON value ({getattr(error, 'msg', error)})"
            ) from None
        first = first or solution
        if (solution.objective is None) != (first.objective is None):
            raise at_line(line, "some solutions have an objective and some have none")
        yield solution


def _lacks_objectives(solutions: Catalogue) -> bool:
    return bool(np.isnan(solutions.objectives).all())


def _could_be_points(record: Any) -> bool:
    if isinstance(record, dict):
        return Roles(Header(list(record)), {}).has_axes()
    return isinstance(record, list) and len(record) == 2 and float in map(type, record)


def _with_named_objective(
    file: Source, solutions: Catalogue, sense: str | None
) -> tuple[Catalogue, str | None]:
    """A key such as "profit" holds the objective, as such a column does in a table."""
    names = [name for name in _first_values(file)[0] if columns.plain(name) in OBJECTIVES]
    records = [record for _, record in json_values(file)] if len(names) == 1 else []
    if not records or not all(isinstance(one, dict) and names[0] in one for one in records):
        return solutions, sense
    values = [_unquoted(record.pop(names[0])) for record in records]
    is_numeric = [type(value) in (int, float) for value in values]
    if all(value in (0, 1) for value in values) or not any(is_numeric):
        return solutions, sense
    if not all(is_numeric):
        line = json_values(file)[is_numeric.index(False)][0]
        raise at_line(line, f"{names[0]!r} must be a number, as it is on other lines")
    announce(f"{names[0]!r} is taken as the objective", 'a key "objective"', file.path)
    renamed = [record | {"objective": value} for record, value in zip(records, values, strict=True)]
    return Catalogue.of(map(_solution, renamed), check_sample_count), sense or sense_of(
        names[0], file.path
    )
