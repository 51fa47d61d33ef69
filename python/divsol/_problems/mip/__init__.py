"""Mixed-integer programs, solved by HiGHS."""

from functools import partial

from divsol._base.flags import Flag
from divsol._problems.contract.record import Format, ProblemType
from divsol._problems.mip.lp import resembles_lp
from divsol._problems.mip.problem import MIP, read_mip, restore

_OPTIONS = ("variables", "elements", "sense", "start", "options")
_FORMATS = (
    Format("mps", partial(read_mip, kind="mps"), _OPTIONS, (".mps",), r"ROWS\s*$"),
    Format(
        "lp",
        partial(read_mip, kind="lp"),
        _OPTIONS,
        (".lp",),
        r"(subject to|such that|s\.t\.|st)\s*$",
        resembles_lp,
    ),
)
_VARIABLES = Flag(
    "--variables",
    "The variables that tell solutions apart; repeatable.",
    action="append",
    metavar="GLOB",
)
TYPES = (ProblemType("mip", MIP, restore, _FORMATS, flags=(_VARIABLES,)),)
