"""A distance matrix in long form: a row for each leg."""

from typing import Any

import numpy as np

from divsol._base import limits
from divsol._base.arrays import Floats
from divsol._files import columns
from divsol._files.columns import remedy_for
from divsol._files.guesses import announce
from divsol._files.table import Table
from divsol._files.text import at_line
from divsol._problems.tour.matrix_shape import GAPS, is_value
from divsol.errors import InputError

_ROLES = ("from", "to", "weight")


def is_long(table: Table, *, is_wide: bool) -> bool:
    is_named = not table.named.keys().isdisjoint(_ROLES) or table.header.has_pair(columns.ENDS)
    return is_named or (len(table.header.names) == 3 and len(table.sample) > 2 and not is_wide)


def _columns(table: Table, weight: str | None) -> tuple[tuple[int, int], int]:
    names = table.header.names
    ends = table.pair(("from", "to"), columns.ENDS)
    if ends is None and len(names) == 3:
        table.assume(dict(zip(_ROLES, range(3), strict=True)))
        ends = 0, 1
    if ends is None:
        raise InputError(
            f"none of the columns {table.header} look like a leg's ends: {remedy_for('from', 'to')}"
        )
    if weight is not None or "weight" in table.named:
        return ends, table.header.named(weight or table.named["weight"])
    numeric = [
        at
        for at, name in enumerate(table.header.plain_names)
        if at not in ends
        and name not in ("", "id", "index")
        and any(table.sampled(at))
        and 2 * sum(map(is_value, table.sampled(at))) > len(table.sample)
    ]
    if len(numeric) != 1:
        rivals = " and ".join(repr(names[at]) for at in numeric)
        fault = f"the columns {rivals} could each be" if numeric else "no column holds"
        raise InputError(f"{fault} the distance: name it with weight= (--weight)")
    return ends, numeric[0]


def read_long(
    table: Table, weight: str | None, directed: bool | None
) -> tuple[Floats, list[Any], bool]:
    """The matrix with NaN for legs that are not listed, its labels, and whether it is directed."""
    ends, column = _columns(table, weight)
    codes, labels = table.coded_ids(*ends)
    limits.check_matrix_cities(len(labels))
    tails, heads = codes.T
    values = table.numbers(column, signed=False, blank=np.inf, gaps=GAPS)
    matrix = np.full((len(labels),) * 2, np.nan)
    matrix[tails, heads] = values
    if (differs := (matrix[tails, heads] != values) & (tails != heads)).any():
        at = differs.argmax()
        leg = f"{labels[tails[at]]!r} to {labels[heads[at]]!r}"
        raise at_line(table.lines[at], f"the leg from {leg} has another length further down")
    if directed is None:
        back, there = matrix[heads, tails][tails != heads], values[tails != heads]
        is_one_way = np.isnan(back)
        is_lopsided = (back != there)[~is_one_way].any()
        directed = bool(is_lopsided or 2 * is_one_way.sum() <= (~is_one_way).sum())
        if is_one_way.any():
            announce(
                f"a leg that is listed once goes {'one way' if directed else 'both ways'}",
                "directed=False (--undirected)" if directed else "directed=True (--directed)",
                table.file.path,
            )
    return matrix, labels, directed
