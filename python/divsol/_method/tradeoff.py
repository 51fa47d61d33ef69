"""What more difference costs."""

import math
from dataclasses import dataclass

import numpy as np

from divsol._base.run import Run
from divsol._base.solution import Solution
from divsol._method.outcome import Outcome, remembered
from divsol._method.selection import MOST_THAT_FIT, TIE, choice_among
from divsol._method.shortlist import shortlist
from divsol.errors import InputError

STEPS = 24


@dataclass(frozen=True)
class TradeoffPoint:
    """The cheapest set found whose solutions are at least `min_distance` apart.

    `solutions` has the best first, and `mean_gap` is over all of them.
    """

    min_distance: float
    mean_gap: float
    solutions: list[Solution]


@remembered
def find_tradeoff(outcome: Outcome) -> list[TradeoffPoint]:
    if outcome.reference is None:
        raise InputError("a trade-off needs objectives, and these solutions have none")
    run, measure, size = Run(outcome.workers), outcome.measure, len(outcome.chosen)
    sign, settings = outcome.definition.sign, outcome.settings
    count = size if size > 1 else min(settings.k or 2, MOST_THAT_FIT)
    listed = shortlist(
        measure, outcome.subset, [], count, sign, settings, run, is_for_tradeoff=True
    )
    pool = outcome.chosen.joined([listed.solutions])
    across = measure.across(outcome.solutions, listed.solutions)
    distances = np.block([[outcome.distances, across], [across.T, listed.choice.distances]])
    choice = choice_among(pool, distances, sign, settings, run)
    widest = choice.widest(count)
    sets = [widest, *([list(range(size))] if size == len(widest) else [])]
    # From the widest down, so that each set is a start for the next.
    for least in np.linspace(choice.least(widest), 0, STEPS).tolist():
        start = min(
            (own for own in sets if choice.least(own) >= least),
            key=lambda own: choice.costs[own].sum(),
        )
        sets.append(choice.cheapest(len(widest), least, start))

    points: list[TradeoffPoint] = []
    totals = {tuple(sorted(own)): math.fsum(choice.costs[own]) for own in sets}
    lowest = math.inf
    for own in sorted(totals, key=lambda own: (-choice.least(list(own)), totals[own])):
        if totals[own] < lowest - TIE * abs(totals[own]):
            lowest = totals[own]
            solutions = pool[sorted(own, key=choice.costs.__getitem__)]
            gaps = [outcome.gap(objective) or 0.0 for objective in solutions.objectives.tolist()]
            points.append(
                TradeoffPoint(choice.least(list(own)), sum(gaps) / len(gaps), list(solutions))
            )
    return points[::-1]
