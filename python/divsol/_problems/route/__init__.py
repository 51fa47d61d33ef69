"""Routes."""

from divsol._base.flags import SWITCH, Flag
from divsol._problems.contract.record import Format, ProblemType
from divsol._problems.route.arc_files import read_dimacs, read_tntp
from divsol._problems.route.graphml import read_graphml
from divsol._problems.route.node_files import ROUTE_OPTIONS
from divsol._problems.route.problem import STARTS, ShortestPath, restore
from divsol._problems.route.table import EDGES

_WEIGHTED = ("weight", *ROUTE_OPTIONS)
_FORMATS = (
    Format("graphml", read_graphml, _WEIGHTED, (".graphml",), r".{0,300}<graphml\b"),
    Format("tntp", read_tntp, _WEIGHTED, (".tntp",), r"<NUMBER OF (NODES|LINKS)>"),
    Format("dimacs", read_dimacs, ROUTE_OPTIONS, (".gr",), r"p\s+sp\s+\d"),
)
_FLAGS = (
    Flag("--source", "Where routes start.", metavar="NODE"),
    Flag("--target", "Where routes end.", metavar="NODE"),
    Flag("--nodes", "The nodes' coordinates.", metavar="FILE"),
    Flag("--directed", "Edges go one way.", action="store_const", const=True),
    Flag("--undirected", "Edges go both ways.", action="store_const", const=False, dest="directed"),
    Flag("--start", "How a route's search starts.", choices=STARTS),
    Flag(
        "--max-stretch",
        "The longest detour, as a multiple of the shortest way. [2]",
        type=float,
        metavar="X",
    ),
    Flag("--lam", "The price of a jump in the route search. [1.1]", type=float, metavar="X"),
    Flag("--geographic", "Nodes are at longitude and latitude.", action=SWITCH),
)
TYPES = (ProblemType("shortest_path", ShortestPath, restore, _FORMATS, (EDGES,), _FLAGS),)
