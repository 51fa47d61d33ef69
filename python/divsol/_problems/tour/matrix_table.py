"""Tours from a distance matrix in a table."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from divsol._base import limits
from divsol._base.arrays import Floats
from divsol._files import columns
from divsol._files.body import GAP, unguarded
from divsol._files.columns import Vocabulary
from divsol._files.guesses import announce
from divsol._files.layout import trimmed
from divsol._files.numbers import decimal_mark, in_range, numbers, plain_numbers
from divsol._files.table import Table, ids_of
from divsol._files.text import at_line
from divsol._problems.contract.record import Claim, TableKind
from divsol._problems.tour.long_table import is_long, read_long
from divsol._problems.tour.matrices import UNLIKE_LABELS, aligned, completed
from divsol._problems.tour.matrix_shape import GAPS, Shape, folded, is_nothing, shape_of
from divsol._problems.tour.problem import TSP, build_tsp
from divsol.errors import InputError, advise

_OPTIONS = ("search", "fixed_edges", "depot", "round_trip")


class _Row(NamedTuple):
    line: int
    label: str
    values: Floats  # up to the last cell that is not empty
    width: int  # with the empty ones


def _rows(table: Table, shape: Shape) -> Iterator[_Row]:
    sample = (cell for row in shape.values for cell in row[:200])
    mark = table.file.decimal or decimal_mark(sample, table.usual_mark)
    for lines, rows in table.layout.grid.batches(shape.rows[0][0]):
        for line, raw in zip(lines.tolist(), rows, strict=True):
            if not any(map(str.strip, raw)):
                continue
            if "".join(raw[: shape.margin]).strip():
                raise at_line(line, "a cell stands to the left of the matrix")
            cells = raw[shape.margin + shape.has_side : shape.stop]
            values = plain_numbers(GAP.join(cells), GAP, mark)
            if values is None or not in_range(values, True):
                texts = trimmed([cell.strip() for cell in cells])
                is_gap = np.array([text.lower() in GAPS for text in texts], bool)
                given = ["0" if gap else text for gap, text in zip(is_gap, texts, strict=True)]
                at = [line] * len(given)
                values = numbers(given, at, "a distance", mark, signed=True, usual=table.usual_mark)
                values[is_gap] = np.nan
            yield _Row(line, unguarded(raw[shape.margin].strip()), values, len(cells))


def _placed(rows: list[_Row], size: int | None, has_side: bool, table: Table) -> Floats:
    """The rows as a rectangle. `size` is the number of columns, if labels tell it."""
    count, lengths = len(rows), [len(row.values) for row in rows]
    is_rising = lengths == list(range(1, count + 1))
    is_falling = count > 1 and lengths in (list(range(count, 0, -1)), list(range(count))[::-1])
    down, indents = 0, [0] * count
    if is_falling:  # an upper half, pushed to the left
        has_diagonal = lengths[-1] == 1 and all(not row.values[0] > 0 for row in rows)
        size = size or lengths[0] + (not has_diagonal)
        indents = [size - length for length in lengths]
    elif is_rising and size is None:
        down = int(any(row.values[-1] > 0 for row in rows))  # a lower half with no diagonal
        size = count + down
    elif is_rising and not has_side and size == count + 1:
        down = 1  # its first row is blank
    size = size or max(*lengths, count)
    limits.check_matrix_cities(size)
    is_half = is_falling or all(length <= at + 1 for at, length in enumerate(lengths))
    cells = np.empty((count + down, size))
    cells[:down] = np.nan
    for at in range(count - 1, -1, -1):
        row = rows.pop()  # so that no row is held twice
        is_short = row.width < size - (at == size - 1) and not is_half
        if lengths[at] > size or (is_short and table.delimiter):
            raise at_line(row.line, f"expected {size} distances, but found {lengths[at]}")
        cells[at + down] = np.nan
        cells[at + down, indents[at] : indents[at] + lengths[at]] = row.values
    return cells


def _read_wide(table: Table, shape: Shape) -> tuple[Floats, list[Any]]:
    if shape.is_in_doubt and table.stated_header is None:
        raise InputError(
            "the matrix's first row and column could be labels or distances: say which with "
            "header= (--header or --no-header)"
        )
    limits.check_matrix_cities(shape.width)
    rows = []
    for row in _rows(table, shape):
        rows.append(row)
        limits.check_matrix_cities(len(rows))
    side = [row.label for row in rows] if shape.has_side else []
    top = list(map(unguarded, shape.top or []))
    if shape.stop is not None:
        advise(f"{table.file.path}: the column {top[-1]!r} holds no distances, so it is left out")
        del top[shape.stop - shape.margin :]
    if side and top and folded(top[0]) not in map(folded, side):
        # The corner, unless this is half a matrix whose first city has no row.
        del top[: max(row.width for row in rows) < len(top) or not top[0]]
    if "" in top or "" in side:
        line = table.layout.rows[0][0] if "" in top else rows[side.index("")].line
        raise at_line(line, "a stop of the matrix has no label")
    last = rows[-1].line
    cells = _placed(rows, len(top) or len(side) or None, shape.has_side, table)
    if top and side:
        spelling = {folded(label): label for label in side}
        known = set(side)
        top = [label if label in known else spelling.get(folded(label), label) for label in top]
        if len(top) != len(side) or not known.isdisjoint(top):
            ids = ids_of(side + top)
            return aligned(cells, ids[: len(side)], ids[len(side) :])
        advise(f"{table.file.path}: {UNLIKE_LABELS}")
    size = cells.shape[1]
    if len(cells) == size - 1 and all(np.isnan(row[:at]).all() for at, row in enumerate(cells)):
        cells = np.vstack([cells, np.full(size, np.nan)])  # an upper half's last row is empty
    if len(cells) != size:
        has_extra = len(cells) == size + 1 and not top
        hint = "; if the first row holds labels, give header=True (--header)" * has_extra
        raise at_line(last, f"the matrix has {size} columns, but {len(cells)} rows{hint}")
    if not top and not side and table.stated_header is None:
        taken = "the matrix has no labels, so its stops are numbered from 0"
        announce(taken, "header=True (--header)", table.file.path)
    return cells, ids_of(side or top) or list(range(size))


def _read(
    table: Table, *, weight: str | None = None, directed: bool | None = None, **options: Any
) -> TSP:
    shape = shape_of(table)
    is_wide = _wide_claim(shape) > Claim.NONE
    if weight is not None or (not _is_labelled(table) and is_long(table, is_wide=is_wide)):
        matrix, labels, directed = read_long(table, weight, directed)
    elif shape is None:
        raise InputError("a matrix needs at least two rows")
    else:
        matrix, labels = _read_wide(table, shape)
    np.fill_diagonal(matrix, 0)
    if (is_negative := matrix < 0).any():
        tail, head = divmod(int(is_negative.argmax()), len(matrix))
        raise InputError(
            f"the distance from {labels[tail]!r} to {labels[head]!r} is negative; leave a cell "
            "empty to forbid its leg"
        )
    del is_negative
    matrix = completed(matrix, labels, directed, table.file.path, zeros_are_gaps=True)
    return build_tsp(distances=matrix, labels=labels, **options)


def _wide_claim(shape: Shape | None) -> Claim:
    if shape is None:
        return Claim.NONE
    is_zero_one = all(is_nothing(x) or x in ("1", "1.0") for row in shape.values for x in row)
    if shape.has_matching_labels:
        return Claim.CERTAIN if shape.holds_values and not is_zero_one else Claim.FAINT
    if is_zero_one or not shape.holds_values:
        return Claim.NONE
    is_hollow = (
        shape.is_square and shape.has_empty_diagonal and min(len(shape.rows), shape.width) > 2
    )
    if shape.is_triangle or (is_hollow and shape.top is None and shape.is_whole):
        return Claim.CERTAIN
    has_filler = shape.is_square and shape.width > 2 and len(shape.diagonal) == 1
    return Claim.FAINT if is_hollow or has_filler else Claim.NONE


def _is_labelled(table: Table) -> bool:
    """Then it is a matrix even if two cities are called U and V, or Start and End."""
    shape = shape_of(table)
    return shape is not None and shape.has_matching_labels


def _claim(table: Table, options: Mapping[str, Any]) -> Claim:
    if _is_labelled(table) or not table.header.has_pair(columns.ENDS):
        return _wide_claim(shape_of(table))
    if "source" in options or "target" in options:
        return Claim.NONE
    return Claim.POSSIBLE if options.keys().isdisjoint(_OPTIONS) else Claim.STATED


MATRIX = TableKind(
    "matrix",
    _read,
    _claim,
    own_roles=(),
    other_roles=("from", "to", "weight"),
    vocabulary=Vocabulary(columns.ENDS),
    options=(*_OPTIONS, "weight", "directed"),
    purpose="the distances for a tour",
    is_evident=_is_labelled,
)
