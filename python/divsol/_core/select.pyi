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
