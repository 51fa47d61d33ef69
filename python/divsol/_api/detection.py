"""Which reader a file needs, and which options that reader takes."""

import re
from collections.abc import Mapping
from functools import reduce
from operator import or_
from typing import Any

from divsol._base import checks
from divsol._files.table import Table
from divsol._files.text import Source
from divsol._problems.contract.definition import Problem
from divsol._problems.contract.record import Claim, TableKind
from divsol._problems.registry import FORMATS, TABLE_KINDS
from divsol.errors import InputError

FORMAT_NAMES = (*FORMATS, "csv", *TABLE_KINDS)
_SYNONYMS = {"tsv": "csv"} | {
    other.removeprefix("."): name
    for name, known in FORMATS.items()
    for other in known.suffixes + known.synonyms
}
_ROLES = dict.fromkeys(
    role for kind in TABLE_KINDS.values() for role in kind.own_roles + kind.other_roles
)
_VOCABULARY = reduce(or_, (kind.vocabulary for kind in TABLE_KINDS.values()))


def _detect(file: Source) -> str:
    for name, known in FORMATS.items():
        if file.suffix in known.suffixes:
            return name
    if file.suffix in (".csv", ".tsv"):
        return "csv"
    for name, known in FORMATS.items():
        pattern = rf"^[ \t]*(?:{known.telltale})"
        if known.telltale and re.search(pattern, file.head, re.IGNORECASE | re.MULTILINE):
            return name
    for name, known in FORMATS.items():
        if known.resembles and known.resembles(file):
            return name
    return "csv"


def _table(file: Source, named: Any) -> Table:
    if named is not None and not (isinstance(named, Mapping) and set(named) <= set(_ROLES)):
        wanted = f"a mapping to column names from some of {', '.join(_ROLES)}"
        raise checks.wrong("columns", wanted, named)
    return Table(file, _VOCABULARY, named)


def _table_kind(table: Table, options: Mapping[str, Any]) -> TableKind:
    for kind in TABLE_KINDS.values():
        if not table.named.keys().isdisjoint(kind.own_roles):
            return kind
    claims = {name: kind.claim(table, options) for name, kind in TABLE_KINDS.items()}
    surest = [name for name, claim in claims.items() if claim == max(claims.values())]
    if len(surest) > 1 or claims[surest[0]] == Claim.NONE:
        raise InputError(
            f"the columns {table.header} do not show whether this is a table of "
            f"{' or '.join(surest)}: say which with format= (--format), or name the columns with "
            "columns= (--column ROLE=NAME)"
        )
    return TABLE_KINDS[surest[0]]


def read_problem(path: object, format: str | None, options: dict[str, Any]) -> Problem:
    if isinstance(format, str):
        format = _SYNONYMS.get(format.lower(), format)
    name = None if format is None else checks.choice("format", format, FORMAT_NAMES)
    options = {key: value for key, value in options.items() if value is not None}
    decimal = (
        checks.choice("decimal", options.pop("decimal"), (".", ","))
        if "decimal" in options
        else None
    )
    with Source.opened(path, options.pop("encoding", None), decimal) as file:
        name = name or _detect(file)
        if name in FORMATS:
            _check_options(options, FORMATS[name].options, f"the {name} format")
            return FORMATS[name].read(file, **options)
        try:
            table = _table(file, options.pop("columns", None))
            kind = TABLE_KINDS.get(name) or _table_kind(table, options)
        except InputError as error:
            if format or file.suffix in (".csv", ".tsv"):
                raise
            raise InputError(
                f"the format is unknown; give one of {', '.join(FORMAT_NAMES)} with format= "
                f"(--format). As a table: {error}"
            ) from None
        _check_options(options, kind.options, f"a table of {kind.name}")
        return kind.read(table, **options)


def _check_options(options: dict[str, Any], allowed: tuple[str, ...], what: str) -> None:
    for name in options:
        if name not in allowed:
            raise InputError(
                f"the option {name!r} does not apply to {what}, which takes "
                f"{', '.join((*allowed, 'encoding', 'decimal'))}"
            )
