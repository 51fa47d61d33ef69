"""The options as CSV, which `read` takes back as a pool."""

from collections.abc import Iterator
from typing import Any

from divsol._files.spreadsheet import write_csv
from divsol._method.outcome import Outcome
from divsol._output.export import jsonable, records


def option_rows(outcome: Outcome) -> Iterator[list[Any]]:
    """The header, and a row for each option."""
    for at, record in enumerate(records(outcome)):
        first = {"option": at, "objective": None, "sense": outcome.definition.sense}
        row = jsonable(first | record)
        if at == 0:
            yield list(row)
        yield list(row.values())


def write_options(outcome: Outcome, path: str) -> None:
    write_csv(path, option_rows(outcome))
