"""The cheapest options that are far enough apart: among the samples, and then by search."""

import numpy as np

from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._base.settings import Settings
from divsol._method.distances import Measure
from divsol._method.sampling import within
from divsol._method.selection import SHARE_OF_WIDEST, Choice, choice_among
from divsol._method.shortlist import Shortlist
from divsol._problems.contract.plan import Plan

MIXED_SAMPLES = 200  # the cheapest distinct ones, which may combine with what the search finds


class Valuation:
    """`met` holds all that the search came across, which may beat the reference."""

    def __init__(
        self, measure: Measure, listed: Shortlist, settings: Settings, plan: Plan, run: Run
    ) -> None:
        self._measure, self._settings = measure, settings
        self._listed, self._samples = listed.solutions, listed.choice
        self._plan, self._run, self._sign = plan, run, plan.request.sign
        self.met = measure.samples[:0]

    def options(self, count: int, earlier: SampleStore | None, may_search: bool) -> SampleStore:
        """`earlier` is what a search met before the reference moved. It may spare a new one."""
        may_search = may_search and bool(self._plan.tries_per_solution)
        least, widest = self._settings.min_distance, None
        if least is None:
            widest = self._samples.widest(count)
            least = SHARE_OF_WIDEST * self._samples.least(widest)
        chosen = self._listed[self._samples.cheapest(count, least, widest)]
        if earlier is not None:
            known = self._best_with(
                chosen, within(earlier, self._sign, self._plan.bound), count, least
            )
            may_search &= len(known) < count or known == chosen
            chosen = known
        if not may_search:
            return chosen
        if self._settings.k is None and self._settings.min_distance is not None:
            return self._as_many_as_fit(chosen, count, least)
        chosen = self._searched(chosen, count, least)
        if len(chosen) < count and self._settings.min_distance is None:
            chosen = self._filled(chosen, count)
        return chosen

    def extended(self, chosen: SampleStore, count: int, least: float) -> SampleStore:
        """The options, and such further ones as the plan can add one by one."""
        spacing = self._measure.spacing(least, count)
        while len(chosen) < count and not self._run.expired():
            more = self._plan.extend(chosen, spacing, self._run)
            if not len(more):
                break
            self.met, chosen = self.met.joined([more]), chosen.joined([more])
        return chosen

    def _searched(self, chosen: SampleStore, count: int, least: float) -> SampleStore:
        """Options that are no dearer, or more of them."""
        chosen, spacing = self.extended(chosen, count, least), self._measure.spacing(least, count)
        kept = int((self._sign * chosen.objectives).argmin()) if self._settings.keep_best else None
        movable = [at for at in range(len(chosen)) if at != kept]
        if not movable and len(chosen) == count:
            return chosen
        found = (
            self._plan.improve(chosen, movable, spacing, self._run)
            if movable or self._plan.adds_options
            else chosen[:0]
        )
        self.met = self.met.joined([found])
        return self._best_with(chosen, found, count, least)

    def _as_many_as_fit(self, chosen: SampleStore, most: int, least: float) -> SampleStore:
        count = 0
        while count < most and len(chosen) >= count:
            count = min(most, len(chosen) + max(1, len(chosen) // 2))
            chosen = self._searched(chosen, count, least)
        return chosen

    def _filled(self, chosen: SampleStore, count: int) -> SampleStore:
        """Where too few fit at the distance that we chose ourselves, add the farthest others."""
        nearby = self._searched(chosen, count, 0.0)
        pool = chosen.joined(
            [nearby, self.met[-MIXED_SAMPLES:] if self._measure.custom is None else nearby[:0]]
        )
        distances = self._measure.among(pool, self._run)
        choice = Choice(
            distances,
            self._sign * pool.objectives,
            list(range(len(chosen))),
            self._settings.seed,
            self._run,
        )
        widest = choice.widest(count)
        return pool[choice.cheapest(count, SHARE_OF_WIDEST * choice.least(widest), widest)]

    def _best_with(
        self, chosen: SampleStore, found: SampleStore, count: int, least: float
    ) -> SampleStore:
        others = [found]
        if self._measure.custom is None:  # a user's distance would be asked about them all again
            _, first = np.unique(self._samples.costs, return_index=True)
            others.append(self._listed[first[:MIXED_SAMPLES]])
        pool = chosen.joined(others)
        choice = choice_among(
            pool, self._measure.among(pool, self._run), self._sign, self._settings, self._run
        )
        return pool[choice.cheapest(count, least, list(range(len(chosen))))]
