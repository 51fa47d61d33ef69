"""A road network, for many routes and tours."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from os import PathLike
from typing import Any

import numpy as np

from divsol._api.detection import read_problem
from divsol._base import checks
from divsol._base.facade import Facade, Forwarded, behind
from divsol._base.limits import check_matrix_cities
from divsol._files.projection import can_convert, to_degrees
from divsol._problems.route.distances import ways_between
from divsol._problems.route.drawing import streets_around
from divsol._problems.route.problem import ShortestPath, as_roads
from divsol._problems.route.roads import Roads
from divsol._problems.route.trips import NO_TRIP, TRIP_OPTIONS
from divsol._problems.tour.legs import NO_CITY
from divsol._problems.tour.problem import TSP, build_tsp
from divsol.errors import InputError, NoSolution


class Network(Facade[Roads]):
    """A graph that is checked and prepared once, and that threads can share.

    Args:
        graph: A networkx graph, a SciPy sparse matrix, a DataFrame or GeoDataFrame, or a list of
            (u, v, weight). Lines without node ids are joined where they end.
        weight: The edge attribute or column that holds the weights. None counts each edge as 1.
            Lines with no such column are measured.
        directed: None follows a networkx graph and is true for a matrix. A table then follows
            its one-way columns. Without them, it or a list is directed only if some pair occurs
            both ways round.
        coordinates: A mapping from node to (x, y), or an array in node order.
        no_through: Nodes that a route may start or end at, but not pass.
        geographic: Whether coordinates are (longitude, latitude). None follows the graph's
            coordinate system.

    Example:
        >>> roads = [("home", "mill", 700), ("mill", "work", 700), ("home", "work", 1500)]
        >>> places = {"home": (16.37, 48.21), "mill": (16.365, 48.205), "work": (16.37, 48.2)}
        >>> network = divsol.Network(roads, coordinates=places, geographic=True)
        >>> network
        <Network: an undirected graph of 3 nodes>
    """

    directed = Forwarded[bool]("Whether edges go one way.")
    nodes = Forwarded[Sequence[Hashable]]("The nodes' ids.")

    def __init__(
        self,
        graph: Any,
        *,
        weight: Hashable | None = "weight",
        directed: bool | None = None,
        coordinates: Any = None,
        no_through: Iterable[Hashable] = (),
        geographic: bool | None = None,
    ) -> None:
        super().__init__(as_roads(graph, weight, directed, coordinates, no_through, geographic))
        self._inner.advise_on_pieces()

    def __repr__(self) -> str:
        return f"<Network: {self._inner.describe()}>"

    def nearest(self, latitude: float, longitude: float) -> Hashable:
        """The node closest to a place, with a warning if that is over 500 m from any street.

        Args:
            latitude: In degrees on WGS 84, whatever the network's own coordinates are.
            longitude: Likewise.

        Example:
            >>> network.nearest(48.209, 16.371)
            'home'
        """
        return self._inner.nodes[self._inner.gazetteer.nearest(latitude, longitude)]

    def route(
        self,
        source: Hashable,
        target: Hashable,
        *,
        via: Iterable[Hashable] = (),
        start: str = "perturbed",
        max_stretch: float = 2.0,
        lam: float = 1.1,
    ) -> ShortestPath:
        """The problem of short routes between two nodes.

        Args:
            source: Where routes start: a node, or "@latitude,longitude" for the nearest one.
            target: Where they end.
            via: Nodes to stop at on the way, in order. After a stop, a route may turn back.
            start: "perturbed", or the paper's sampler "monotone".
            max_stretch: No section between two stops is longer than this many times the shortest
                way between its ends.
            lam: The paper's price for a jump, as in ShortestPath.

        Example:
            >>> result = divsol.solve(network.route("home", "work"), k=2)
            >>> [route.value for route in result.solutions]
            [['home', 'mill', 'work'], ['home', 'work']]
        """
        return ShortestPath(
            self, source, target, via=via, start=start, max_stretch=max_stretch, lam=lam
        )

    def tour(
        self,
        stops: Iterable[Hashable] | Mapping[Hashable, Hashable],
        *,
        depot: Hashable | None = None,
        round_trip: bool = True,
        search: str = "auto",
    ) -> TSP:
        """The problem of visiting some nodes, by road distances and drawn along the streets.

        Args:
            stops: Nodes, or a mapping from each stop's name to its node. "@latitude,longitude"
                stands for the nearest node.
            depot: The stop at which every tour starts.
            round_trip: Whether a tour returns to its start.
            search: The local search, as in TSP.

        Example:
            >>> divsol.solve(network.tour(["home", "work", "mill"]), k=1).best.objective
            2800.0
        """
        roads, round_trip = self._inner, checks.flag("round_trip", round_trip)
        given = (
            list(stops.values()) if isinstance(stops, Mapping) else checks.listed("stops", stops)
        )
        check_matrix_cities(len(given))
        if not given:
            raise InputError("a tour needs at least one stop")
        positions = [roads.position(stop, "stop") for stop in given]
        if isinstance(stops, Mapping):
            labels = list(stops)
        else:
            positions = list(dict.fromkeys(positions))
            labels = [roads.nodes[at] for at in positions]
            depot = None if depot is None else roads.nodes[roads.position(depot, "depot")]
        ways = ways_between(roads, positions)
        _check_connected(roads, positions, labels, np.isinf(ways.distances), round_trip)
        return build_tsp(
            **_drawing(roads, positions, ways.lines),
            distances=ways.distances,
            labels=labels,
            depot=depot,
            round_trip=round_trip,
            search=search,
        )


def _check_connected(
    roads: Roads, stops: list[int], labels: list[Hashable], is_closed: Any, round_trip: bool
) -> None:
    if set(roads.closed).intersection(stops):  # a tour may get through such a stop by calling at it
        is_closed = roads.pieces[stops][:, None] != roads.pieces[stops]
    elif not round_trip:
        is_closed = is_closed & is_closed.T
    if is_closed.any():
        tail, head = np.argwhere(is_closed)[0].tolist()
        raise NoSolution(
            f"no tour exists: the stop {labels[head]!r} is unreachable from {labels[tail]!r}"
            + roads.why_unreachable(stops[tail], stops[head]),
            True,
        )


def _drawing(roads: Roads, stops: list[int], lines: dict[tuple[int, int], Any]) -> dict[str, Any]:
    graph = roads.graph
    if graph.places is None or np.isnan(graph.places[stops]).any():
        return {}
    lines = lines | {(NO_CITY, at): line for at, line in enumerate(streets_around(graph, stops))}
    lines = {leg: line for leg, line in lines.items() if not np.isnan(line).any()}
    if not (graph.geographic if graph.crs is None else can_convert(graph.crs)):
        return {"points": graph.places[stops], "legs": lines, "metric": "euclidean"}
    return {
        "points": to_degrees(graph.places[stops], graph.crs)[:, ::-1],
        "legs": {leg: to_degrees(line, graph.crs) for leg, line in lines.items()},
        "metric": "haversine",
    }


def read_network(
    path: str | PathLike[str], *, format: str | None = None, **options: Any
) -> Network:
    """The network in a file: a table of edges, GraphML, TNTP, DIMACS, OSM XML or lines on a map.

    Args:
        path: The file.
        format: As in `read`. By default it is told from the extension and the content.
        options: The arguments of Network, such as `weight`, and those of `read` for a file:
            `nodes`, `columns`, `encoding` and so on. `layer` names a GeoPackage's layer.

    Example:
        >>> import pathlib
        >>> _ = pathlib.Path("town.csv").write_text("from,to,cost,oneway\\na,b,1,yes\\nb,c,2,no")
        >>> divsol.read_network("town.csv")
        <Network: a directed graph of 3 nodes>
    """
    for name in TRIP_OPTIONS:
        if name in options:
            raise InputError(f"{name!r} belongs to a trip and not to a network: give it to route()")
    try:
        problem = read_problem(path, format, options | {"source": NO_TRIP})
    except InputError as error:
        if "the argument 'source' does not apply" not in str(error):
            raise
        raise InputError(f"{path}: this is no network, but a problem of another kind") from None
    assert isinstance(problem, ShortestPath)
    return Network(behind(problem).roads)
