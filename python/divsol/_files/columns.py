"""The usual names of a table's columns, and finding them without guessing."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from divsol.errors import InputError

Pairs: TypeAlias = tuple[tuple[str, str], ...]

PLANE = (("x", "y"), ("xcoord", "ycoord"), ("easting", "northing"))
GLOBE = (
    *((x, y) for x in ("lon", "lng", "long", "longitude") for y in ("lat", "latitude")),
    ("longitud", "latitud"),
    ("längengrad", "breitengrad"),
)
LABELS = ("id", "name", "label", "city", "node", "nodeid")
STOP_LABELS = (
    *LABELS,
    *("customer", "client", "stop", "site", "store", "shop", "station", "place", "location"),
    *("title", "town", "point", "waypoint", "company", "school", "order", "key", "address"),
)
PLACE_CELLS = (
    *("geometry", "geom", "wkt", "coordinates", "coords", "position", "location", "gps", "point"),
    *("latlon", "latlng", "latlong", "lonlat", "lnglat", "latitudelongitude"),
)
_END_WORDS = (
    ("from", "to"),
    ("source", "target"),
    ("u", "v"),
    ("start", "end"),
    ("tail", "head"),
    ("src", "dst"),
    ("origin", "destination"),
    ("init", "term"),
    ("source", "destination"),
)
ENDS = (
    *((a + suffix, b + suffix) for a, b in _END_WORDS for suffix in ("", "node", "id", "nodeid")),
    ("node1", "node2"),
    ("anode", "bnode"),
    ("inputid", "targetid"),
)
_UNIT_WORD = (
    r"(?:[kcm]?m|mi|ft|yd|s|secs?|mins?|h|hrs?|k?g|t|lbs?|l|pcs|pts|mph|kph|kmh|deg|dd|rad|px"
    r"|(?:kilo)?met(?:er|re)s?|miles?|feet|seconds?|minutes?|hours?|days?|units?|points?|grad"
    r"|(?:dec(?:imal|\.)? )?degrees?(?:[ _](?:north|east|[NE]))?|wgs ?84|°[NE]?"
    r"|[kM]?(?:eur|euros?|usd|gbp|chf|[$€£¥])|[kM]?Wh?|%|-)"
)
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\dA-Z_]+|\d+")
_UNIT = re.compile(rf"(?:in )?{_UNIT_WORD}(?:/{_UNIT_WORD})?", re.IGNORECASE)


def plain(name: str) -> str:
    """A column's name without case, spaces, punctuation or a unit in brackets."""
    stem, bracket, unit = name.rstrip().rpartition("[")
    if bracket and _UNIT.fullmatch(unit.removesuffix("]").strip()) and stem.strip():
        name = stem  # x [m], but not the variable x[1]
    return re.sub(r"\(.*\)\s*$|[\W_]", "", name).casefold()


def words(name: str) -> tuple[str, ...]:
    """Those of stop_lat, Stop Lat or stopLat."""
    return tuple(word.casefold() for word in _WORD.findall(name))


def is_unit(text: str) -> bool:
    return bool(_UNIT.fullmatch(text) or re.fullmatch(r"\(\D.*\)|\[\D.*\]", text))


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

    def place_names(self) -> tuple[Pairs, Pairs]:
        """The pairs to look for on the plane and on the globe. Failing the usual ones, any that
        differ in just such a word, as stop_lon and stop_lat or POINT_X and POINT_Y do."""
        if self.has_pair(PLACES.pairs):
            return PLANE, GLOBE
        return self._twins(PLANE) or PLANE, self._twins(GLOBE) or GLOBE

    def _twins(self, usual: Pairs) -> Pairs:
        split = {words(name): plain(name) for name in self.names}
        return tuple(
            (name, split[twin])
            for parts, name in split.items()
            for first, second in usual
            if first in parts
            and (twin := tuple(second if word == first else word for word in parts)) in split
        )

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


class Roles:
    """`named` maps a role, such as "x", to the name of the column that plays it."""

    def __init__(self, header: Header, named: Mapping[str, str]) -> None:
        self.header = header
        self.named = dict(named)

    def column(self, role: str, usual: Sequence[str]) -> int | None:
        if role in self.named:
            return self.header.named(self.named[role])
        return self.header.find(usual, f"the {role}", remedy_for(role))

    def pair(
        self, roles: tuple[str, str], usual: Sequence[tuple[str, str]]
    ) -> tuple[int, int] | None:
        if not any(role in self.named for role in roles):
            return self.header.find_pair(usual, " and ".join(roles), remedy_for(*roles))
        first, second = (
            self.column(role, [pair[at] for pair in usual]) for at, role in enumerate(roles)
        )
        if first is None or second is None:
            raise InputError(f"both {roles[0]} and {roles[1]} are needed: {remedy_for(*roles)}")
        return first, second

    def has_axes(self) -> bool:
        is_named = not self.named.keys().isdisjoint(("x", "y", "lon", "lat"))
        return is_named or any(map(self.header.has_pair, self.header.place_names()))

    def axes(self, *, prefers_globe: bool = False) -> tuple[tuple[int, int], bool]:
        """The columns of (x, y) or (longitude, latitude), and whether it is the latter."""
        names_plane, names_globe = (
            not self.named.keys().isdisjoint(roles) for roles in (("x", "y"), ("lon", "lat"))
        )
        on_plane, on_globe = self.header.place_names()
        globe = None if names_plane else self.pair(("lon", "lat"), on_globe)
        skips_plane = names_globe or (globe and prefers_globe)
        plane = None if skips_plane else self.pair(("x", "y"), on_plane)
        if plane and globe:
            raise InputError(f"the table has both x/y and lat/lon: {remedy_for('lat', 'lon')}")
        found = globe or plane
        if found is None:
            raise InputError(
                f"none of the columns {self.header} look like coordinates: {remedy_for('x', 'y')}"
            )
        return found, globe is not None


def remedy_for(*roles: str) -> str:
    return f"choose with columns= ({' '.join(f'--column {role}=NAME' for role in roles)})"
