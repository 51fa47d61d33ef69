"""Choosing among solutions whose distances are known."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from divsol import _core
from divsol._base.arrays import Floats, Ints
from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._base.settings import Settings
from divsol._method.diversity import least_distance

MOST_THAT_FIT = 50  # options, where min_distance is given alone
SHARE_OF_WIDEST = 0.83
SWAPS_PER_SOLUTION = 10
TIE = 1e-9


def eliminate(
    distances: Floats,
    clusters: list[Ints],
    keep: list[int],
    settings: Settings,
    run: Run,
    *,
    is_unchecked: bool = False,
) -> list[int]:
    """The paper's selection."""
    return _core.select(
        distances,
        clusters=clusters,
        criterion=settings.criterion,
        beta=settings.beta,
        count=settings.k,
        keep=keep,
        seed=settings.seed,
        is_unchecked=is_unchecked,
        run=run,
    )


@dataclass(frozen=True)
class Choice:
    """Ways to take `count` solutions, the kept ones among them. Each gives fewer if it must."""

    distances: Floats
    costs: Floats
    keep: list[int]
    seed: int
    run: Run

    def least(self, indices: list[int]) -> float:
        return least_distance(self.distances[np.ix_(indices, indices)])

    def widest(self, count: int) -> list[int]:
        return _core.widest(self.distances, wanted=self._wanted(count), run=self.run)

    def cheapest(self, count: int, least: float, start: list[int] | None = None) -> list[int]:
        return _core.cheapest(
            self.distances,
            costs=self.costs,
            least=least,
            wanted=self._wanted(count),
            start=start or [],
            run=self.run,
        )

    def most_different(self, count: int, clusters: list[Ints], settings: Settings) -> list[int]:
        """The best set found by the criterion's own measure that keeps to min_distance."""
        least = settings.min_distance or 0.0
        starts = [self.cheapest(count, least)] if least else []
        count = len(starts[0]) if least else count
        starts += [
            self.widest(count),
            _core.farthest_first(self.distances, wanted=self._wanted(count), run=self.run),
        ]
        if settings.criterion == "min":
            widest = max(starts, key=self.least)
            # Of equally wide sets, a person would take the cheapest.
            return (
                self.cheapest(len(widest), self.least(widest), widest)
                if self.costs.any()
                else widest
            )
        if settings.criterion == "avg":
            starts.append(
                eliminate(self.distances, clusters, self.keep, replace(settings, k=count), self.run)
            )
        beta = settings.beta if settings.criterion == "sp" else None
        allowed = (start for start in starts if count < 2 or self.least(start) >= least)
        ends = [self.swapped(start, beta, least) for start in allowed]
        scores = np.array(list(map(partial(self._score, beta=beta), ends)))
        return ends[int(np.argmax(scores >= scores.max() * (1 - TIE)))]

    def swapped(
        self, indices: list[int], beta: float | None, least: float, most: int | None = None
    ) -> list[int]:
        """Swap solutions while that raises Solow-Polasky or, without beta, the mean distance."""
        swaps = SWAPS_PER_SOLUTION * len(indices)
        return _core.improve_by_swaps(
            self.distances,
            chosen=indices,
            keep=self.keep,
            beta=beta,
            least=least,
            max_swaps=swaps if most is None else min(swaps, most),
            run=self.run,
        )

    def _score(self, indices: list[int], beta: float | None) -> float:
        among = self.distances[np.ix_(indices, indices)]
        return (
            float(among.sum())
            if beta is None
            else _core.diversity(among, beta=beta, run=self.run)[2]
        )

    def _wanted(self, count: int) -> _core.Wanted:
        return _core.Wanted(count=count, keep=self.keep, seed=self.seed)


def choice_among(
    solutions: SampleStore, distances: Floats, sign: int, settings: Settings, run: Run
) -> Choice:
    if not solutions.has_objectives:
        return Choice(distances, np.zeros(len(solutions)), [], settings.seed, run)
    costs = sign * solutions.objectives
    return Choice(
        distances, costs, [int(costs.argmin())] if settings.keep_best else [], settings.seed, run
    )
