from collections.abc import Sequence

from divsol._base.arrays import Floats, Ints
from divsol._base.run import Run

def cluster(
    distances: Floats,
    *,
    copies: Ints | None = None,
    delta: float | None,
    similarity: float,
    min_size: int,
    max_rounds: int,
    run: Run,
) -> tuple[list[Ints], float]: ...
def silhouettes(
    distances: Floats, *, copies: Ints | None = None, clusters: Sequence[Ints], run: Run
) -> Floats: ...
