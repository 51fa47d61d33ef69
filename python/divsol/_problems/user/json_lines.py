"""Solutions in JSON Lines."""

import json
import re
from typing import Any

from divsol._base.limits import check_sample_count
from divsol._base.solution import Solution
from divsol._files.numbers import PLAIN
from divsol._files.text import Source, at_line
from divsol._problems.user.forms import as_solution
from divsol._problems.user.pool import Pool
from divsol.errors import InputError


def _hashable(item: Any) -> Any:
    return tuple(map(_hashable, item)) if isinstance(item, list) else item


def _unquoted(value: Any) -> Any:
    return float(value) if isinstance(value, str) and PLAIN.fullmatch(value) else value


def _solution(record: Any) -> Solution:
    """A list of elements, an object with "elements", or an object from variable to value."""
    if isinstance(record, list):
        return Solution(_hashable(record), None, record)
    if not isinstance(record, dict):
        raise InputError("a solution must be a list or an object")
    record = {
        name: value if name == "value" else _unquoted(value) for name, value in record.items()
    }
    fields = {name.strip().lower(): value for name, value in record.items()}
    if "elements" in fields:
        return Solution(
            _hashable(fields["elements"]),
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


def read_json_lines(file: Source, /, *, sense: str = "min") -> Pool:
    if re.match(r"\s*\[\s*\{", file.text):
        raise InputError("this is one JSON array, but JSON Lines has a solution on each line")
    solutions: list[Solution] = []
    for line, text in file.lines():
        if not solutions and not text.startswith(("[", "{")):
            continue  # a title
        try:
            solutions.append(_solution(json.loads(text)))
        except InputError as error:
            raise at_line(line, str(error)) from None
        except (ValueError, RecursionError) as error:
            raise at_line(
                line, f"expected one whole JSON value ({getattr(error, 'msg', error)})"
            ) from None
        if (solutions[-1].objective is None) != (solutions[0].objective is None):
            raise at_line(line, "some solutions have an objective and some have none")
        check_sample_count(len(solutions))
    return Pool(solutions, sense=sense)
