"""JSON and JSON Lines, as rows of a table."""

import json
import re
from typing import Any

from divsol._files.columns import ENDS, PLACES, Header
from divsol._files.features import feature_records, is_feature
from divsol._files.guesses import announce
from divsol._files.rows import Grid, as_cell, grid_of, record_grid
from divsol._files.text import Source, at_line
from divsol.errors import InputError

_START = re.compile(r'^[ \t\x1e]*(\{\s*"|\[\s*[\[{])', re.MULTILINE)


def is_json(file: Source) -> bool:
    return not file.is_binary and _START.match(file.head.lstrip()) is not None


def json_values(file: Source) -> list[tuple[int, Any]]:
    """Each value in the file with its line: one for JSON, and many for JSON Lines."""
    text, decoder, values = file.text, json.JSONDecoder(), []
    start = _START.search(text)  # what comes before is a title
    at, line, counted, gap = start.start() if start else 0, 1, 0, re.compile(r"[^\s\x1e]")
    while found := gap.search(text, at):
        line, counted = line + text.count("\n", counted, found.start()), found.start()
        try:
            value, at = decoder.raw_decode(text, found.start())
        except json.JSONDecodeError as error:
            raise at_line(
                error.lineno, f"the JSON is truncated or malformed ({error.msg})"
            ) from None
        except (ValueError, RecursionError):
            raise at_line(line, "the JSON is nested too deeply, or has a huge number") from None
        values.append((line, value))
    return values


def flattened(record: dict[str, Any]) -> dict[str, Any]:
    """With the fields of inner objects, as in {"location": {"lat": 1, "lng": 2}}, on top."""
    flat: dict[str, Any] = {}
    for name, value in record.items():
        if not isinstance(value, dict):
            flat[name] = value
            continue
        for inner, item in value.items():
            flat[f"{name} {inner}" if inner in record or inner in flat else inner] = item
    return flat


def json_grid(file: Source) -> Grid:
    numbered, word = json_values(file), "line"
    content = numbered[0][1] if len(numbered) == 1 else [value for _, value in numbered]
    if len(numbered) == 1 and not is_feature(content):
        content, word = _items(file, content), "item"
        numbered = list(enumerate(content, 1))
    if is_feature(content) or (content and all(map(is_feature, content))):
        return record_grid(feature_records(file, content), file.decimal, "feature")
    if all(isinstance(value, dict) for value in content):
        return record_grid([(at, flattened(value)) for at, value in numbered], file.decimal, word)
    for at, value in numbered:
        if not isinstance(value, list):
            raise InputError(f"{word} {at}: the rows must be all objects or all lists")
    rows = [(at, [as_cell(cell, file.decimal) for cell in value]) for at, value in numbered]
    return grid_of(lambda: rows, row_word=word)


def _from_columns(content: dict[str, Any]) -> list[Any]:
    """The rows of {"x": [0, 4], "y": [0, 3]}, or of what pandas writes by default."""
    rows: dict[Any, dict[str, Any]] = {}
    for name, column in content.items():
        if isinstance(column, list | dict):
            for key, value in column.items() if isinstance(column, dict) else enumerate(column):
                rows.setdefault(key, {})[name] = value
    return list(rows.values())


def _items(file: Source, content: Any) -> list[Any]:
    """The rows: a list, a list under a key, or an object from names to rows."""
    if isinstance(content, list):
        return content
    if not isinstance(content, dict):
        raise InputError("the JSON holds no list of rows")
    lists = {
        key: value
        for key, value in content.items()
        if isinstance(value, list) and value and isinstance(value[0], list | dict)
    }
    if len(lists) > 1:
        raise InputError(f"the JSON has several tables, {', '.join(map(repr, lists))}: keep one")
    if lists:
        ((key, inner),) = lists.items()
        if any(isinstance(value, list | dict) for name, value in content.items() if name != key):
            announce(f"only {key!r} is read", "a file that has all the rows in one list", file.path)
        return inner
    header = Header(list(content))
    if header.has_pair(PLACES.pairs + ENDS) and (rows := _from_columns(content)):
        return rows
    if all(isinstance(value, dict) for value in content.values()):
        return [{"key": key} | value for key, value in content.items()]
    if all(isinstance(value, list) for value in content.values()):
        return [[key, *value] for key, value in content.items()]
    return [content]
