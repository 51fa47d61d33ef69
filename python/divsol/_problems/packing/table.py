"""Packings from a table of sets."""

from collections.abc import Mapping
from typing import Any

from divsol._base.limits import check_set_count
from divsol._files.columns import Vocabulary
from divsol._files.guesses import announce
from divsol._files.lists import ELEMENTS, ITEMS, TICKS, grouped, is_ticked, ticks
from divsol._files.numbers import is_number
from divsol._files.table import Table
from divsol._problems.contract.record import Claim, TableKind
from divsol._problems.packing.problem import SetPacking
from divsol.errors import InputError, advise

_SET_WEIGHTS = ("weight", "price", "value", "profit", "cost", "score")
_SET_IDS = ("id", "name", "label", "set", "setid", "bid", "bidid", "key")


def _read(table: Table, *, weight: str | None = None, separator: str | None = None) -> SetPacking:
    items = table.column("items", (*ITEMS, *ELEMENTS))
    weights = table.column("weight", _SET_WEIGHTS) if weight is None else table.header.named(weight)
    key = table.column("id", _SET_IDS)
    if weight is None and "weight" not in table.named and weights is not None:
        name = table.header.names[weights]
        if table.header.plain_names[weights] == "cost":
            taken = f"{name!r} is taken as the weight, and a packing seeks the highest"
            announce(taken, "weight= (--weight)", table.file.path)
    if items is None:
        return _from_ticks(table, key, weights)
    if weights is None and len(table.header.names) > 1 + (key is not None):
        advise(
            f"none of the columns {table.header} looks like a weight, so every set counts 1; "
            "name one with weight= (--weight)"
        )
    return SetPacking(
        *grouped(
            table,
            key,
            items,
            weights,
            signed=False,
            separator=separator,
            check_count=check_set_count,
        )
    )


def _from_ticks(table: Table, key: int | None, weights: int | None) -> SetPacking:
    """A row for each set, and a column of 0 and 1 for each item."""
    table.limit(check_set_count)
    names = table.header.names
    if key is None and weights != 0 and not is_ticked(table, 0):
        key = None if all(map(is_number, table.sampled(0))) and names[0] else 0
    items = [at for at in range(len(names)) if at not in (key, weights)]
    remarks = [at for at in items if _is_remark(table, at)]
    items = [at for at in items if at not in remarks]
    if not any(is_ticked(table, at) for at in items):
        raise InputError(
            f"none of the columns {table.header} looks like the sets' items: name it with "
            "columns= (--column items=NAME)"
        )
    for at in remarks:
        advise(f"{table.file.path}: the column {names[at]!r} holds no 0 or 1, so it is left out")
    for at in items:
        if names.count(names[at]) > 1:
            raise InputError(f"the column {names[at]!r} occurs twice")
    rows = zip(*(ticks(table, at) for at in items), strict=True)
    sets = [[names[at] for at, is_in in zip(items, row, strict=True) if is_in] for row in rows]
    return SetPacking(
        sets if key is None else dict(zip(table.distinct_ids(key), sets, strict=True)),
        None if weights is None else table.numbers(weights, signed=False),
    )


def _is_remark(table: Table, column: int) -> bool:
    cells = list(filter(None, table.sampled(column)))
    return bool(cells) and not any(is_number(cell) or cell.lower() in TICKS for cell in cells)


def _has_lists(table: Table) -> bool:
    return not set(table.header.plain_names).isdisjoint(ITEMS + ELEMENTS)


def _claim(table: Table, options: Mapping[str, Any]) -> Claim:
    if _has_lists(table):
        return Claim.LIKELY
    names = table.header.plain_names
    others = {name for at, name in enumerate(names) if not is_ticked(table, at)}
    remarks = {name for at, name in enumerate(names) if _is_remark(table, at)}
    if len(names) - len(others) < 2 or len(others - remarks - {names[0], *_SET_IDS}) > 1:
        return Claim.NONE
    is_weighted = "weight" in options or "weight" in table.named
    if is_weighted or others & {"weight", "price", "set", "setid", "bid", "bidid"}:
        return Claim.LIKELY
    return Claim.POSSIBLE if "value" in others else Claim.REMOTE


SETS = TableKind(
    "sets",
    _read,
    _claim,
    own_roles=("items",),
    other_roles=("weight", "id"),
    vocabulary=Vocabulary(singles=ITEMS + ELEMENTS),
    options=("weight", "separator"),
    purpose="sets to choose among",
    is_evident=lambda table: not set(table.header.plain_names).isdisjoint(ITEMS),
)
