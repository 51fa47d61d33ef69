"""Solutions as users hold them: sets, mappings, arrays, sparse matrices and DataFrames."""

from array import array
from collections.abc import Callable, Iterator, Mapping, Sequence, Sized
from itertools import chain, islice
from typing import Any

import numpy as np

from divsol._base import checks
from divsol._base.arrays import ITEMS_AT_ONCE, Flags, starts_of
from divsol._base.incidence import Incidence
from divsol._base.labels import Labels
from divsol._base.limits import (
    MAX_SAMPLES,
    check_dense_cells,
    check_sample_count,
    check_sampled_elements,
)
from divsol._base.samples import SampleStore
from divsol._base.solution import Solution
from divsol._files import frames
from divsol._problems.user.catalogue import Catalogue, Form
from divsol.errors import InputError

SOLVER_NOISE = 1e-6


def zero_one(values: Any, names: Sequence[Any] | None = None) -> Flags:
    """A matrix of zeros and ones, give or take a solver's noise, as booleans."""
    if values.ndim != 2:
        raise InputError(
            f"an array of solutions must have two dimensions, not the shape {values.shape}"
        )
    if values.dtype == bool and not np.ma.is_masked(values):
        return np.asarray(values)
    numbers = checks.float_array("the solutions", values, copy=False)
    ones = np.abs(numbers - 1) <= SOLVER_NOISE
    is_bad = ~(ones | (np.abs(numbers) <= SOLVER_NOISE))
    if is_bad.any():
        row, column = np.argwhere(is_bad)[0].tolist()
        found = (
            "a missing value, nan"
            if np.isnan(numbers[row, column])
            else f"{numbers[row, column]:g}"
        )
        raise InputError(
            "a table of solutions must hold only 0 and 1, but column "
            f"{names[column] if names else column!r} "
            f"has {found}; pass objectives separately, and other data as sets"
        )
    return ones


def assignment_elements(values: Mapping[Any, Any]) -> list[Any]:
    """A variable at 1 is its name, one at 0 is left out, and any other is (name, value)."""
    elements = []
    for name, value in values.items():
        if value is not None and frames.is_missing(value):
            raise InputError(f"the value of {name!r} is missing, but must be a finite number")
        if isinstance(value, float | np.floating):
            real = checks.finite(f"the value of {name!r}", value)
            value = round(real) if abs(real - round(real)) <= SOLVER_NOISE else real
        if value is not None and value != 0:
            elements.append(name if value == 1 else (name, value))
    return elements


def _as_row(given: Any) -> Any:
    """A DataFrame's row as a mapping. A Series that lists elements stays as it is."""
    if isinstance(given, tuple) and len(given) == 2 and frames.is_series(given[1]):
        return _as_mapping(given[1])  # from iterrows
    fields = getattr(given, "_fields", ())
    if isinstance(given, tuple) and fields[:1] == ("Index",):  # from itertuples
        return dict(zip(fields[1:], given[1:], strict=True))
    if not frames.is_series(given):
        return given
    values = [value for value in given.tolist() if not frames.is_missing(value)]
    numbers = [value for value in values if isinstance(value, int | float)]
    is_zero_one = len(numbers) == len(values) > len(set(numbers)) and set(numbers) <= {0, 1}
    if not is_zero_one and (given.index.dtype.kind in "iu" or not numbers):
        return given
    return _as_mapping(given)


def _as_mapping(series: Any) -> dict[Any, Any]:
    Labels(series.index.tolist(), "variable").check_distinct()
    return dict(zip(series.index.tolist(), series.tolist(), strict=True))


def as_solution(given: Any) -> Solution:
    if isinstance(given, Solution):
        return given
    if not isinstance(given, set | frozenset | list | dict):
        given = _as_row(given)
    return Solution(
        assignment_elements(given) if isinstance(given, Mapping) else given, None, given
    )


