"""Users' own ids: their order, their look-up and their display."""

import numbers
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

from divsol.errors import InputError


def _rank(item: Any) -> tuple[Any, ...]:
    if isinstance(item, str):
        return 1, item
    if isinstance(item, numbers.Real):
        return 0, item
    if isinstance(item, tuple):
        return 2, [_rank(part) for part in item]
    if isinstance(item, frozenset):
        return 3, sorted(_rank(part) for part in item)
    return 4, type(item).__qualname__, repr(item)


def in_order(items: Iterable[Any]) -> list[Any]:
    """Sort items of any types, in a way that does not depend on hashing."""
    listed = list(items)
    return sorted(listed) if set(map(type, listed)) in ({int}, {str}) else sorted(listed, key=_rank)


def as_typed(label: Any) -> str:
    """The label as it is typed on the command line."""
    return ",".join(map(as_typed, label)) if isinstance(label, tuple | list) else str(label)


class Labels:
    """The positions of distinct labels. 7 finds "7", and the reverse, where only one exists."""

    def __init__(self, labels: Sequence[Hashable], what: str) -> None:
        self._labels = labels
        self._what = what

    @cached_property
    def _exact(self) -> dict[Hashable, int]:
        return {label: at for at, label in enumerate(self._labels)}

    @cached_property
    def _by_text(self) -> dict[str, int | None]:
        positions: dict[str, int | None] = {}
        for at, text in enumerate(map(as_typed, self._labels)):
            positions[text] = None if text in positions else at
        return positions

    def check_distinct(self) -> None:
        try:
            repeated = [x for at, x in enumerate(self._labels) if self._exact[x] != at]
        except TypeError as error:
            raise InputError(f"each {self._what} needs a hashable label: {error}") from None
        if repeated:
            raise InputError(f"the {self._what} {repeated[0]!r} occurs twice")

    def find(self, label: Any) -> int | None:
        if isinstance(self._labels, range):
            if isinstance(label, float) and label.is_integer():
                label = int(label)
            text = as_typed(label)
            is_whole = text.isdecimal() and len(text) < 19 and str(int(text)) == text
            return self._labels.index(int(text)) if is_whole and int(text) in self._labels else None
        try:
            return self._exact[label]
        except (KeyError, TypeError):
            return self._by_text.get(as_typed(label))

    def position(self, label: Any, role: str | None = None) -> int:
        found = self.find(label)
        if found is None:
            known = ", ".join(repr(other) for other in self._labels[:3])
            hint = f"; the first ones are {known}" if known else ""
            raise InputError(f"unknown {role or self._what} {label!r}{hint}")
        return found

    def pair(self, name: Any, most_parts: int = 2) -> tuple[int, int, tuple[Any, ...]]:
        """The positions of an edge's two ends, and any further parts of its name."""
        if isinstance(name, str):
            name = self._split(name)
        if not isinstance(name, tuple | list) or not 2 <= len(name) <= most_parts:
            raise InputError(
                f"unknown element {name!r}: an edge is a pair (u, v), typed as U,V, "
                "and require and forbid take a list of them"
            )
        return self.position(name[0]), self.position(name[1]), tuple(name[2:])

    def _split(self, text: str) -> list[str]:
        """Split U,V or U,V,KEY, where the labels may hold commas themselves."""
        parts = text.split(",")
        for end in (len(parts), len(parts) - 1):
            for cut in range(1, end):
                ends = [",".join(parts[:cut]).strip(), ",".join(parts[cut:end]).strip()]
                if all(self.find(label) is not None for label in ends):
                    return ends + parts[end:]
        return [part.strip() for part in parts]
