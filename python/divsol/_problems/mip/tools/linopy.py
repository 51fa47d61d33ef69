"""A linopy.Model, such as PyPSA's."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np

from divsol._problems.mip.model import (
    CONTINUOUS,
    INTEGER,
    SEMI_CONTINUOUS,
    Model,
    by_column,
    unsupported,
)
from divsol._problems.mip.tools.imported import Imported, distinct


def from_linopy(source: Any) -> Imported:
    """It reads the labelled arrays, since linopy's matrices are in a solver's scaled units."""
    if source.is_quadratic:
        raise unsupported("quadratic objectives")
    if len(getattr(source, "indicator_constraints", ())):
        raise unsupported("indicator constraints")
    blocks = [variable for _, variable in source.variables.items()]
    if any("sos_type" in block.attrs for block in blocks):
        raise unsupported("special ordered sets")
    labels = _joined(block.labels.values for block in blocks).astype(np.int64)
    is_used = labels >= 0
    places = np.full(labels.max(initial=0) + 2, -1)  # the last is for the label -1
    places[labels[is_used]] = np.arange(is_used.sum())
    names = [name for block in blocks for name in _names(block)]
    size = int(is_used.sum())

    def spread(field: str) -> Any:
        parts = (
            getattr(x, field).broadcast_like(x.labels).transpose(*x.labels.dims) for x in blocks
        )
        return _joined(part.values for part in parts)[is_used]

    def assign(values: Sequence[float], objective: float) -> None:
        padded = np.append(np.array(values, float), np.nan)
        for block in blocks:
            block.solution = block.labels.copy(data=padded[places[block.labels.values]])
        source.status, source.termination_condition = "ok", "suboptimal"
        source.objective.set_value(objective)

    goal = source.objective.expression
    at, costs = places[goal.vars.values.ravel().astype(np.int64)], goal.coeffs.values.ravel()
    lower, upper, *entries = _rows(source, places)
    model = Model(
        distinct([name for name, used in zip(names, is_used, strict=True) if used]),
        np.bincount(at[at >= 0], costs[at >= 0], size).astype(float),
        float(np.nansum(goal.const.values)),
        source.objective.sense == "max",
        spread("lower"),
        spread("upper"),
        _joined(np.full(x.labels.size, _type(x)) for x in blocks)[is_used].astype(np.int32),
        lower,
        upper,
        *by_column(entries[0], entries[1], entries[2], size),
    )
    return Imported(model, assign)


def _joined(arrays: Any) -> Any:
    return np.concatenate([np.zeros(0), *(np.ravel(array) for array in arrays)])


def _type(block: Any) -> int:
    if block.attrs.get("binary") or block.attrs.get("integer"):
        return INTEGER
    return SEMI_CONTINUOUS if block.attrs.get("semi_continuous") else CONTINUOUS


def _names(block: Any) -> list[str]:
    """Such as Generator-p_nom[wind], with the coordinates in the order of the dimensions."""
    labels = block.labels
    axes = [list(map(str, labels.get_index(dimension))) for dimension in labels.dims]
    return [f"{block.name}[{','.join(at)}]" if at else str(block.name) for at in product(*axes)]


def _rows(source: Any, places: Any) -> list[Any]:
    """The rows' lower and upper bounds, and the entries' rows, columns and values."""
    parts, first = [], 0
    for _, block in source.constraints.items():
        labels = block.labels
        is_used = labels.values.ravel() >= 0
        if not is_used.any():
            continue
        side, sign = (
            array.broadcast_like(labels).transpose(*labels.dims).values.ravel()[is_used]
            for array in (block.rhs, block.sign)
        )
        variables, values = (
            array.broadcast_like(block.vars)
            .transpose(*labels.dims, ...)
            .values.reshape(labels.size, -1)[is_used]
            for array in (block.vars, block.coeffs)
        )
        columns = places[variables.astype(np.int64)]
        is_entry = columns >= 0
        lower, upper = np.where(sign == "<=", -np.inf, side), np.where(sign == ">=", np.inf, side)
        parts.append(
            (lower, upper, first + np.nonzero(is_entry)[0], columns[is_entry], values[is_entry])
        )
        first += len(side)
    return [_joined(part[at] for part in parts) for at in range(5)]
