"""Packings from a table of sets."""

from collections.abc import Mapping
from typing import Any

from divsol._files.columns import Vocabulary
from divsol._files.lists import ELEMENTS, ITEMS, grouped
from divsol._files.table import Table
from divsol._problems.contract.record import Claim, TableKind
from divsol._problems.packing.problem import SetPacking
from divsol.errors import InputError, advise

_SET_WEIGHTS = ("weight", "price", "value", "profit", "cost", "score")
_SET_IDS = ("id", "name", "label", "set", "setid", "bid", "bidid", "key")


def _read(table: Table, *, weight: str | None = None) -> SetPacking:
    items = table.column("items", (*ITEMS, *ELEMENTS))
    if items is None:
        raise InputError(
            f"none of the columns {table.header} looks like the sets' items: name it with "
            "columns= (--column items=NAME)"
        )
    weights = table.column("weight", _SET_WEIGHTS) if weight is None else table.header.named(weight)
    key = table.column("id", _SET_IDS)
    if weights is None and len(table.header.names) > 1 + (key is not None):
        advise(
            f"none of the columns {table.header} looks like a weight, so every set counts 1; "
            "name one with weight= (--weight)"
        )
    return SetPacking(*grouped(table, key, items, weights, signed=False))


def _claim(table: Table, options: Mapping[str, Any]) -> Claim:
    return (
        Claim.NONE if set(table.header.plain_names).isdisjoint(ITEMS + ELEMENTS) else Claim.LIKELY
    )


SETS = TableKind(
    "sets",
    _read,
    _claim,
    own_roles=("items",),
    other_roles=("weight", "id"),
    vocabulary=Vocabulary(singles=ITEMS + ELEMENTS),
    options=("weight",),
)
