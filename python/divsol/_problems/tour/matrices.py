"""Distance matrices as people keep them: with labels in any order, with gaps, or as one half."""

from collections.abc import Hashable, Sequence
from pathlib import Path

import numpy as np

from divsol._base import limits
from divsol._base.arrays import Floats
from divsol._base.labels import Labels
from divsol._files.guesses import announce
from divsol.errors import InputError, advise

UNLIKE_LABELS = "the columns are not named like the rows, so they are taken in the same order"
_TILE = 128


def _empty_half(matrix: Floats, *, or_zero: bool) -> str | None:
    """The name of the one half that holds nothing, if there is such a half."""

    def is_empty(halves: Floats) -> bool:
        parts = (row[:at] for at, row in enumerate(halves))
        return all((np.isnan(part) | (or_zero & (part == 0))).all() for part in parts)

    lower, upper = is_empty(matrix), is_empty(matrix.T)
    return None if lower == upper else "lower" if lower else "upper"


def mirror(matrix: Floats) -> None:
    """Copy the upper half to the lower, in tiles that fit the cache."""
    for first in range(0, len(matrix), _TILE):
        rows = slice(first, first + _TILE)
        matrix[rows, :first] = matrix[:first, rows].T
        tile = matrix[rows, rows]
        np.copyto(tile, tile.T.copy(), where=np.tri(len(tile), k=-1, dtype=bool))


def aligned(
    cells: Floats, side: Sequence[Hashable], top: Sequence[Hashable]
) -> tuple[Floats, list[Hashable]]:
    """The matrix with its columns in the order of its rows. Half of one may lack one of each."""
    rows, columns = Labels(side, "row"), Labels(top, "column")
    rows.check_distinct()
    columns.check_distinct()
    no_row = [label for label in top if rows.find(label) is None]
    no_column = [label for label in side if columns.find(label) is None]
    labels = [*no_row, *side] if no_row and no_row[0] == top[0] else [*side, *no_row]
    cities = Labels(labels, "stop")
    across = [cities.position(label) for label in top]
    if across == list(range(len(labels))) and not no_row:
        return cells, labels
    faults = [f"a column for {label!r}, but no row" for label in no_row[:1]]
    faults += [f"a row for {label!r}, but no column" for label in no_column[:1]]
    fault = InputError(f"the matrix has {', and '.join(faults) or 'a column twice'}")
    if len(no_row) > 1 or len(no_column) > 1 or len(set(across)) < len(across):
        raise fault
    matrix = np.full((len(labels),) * 2, np.nan)
    for label, row in zip(side, cells, strict=True):
        matrix[cities.position(label), across] = row
    if (no_row or no_column) and _empty_half(matrix, or_zero=False) is None:
        raise fault
    return matrix, labels


def completed(
    matrix: Floats,
    labels: Sequence[Hashable],
    directed: bool | None,
    path: Path | None = None,
    *,
    zeros_are_gaps: bool = False,
) -> Floats:
    """In place: half a matrix is mirrored, and any other gap, NaN, becomes a closed leg."""
    limits.check_matrix_cities(len(matrix))
    half = None if directed else _empty_half(matrix, or_zero=zeros_are_gaps and len(matrix) > 2)
    if half is not None:
        mirror(matrix if half == "lower" else matrix.T)
        if directed is None:
            taken = f"the {half} half is blank, so each leg costs the same both ways"
            announce(taken, "directed=True (--directed)" if path else "values in it", path)
    elif directed is False:
        for at, row in enumerate(matrix):
            back = matrix[:, at]
            if (differs := np.isfinite(row + back) & (row != back)).any():
                raise InputError(
                    f"the leg between {labels[at]!r} and {labels[differs.argmax()]!r} has two "
                    "lengths, so it cannot be undirected"
                )
            row[:] = back[:] = np.fmin(row, back)
    np.fill_diagonal(matrix, 0)
    is_closed = np.isnan(matrix)
    is_closed |= matrix == np.inf
    if is_closed.any():
        matrix[is_closed] = np.inf
        tail, head = divmod(int(is_closed.argmax()), len(matrix))
        advise(
            f"{f'{path}: ' if path else ''}legs with no distance are forbidden: "
            f"{is_closed.sum():,} of {matrix.size - len(matrix):,}, such as {labels[tail]!r} to "
            f"{labels[head]!r}"
        )
    return matrix
