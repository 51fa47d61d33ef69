"""The public class for routes."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

from divsol._base import checks
from divsol._base.facade import Forwarded
from divsol._problems.contract.definition import ProblemOf
from divsol._problems.route.definition import Routes
from divsol._problems.route.graph import Graph
from divsol._problems.route.graph_input import as_graph, with_coordinates

STARTS = ("perturbed", "monotone")


class ShortestPath(ProblemOf[Routes]):
    """Short routes between two nodes. An element is (u, v), or (u, v, key) in a multigraph.

    Args:
        graph: A networkx graph, a SciPy sparse matrix, a DataFrame or a list of (u, v, weight).
        source: Where routes start.
        target: Where they end.
        weight: The edge attribute or column that holds the weights. None counts each edge as 1.
        directed: None follows a networkx graph and is true for a matrix. A table or list is
            then directed only if some pair occurs both ways round.
        start: "perturbed" (a shortest path under random weights) or the paper's "monotone".
        max_stretch: No section of a perturbed route is longer than this many times the shortest
            way between its ends.
        lam: The paper's price, above 1, for a jump between nodes that share no edge.
        coordinates: For drawing: a mapping from node to (x, y), or an array in node order.
        no_through: Nodes that a route may start or end at, but not pass.
        geographic: Whether coordinates are (longitude, latitude). None follows the graph's CRS.

    Example:
        >>> roads = [("home", "mill", 5), ("mill", "work", 5), ("home", "work", 14)]
        >>> divsol.solve(divsol.ShortestPath(roads, "home", "work"), k=1).best.value
        ['home', 'mill', 'work']
    """

    source = Forwarded[Hashable]("Where routes start.")
    target = Forwarded[Hashable]("Where they end.")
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
        if not isinstance(weight, Hashable) or callable(weight):
            raise checks.wrong("weight", "the name of an attribute or column", weight)
        built = as_graph(
            graph, weight, None if directed is None else checks.flag("directed", directed)
        )
        if coordinates is not None:
            built = with_coordinates(built, coordinates)
        if geographic is not None:
            built = replace(built, geographic=checks.flag("geographic", geographic))
        closed = checks.listed("no_through", no_through)
        super().__init__(
            Routes(
                built,
                source,
                target,
                start=start,
                max_stretch=max_stretch,
                lam=lam,
                no_through=closed,
            )
        )


def restore(graph: dict[str, Any], **state: Any) -> ShortestPath:
    return ShortestPath(Graph(**graph), **state)
