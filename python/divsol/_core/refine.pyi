from collections.abc import Callable, Sequence

from numpy.typing import ArrayLike

from divsol._base.arrays import Floats
from divsol._base.run import Run
from divsol._core.sampler import Batch, Rows, Sampler

class RefineSettings:
    def __init__(
        self, *, beta: float, ceiling: float, tries: int, keep: Sequence[int], seed: int
    ) -> None: ...

class Spacing:
    def __init__(
        self,
        *,
        least: float,
        ignored: Sequence[int],
        unit: float | None,
        weigh: Callable[[int], float] | None,
    ) -> None: ...

def refine(
    sampler: Sampler,
    *,
    states: Rows,
    costs: Floats,
    settings: RefineSettings,
    spacing: Spacing,
    run: Run,
) -> Batch: ...
def economise(
    sampler: Sampler,
    *,
    states: Rows,
    costs: Floats,
    settings: RefineSettings,
    spacing: Spacing,
    run: Run,
) -> Batch: ...
def improve_by_swaps(
    distances: Floats,
    *,
    chosen: ArrayLike,
    keep: ArrayLike,
    beta: float | None,
    least: float,
    max_swaps: int,
    run: Run,
) -> list[int]: ...
