"""The usual names of the columns in a table of edges."""

from divsol._files.columns import Header
from divsol.errors import InputError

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
)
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


def edge_weight(header: Header, name: str | None) -> int:
    if name is not None:
        return header.named(name)
    remedy = "name it with weight= (--weight)"
    at = header.position("weight")
    if at is None:
        at = header.find(EDGE_WEIGHTS, "the weight", remedy)
    if at is None:
        raise InputError(f"none of the columns {header} looks like a weight: {remedy}")
    return at