def as_catalogue(
    solutions: Any, check_count: Callable[[int], None] = check_sample_count
) -> Catalogue:
    if isinstance(solutions, Catalogue):
        return solutions
    if getattr(solutions, "shape", ()):
        check_count(solutions.shape[0])
    elif isinstance(solutions, Sized) and not isinstance(solutions, np.ndarray):
        check_count(len(solutions))
    if hasattr(solutions, "tocsr"):
        return _sparse_rows(solutions)
    if hasattr(solutions, "columns"):
        names = list(solutions.columns)
        Labels(names, "column").check_distinct()
        if "elements" in names and not np.isscalar(next(iter(solutions["elements"]), 0)):
            return Catalogue.of(map(as_solution, solutions["elements"]), check_count)
        return named_rows(frames.matrix(solutions), names)
    if isinstance(solutions, np.ndarray) and solutions.dtype != object:
        return _array_rows(solutions)
    if not isinstance(solutions, Iterator | SampleStore):
        solutions = checks.listed("solutions", solutions)
    rest = iter(solutions)
    first = list(islice(rest, 1))
    if not first or isinstance(first[0], list | tuple | np.ndarray):
        first += islice(rest, MAX_SAMPLES)
        check_count(len(first))
        if _look_like_zero_one_rows(first):
            rows = [[np.nan if frames.is_missing(x) else x for x in row] for row in first]
            return _array_rows(np.array(rows))
    return Catalogue.of(map(as_solution, chain(first, rest)), check_count)


def named_rows(matrix: Any, names: list[Any]) -> Catalogue:
    """From zeros and ones, with a column for each variable."""
    return Catalogue.alike(_ones_of(matrix, names), Form.FILLED, dict.fromkeys(names, 0))


def _array_rows(matrix: Any) -> Catalogue:
    table, matrix = _ones_of(matrix, None), np.asarray(matrix)
    catalogue = Catalogue.alike(table, Form.FILLED, np.zeros(matrix.shape[1], matrix.dtype))
    if matrix.dtype.kind not in "biu":  # a row with a solver's noise keeps it as its value
        for at, row in enumerate(matrix):
            if matrix.dtype.kind != "f" or (row != row.round()).any():
                catalogue.forms[at], catalogue.kept[at] = Form.KEPT, row.copy()
    return catalogue


def _ones_of(matrix: Any, names: list[Any] | None) -> Incidence:
    if matrix.ndim != 2:
        zero_one(matrix)
    check_dense_cells(matrix.size)
    step = max(1, ITEMS_AT_ONCE // max(matrix.shape[1], 1))
    lengths, columns = [np.empty(0, np.int64)], array("i")
    for first in range(0, len(matrix), step):
        ones = zero_one(matrix[first : first + step], names)
        lengths.append(ones.sum(axis=1))
        columns.frombytes((np.flatnonzero(ones) % matrix.shape[1]).astype(np.intc).tobytes())
        check_sampled_elements(len(columns))
    starts = starts_of(np.concatenate(lengths))
    return Incidence.of_numbered(starts, np.asarray(columns), names or range(matrix.shape[1]))


def _look_like_zero_one_rows(rows: list[Any]) -> bool:
    """Equally long lists of 0 and 1 that repeat a value cannot be meant as sets."""
    if not rows or not all(
        isinstance(row, list | tuple | np.ndarray) and np.iterable(row) for row in rows
    ):
        return False
    if len(set(map(len, rows))) > 1 or not all(
        (isinstance(x, int | float | np.number | np.bool_) and x in (0, 1))
        or (x is not None and frames.is_missing(x))
        for row in rows
        for x in row
    ):
        return False
    return any(len(set(row)) < len(row) for row in rows)


def _sparse_rows(matrix: Any) -> Catalogue:
    if len(matrix.shape) != 2:
        raise InputError(
            f"a matrix of solutions must have two dimensions, not the shape {matrix.shape}"
        )
    rows = matrix.tocsr(copy=True)
    rows.sum_duplicates()
    for first in range(0, rows.nnz, ITEMS_AT_ONCE):
        part = rows.data[first : first + ITEMS_AT_ONCE]
        part[:] = zero_one(part[:, None], ["of the sparse matrix"])[:, 0]
    rows.eliminate_zeros()
    check_sampled_elements(rows.nnz)
    columns: Any = rows.indices
    elements: Any = range(rows.shape[1])
    if rows.shape[1] > rows.nnz:  # hashed features may have billions of columns
        used, columns = np.unique(columns, return_inverse=True)
        elements = used.tolist()
    starts, columns = rows.indptr.astype(np.int64), columns.astype(np.int32, copy=False)
    return Catalogue.alike(Incidence.of_numbered(starts, columns, elements), Form.LIST)
