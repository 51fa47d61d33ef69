from numpy.typing import ArrayLike

from divsol._base.arrays import Floats
from divsol._base.run import Run
from divsol._core.sampler import Rows

def jaccard_sets(
    *,
    rows: Rows,
    columns: Rows | None,
    universe: int,
    weights: Floats | None = None,
    unit: float = 1.0,
    run: Run,
) -> Floats: ...
def jaccard_bits(bits: ArrayLike, *, run: Run) -> Floats: ...
def add_amounts(
    distances: Floats,
    *,
    rows: tuple[Floats, Floats],
    columns: tuple[Floats, Floats],
    mass: float,
    run: Run,
) -> None: ...
def check_distances(distances: Floats, *, run: Run) -> None: ...
def diversity(distances: Floats, *, beta: float, run: Run) -> tuple[float, float, float]: ...
