"""The problem types. Each folder that is named here lists its records in `TYPES`."""

from importlib import import_module
from typing import Any

from divsol._problems.contract.definition import Problem
from divsol._problems.contract.record import ProblemType

# Where a file could be of two formats, the earlier folder's wins.
FOLDERS = ("route", "tour", "mip", "packing", "user")

TYPES: tuple[ProblemType, ...] = tuple(
    record for folder in FOLDERS for record in import_module(f"divsol._problems.{folder}").TYPES
)
FORMATS = {known.name: known for record in TYPES for known in record.formats}
TABLE_KINDS = {kind.name: kind for record in TYPES for kind in record.tables}


def kind_of(problem: Problem) -> str:
    return next(record.kind for record in TYPES if isinstance(problem, record.problem))


def restore(kind: str, state: dict[str, Any]) -> Problem:
    record = {record.kind: record for record in TYPES}[kind]
    return (record.restore or record.problem)(**state)
