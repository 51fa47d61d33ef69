"""The arrays that scipy.optimize.milp takes. SciPy itself is not needed."""

from typing import Any

import numpy as np

from divsol._base import checks
from divsol._base.arrays import Floats
from divsol._problems.mip.model import Model, by_column
from divsol.errors import InputError

_CONSTRAINTS = "a LinearConstraint, a tuple (A, lower, upper) or a list of them"


def from_arrays(c: Any, constraints: Any, integrality: Any, bounds: Any, names: Any) -> Model:
    costs = np.atleast_1d(checks.float_array("c", c))
    if costs.ndim != 1 or not len(costs) or not np.isfinite(costs).all():
        raise checks.wrong("c", "a list of finite numbers", c)
    size = len(costs)
    types = _spread("integrality", 0 if integrality is None else integrality, size)
    if not np.isin(types, range(4)).all():
        raise checks.wrong("integrality", "0, 1, 2 or 3 for each variable", integrality)
    if bounds is None:
        bounds = 0, np.inf
    sides = [bounds.lb, bounds.ub] if hasattr(bounds, "lb") else checks.listed("bounds", bounds)
    if len(sides) != 2:
        raise checks.wrong("bounds", "a Bounds or a pair (lower, upper)", bounds)
    labels = [f"x{at}" for at in range(size)] if names is None else checks.listed("names", names)
    if len(labels) != size:
        raise InputError(f"there are {len(labels)} names for {size} variables")

    blocks, first = [[np.zeros(0)] * 5], 0
    for matrix, lower, upper in _constraints(constraints):
        height, rows, columns, values = _entries(matrix, size)
        limits = [_spread("a constraint's bound", side, height) for side in (lower, upper)]
        blocks.append([*limits, first + rows, columns, values])
        first += height
    row_lower, row_upper, rows, columns, values = map(np.concatenate, zip(*blocks, strict=True))
    return Model(
        list(map(str, labels)),
        costs,
        0.0,
        False,
        _spread("the lower bounds", sides[0], size),
        _spread("the upper bounds", sides[1], size),
        types.astype(np.int32),
        row_lower,
        row_upper,
        *by_column(rows, columns, values, size),
    )


def _spread(name: str, value: Any, size: int) -> Floats:
    array = checks.float_array(name, value)
    if array.shape not in ((), (1,), (size,)):
        raise InputError(f"{name} must be one number or {size}, not of the shape {array.shape}")
    if np.isnan(array).any():
        raise InputError(f"{name} must not be None or NaN: use inf where there is no bound")
    return np.broadcast_to(array, size).copy()


def _constraints(given: Any) -> list[tuple[Any, Any, Any]]:
    if given is None:
        return []
    items = [given] if hasattr(given, "lb") else checks.listed("constraints", given)
    if len(items) == 3 and not any(hasattr(item, "lb") for item in items) and _is_limit(items[1]):
        items = [items]
    parts: list[Any] = []
    for item in items:
        part = [item.A, item.lb, item.ub] if hasattr(item, "A") else item
        if not isinstance(part, tuple | list) or not 1 <= len(part) <= 3:
            raise checks.wrong("constraints", _CONSTRAINTS, given)
        parts.append((*part, *(-np.inf, np.inf)[len(part) - 1 :]))
    return parts


def _is_limit(value: Any) -> bool:
    """Whether it is a constraint's bound, and not a whole constraint."""
    return not isinstance(value, tuple | list) or all(map(np.isscalar, value))


def _entries(matrix: Any, size: int) -> tuple[int, Any, Any, Floats]:
    places: Any
    if hasattr(matrix, "tocoo"):
        sparse = matrix.reshape(-1, matrix.shape[-1]).tocoo()
        shape, places, values = sparse.shape, (sparse.row, sparse.col), sparse.data
    else:
        dense = np.atleast_2d(checks.float_array("a constraint's matrix", matrix))
        shape, places, values = dense.shape, dense.nonzero(), dense[dense != 0]
    if shape[1:] != (size,):
        raise InputError(f"a constraint's matrix has the shape {shape}, for {size} variables")
    return shape[0], places[0], places[1], checks.float_array("a constraint's matrix", values)
