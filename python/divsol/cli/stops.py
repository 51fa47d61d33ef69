"""--stops: a tour along the streets of a network."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from divsol._api.network import Network, read_network
from divsol._base.facade import behind
from divsol._files import columns
from divsol._files.stops import stops_in
from divsol._files.table import Table
from divsol._files.text import Source
from divsol._problems.route.trips import TRIP_OPTIONS
from divsol._problems.tour.problem import TSP
from divsol.errors import InputError

NODE_COLUMNS = ("node", "nodeid", "osmid")
_TOUR_OPTIONS = ("depot", "round_trip", "search")
_VOCABULARY = columns.PLACES | columns.Vocabulary(singles=NODE_COLUMNS)


def refuse(options: dict[str, Any], names: tuple[str, ...], flag: str) -> None:
    for name in names:
        if options.get(name) is not None:
            raise InputError(f"--{name.replace('_', '-')} does not go with {flag}")


def node_at(network: Network, x: float, y: float, is_geographic: bool) -> Hashable:
    """A place on a plane is in the network's own coordinates."""
    graph = behind(network).graph
    if is_geographic or graph.geographic or graph.places is None:
        return network.nearest(y, x)
    return graph.nodes[int(np.nanargmin(np.hypot(*(graph.places - (x, y)).T)))]


def _bare_nodes(file: Source, network: Network) -> list[Any] | None:
    """The lines of a file that only lists nodes, perhaps under a title."""
    if file.is_binary:
        return None
    lines = [text.strip('"') for _, text in file.lines()]
    labels = behind(network).labels
    is_node = [labels.find(text) is not None or text.startswith("@") for text in lines]
    if not is_node[0] and columns.plain(lines[0]) in (*NODE_COLUMNS, "id", "stop"):
        return lines[1:]
    return lines if is_node[0] else None


def _stops(file: Source, network: Network) -> tuple[Any, Hashable | None]:
    """What Network.tour takes, and the depot if the file marks one."""
    if (listed := _bare_nodes(file, network)) is not None:
        return listed, None
    table = Table(file, _VOCABULARY)
    with table.own_words():
        column = None if table.has_axes() else table.column("node", NODE_COLUMNS)
        if column is not None:
            nodes = table.filled(column)
            names = (
                at
                for at, name in enumerate(table.header.plain_names)
                if name in columns.STOP_LABELS
            )
            label = next((at for at in names if at != column), None)
            return nodes if label is None else dict(
                zip(table.distinct_ids(label), nodes, strict=True)
            ), None
        stops = stops_in(table, on_globe=behind(network).graph.geographic)
    labels = stops.labels or list(range(len(stops.places)))
    found = [node_at(network, x, y, stops.is_geographic) for x, y in stops.places.tolist()]
    return dict(zip(labels, found, strict=True)), None if stops.depot is None else labels[
        stops.depot
    ]


def street_tour(path: str, stops_path: str, options: dict[str, Any]) -> TSP:
    refuse(options, TRIP_OPTIONS, "--stops")
    tour = {name: options.pop(name) for name in _TOUR_OPTIONS if name in options}
    network = read_network(path, **options)
    with Source.opened(stops_path, decimal=options.get("decimal")) as file:
        stops, depot = _stops(file, network)
    tour.setdefault("depot", depot)
    return network.tour(stops, **tour)
