"""What the graph readers share: the trip's ends, and the file of coordinates."""

import re
from pathlib import Path
from typing import Any

from divsol._files.text import Source
from divsol._problems.route.graph import Graph
from divsol._problems.route.node_files import with_node_file
from divsol._problems.route.problem import ShortestPath
from divsol.errors import InputError, advise

NETWORK_OPTIONS = ("nodes", "directed", "coordinates", "no_through", "geographic")
TRIP_OPTIONS = ("source", "target", "via", "start", "max_stretch", "lam")
ROUTE_OPTIONS = (*TRIP_OPTIONS, *NETWORK_OPTIONS)
NO_TRIP = object()  # as the source, where only the network is wanted


def sibling(file: Source, ending: str, replacement: str) -> Path | None:
    """The file of coordinates that by convention lies beside this one, if it is there."""
    name, found = re.subn(ending + r"(\.gz)?$", replacement, file.path.name, flags=re.IGNORECASE)
    paths = (file.path.with_name(name), file.path.with_name(name + ".gz"))
    return next((path for path in paths if found and path.is_file()), None)


def route_problem(
    graph: Graph, options: dict[str, Any], usual_nodes: Path | None = None
) -> ShortestPath:
    if not len(graph.nodes):
        raise InputError("the graph has no nodes")
    if options.get("source") is NO_TRIP:
        options["source"] = options["target"] = graph.nodes[0]
    if "source" not in options or "target" not in options:
        known = ", ".join(map(str, graph.nodes[:3]))
        places = ", and @LAT,LON finds the nearest" if graph.geographic or graph.crs else ""
        raise InputError(
            "a graph needs source= and target= (--source, --target), or read_network (--pairs, "
            f"--stops); its first nodes are {known}{places}"
        )
    if nodes := options.pop("nodes", None):
        graph = with_node_file(graph, nodes)
    elif usual_nodes is not None and "coordinates" not in options:
        try:
            graph = with_node_file(graph, usual_nodes)
        except InputError as error:
            advise(f"the network is read without coordinates, because of {error}")
    return ShortestPath(graph, **options)
