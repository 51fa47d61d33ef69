"""A model with only plain variables, and with what is required and forbidden built in."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from divsol._problems.mip.model import INTEGER, SEMI_CONTINUOUS, Column, Model, Row
from divsol.errors import InputError, NoSolution

SEMI_LIMIT = 1e5  # HiGHS's own, for a semi-continuous variable with no upper bound


class Assignment(NamedTuple):
    column: int
    value: float


def restricted(
    model: Model, required: Sequence[Sequence[Assignment]], forbidden: Sequence[Assignment]
) -> Model:
    """Each required group needs one of its assignments. New columns follow the model's own."""
    builder = _Builder(model)
    for column in np.flatnonzero(model.types >= SEMI_CONTINUOUS).tolist():
        builder.split_off_zero(column)
    for group in sorted(required, key=len):
        builder.require(group)
    for column, value in forbidden:
        builder.exclude(column, value)
    if (builder.lower > builder.upper).any():
        raise NoSolution("no solution exists: a variable has no value left within its bounds", True)
    types = model.is_integer.astype(np.int32)
    plain = replace(model, lower=builder.lower, upper=builder.upper, types=types)
    return plain.extended(builder.switches, builder.rows)


def semi_limit(model: Model, column: int) -> float:
    upper = float(model.upper[column])
    return upper if upper < math.inf else max(SEMI_LIMIT, 10 * float(model.lower[column]))


class _Builder:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.lower = np.where(model.is_integer, np.ceil(model.lower - 1e-6), model.lower) + 0.0
        self.upper = np.where(model.is_integer, np.floor(model.upper + 1e-6), model.upper)
        self.switches: list[Column] = []
        self.rows: list[Row] = []

    def _switch(self, column: int, off: tuple[float, float], on: tuple[float, float]) -> int:
        """A new binary that says in which of two intervals a variable lies."""
        if not all(map(math.isfinite, (*off, *on))):
            raise InputError(
                f"for this condition on a value of {self.model.names[column]!r}, give it finite "
                "bounds"
            )
        switch = len(self.lower) + len(self.switches)
        self.switches.append(Column("", 0, 1, INTEGER))
        self.rows.append(Row(off[0], math.inf, [column, switch], [1, off[0] - on[0]]))
        self.rows.append(Row(-math.inf, off[1], [column, switch], [1, off[1] - on[1]]))
        return switch

    def split_off_zero(self, column: int) -> None:
        low, high = self.lower[column], min(self.upper[column], semi_limit(self.model, column))
        if low > high:
            low = high = 0
        if not low <= 0 <= high:
            self._switch(column, (0, 0), (low, high))
        self.lower[column], self.upper[column] = min(low, 0), max(high, 0)

    def require(self, group: Sequence[Assignment]) -> None:
        if len(group) == 1:
            column, value = group[0]
            self.lower[column] = max(self.lower[column], value)
            self.upper[column] = min(self.upper[column], value)
            return
        flags = [
            column
            if self.model.is_binary[column]
            else self._switch(column, (self.lower[column], self.upper[column]), (value, value))
            for column, value in group
            if self.lower[column] <= value <= self.upper[column]
        ]
        self.rows.append(Row(1, math.inf, flags, np.ones(len(flags))))

    def exclude(self, column: int, value: float) -> None:
        low, high = self.lower[column], self.upper[column]
        if not self.model.is_integer[column]:
            raise InputError(
                f"{self.model.names[column]!r} is continuous, so forbidding one value rules "
                "nothing out: bound it in the model"
            )
        if value == high:
            self.upper[column] -= 1
        elif value == low:
            self.lower[column] += 1
        elif low < value < high:
            self._switch(column, (low, value - 1), (value + 1, high))
