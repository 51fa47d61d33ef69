"""The usual names of a table's columns, and finding them without guessing."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from divsol.errors import InputError

PLANE = (("x", "y"), ("xcoord", "ycoord"), ("easting", "northing"))
GLOBE = tuple((x, y) for x in ("lon", "lng", "long", "longitude") for y in ("lat", "latitude"))
LABELS = ("id", "name", "label", "city", "node", "nodeid")


def plain(name: str) -> str:
    """A column's name without case, spaces, punctuation or a unit in brackets."""
    return re.sub(r"\(.*\)\s*$|[\W_]", "", name).casefold()


@dataclass(frozen=True)
class Vocabulary:
    """Names that mark a row as a header: both of some pair, or one of the singles."""

    pairs: tuple[tuple[str, str], ...] = ()
    singles: tuple[str, ...] = ()

    def __or__(self, other: "Vocabulary") -> "Vocabulary":
        return Vocabulary(self.pairs + other.pairs, self.singles + other.singles)


PLACES = Vocabulary(PLANE + GLOBE)


class Header:
    def __init__(self, names: Sequence[str]) -> None:
        self.names = list(names)
        self.plain_names = [plain(name) for name in names]

    def __str__(self) -> str:
        return ", ".join(map(repr, self.names[:20])) + (", ..." if len(self.names) > 20 else "")

    def position(self, name: str) -> int | None:
        if self.names.count(name) == 1:
            return self.names.index(name)
        return self.find([plain(name)], repr(name), "rename one")

    def named(self, name: str) -> int:
        at = self.position(name)
        if at is None:
            raise InputError(f"there is no column {name!r}; the columns are {self}")
        return at

    def find(self, usual: Sequence[str], role: str, remedy: str) -> int | None:
        found = [at for at, name in enumerate(self.plain_names) if name in usual]
        if len(found) > 1:
            rivals = " and ".join(repr(self.names[at]) for at in found)
            raise InputError(f"the columns {rivals} could each be {role}: {remedy}")
        return found[0] if found else None

    def has_pair(self, usual: Sequence[tuple[str, str]]) -> bool:
        return any(a in self.plain_names and b in self.plain_names for a, b in usual)

    def find_pair(
        self, usual: Sequence[tuple[str, str]], role: str, remedy: str = "rename or drop one pair"
    ) -> tuple[int, int] | None:
        found = [
            (self.named(a), self.named(b))
            for a, b in usual
            if a in self.plain_names and b in self.plain_names
        ]
        if len(found) > 1:
            rivals = " and ".join(f"{self.names[a]}/{self.names[b]}" for a, b in found)
            raise InputError(f"the columns {rivals} could each be {role}: {remedy}")
        return found[0] if found else None
