from collections.abc import Sequence

from numpy.typing import ArrayLike

from divsol._base.arrays import Floats, Ints
from divsol._base.run import Run

def select(
    distances: Floats,
    *,
    clusters: Sequence[Ints],
    criterion: str,
    beta: float,
    count: int | None,
    keep: ArrayLike,
    seed: int,
    is_unchecked: bool,
    run: Run,
) -> list[int]: ...

class Wanted:
    def __init__(self, *, count: int, keep: Sequence[int], seed: int) -> None: ...

def farthest_first(distances: Floats, *, wanted: Wanted, run: Run) -> list[int]: ...
def widest(distances: Floats, *, wanted: Wanted, run: Run) -> list[int]: ...
def cheapest(
    distances: Floats, *, costs: Floats, least: float, wanted: Wanted, start: ArrayLike, run: Run
) -> list[int]: ...
