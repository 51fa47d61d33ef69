"""Names with two or more indices, such as on_3_17 or x[3,17]."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

SHORTEST_RUN = 3
_BRACKETED = re.compile(r"([^\[\]()]*)[\[(](.*)[\])]", re.DOTALL)


class Indexed(NamedTuple):
    stem: str
    indices: tuple[str, ...]


def indexed(name: str) -> Indexed | None:
    """Reads x_3_17, x[3,17] and x[3][17], Pyomo's x(3_17) and PuLP's x_(3,_17)."""
    if match := _BRACKETED.fullmatch(name):
        stem = match[1].rstrip("_")
        parts = re.split(r",|\]\[|\)\(", match[2])
        parts = parts if len(parts) > 1 else match[2].split("_")
    else:
        stem, *parts = name.split("_")
        # Where numbers suffice as indices, the words before them are one name: is_on_3_17.
        first = next((at for at, part in enumerate(parts) if is_number(part)), len(parts))
        if len(parts) - first >= 2:
            stem, parts = "_".join([stem, *parts[:first]]), parts[first:]
    indices = tuple(part.strip(" _'\"") for part in parts)
    return Indexed(stem, indices) if len(indices) >= 2 and all(indices) else None


def is_number(index: str) -> bool:
    return index.isdecimal() and len(index) < 19


def runs(names: Iterable[str]) -> list[list[str]]:
    """The names in groups: three or more whose last index counts up, and the others singly."""
    place = {name: at for at, name in enumerate(names)}
    groups: list[list[str]] = []
    rows: defaultdict[Indexed, list[tuple[int, str]]] = defaultdict(list)
    for name in place:
        parts = indexed(name)
        if parts and parts.stem and is_number(parts.indices[-1]):
            rows[Indexed(parts.stem, parts.indices[:-1])].append((int(parts.indices[-1]), name))
        else:
            groups.append([name])
    for row in rows.values():
        found: defaultdict[int, list[str]] = defaultdict(list)
        for at, (index, name) in enumerate(sorted(row)):
            found[index - at].append(name)
        for run in found.values():
            groups += [run] if len(run) >= SHORTEST_RUN else [[name] for name in run]
    return sorted(groups, key=lambda group: place[group[0]])
