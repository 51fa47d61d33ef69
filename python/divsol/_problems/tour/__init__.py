"""Tours."""

from divsol._base.flags import SWITCH, Flag
from divsol._problems.contract.record import Format, ProblemType
from divsol._problems.tour.matrix_table import MATRIX
from divsol._problems.tour.problem import METRICS, SEARCHES, TSP, restore
from divsol._problems.tour.table import POINTS, TOUR_OPTIONS
from divsol._problems.tour.tsplib import read_tsplib

_TSPLIB = Format(
    "tsplib",
    read_tsplib,
    TOUR_OPTIONS,
    suffixes=(".tsp", ".atsp"),
    telltale=r"(DIMENSION|EDGE_WEIGHT_TYPE)\s*:|\w+_SECTION\s*$",
)
_FLAGS = (
    Flag("--metric", "How a leg's length follows from its ends.", choices=METRICS),
    Flag("--search", "The search for tours.", choices=SEARCHES),
    Flag("--depot", "The stop at which tours start.", metavar="STOP"),
    Flag("--round-trip", "Whether tours return to their start. [yes]", action=SWITCH),
)
TYPES = (ProblemType("tsp", TSP, restore, (_TSPLIB,), (POINTS, MATRIX), _FLAGS),)
