"""The samples that selection looks at: all, or past cluster_on those that could win."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._base.limits import check_pairwise_count
from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._base.settings import Settings, asks_for_options
from divsol._method.distances import Measure
from divsol._method.selection import SHARE_OF_WIDEST, Choice, choice_among, eliminate
from divsol._method.subset import Subset

AT_RANDOM, CHEAPEST = 2000, 400  # distinct samples that a shortlist starts with
CHALLENGERS = 200  # that one round adds
MOST_ROUNDS = 4
TRADEOFF_SHARES = (0.95, 0.85, 0.7, 0.5)  # of the widest spread


@dataclass(frozen=True)
class Shortlist:
    solutions: SampleStore
    choice: Choice
    clusters: list[Ints]  # as places in the list


def shortlist(
    measure: Measure,
    subset: Subset | None,
    clusters: list[Ints],
    count: int,
    sign: int,
    settings: Settings,
    run: Run,
    *,
    is_for_tradeoff: bool = False,
) -> Shortlist:
    if subset is None:
        choice = choice_among(measure.samples, measure.block(), sign, settings, run)
        return Shortlist(measure.samples, choice, clusters)
    scout = _Scout(subset, clusters, sign, settings, run)
    if subset.is_whole:
        return scout.listed()
    if is_for_tradeoff:
        scout.for_options(count, None, TRADEOFF_SHARES, 2)
    elif asks_for_options(settings):
        shares = {"value": [SHARE_OF_WIDEST], "min": [1.0]}.get(settings.criterion, [])
        scout.for_options(count, settings.min_distance, shares, MOST_ROUNDS)
    else:
        scout.for_elimination()
    return scout.listed()


class _Scout:
    """Chooses from its list, looks through all samples for better ones, and adds those."""

    def __init__(
        self, subset: Subset, clusters: list[Ints], sign: int, settings: Settings, run: Run
    ) -> None:
        self._subset, self._clusters = subset, clusters
        self._sign, self._settings, self._run = sign, settings, run
        self._indices, self._distances = subset.drawn.samples, subset.distances(run)

    def listed(self) -> Shortlist:
        samples = self._subset.measure.samples
        place = np.full(len(samples), -1)
        place[self._indices] = np.arange(len(self._indices))
        places = (place[members] for members in self._clusters)
        clusters = [kept for own in places if len(kept := own[own >= 0])]
        solutions = samples[self._indices]
        choice = choice_among(solutions, self._distances, self._sign, self._settings, self._run)
        return Shortlist(solutions, choice, clusters)

    def for_elimination(self) -> None:
        self._add(self._subset.distinct[self._by_cost[:1]])
        listed = self.listed()
        choice = listed.choice
        survivors = eliminate(
            choice.distances, listed.clusters, choice.keep, self._settings, self._run
        )
        self._keep(np.union1d(survivors, [choice.costs.argmin()]).astype(int))
        self._add(self._challengers(self._indices, None))

    def for_options(
        self, count: int, least: float | None, shares: Iterable[float], rounds: int
    ) -> None:
        """Without `least`, cheap sets are sought at these shares of the widest spread."""
        check_pairwise_count(count, "lower k")
        self._keep(np.arange(0, len(self._indices), -(-len(self._indices) // AT_RANDOM)))
        self._add(self._subset.distinct[self._by_cost[: max(CHEAPEST, count)]])
        leasts = [] if least is None else [least]
        if least is None or self._settings.criterion != "value":
            spread = self._improve(partial(Choice.widest, count=count), None, MOST_ROUNDS)
            leasts += [share * spread for share in shares]
        for own in leasts:
            self._improve(partial(Choice.cheapest, count=count, least=own), own, rounds)

    def _improve(
        self, pick: Callable[[Choice], list[int]], least: float | None, rounds: int
    ) -> float:
        """Returns the least distance of the last set."""
        for turn in range(rounds + 1):
            choice = self.listed().choice
            chosen = pick(choice)
            if turn == rounds or not self._add(self._challengers(self._indices[chosen], least)):
                break
        return choice.least(chosen)

    @cached_property
    def _by_cost(self) -> Ints:
        """Places among the distinct samples."""
        return np.argsort(self._subset.costs[self._subset.distinct], kind="stable")

    def _challengers(self, options: Ints, least: float | None) -> Ints:
        """Samples to take the nearest option's place, or to be one more.

        They are the cheapest that keep `least` from the others, or without it the farthest.
        """
        distinct = self._subset.distinct
        blocks = self._subset.measure.blocks(distinct, options, self._run)
        parts = zip(*(_two_nearest(block) for _, block in blocks), strict=True)
        rivals, nearest, second = map(np.concatenate, parts)
        each = max(1, CHALLENGERS // (len(options) + 1))
        if least is None:
            additions, order = (np.argsort(-own, kind="stable") for own in (nearest, second))
        else:
            by_cost, floor = self._by_cost, max(least, np.finfo(float).tiny)
            additions, order = (by_cost[own[by_cost] >= floor] for own in (nearest, second))
        order = order[np.argsort(rivals[order], kind="stable")]
        ranks = np.arange(len(order)) - np.searchsorted(rivals[order], rivals[order])
        return np.concatenate(
            [distinct[additions[:each]], distinct[order[ranks < each][:CHALLENGERS]]]
        )

    def _keep(self, places: Ints) -> None:
        self._indices = self._indices[places]
        self._distances = self._distances[np.ix_(places, places)]

    def _add(self, samples: Ints) -> bool:
        """Returns whether any was new."""
        new, block = np.setdiff1d(samples, self._indices), self._subset.measure.block
        if len(new):
            across = block(new, self._indices, self._run)
            self._distances = np.block(
                [[self._distances, across.T], [across, block(new, new, self._run)]]
            )
            self._indices = np.concatenate([self._indices, new])
        return bool(len(new))


def _two_nearest(block: Floats) -> tuple[Ints, Floats, Floats]:
    """For each row, its nearest column, and the distances to that and to the next."""
    rows, rivals = np.arange(len(block)), block.argmin(axis=1)
    nearest = block[rows, rivals]
    block[rows, rivals] = np.inf
    return rivals, nearest, block.min(axis=1)
