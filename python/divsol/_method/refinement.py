"""Pushing the chosen solutions further apart than selection can."""

import numpy as np

from divsol import _core
from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._base.settings import Settings
from divsol._method.distances import Measure
from divsol._problems.contract.plan import Plan
from divsol.errors import InputError

LEAST_GAIN = 1e-9


def refine(
    measure: Measure, chosen: SampleStore, settings: Settings, plan: Plan, run: Run
) -> SampleStore:
    """Search where the problem can. The best option stays as it is, if it is to be kept."""
    tries, sign = settings.refine_tries, plan.request.sign
    if not plan.tries_per_solution or tries == 0:
        return chosen
    is_gap_given = settings.max_gap is not None or settings.max_abs_gap > 0
    dearest = max(np.max(sign * solutions.objectives) for solutions in (measure.samples, chosen))
    ceiling = plan.bound if is_gap_given else float(dearest)
    kept = int((sign * chosen.objectives).argmin()) if settings.keep_best else None
    movable = [at for at in range(len(chosen)) if at != kept]
    if measure.custom is None:
        refined = plan.refine_by_jaccard(
            chosen, movable, measure.spacing(settings.min_distance or 0.0), ceiling, run
        )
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
        row[member] = 1
        if row.min() < (settings.min_distance or 0):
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
