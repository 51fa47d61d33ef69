"""Pushing the chosen solutions further apart than selection can."""

import numpy as np

from divsol import _core
from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._base.settings import Settings
from divsol._method.distances import Measure
from divsol._problems.contract.plan import Plan
from divsol.errors import InputError

SWAPS_PER_SOLUTION = 10
LEAST_GAIN = 1e-9


def refine(
    measure: Measure,
    indices: list[int],
    keep: list[int],
    settings: Settings,
    plan: Plan | None,
    run: Run,
) -> SampleStore:
    """Swap with other samples, and then search where the problem can."""
    samples, tries = measure.samples, settings.refine_tries
    swaps = SWAPS_PER_SOLUTION * len(indices)
    indices = _core.improve_by_swaps(
        measure.block(),
        chosen=indices,
        keep=keep,
        beta=settings.beta,
        max_swaps=swaps if tries is None else min(swaps, tries),
        run=run,
    )
    chosen = samples[indices]
    if plan is None or not plan.tries_per_solution or tries == 0:
        return chosen
    ceiling = float(np.max(plan.request.sign * samples.objectives))
    movable = [at for at, index in enumerate(indices) if index not in keep]
    if measure.custom is None:
        refined = plan.refine_by_jaccard(chosen, movable, measure.spacing(0), ceiling, run)
        if refined is not None:
            return refined
    if tries is None:
        tries = plan.tries_per_solution * min(len(movable), 20)
    return _climb(chosen, movable, ceiling, tries, measure, plan, run)


def _climb(
    chosen: SampleStore,
    movable: list[int],
    ceiling: float,
    tries: int,
    measure: Measure,
    plan: Plan,
    run: Run,
) -> SampleStore:
    """Keep each variation that raises the Solow-Polasky diversity."""
    settings = plan.request.settings
    distances = measure.among(chosen, run)
    score = _core.diversity(distances, beta=settings.beta, run=run)[2]
    for attempt in range(tries):
        if run.expired():
            break
        run.report()
        member = movable[attempt % len(movable)]
        varied = plan.vary(chosen, member, ceiling, attempt, run)
        if not len(varied) or plan.request.sign * varied.objectives[0] > ceiling:
            continue
        row = measure.between(varied[0], chosen)
        if not row.all():
            continue
        row[member] = 0
        trial = distances.copy()
        trial[member] = trial[:, member] = row
        try:
            trial_score = _core.diversity(trial, beta=settings.beta, run=run)[2]
        except InputError:  # singular, so the variation adds nothing
            continue
        if trial_score > score + LEAST_GAIN:
            distances, score = trial, trial_score
            chosen = chosen[:member].joined([varied, chosen[member + 1 :]])
    return chosen
