"""Lists of items in a table: a whole list in each cell, one item a row, or a column an item."""

from collections.abc import Callable, Mapping
from typing import Any

from divsol._files import columns
from divsol._files.list_cells import lists_in
from divsol._files.table import Table, ids_of
from divsol._files.text import at_line

ITEMS = ("items", "item", "members", "member", "goods", "good")
ELEMENTS = ("elements", "element")
# What a cell says in a column that stands for one item.
TICKS = dict.fromkeys(("1", "1.0", "1,0", "true", "yes", "y", "x", "✓", "✔"), True)
TICKS |= dict.fromkeys(("0", "0.0", "0,0", "-0", "-0.0", "false", "no", "n", "-", ""), False)


def is_ticked(table: Table, column: int) -> bool:
    return all(cell.lower() in TICKS for cell in table.sampled(column))


def ticks(table: Table, column: int) -> list[bool]:
    texts, name = table.texts(column), table.header.names[column]
    for line, text in zip(table.lines, texts, strict=True):
        if text.lower() not in TICKS:
            raise at_line(line, f"{name!r} must be 0 or 1, but is {text[:40]!r}")
    return [TICKS[text.lower()] for text in texts]


def grouped(
    table: Table,
    key: int | None,
    items: int,
    value: int | None,
    *,
    signed: bool,
    separator: str | None,
    check_count: Callable[[int], None],
) -> tuple[dict[Any, list[Any]], list[float] | None]:
    """Lists of items with a value each. A column named in the singular has one item a row."""
    is_long = key is not None and not columns.plain(table.header.names[items]).endswith("s")
    if not is_long:
        table.limit(check_count)
    keys: list[Any] = list(range(len(table)))
    if key is not None:
        is_long = is_long and len(set(table.texts(key))) < len(table)
        keys = ids_of(table.filled(key)) if is_long else table.distinct_ids(key)
    check_count(len(set(keys)))
    if is_long and separator is None:
        cells = [[item] for item in ids_of(table.filled(items))]
    else:
        cells = lists_in(table, items, separator)
    lists: dict[Any, list[Any]] = {}
    for name, cell in zip(keys, cells, strict=True):
        lists.setdefault(name, []).extend(cell)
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
