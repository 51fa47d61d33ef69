"""The usual names of the columns in a table of edges."""

from divsol._files.columns import ENDS, Header, Roles
from divsol.errors import InputError

USUAL = ""  # as a weight: the column that its name shows to be one
EDGE_WEIGHTS = (
    "length",
    "cost",
    "distance",
    "dist",
    "time",
    "traveltime",
    "freeflowtime",
    "fft",
    "duration",
    "w",
)
STREET_NAMES = ("name", "streetname", "street", "roadname", "fullname")
GEOMETRIES = ("geometry", "wkt", "geom", "thegeom")
_REMEDY = "name it with weight= (--weight)"


def first_of(header: Header, usual: tuple[str, ...]) -> int | None:
    return next((at for name in usual if (at := header.position(name)) is not None), None)


def end_columns(roles: Roles) -> tuple[int, int] | None:
    names = set(roles.header.plain_names)
    # In OSMnx's undirected tables, u and v are in any order, and from and to give the direction.
    usual = (("from", "to"),) if names >= {"u", "v", "key", "from", "to"} else ENDS
    return roles.pair(("from", "to"), usual)


def usual_weight(header: Header) -> int | None:
    at = header.position("weight")
    return header.find(EDGE_WEIGHTS, "the weight", _REMEDY) if at is None else at


def counts_edges(header: Header, weight: str | None) -> bool:
    """Whether each edge is to weigh 1. The command line says so with the word none."""
    return weight is None or (weight.lower() == "none" and header.position(weight) is None)


def edge_weight(header: Header, weight: str) -> int:
    at = header.named(weight) if weight != USUAL else usual_weight(header)
    if at is None:
        raise InputError(
            f"none of the columns {header} looks like a weight: {_REMEDY}, or count each edge as 1 "
            "with weight=None (--weight none)"
        )
    return at
