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
ROUNDING = 1e-9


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
        """What each edge counts for in the distance."""
        if self.request.settings.get("element_weights") == "cost" and not spacing.ignored:
            return self._weights
        measure, edges = np.zeros(len(self._weights)), self._routes(run).usable_edges()
        elements = self.definition.elements(edges)
        measure[edges] = 1 if spacing.weigh is None else spacing.weigh(elements)
        measure[edges[[element in spacing.ignored for element in elements]]] = 0
        return measure

    def improve(
        self, chosen: SampleStore, movable: list[int], spacing: Spacing, run: Run
    ) -> SampleStore:
        if not spacing.is_jaccard:
            return super().improve(chosen, movable, spacing, run)
        starts, states, costs = chosen.state()
        measure = self._measure(spacing, run)
        # The core adds up in another order, so a route right at the limit may fall short of it.
        for least in (spacing.least, spacing.least + ROUNDING):
            batch = self._routes(run).shorten(
                states=(starts, states),
                costs=costs,
                movable=movable,
                measure=measure,
                least=least,
                steps=self._steps,
                run=run,
            )
            shortened = self._wrap(batch)
            moved = np.flatnonzero(shortened.objectives < costs).tolist()
            if all(_keeps_apart(shortened, member, spacing) for member in moved):
                return shortened
        return chosen

    def extend(self, chosen: SampleStore, spacing: Spacing, run: Run) -> SampleStore:
        starts, states, costs = chosen.state()
        if not spacing.is_jaccard:
            count = len(chosen) + MAX_LISTED_FORKS
            batch, _ = self._routes(run).listed(
                bound=self.bound, count=count, most_walks=30 * count, run=run
            )
            listed = self._wrap(batch)
            fitting = (at for at in range(len(listed)) if spacing.allows(listed[at], chosen))
            return next((listed[[at]] for at in fitting), chosen[:0])
        measure = self._measure(spacing, run)
        for least in (spacing.least, spacing.least + ROUNDING):
            found = self._wrap(
                self._routes(run).another(
                    states=(starts, states),
                    costs=costs,
                    bound=self.bound,
                    measure=measure,
                    least=least,
                    steps=self._steps,
                    run=run,
                )
            )
            if not len(found) or spacing.allows(found[0], chosen):
                return found
        return chosen[:0]


def _keeps_apart(routes: SampleStore, member: int, spacing: Spacing) -> bool:
    others = np.delete(spacing.between(routes[member], routes), member)
    return bool(others.all() and (others >= spacing.least).all())
