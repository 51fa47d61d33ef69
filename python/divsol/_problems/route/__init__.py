"""Routes."""

from functools import partial

from divsol._base.flags import SWITCH, Flag
from divsol._files.features import has_lines
from divsol._problems.contract.record import Format, ProblemType
from divsol._problems.route.arc_files import read_dimacs, read_tntp
from divsol._problems.route.graphml import read_graphml
from divsol._problems.route.layers import MAGIC, read_geojson_lines, read_layer
from divsol._problems.route.osm import read_osm
from divsol._problems.route.problem import STARTS, ShortestPath, restore
from divsol._problems.route.table import EDGES
from divsol._problems.route.trips import ROUTE_OPTIONS

_WEIGHTED = ("weight", *ROUTE_OPTIONS)
_weighted = partial(Format, takes_none=("weight",))
_FORMATS = (
    _weighted("graphml", read_graphml, _WEIGHTED, (".graphml",), r".{0,300}<graphml\b"),
    _weighted("tntp", read_tntp, _WEIGHTED, (".tntp",), r"<NUMBER OF (NODES|LINKS)>"),
    Format("dimacs", read_dimacs, ROUTE_OPTIONS, (".gr",), r"p\s+sp\s+\d"),
    _weighted("osm", read_osm, _WEIGHTED, (".osm",), r".{0,300}<osm\s"),
    _weighted(
        "layer",
        read_layer,
        ("layer", "columns", *_WEIGHTED),
        (".gpkg", ".shp", ".fgb"),
        magic=MAGIC,
    ),
    _weighted(
        "lines",
        read_geojson_lines,
        ("columns", *_WEIGHTED),
        (".geojson", ".json"),
        r'.*"(Multi)?LineString"',
        owns=has_lines,
    ),
)
_FLAGS = (
    Flag("--source", "Where routes start: a node, or @LAT,LON for the nearest.", metavar="NODE"),
    Flag("--target", "Where routes end.", metavar="NODE"),
    Flag("--via", "A stop on the way; repeatable.", action="append", metavar="NODE"),
    Flag("--layer", "The layer of a GeoPackage that holds the streets.", metavar="NAME"),
    Flag("--nodes", "A file of the nodes' coordinates.", metavar="FILE"),
    Flag("--directed", "Each edge goes one way, as listed.", action="store_const", const=True),
    Flag("--undirected", "Edges go both ways.", action="store_const", const=False, dest="directed"),
    Flag("--start", "How routes are sampled; monotone is the paper's. [perturbed]", choices=STARTS),
    Flag(
        "--max-stretch",
        "The longest detour, as a multiple of the shortest way. [2]",
        type=float,
        metavar="X",
    ),
    Flag("--lam", "The price of a jump, with --start monotone. [1.1]", type=float, metavar="X"),
    Flag("--geographic", "Whether nodes are at longitude and latitude.", action=SWITCH),
)
TYPES = (ProblemType("shortest_path", ShortestPath, restore, _FORMATS, (EDGES,), _FLAGS),)
