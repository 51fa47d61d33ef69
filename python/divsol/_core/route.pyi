from numpy.typing import ArrayLike

from divsol._base.arrays import Floats, Ints
from divsol._base.run import Run
from divsol._core.sampler import Gap, Sampler

class EdgeArrays:
    def __init__(
        self, *, nodes: int, tails: Ints, heads: Ints, weights: Floats, directed: bool
    ) -> None: ...

class Trip:
    def __init__(
        self,
        *,
        source: int,
        target: int,
        no_through: ArrayLike,
        required: ArrayLike,
        forbidden: ArrayLike,
    ) -> None: ...

class RouteSettings:
    def __init__(self, *, monotone: bool, max_stretch: float, lam: float) -> None: ...

def route_sampler(
    *, graph: EdgeArrays, trip: Trip, gap: Gap, settings: RouteSettings, run: Run
) -> Sampler: ...
