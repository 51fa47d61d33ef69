from collections.abc import Sequence

from divsol._base.arrays import Floats, Ints
from divsol._base.run import Run
from divsol._core.sampler import Sampler

def tour_sampler(
    *,
    metric: str,
    values: Floats,
    use_sweep: bool,
    required: Sequence[tuple[int, int]],
    forbidden: Sequence[tuple[int, int]],
    run: Run,
) -> Sampler: ...
def leg_costs(*, metric: str, points: Floats, tails: Ints, heads: Ints, run: Run) -> Floats: ...
