"""The data of one solve, which explanations and output work from."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from divsol._base.arrays import Ints
from divsol._base.facade import behind
from divsol._base.labels import Labels
from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._base.settings import Settings
from divsol._base.solution import Solution
from divsol._method.clusters import Family
from divsol._method.distances import Diversity, Measure, reported_diversity
from divsol._method.sampling import Drawn
from divsol._problems.contract.definition import Problem


class Outcome:
    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        drawn: Drawn,
        chosen: SampleStore,
        clusters: Sequence[Ints],
        measure: Measure,
        workers: int | None,
    ) -> None:
        self.problem = problem
        self.definition = behind(problem)
        self.settings = settings
        self.samples = drawn.samples
        self.reference = drawn.reference
        self.status = drawn.status
        self.notes = drawn.notes
        self.resampled = False
        self.chosen = chosen  # the options, best first
        self.clusters = [Family(measure, at, members) for at, members in enumerate(clusters)]
        self.measure = measure
        self.workers = workers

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

    @cached_property
    def outliers(self) -> Ints:
        is_alone = np.ones(len(self.samples), bool)
        for cluster in self.clusters:
            is_alone[cluster.members] = False
        return np.flatnonzero(is_alone)

    @cached_property
    def diversity(self) -> Diversity:
        return reported_diversity(self.measure.among(self.chosen, Run(1)), self.settings.beta)

    @cached_property
    def baseline(self) -> Diversity:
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
        return [self._nearest_cluster(solution) for solution in self.solutions]

    def home(self, solution: Solution) -> int | None:
        if solution in self.solutions:
            return self.homes[self.solutions.index(solution)]
        return self._nearest_cluster(solution)

    def _nearest_cluster(self, solution: Solution) -> int | None:
        if not self.clusters:
            return None
        row = self.measure.between(solution, self.samples)
        own = [cluster for cluster in self.clusters if not row[cluster.members].all()]
        return min(
            own or self.clusters, key=lambda cluster: round(row[cluster.members].mean(), 12)
        ).index

    def resolve(self, name: Any) -> frozenset[Any]:
        """The elements that a user's name stands for."""
        if self.definition.knows_elements:
            return self.definition.resolve(name)
        sampled = list(dict.fromkeys([*self.samples.incidence.elements, *self.settings.forbid]))
        return frozenset([sampled[Labels(sampled, "element").position(name)]])
