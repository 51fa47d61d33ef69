"""An outcome under further conditions."""

from dataclasses import replace
from typing import Any

import numpy as np

from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._base.settings import Settings
from divsol._method.distances import Measure, missing_distance
from divsol._method.outcome import Outcome
from divsol._method.sampling import Sampling, prepare, within
from divsol._method.solving import conclude
from divsol._problems.contract.plan import Plan
from divsol._problems.contract.request import Request
from divsol.errors import NoSolution

ENOUGH_SAMPLES = 100


def where(outcome: Outcome, require: list[Any], forbid: list[Any]) -> Outcome:
    definition, old, distance = outcome.definition, outcome.asked, outcome.measure.custom
    if distance is missing_distance:
        distance(outcome.best, outcome.best)
    if not definition.knows_elements:
        require, forbid = (
            [min(outcome.resolve(name)) for name in names] for names in (require, forbid)
        )
    settings = replace(old, require=(*old.require, *require), forbid=(*old.forbid, *forbid))
    request = definition.request(settings)
    fitting = request.fitting(outcome.samples)
    run = Run(outcome.workers, settings.time_limit, None)

    is_detached = not (definition.can_sample or definition.knows_elements)  # loaded without code
    if is_detached and not len(fitting):
        raise NoSolution(
            "no solution was found among the samples that meets the conditions, though one "
            "may exist: pass problem= to load to sample again"
        )
    plan = Plan(request) if is_detached else prepare(definition, settings, run, needs_best=True)
    if plan.reference is not None:
        # An option may be better than what this search found.
        _offer(plan, request.fitting(outcome.chosen.joined([fitting[_best_of(fitting, request)]])))
        fitting = within(fitting, request.sign, plan.bound)
    is_reused = is_detached or (definition.can_sample and _is_enough(fitting, outcome, settings))
    sampling = Sampling(definition, plan, run, reused=fitting if is_reused else None)
    answer = conclude(outcome.problem, sampling, distance, run, outcome.workers)
    answer.resampled = definition.can_sample and not is_reused
    answer.original = outcome.best.objective if outcome.original is None else outcome.original
    if answer.resampled:
        note = (
            f"{len(fitting):,} of {len(outcome.samples):,} samples fit, too few, so the problem "
            "was sampled again."
        )
    else:
        note = (
            f"{len(fitting if is_reused else answer.samples):,} existing samples fit, and were "
            "used again."
        )
    answer.notes = (*answer.notes, "What-if: " + note)
    if is_reused and answer.status == "complete":
        answer.status = outcome.status
    return answer


def _best_of(solutions: SampleStore, request: Request) -> list[int]:
    return [int((request.sign * solutions.objectives).argmin())] if len(solutions) else []


def _offer(plan: Plan, known: SampleStore) -> None:
    """Make the best known solution the reference, if it beats the plan's own."""
    best, sign = known[_best_of(known, plan.request)], plan.request.sign
    assert plan.incumbent is not None and plan.reference is not None
    if len(best) and sign * best.objectives[0] < sign * plan.reference:
        plan.set_reference(best.joined([plan.incumbent]))


def _is_enough(fitting: SampleStore, outcome: Outcome, settings: Settings) -> bool:
    if len(fitting) == len(outcome.samples):
        return True
    distinct = len(np.unique(Measure(fitting).fingerprints()))
    enough = min(ENOUGH_SAMPLES, max(len(outcome.samples) / 4, 4 * settings.min_size))
    return len(fitting) >= enough and distinct >= (settings.k or 1)
