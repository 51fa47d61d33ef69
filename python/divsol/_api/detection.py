"""Which reader a file needs, and which options that reader takes."""

import re
from collections.abc import Mapping
from functools import reduce
from operator import or_
from typing import Any

from divsol._base import checks
from divsol._files.containers import TABLE_SUFFIXES, container_of
from divsol._files.guesses import announce
from divsol._files.table import Table
from divsol._files.text import Source
from divsol._problems.contract.definition import Problem
from divsol._problems.contract.record import Claim, Format, TableKind
from divsol._problems.registry import FORMATS, TABLE_KINDS
from divsol.errors import InputError, NoSolution

FORMAT_NAMES = (*FORMATS, "csv", *TABLE_KINDS)
_FORMAT_FLAG = "format= (--format)"
_SYNONYMS = {other: name for name, known in FORMATS.items() for other in known.synonyms}
_SUFFIXES = {*TABLE_SUFFIXES, *(suffix for known in FORMATS.values() for suffix in known.suffixes)}
_ROLES = dict.fromkeys(
    role for kind in TABLE_KINDS.values() for role in kind.own_roles + kind.other_roles
)
_VOCABULARY = reduce(or_, (kind.vocabulary for kind in TABLE_KINDS.values()))


def read_problem(path: object, format: str | None, options: dict[str, Any]) -> Problem:
    options = dict(options)
    decimal = options.pop("decimal", None)
    decimal = None if decimal is None else checks.choice("decimal", decimal, (".", ","))
    name = _SYNONYMS.get(format.lower(), format.lower()) if isinstance(format, str) else format
    is_suffix = isinstance(name, str) and f".{name}" in _SUFFIXES
    if name is not None and not is_suffix:
        name = checks.choice("format", name, FORMAT_NAMES)
    with Source.opened(path, options.pop("encoding", None), decimal) as file:
        if is_suffix:
            file.suffix = f".{name}"
        if name in TABLE_KINDS:
            return _read_table(file, TABLE_KINDS[name], options)
        if name in FORMATS:
            return _read(file, FORMATS[name], options)
        known = _owner(file, [one for one in FORMATS.values() if file.suffix in one.suffixes])
        if known is not None:
            return _read(file, known, options)
        if file.suffix in TABLE_SUFFIXES:
            return _read_table(file, None, options)
        return _read_by_content(file, options)


def _owner(file: Source, formats: list[Format]) -> Format | None:
    return next((known for known in formats if known.owns is None or known.owns(file)), None)


def _read(file: Source, known: Format, options: dict[str, Any]) -> Problem:
    return known.read(file, **_checked(options, known, f"the {known.name} format"))


def _shows(known: Format, file: Source) -> bool:
    if known.magic and file.magic.startswith(known.magic):
        return True
    if known.telltale is None or file.is_binary:
        return False
    pattern = rf"^[ \t]*(?:{known.telltale})"
    return re.search(pattern, file.head, re.IGNORECASE | re.MULTILINE) is not None


def _read_by_content(file: Source, options: dict[str, Any]) -> Problem:
    shown = _owner(file, [known for known in FORMATS.values() if _shows(known, file)])
    if shown is not None:
        try:
            return _read_guessed(file, shown, options)
        except NoSolution:
            raise
        except InputError as error:
            raise InputError(
                f"{error} (taken for the {shown.name} format; change that with {_FORMAT_FLAG})"
            ) from None
    if container_of(file) is not None:
        return _read_table(file, None, options)
    alike = [known for known in FORMATS.values() if known.resembles and known.resembles(file)]
    fault = ""
    if (similar := _owner(file, alike)) is not None:
        try:
            return _read_guessed(file, similar, options)
        except NoSolution:
            raise
        except InputError as error:
            fault = f"As {similar.name}: {error}"
            if file.suffix[1:] not in similar.synonyms and not _given(options):
                fault = f"It resembles {similar.name}; name that to see where it does not fit"
    try:
        table = _table(file, options)
        kind = _table_kind(table, options)
        if fault:  # a damaged file of that format must not pass for a table by chance
            if not table.has_header and table.stated_header is None and not table.named:
                raise InputError(fault)
            return _read_kind(table, kind, options, is_guess=True)
    except InputError as error:
        raise InputError(
            f"the format is unknown; give one of {', '.join(FORMAT_NAMES)} with {_FORMAT_FLAG}. "
            + (fault or f"As a table: {error}")
        ) from None
    return _read_kind(table, kind, options, is_guess=True)


