"""A column whose cells each hold a list. One notation holds for all of them."""

import ast
import json
import re
import warnings
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from divsol._files.guesses import announce
from divsol._files.table import Table, ids_of
from divsol._files.text import at_line
from divsol.errors import InputError

_MARKS = (";", "|", "\n", ",")
_REMEDY = 'separator= (--separator), such as ";", "space" or "none"'
_WRAPPED = re.compile(r"(?:frozenset|set|(?:np\.)?array)\((.*?)(?:, dtype=[^,]+)?\)", re.DOTALL)
_NUMPY_SCALAR = re.compile(r"np\.\w+\(('[^']*'|[^()]*)\)")
_CUT_SHORT = re.compile(r"\s\.\.\.[\s,\]}]|\.\.\.$|^[^\]}]*$")
_INNER_LISTS = re.compile(r"\[[^\[\]]*\][\s;|,]+\[")  # as in [1, 2];[2, 3]
_ROUND = re.compile(r"\([^()]*\)")
_CODE = re.compile(r".|.*\d.*")


def hashable(item: Any) -> Any:
    if isinstance(item, set):
        return frozenset(item)
    return tuple(map(hashable, item)) if isinstance(item, list | tuple) else item


def literal(cell: str) -> Any:
    """The JSON or Python collection in a cell, or else None. No code is run."""
    if wrapped := _WRAPPED.fullmatch(cell):
        cell = wrapped[1] or "[]"
    if not cell.startswith(("[", "{", "(")):
        return None
    try:
        return json.loads(cell)
    except (ValueError, RecursionError):
        cell = _NUMPY_SCALAR.sub(r"\1", cell)
    if "," not in re.sub(r"'[^']*'", "", cell):  # NumPy prints ['a' 'b'], which Python would join
        cell = re.sub(r"""(?<=['"])\s+(?=['"])""", ",", cell)
    try:
        with warnings.catch_warnings(action="ignore"):
            value = ast.literal_eval(cell)
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        return None
    return value if isinstance(value, list | tuple | set | dict) else None


def lists_in(table: Table, column: int, separator: str | None) -> list[list[Any]]:
    table.check_present(column)
    cells, name = table.texts(column), table.header.names[column]
    for line, cell in zip(table.lines, cells, strict=True):
        if cell.startswith(("[", "{")) and _CUT_SHORT.search(cell):
            raise at_line(line, f"the list in {name!r} was cut short when it was written")
    if any(_INNER_LISTS.match(cell) for cell in cells):
        cells = [cell.replace("[", "(").replace("]", ")") for cell in cells]
    if separator is None:
        parsed: list[Any] = [literal(cell) if cell else [] for cell in cells]
        if None not in parsed:
            return [_members(value, line) for value, line in zip(parsed, table.lines, strict=True)]
    is_bracketed = all(cell.startswith(("[", "{")) for cell in cells if cell)
    # What stands in round brackets, as in (1, 2);(2, 3), is hidden while the cell is cut.
    bare = [cell[1:-1] if cell[:1] + cell[-1:] in ("[]", "{}") else cell for cell in cells]
    masked = [_ROUND.sub(lambda found: "0" * len(found[0]), cell) for cell in bare]
    if separator is None:
        separator = _separator(table, name, masked, is_bracketed)
    elif not isinstance(separator, str) or not separator:
        raise InputError('separator must be some text, or "space" or "none"')
    cut = re.compile(
        {"space": r"\s+", " ": r"\s+", "none": "\0"}.get(separator, re.escape(separator))
    )
    return _typed([_parts(cell, mask, cut) for cell, mask in zip(bare, masked, strict=True)])


def _members(value: Any, line: Any) -> list[Any]:
    try:
        members = list(map(hashable, value))
        hash(tuple(members))
        if not (isinstance(value, dict) and value):
            return members
    except (TypeError, RecursionError):
        pass
    raise at_line(line, "a list may hold only numbers, text and lists of them, not mappings")


def _parts(cell: str, masked: str, cut: re.Pattern[str]) -> list[str]:
    edges = [0, *(edge for found in cut.finditer(masked) for edge in found.span()), len(cell)]
    parts = (cell[first:stop].strip() for first, stop in zip(edges[::2], edges[1::2], strict=True))
    return [part.strip("'\"").strip() for part in parts if part]


def _typed(lists: list[list[str]]) -> list[list[Any]]:
    texts = list(dict.fromkeys(text for items in lists for text in items))
    meaning = dict(zip(texts, ids_of(texts), strict=True))
    for text in filter(_ROUND.fullmatch, texts):
        if "," in text:
            meaning[text] = tuple(ids_of([part.strip(" '\"") for part in text[1:-1].split(",")]))
    return [[meaning[text] for text in items] for items in lists]


def _separator(table: Table, name: str, cells: Sequence[str], is_bracketed: bool) -> str:
    path = table.file.path
    found = [mark for mark in _MARKS if any(mark in cell for cell in cells)]
    if "\n" in found and (is_bracketed or any(",\n" in cell for cell in cells)):
        found.remove("\n")  # a long list was wrapped
    if len(found) == 1:
        items = {part.strip() for cell in cells for part in cell.split(found[0])}
        if any(" " in item and items.issuperset(item.split()) for item in items):
            found.append(" ")
    if len(found) > 1:
        announce(f"{name!r} is cut at {found[0]!r}, and not at {found[1]!r}", _REMEDY, path)
    if found:
        return found[0]
    phrases = {tuple(cell.split()) for cell in cells}
    long = sorted(words for words in phrases if len(words) > 1)
    if not long or is_bracketed or all(_CODE.fullmatch(word) for words in long for word in words):
        return "space"
    example = " ".join(long[0])
    if _are_names(long, phrases, f"the cells of {name!r}, such as {example!r},"):
        announce(f"a cell of {name!r}, such as {example!r}, is taken as one item", _REMEDY, path)
        return "none"
    announce(f"a cell of {name!r}, such as {example!r}, is cut at its spaces", _REMEDY, path)
    return "space"


def _are_names(long: list[tuple[str, ...]], phrases: set[tuple[str, ...]], subject: str) -> bool:
    """In a list, a word may stand anywhere or alone. In names, it keeps its place."""
    places: defaultdict[str, set[tuple[bool, bool]]] = defaultdict(set)
    for words in phrases:
        for at, word in enumerate(words):
            places[word].add((at == 0, at == len(words) - 1))
    if all(len(set(words)) == len(words) for words in long):
        if any(len(found) > 1 for found in places.values()):
            return False
        if all(words[0].isalpha() and _CODE.fullmatch(words[-1]) for words in long):
            return True  # Room 1, Gate B
        if len(places) == sum(map(len, phrases)):  # no word is shared, so little depends on it
            return all(len(words) == 2 and words[0].istitle() for words in long)
        if all(word.islower() for word in places):
            return False
    raise InputError(f"{subject} could be single items or lists: say which with {_REMEDY}")
