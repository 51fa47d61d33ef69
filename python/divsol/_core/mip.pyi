from divsol._base.arrays import Floats
from divsol._core.sampler import Rows

def repair_integers(
    *,
    rows: Rows,
    coefficients: Floats,
    floors: Floats,
    ceilings: Floats,
    rises: Floats,
    lower: Floats,
    upper: Floats,
    start: Floats,
    effort: int,
    seed: int,
) -> tuple[Floats | None, int]: ...
