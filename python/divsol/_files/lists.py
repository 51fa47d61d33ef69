"""Lists of items in a table: a whole list in each cell, or one item a row."""

import re
from collections.abc import Mapping
from typing import Any

from divsol._files import columns
from divsol._files.table import Table, ids_of
from divsol._files.text import at_line

ITEMS = ("items", "item", "members", "member", "goods", "good")
ELEMENTS = ("elements", "element")


def _split(cell: str) -> list[str]:
    """Items are separated by semicolons, commas or bars if the cell has any, and else by spaces."""
    parts = re.split(r"[;,|]" if re.search(r"[;,|]", cell) else r"\s+", cell.strip("[]{} "))
    return [part.strip(" '\"") for part in parts if part.strip()]


def grouped(
    table: Table, key: int | None, items: int, value: int | None, *, signed: bool
) -> tuple[dict[Any, list[Any]], list[float] | None]:
    """Lists of items with a value each. A column named in the singular has one item a row."""
    is_long = (
        not columns.plain(table.header.names[items]).endswith("s")
        and key is not None
        and len(set(table.texts(key))) < len(table.rows)
    )
    cells = (
        [[cell] for cell in table.filled(items)]
        if is_long
        else list(map(_split, table.texts(items)))
    )
    keys: list[Any] = list(range(len(cells)))
    if key is not None:
        keys = ids_of(table.filled(key)) if is_long else table.distinct_ids(key)
    typed = iter(ids_of([item for cell in cells for item in cell]))
    lists: dict[Any, list[Any]] = {}
    for name, cell in zip(keys, cells, strict=True):
        lists.setdefault(name, []).extend(next(typed) for _ in cell)
    if value is None:
        return lists, None
    values: dict[Any, float] = {}
    for name, number, line in zip(
        keys, table.numbers(value, signed=signed).tolist(), table.lines, strict=True
    ):
        if values.setdefault(name, number) != number:
            raise at_line(line, f"{name!r} had another {table.header.names[value]} before")
    return lists, list(values.values())


def has_weighted_lists(table: Table, options: Mapping[str, Any]) -> bool:
    """Whether the lists are things to choose among, and not finished solutions."""
    telling = {"weight", "price", "set", "setid", "bid", "bidid", *ITEMS}
    is_named = "weight" in options or "weight" in table.named
    return is_named or not telling.isdisjoint(table.header.plain_names)
