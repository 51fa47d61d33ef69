from collections.abc import Sequence

from numpy.typing import ArrayLike

from divsol._base.arrays import Floats, Ints
from divsol._base.run import Run
from divsol._core.sampler import Gap, Sampler

REPEAT: int

class Network:
    def __init__(
        self,
        *,
        nodes: int,
        tails: Ints,
        heads: Ints,
        weights: Floats,
        directed: bool,
        no_through: ArrayLike,
        run: Run,
    ) -> None: ...
    def pieces(self) -> Ints: ...
    def shortest_ways(
        self, *, source: int, targets: ArrayLike, run: Run
    ) -> tuple[Ints, Ints, Floats]: ...

class RouteSettings:
    def __init__(
        self, *, monotone: bool, max_stretch: float, lam: float, rounds: int, seed: int
    ) -> None: ...

class RouteSampler(Sampler):
    def __init__(
        self,
        *,
        network: Network,
        stops: ArrayLike,
        required: Sequence[ArrayLike],
        forbidden: ArrayLike,
        gap: Gap,
        settings: RouteSettings,
        run: Run,
    ) -> None: ...
    def usable_edges(self) -> Ints: ...
    def forks(self) -> int: ...
    def listed(
        self, *, bound: float, count: int, most_walks: int, run: Run
    ) -> tuple[tuple[Ints, Ints, Floats], bool]: ...
    def shorten(
        self,
        *,
        states: tuple[Ints, Ints],
        costs: Floats,
        movable: ArrayLike,
        count: int,
        bound: float,
        measure: Floats,
        least: float,
        steps: int,
        run: Run,
    ) -> tuple[Ints, Ints, Floats]: ...
    def another(
        self,
        *,
        states: tuple[Ints, Ints],
        costs: Floats,
        bound: float,
        measure: Floats,
        least: float,
        steps: int,
        run: Run,
    ) -> tuple[Ints, Ints, Floats]: ...
