"""Packings."""

from divsol._problems.contract.record import Format, ProblemType
from divsol._problems.packing.files import read_cats, read_delorme, resembles_delorme
from divsol._problems.packing.problem import SetPacking
from divsol._problems.packing.table import SETS

_NOT_COVERING = ", as a packing (a set covering file looks alike, but is not supported)"
_FORMATS = (
    Format("cats", read_cats, suffixes=(".cats",), telltale=r"bids\s+\d+\s*$"),
    Format(
        "delorme",
        read_delorme,
        resembles=resembles_delorme,
        synonyms=("dat",),
        caveat=_NOT_COVERING,
    ),
)
TYPES = (ProblemType("set_packing", SetPacking, formats=_FORMATS, tables=(SETS,)),)