def _read_guessed(file: Source, known: Format, options: dict[str, Any]) -> Problem:
    problem = _read(file, known, options)
    taken = f"by its content, this is read in the {known.name} format{known.caveat}"
    announce(taken, _FORMAT_FLAG, file.path)
    return problem


def _table(file: Source, options: dict[str, Any]) -> Table:
    named, header = options.pop("columns", None), options.pop("header", None)
    if named is not None and not (isinstance(named, Mapping) and set(named) <= set(_ROLES)):
        wanted = f"a mapping to column names from some of {', '.join(_ROLES)}"
        raise checks.wrong("columns", wanted, named)
    header = None if header is None else checks.flag("header", header)
    return Table(file, _VOCABULARY, named, sheet=options.pop("sheet", None), header=header)


def _read_table(file: Source, kind: TableKind | None, options: dict[str, Any]) -> Problem:
    table = _table(file, options)
    return _read_kind(table, kind or _table_kind(table, options), options, is_guess=kind is None)


def _is_named(table: Table, kind: TableKind) -> bool:
    return not table.named.keys().isdisjoint(kind.own_roles)


def _table_kind(table: Table, options: Mapping[str, Any]) -> TableKind:
    for kind in TABLE_KINDS.values():
        if _is_named(table, kind):
            return kind
    claims = {name: kind.claim(table, _given(options)) for name, kind in TABLE_KINDS.items()}
    best = max(claims.values())
    is_claimed = best > Claim.REMOTE
    surest = [name for name, claim in claims.items() if claim == best or not is_claimed]
    if is_claimed:  # the options may fit only one
        fitting = [
            name for name in surest if _given(options).keys() <= set(TABLE_KINDS[name].options)
        ]
        surest = fitting or surest
    if len(surest) > 1 or not is_claimed:
        subject = f"the columns {table.header}" if table.has_header else "with no header, the rows"
        raise InputError(
            f"{subject} do not show whether this is a table of {' or '.join(surest)}: say which "
            f"with {_FORMAT_FLAG}, or name the columns with columns= "
            f"(--column ROLE={'NAME' if table.has_header else 'NUMBER'})"
        )
    return TABLE_KINDS[surest[0]]


def _read_kind(
    table: Table, kind: TableKind, options: dict[str, Any], *, is_guess: bool
) -> Problem:
    is_guess = (
        is_guess
        and not _is_named(table, kind)
        and kind.claim(table, _given(options)) < Claim.STATED
    )
    rivals = [
        other
        for other in TABLE_KINDS.values()
        if is_guess and other is not kind and other.claim(table, _given(options)) > Claim.NONE
    ]
    if not table.has_header and not table.named and kind.bare_roles:
        table.assume(dict(zip(kind.bare_roles, range(len(table.header.names)), strict=False)))
    is_doubtful = is_guess and kind.is_evident is not None and not kind.is_evident(table)
    try:
        with table.own_words():
            problem = kind.read(table, **_checked(options, kind, f"a table of {kind.name}"))
    except NoSolution:
        raise
    except InputError as error:
        hints = [f"To read it as {_purpose(other)}, give {_choice(other)}" for other in rivals]
        if is_doubtful:
            hints.insert(0, f"It was taken for {_purpose(kind)}; {_FORMAT_FLAG} changes that")
        raise InputError(". ".join([str(error), *hints])) from None
    if is_doubtful:
        remedy = " or ".join(map(_choice, rivals)) or _FORMAT_FLAG
        announce(f"the table is taken for {_purpose(kind)}", remedy, table.file.path)
    return problem


def _purpose(kind: TableKind) -> str:
    return kind.purpose or kind.name


def _choice(kind: TableKind) -> str:
    return f'format="{kind.name}" (--format {kind.name})'


def _given(options: Mapping[str, Any], kept: tuple[str, ...] = ()) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None or name in kept}


def _checked(options: Mapping[str, Any], reader: Format | TableKind, what: str) -> dict[str, Any]:
    given = _given(options, reader.takes_none)
    for name in given:
        if name not in reader.options:
            raise InputError(
                f"the argument {name!r} does not apply to {what}, which takes "
                f"{', '.join((*reader.options, 'encoding', 'decimal'))}"
            )
    return given
