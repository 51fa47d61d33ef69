"""What a problem type tells the registry: its name in saved files, its formats and its flags."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

from divsol._base.flags import Flag
from divsol._files.columns import Vocabulary
from divsol._files.table import Table
from divsol._files.text import Source
from divsol._problems.contract.definition import Problem


@dataclass(frozen=True)
class Format:
    """A kind of file. `read` takes a Source, and the options that are named here."""

    name: str
    read: Callable[..., Problem]
    options: tuple[str, ...] = ()
    suffixes: tuple[str, ...] = ()
    telltale: str | None = None  # a pattern for the start of a line that only this format has
    resembles: Callable[[Source], bool] | None = None  # a weaker test, if no telltale is found
    synonyms: tuple[str, ...] = ()  # other names for format=, beside the suffixes
    magic: tuple[bytes, ...] = ()  # how a binary file of this format starts
    owns: Callable[[Source], bool] | None = None  # where others share its suffix or telltale
    takes_none: tuple[str, ...] = ()  # options for which None has a meaning
    caveat: str = ""  # what to add when the format was guessed


class Claim(IntEnum):
    """How sure a kind of table is that a table is its own. The surest wins, and a tie is asked."""

    NONE = 0
    REMOTE = 1  # never taken, but offered beside a guess
    FAINT = 2
    POSSIBLE = 3
    LIKELY = 4
    CERTAIN = 5
    STATED = 6  # the user's options say so


@dataclass(frozen=True)
class TableKind:
    """A kind of table. `read` takes a Table, and the options that are named here."""

    name: str
    read: Callable[..., Problem]
    claim: Callable[[Table, Mapping[str, Any]], Claim]
    own_roles: tuple[str, ...]  # naming a column for one of these settles the kind
    other_roles: tuple[str, ...] = ()
    vocabulary: Vocabulary = field(default_factory=Vocabulary)  # what marks a row as its header
    options: tuple[str, ...] = ()
    takes_none: tuple[str, ...] = ()
    purpose: str = ""  # what such a table is, as in "the stops of a tour"
    bare_roles: tuple[str, ...] = ()  # those of the columns, where there is no header
    is_evident: Callable[[Table], bool] | None = None  # if not, the kind is announced as a guess


@dataclass(frozen=True)
class ProblemType:
    kind: str  # its name in saved files
    problem: type[Problem]
    restore: Callable[..., Problem] | None = None  # takes the saved state; by default, the class
    formats: tuple[Format, ...] = ()
    tables: tuple[TableKind, ...] = ()
    flags: tuple[Flag, ...] = ()  # for the options of its readers
