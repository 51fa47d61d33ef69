"""One problem under one request, ready to be sampled here or on another machine."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from divsol._base.run import Run
from divsol._base.samples import ListedSamples, SampleStore
from divsol._base.solution import Solution
from divsol._problems.contract.request import Request
from divsol._problems.contract.spacing import Spacing

if TYPE_CHECKING:
    from numpy.random import Generator

SAMPLE_STREAM, REFERENCE_STREAM, REFINE_STREAM = range(3)


class Plan:
    """Subclasses give `draw` or `given`. A plan pickles."""

    block = 1  # samples that depend on one another, and so are drawn together
    first_wave = 64  # failed draws tolerated from the start
    patience = 1.0  # and for each good one
    largest_wave = 2**31  # samples between two calls of `why_stop`
    is_exhaustive = False  # whether the samples are all the solutions there are, each once
    adds_options = False  # whether `improve` can also find those that are missing
    tries_per_solution = 0  # calls of `vary` in refinement; 0 if there is no search

    def __init__(self, request: Request) -> None:
        self.request = request
        self.reference: float | None = None  # None makes the best sample the reference
        self.incumbent: SampleStore | None = None  # joins the samples; the reference comes first
        self.is_optimal = False  # whether the reference is proven to be the best
        # Variables that differ by degree, as keys of Solution.value, with their range in the gap.
        self.spans: dict[Any, tuple[float, float]] = {}
        self.bound = math.inf  # on the cost
        self.was_cut_short = False
        self.notes: list[str] = []

    @property
    def may_fail(self) -> bool:
        return self.bound < math.inf or self.request.has_conditions

    def set_reference(self, incumbent: SampleStore) -> None:
        self.incumbent = incumbent
        self.move_reference(float(incumbent.objectives[0]))

    def move_reference(self, objective: float) -> None:
        """Measure from this objective, which some solution has reached."""
        self.reference = objective
        self.bound = self.request.bound(self.request.sign * objective)

    def rng(self, stream: int, index: int) -> "Generator":
        return np.random.default_rng(
            np.random.SeedSequence(self.request.settings.seed, spawn_key=(stream, index))
        )

    def given(self) -> SampleStore | None:
        """All the samples at once, where there is nothing to draw."""
        return None

    def why_stop(self, samples: Sequence[SampleStore]) -> str | None:
        """A sentence for the summary, if these waves make further samples pointless."""
        return None

    def draw(self, first: int, count: int, run: Run) -> SampleStore:
        """The samples with these numbers, less those that fail. Numbers alone decide them."""
        drawn: list[Solution] = []
        for index in range(first, first + count):
            if index > 0 and run.expired():
                break
            solution = self.draw_one(self.rng(SAMPLE_STREAM, index), run)
            if solution is not None:
                drawn.append(solution)
            run.report(len(drawn))
        return ListedSamples(drawn)

    def draw_one(self, rng: "Generator", run: Run) -> Solution | None:
        raise NotImplementedError

    def vary(
        self, chosen: SampleStore, member: int, ceiling: float, attempt: int, run: Run
    ) -> SampleStore:
        """No or one local optimum near a chosen solution, and if possible away from the others."""
        raise NotImplementedError

    def refine_by_jaccard(
        self,
        chosen: SampleStore,
        movable: list[int],
        spacing: Spacing,
        ceiling: float,
        run: Run,
    ) -> SampleStore | None:
        """The whole refinement, where the plan has a faster way than `vary`."""
        return None

    def improve(
        self, chosen: SampleStore, movable: list[int], spacing: Spacing, run: Run
    ) -> SampleStore:
        """Solutions within the bound that may make a cheaper set. Selection picks among them."""
        for attempt in range(self.tries_per_solution * min(len(movable), 20)):
            if run.expired():
                break
            run.report()
            member = movable[attempt % len(movable)]
            cost = self.request.sign * chosen.objectives[member]
            varied = self.vary(chosen, member, cost, attempt, run)
            before, after = chosen[:member], chosen[member + 1 :]
            is_cheaper = len(varied) and self.request.sign * varied.objectives[0] < cost
            if is_cheaper and spacing.allows(varied[0], before.joined([after])):
                chosen = before.joined([varied, after])
        return chosen

    def extend(self, chosen: SampleStore, spacing: Spacing, run: Run) -> SampleStore:
        """No or one more solution, within the bound and far enough from all of the options."""
        return chosen[:0]
