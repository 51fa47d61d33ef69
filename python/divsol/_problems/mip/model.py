"""A model in plain arrays, so that it pickles, saves and never touches the user's solver."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from divsol._base.arrays import Flags, Floats, Ints
from divsol._base.extras import optional
from divsol.errors import InputError

CONTINUOUS, INTEGER, SEMI_CONTINUOUS, SEMI_INTEGER = range(4)  # as HiGHS numbers them
SAVED_FIELDS = (
    "names",
    "costs",
    "offset",
    "maximise",
    "lower",
    "upper",
    "types",
    "row_lower",
    "row_upper",
    "starts",
    "rows",
    "values",
)


def highspy() -> Any:
    return optional("highspy", "mip", "a MIP model")


def unsupported(what: str) -> InputError:
    return InputError(f"{what} are not supported: divsol takes linear models only")


class Column(NamedTuple):
    name: str
    lower: float
    upper: float
    type: int


class Row(NamedTuple):
    lower: float
    upper: float
    columns: Sequence[int] | Ints
    values: Sequence[float] | Floats


@dataclass(frozen=True)
class Model:
    names: list[str]
    costs: Floats
    offset: float
    maximise: bool
    lower: Floats
    upper: Floats
    types: Ints
    row_lower: Floats
    row_upper: Floats
    starts: Ints  # the matrix, by column
    rows: Ints
    values: Floats

    def __post_init__(self) -> None:
        size = len(self.names)
        is_sound = (
            all(isinstance(name, str) for name in self.names)
            and all(
                array.shape == (size,) for array in (self.costs, self.lower, self.upper, self.types)
            )
            and self.row_lower.shape == self.row_upper.shape
            and self.starts.shape == (size + 1,)
            and self.rows.shape == self.values.shape == (self.starts[-1],)
        )
        if not is_sound:
            raise InputError("the model's arrays do not fit together")
        limits = self.lower, self.upper, self.row_lower, self.row_upper
        if any(np.isnan(array).any() for array in (*limits, self.costs, self.values)):
            raise InputError("the model has a coefficient or a bound that is NaN")
        if not math.isfinite(self.offset):
            raise InputError("the objective's constant is not finite")

    @cached_property
    def is_integer(self) -> Flags:
        return np.isin(self.types, (INTEGER, SEMI_INTEGER))

    @cached_property
    def is_binary(self) -> Flags:
        return self.is_integer & (self.lower >= 0) & (self.upper <= 1)

    @cached_property
    def columns(self) -> Ints:
        """The column of each entry of the matrix."""
        return np.repeat(np.arange(len(self.names)), np.diff(self.starts))

    def extended(self, columns: Sequence[Column], rows: Sequence[Row]) -> "Model":
        """The model with further columns, which cost nothing, and further rows."""
        if not columns and not rows:
            return self
        first, size = len(self.row_lower), len(self.names) + len(columns)
        counts = [len(row.columns) for row in rows]
        return Model(
            self.names + [column.name for column in columns],
            np.append(self.costs, np.zeros(len(columns))),
            self.offset,
            self.maximise,
            np.append(self.lower, [column.lower for column in columns]),
            np.append(self.upper, [column.upper for column in columns]),
            np.append(self.types, [column.type for column in columns]).astype(np.int32),
            np.append(self.row_lower, [row.lower for row in rows]),
            np.append(self.row_upper, [row.upper for row in rows]),
            *by_column(
                np.append(self.rows, first + np.repeat(np.arange(len(rows)), counts)),
                np.concatenate([self.columns, *(row.columns for row in rows)]),
                np.concatenate([self.values, *(row.values for row in rows)]),
                size,
            ),
        )


def by_column(rows: Any, columns: Any, values: Any, size: int) -> tuple[Ints, Ints, Floats]:
    """A Model's starts, rows and values, from entries in any order. Repeats add up."""
    height = int(np.max(rows, initial=0)) + 1
    keys = np.asarray(columns, np.int64) * height + np.asarray(rows, np.int64)
    keys, places = np.unique(keys, return_inverse=True)
    sums = np.bincount(places, np.asarray(values, float), len(keys)).astype(float)
    keys, sums = keys[sums != 0], sums[sums != 0]
    starts = np.searchsorted(keys, np.arange(size + 1) * height)
    return starts.astype(np.int32), (keys % height).astype(np.int32), sums


def assembled(
    columns: Sequence[Column],
    rows: Sequence[Row],
    costs: Iterable[tuple[int, float]],
    offset: float,
    maximise: bool,
) -> Model:
    """A model from its parts. `costs` are pairs of column and coefficient."""
    floats, ints = np.zeros(0), np.zeros(0, np.int32)
    empty = Model(
        [], floats, offset, maximise, floats, floats, ints, floats, floats,
        *by_column(ints, ints, floats, 0),
    )  # fmt: skip
    model, totals = empty.extended(columns, rows), np.zeros(len(columns))
    for column, cost in costs:
        totals[column] += cost
    return replace(model, costs=totals)
