"""The table of trips that --pairs names."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from divsol._api.network import Network
from divsol._base.facade import behind
from divsol._files import columns
from divsol._files.table import Table, ids_of
from divsol._files.text import Source
from divsol.cli.stops import node_at
from divsol.errors import InputError

_END_WORDS = (
    *(("from", "to"), ("source", "target"), ("origin", "destination"), ("start", "end")),
    *(("orig", "dest"), ("origin", "dest"), ("src", "dst"), ("o", "d"), ("pickup", "dropoff")),
    ("1", "2"),
)
_NODES = tuple(dict.fromkeys([*columns.ENDS, *_END_WORDS[:-1], ("home", "work")]))
# Each holds the names of x and y at the source, and then at the target.
_PLACES = tuple(
    (
        tuple(layout.format(end=end, axis=axis) for end in ends for axis in axes),
        axes in columns.GLOBE,
    )
    for axes in (*columns.GLOBE, ("x", "y"))
    for ends in _END_WORDS
    for layout in ("{end}{axis}", "{axis}{end}")
)
_NAMES = ("trip", "tripid", "id", "pair", "name")
_VOCABULARY = columns.Vocabulary((*_NODES, *((names[0], names[3]) for names, _ in _PLACES)))


class Trip(NamedTuple):
    name: Any
    source: Hashable
    target: Hashable
    fault: str | None = None  # why it cannot even be tried


def read_trips(path: str, network: Network, decimal: str | None) -> list[Trip]:
    with Source.opened(path, decimal=decimal) as file:
        table = Table(file, _VOCABULARY)
        with table.own_words():
            ends = _by_nodes(table, network) or _by_places(table, network)
            named = (at for name in _NAMES if (at := table.header.position(name)) is not None)
            column = next(named, None)
            names = range(len(table)) if column is None else ids_of(table.texts(column))
    return [Trip(name, *own) for name, own in zip(names, ends, strict=True)]


def _by_nodes(table: Table, network: Network) -> list[tuple[Any, Any, str | None]] | None:
    roads, header = behind(network), table.header
    pair = header.find_pair(_NODES, "the trips' ends")
    if pair is None and len(header.names) == 2 and not table.has_header:
        pair = 0, 1
    if pair is None:
        return None
    texts = table.texts(pair[0]), table.texts(pair[1])
    if _place_columns(table) and roads.labels.find(texts[0][0]) is None:  # they are just names
        return None

    def found(source: str, target: str) -> tuple[Any, Any, str | None]:
        try:
            ends = roads.position(source, "source node"), roads.position(target, "target node")
        except InputError as error:
            return source, target, str(error)
        return roads.nodes[ends[0]], roads.nodes[ends[1]], None

    return list(map(found, *texts))


def _place_columns(table: Table) -> tuple[list[int], bool] | None:
    for names, is_geographic in _PLACES:
        if set(names) <= set(table.header.plain_names):
            return list(map(table.header.named, names)), is_geographic
    return None


def _by_places(table: Table, network: Network) -> list[tuple[Any, Any, str | None]]:
    if (usual := _place_columns(table)) is None:
        raise InputError(
            f"none of the columns {table.header} look like a trip's ends: it needs source and "
            "target, or from_lat, from_lon, to_lat and to_lon"
        )
    chosen, is_geographic = usual
    if is_geographic or behind(network).graph.places is None:
        _ = behind(network).gazetteer  # a network that is not on the globe is no one trip's fault

    def found(*place: float) -> tuple[Any, Any, str | None]:
        if any(value != value for value in place):
            return None, None, "a coordinate is missing"
        try:
            source, target = (
                node_at(network, place[at], place[at + 1], is_geographic) for at in (0, 2)
            )
        except InputError as error:
            return None, None, str(error)
        return source, target, None

    return list(map(found, *(table.numbers(at, blank=float("nan")).tolist() for at in chosen)))
