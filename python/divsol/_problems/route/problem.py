"""The public class for routes."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

from divsol._base import checks
from divsol._base.facade import Facade, Forwarded, behind
from divsol._base.limits import check_limit
from divsol._problems.contract.definition import ProblemOf
from divsol._problems.route.building import with_coordinates
from divsol._problems.route.definition import Routes
from divsol._problems.route.graph import Graph
from divsol._problems.route.graph_input import as_graph
from divsol._problems.route.roads import Roads
from divsol.errors import InputError

STARTS = ("perturbed", "monotone")
MAX_STOPS = 100


class ShortestPath(ProblemOf[Routes]):
    """Short routes between two nodes. An element is (u, v), or (u, v, key) in a multigraph.

    Args:
        graph: A Network, a networkx graph, a SciPy sparse matrix, a DataFrame or GeoDataFrame,
            or a list of (u, v, weight).
        source: Where routes start: a node, or "@latitude,longitude" for the nearest one.
        target: Where they end.
        via: Nodes to stop at on the way, in order. After a stop, a route may turn back.
        weight: The edge attribute or column that holds the weights. None counts each edge as 1.
        directed: None follows a networkx graph and is true for a matrix. A table then follows
            its one-way columns. Without them, it or a list is directed only if some pair occurs
            both ways round.
        start: "perturbed" (shortest paths under penalised weights) or the paper's "monotone".
        max_stretch: No section of a perturbed route is longer than this many times the shortest
            way between its ends.
        lam: The paper's price, above 1, for a jump between nodes that share no edge. Only
            "monotone" uses it.
        coordinates: For drawing: a mapping from node to (x, y), or an array in node order.
        no_through: Nodes that a route may start or end at, but not pass.
        geographic: Whether coordinates are (longitude, latitude). None follows the graph's
            coordinate system.

    Example:
        >>> roads = [("home", "mill", 5), ("mill", "work", 5), ("home", "work", 14)]
        >>> divsol.solve(divsol.ShortestPath(roads, "home", "work"), k=1).best.value
        ['home', 'mill', 'work']
    """

    source = Forwarded[Hashable]("Where routes start.")
    target = Forwarded[Hashable]("Where they end.")
    via = Forwarded[list[Hashable]]("The stops on the way.")
    directed = Forwarded[bool]("Whether edges go one way.")
    start = Forwarded[str]("How a route's search starts.")
    max_stretch = Forwarded[float]("The longest detour, as a multiple of the shortest way.")
    lam = Forwarded[float]("The price of a jump in the paper's search.")

    def __init__(
        self,
        graph: Any,
        source: Hashable,
        target: Hashable,
        *,
        via: Iterable[Hashable] = (),
        weight: Hashable | None = "weight",
        directed: bool | None = None,
        start: str = "perturbed",
        max_stretch: float = 2.0,
        lam: float = 1.1,
        coordinates: Any = None,
        no_through: Iterable[Hashable] = (),
        geographic: bool | None = None,
    ) -> None:
        start = checks.choice("start", start, STARTS)
        max_stretch = checks.number("max_stretch", max_stretch, "at least 1", lambda x: x >= 1)
        lam = checks.number("lam", lam, "above 1 and at most 100", lambda x: 1 < x <= 100)
        roads = as_roads(graph, weight, directed, coordinates, no_through, geographic)
        stops = checks.listed("via", via)
        check_limit(len(stops), MAX_STOPS, "stops on a route", "split the trip")
        super().__init__(
            Routes(roads, source, target, via=stops, start=start, max_stretch=max_stretch, lam=lam)
        )


def as_roads(
    graph: Any,
    weight: Hashable | None,
    directed: bool | None,
    coordinates: Any,
    no_through: Iterable[Hashable],
    geographic: bool | None,
) -> Roads:
    """A Network's own roads if nothing is to change, and otherwise new ones."""
    if not isinstance(weight, Hashable) or callable(weight):
        raise checks.wrong("weight", "the name of an attribute or column", weight)
    directed = None if directed is None else checks.flag("directed", directed)
    closed = checks.listed("no_through", no_through)
    given = behind(graph) if isinstance(graph, Facade) else graph
    if isinstance(given, Roads):
        if weight != "weight" or directed not in (None, given.directed):
            raise InputError("a Network has its weights and directions: give them when you make it")
        if coordinates is None and geographic is None and not closed:
            return given
        graph, closed = given.graph, given.no_through + closed
    built = as_graph(graph, weight, directed)
    if coordinates is not None:
        built = replace(with_coordinates(built, coordinates), crs=None)
    if geographic is not None and not checks.flag("geographic", geographic):
        built = replace(built, geographic=False, crs=None)
    elif geographic and not built.geographic:
        is_in_metres = built.places is not None and (abs(built.places) > (360, 90)).any()
        if built.crs is None or not is_in_metres:  # a known projection does not become degrees
            built = replace(built, geographic=True, crs=None)
    roads = Roads(built, closed)
    if built.is_from_map and not isinstance(given, Roads):
        roads.advise_on_pieces()
    return roads


def restore(graph: dict[str, Any], **state: Any) -> ShortestPath:
    return ShortestPath(Graph(**graph), **state)
