from collections.abc import Sequence

from numpy.typing import ArrayLike

from divsol._base.arrays import Floats
from divsol._base.run import Run
from divsol._core.sampler import Batch, Rows, Sampler

class RefineSettings:
    def __init__(
        self,
        *,
        beta: float,
        ceiling: float,
        tries: int,
        keep: Sequence[int],
        ignored: Sequence[int],
        seed: int,
    ) -> None: ...

def refine(
    sampler: Sampler, *, states: Rows, costs: Floats, settings: RefineSettings, run: Run
) -> Batch: ...
def improve_by_swaps(
    distances: Floats, *, chosen: ArrayLike, keep: ArrayLike, beta: float, max_swaps: int, run: Run
) -> list[int]: ...
