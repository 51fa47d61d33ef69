from numpy.typing import ArrayLike

from divsol._base.arrays import Floats
from divsol._base.run import Run
from divsol._core.sampler import Rows, Sampler

def packing_sampler(
    *,
    sets: Rows,
    universe: int,
    weights: Floats,
    required: ArrayLike,
    forbidden: ArrayLike,
    run: Run,
) -> Sampler: ...
