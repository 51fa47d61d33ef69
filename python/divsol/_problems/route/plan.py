"""Routes under one request: the perturbed sampler's own ways to list, shorten and add them."""

from dataclasses import replace

import numpy as np

from divsol import _core
from divsol._base.arrays import Floats
from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._problems.contract.native import NativeDefinition, NativePlan
from divsol._problems.contract.request import Request
from divsol._problems.contract.spacing import Spacing

MAX_LISTED_FORKS = 300  # with more choices on the way, there are too many routes to list
LISTED_SHARE = 0.5  # of the samples
WALKS_PER_LISTED_ROUTE = 4
LISTED_FOR_OWN_DISTANCE = 60


def tree_rounds(samples: int) -> int:
    """The pairs of trees that the samples are read off."""
    return min(round(2.5 * samples**0.25), 32)


class RoutePlan(NativePlan):
    def __init__(
        self, definition: NativeDefinition, weights: Floats, request: Request, run: Run
    ) -> None:
        super().__init__(definition, replace(request, needs_best=True), run)
        self._weights = weights
        self._steps = max(2, tree_rounds(request.settings.n) // 3)
        self._list_if_few(run)

    def _routes(self, run: Run) -> _core.RouteSampler:
        sampler = self.sampler(run)
        assert isinstance(sampler, _core.RouteSampler)
        return sampler

    def _list_if_few(self, run: Run) -> None:
        """Where few routes exist, each of them joins the samples once."""
        sampler, count = self._routes(run), int(LISTED_SHARE * self.request.settings.n)
        if sampler.forks() >= min(count, MAX_LISTED_FORKS):
            return
        batch, is_complete = sampler.listed(
            bound=self.bound, count=count, most_walks=WALKS_PER_LISTED_ROUTE * count, run=run
        )
        if is_complete and self.incumbent is not None:
            listed, best = self._wrap(batch), self.incumbent.state()[1]
            starts, states, _ = batch
            others = [
                at
                for at in range(len(listed))
                if not np.array_equal(states[starts[at] : starts[at + 1]], best)
            ]
            self.incumbent = self.incumbent.joined([listed[others]])

    def _measure(self, spacing: Spacing, run: Run) -> Floats:
        """What each edge counts for in the distance, in whole units, so that sums are exact."""
        measure, edges = np.zeros(len(self._weights)), self._routes(run).usable_edges()
        if spacing.weigh is None:
            measure[edges] = 1
        else:
            own = (
                self._weights[edges]
                if spacing.is_by_cost
                else spacing.weigh(self.definition.elements(edges))
            )
            measure[edges] = np.ceil(own / spacing.unit)
        if spacing.ignored:
            measure[edges[[one in spacing.ignored for one in self.definition.elements(edges)]]] = 0
        return measure

    def improve(
        self, chosen: SampleStore, movable: list[int], spacing: Spacing, run: Run
    ) -> SampleStore:
        if not spacing.is_jaccard:
            return super().improve(chosen, movable, spacing, run)
        starts, states, costs = chosen.state()
        return self._wrap(
            self._routes(run).shorten(
                states=(starts, states),
                costs=costs,
                movable=movable,
                count=spacing.count,
                bound=self.bound,
                measure=self._measure(spacing, run),
                least=spacing.least,
                steps=self._steps,
                run=run,
            )
        )

    def extend(self, chosen: SampleStore, spacing: Spacing, run: Run) -> SampleStore:
        sampler, (starts, states, costs) = self._routes(run), chosen.state()
        if spacing.is_jaccard:
            batch = sampler.another(
                states=(starts, states),
                costs=costs,
                bound=self.bound,
                measure=self._measure(spacing, run),
                least=spacing.least,
                steps=self._steps,
                run=run,
            )
        else:
            count = len(chosen) + LISTED_FOR_OWN_DISTANCE
            batch, _ = sampler.listed(bound=self.bound, count=count, most_walks=30 * count, run=run)
        found = self._wrap(batch)
        fitting = (at for at in range(len(found)) if spacing.allows(found[at], chosen))
        return next((found[[at]] for at in fitting), chosen[:0])
