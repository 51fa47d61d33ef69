from divsol._base.arrays import Floats, Ints
from divsol._base.run import Run

def cluster(
    distances: Floats, *, delta: float, similarity: float, min_size: int, max_rounds: int, run: Run
) -> list[Ints]: ...
