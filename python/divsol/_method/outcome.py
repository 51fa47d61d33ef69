"""The data of one solve, which explanations and output work from."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property, wraps
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._base.facade import behind
from divsol._base.labels import Labels
from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._base.settings import Settings
from divsol._base.solution import Solution
from divsol._method.clusters import Family, Silhouettes
from divsol._method.distances import Measure, missing_distance
from divsol._method.diversity import Diversity, reported_diversity
from divsol._method.sampling import Drawn
from divsol._method.subset import Subset
from divsol._problems.contract.definition import Problem

T = TypeVar("T")

CLEAR_SEPARATION = 0.2
CELLS_AT_ONCE = 16_000_000


class Standing(NamedTuple):
    """Where an option stands among the others, and among the samples."""

    from_best: float
    nearest: float | None  # the distance to the nearest other option
    families: list[int]  # the clusters that it belongs to, and is not merely nearest to


class _Nearness(NamedTuple):
    """How near a solution is to the samples."""

    is_sample: bool
    holders: list[int]  # the clusters with a copy of it
    means: list[float]  # the distance to each cluster's members

    @property
    def home(self) -> int | None:
        among = self.holders or range(len(self.means))
        return min(among, key=lambda index: round(self.means[index], 12), default=None)


class Outcome:
    def __init__(
        self,
        problem: Problem,
        asked: Settings,
        settings: Settings,
        drawn: Drawn,
        chosen: SampleStore,
        clusters: Sequence[Ints],
        measure: Measure,
        subset: Subset | None,
        workers: int | None,
    ) -> None:
        self.problem = problem
        self.definition = behind(problem)
        self.asked = asked  # with "auto" where the user left the choice to us
        self.settings = settings
        self.samples = drawn.samples
        self.reference = drawn.reference
        self.basis = drawn.basis
        self.original: float | None = None  # the best objective before any what-if
        self.status = drawn.status
        self.notes = drawn.notes
        self.resampled = False
        self.chosen = chosen  # the options, best first
        self.silhouettes = Silhouettes(measure, clusters)
        self.clusters = [
            Family(measure, subset, self.silhouettes, at, members)
            for at, members in enumerate(clusters)
        ]
        self.measure = measure
        self.subset = subset  # None unless there are more samples than cluster_on
        self.workers = workers
        self.memo: dict[str, Any] = {}

    @cached_property
    def solutions(self) -> list[Solution]:
        return list(self.chosen)

    @cached_property
    def best(self) -> Solution:
        costs = self.definition.sign * self.samples.objectives
        if costs.min() < self.definition.sign * self.chosen.objectives[0]:
            return self.samples[int(costs.argmin())]
        return self.solutions[0]

    @property
    def gaps(self) -> list[float | None]:
        return [self.gap(float(objective)) for objective in self.chosen.objectives]

    def gap(self, objective: float) -> float | None:
        if self.reference is None:
            return None
        excess = self.definition.sign * (objective - self.reference)
        if excess == 0:
            return 0.0
        return excess / abs(self.reference) if self.reference else math.copysign(math.inf, excess)

    @property
    def cost_bound(self) -> float:
        if self.reference is None:
            return math.inf
        return self.definition.request(self.settings).bound(self.definition.sign * self.reference)

    @property
    def can_measure(self) -> bool:
        return self.measure.custom is not missing_distance

    @cached_property
    def distances(self) -> Floats:
        """Among the options."""
        return self.measure.among(self.chosen, Run(1))

    @cached_property
    def separation(self) -> float | None:
        """None where it was not saved, and the user's distance is missing."""
        return (
            float(self.silhouettes.values.mean())
            if self.can_measure or len(self.clusters) < 2
            else None
        )

    @property
    def has_families(self) -> bool:
        return self.separation is not None and self.separation >= CLEAR_SEPARATION

    @cached_property
    def standings(self) -> list[Standing] | None:
        """None where they were not saved, and the user's distance is missing."""
        if not self.can_measure:
            return None
        is_first = self.best is self.solutions[0]
        from_best = self.distances[0] if is_first else self.measure.between(self.best, self.chosen)
        return [
            Standing(
                float(from_best[at]),
                min(np.delete(row, at).tolist(), default=None),
                self._families_of(at),
            )
            for at, row in enumerate(self.distances)
        ]

    def _families_of(self, option: int) -> list[int]:
        home, near = self.homes[option], self._options_nearness[option]
        if near.is_sample:
            return sorted(near.holders, key=lambda index: index != home)
        return (
            [home] if home is not None and self.clusters[home].would_hold(near.means[home]) else []
        )

    @cached_property
    def _options_nearness(self) -> list[_Nearness]:
        step = max(1, CELLS_AT_ONCE // len(self.samples))
        return [
            self._nearness(row)
            for first in range(0, len(self.solutions), step)
            for row in self.measure.across(self.solutions[first : first + step], self.samples)
        ]

    def _nearness(self, row: Floats) -> _Nearness:
        parts = [row[cluster.members] for cluster in self.clusters]
        holders = [index for index, part in enumerate(parts) if not part.all()]
        return _Nearness(not row.all(), holders, [part.mean() for part in parts])

    @cached_property
    def outliers(self) -> Ints:
        is_alone = np.ones(len(self.samples), bool)
        for cluster in self.clusters:
            is_alone[cluster.members] = False
        return np.flatnonzero(is_alone)

    @cached_property
    def diversity(self) -> Diversity:
        return reported_diversity(self.distances, self.settings.beta)

    @cached_property
    def baseline(self) -> Diversity:
        if self.subset is not None:
            rows = np.sort(np.unique(self.subset.originals, return_index=True)[1])[
                : len(self.chosen)
            ]
            return reported_diversity(self.measure.block(rows, rows), self.settings.beta)
        first = [0]
        is_copy = np.zeros(len(self.samples), bool)
        while len(first) < len(self.chosen):
            is_copy |= self.measure.block(np.array(first[-1:]))[0] == 0
            if is_copy.all():
                break
            first.append(int(is_copy.argmin()))
        rows = np.array(first)
        return reported_diversity(self.measure.block(rows, rows), self.settings.beta)

    @cached_property
    def shares(self) -> dict[Any, float]:
        table = self.samples.incidence
        return table.by_element(table.counts / len(table))

    def backbone(self, min_share: float = 1.0) -> frozenset[Any]:
        return frozenset(element for element, share in self.shares.items() if share >= min_share)

    @cached_property
    def homes(self) -> list[int | None]:
        """The index of each option's cluster."""
        return [own.home for own in self._options_nearness]

    def home(self, solution: Solution) -> int | None:
        if solution in self.solutions:
            return self.homes[self.solutions.index(solution)]
        return self._nearness(self.measure.between(solution, self.samples)).home

    def resolve(self, name: Any) -> frozenset[Any]:
        """The elements that a user's name stands for."""
        if self.definition.knows_elements:
            return self.definition.resolve(name)
        sampled = list(
            dict.fromkeys(
                [
                    *self.samples.incidence.elements,
                    *self.chosen.incidence.elements,
                    *self.settings.forbid,
                ]
            )
        )
        return frozenset([sampled[Labels(sampled, "element").position(name)]])


def remembered(work_out: Callable[[Outcome], T]) -> Callable[[Outcome], T]:
    """Keep what a function gives with the outcome that it was given."""

    @wraps(work_out)
    def recall(outcome: Outcome) -> T:
        if work_out.__name__ not in outcome.memo:
            outcome.memo[work_out.__name__] = work_out(outcome)
        return cast(T, outcome.memo[work_out.__name__])

    return recall
