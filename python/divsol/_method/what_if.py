"""A result under further conditions."""

from dataclasses import replace
from typing import Any

import numpy as np

from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._base.settings import Settings
from divsol._method.distances import missing_distance
from divsol._method.outcome import Outcome
from divsol._method.sampling import Drawn, collect, prepare
from divsol._method.selection import choose
from divsol._problems.contract.request import Request
from divsol.errors import NoSolution

ENOUGH_SAMPLES = 100
NOTE_PREFIX = "What-if: "


def where(outcome: Outcome, require: list[Any], forbid: list[Any]) -> Outcome:
    definition, old, distance = outcome.definition, outcome.settings, outcome.measure.custom
    if distance is missing_distance:
        distance(outcome.best, outcome.best)
    if not definition.knows_elements:
        require, forbid = (
            [min(outcome.resolve(name)) for name in names] for names in (require, forbid)
        )
    settings = replace(old, require=(*old.require, *require), forbid=(*old.forbid, *forbid))
    fitting = _fitting(outcome.samples, definition.request(settings))
    run = Run(outcome.workers, settings.time_limit, None)

    is_enough = _is_enough(fitting, outcome, settings)
    if is_enough or not (definition.can_sample or definition.knows_elements):
        if not len(fitting):
            raise NoSolution(
                "no solution was found among the samples that meets the conditions, though one "
                "may exist: pass problem= to load to sample again"
            )
        plan = (
            prepare(definition, settings, run)
            if settings.refine and definition.can_sample
            else None
        )
        notes = tuple(note for note in outcome.notes if not note.startswith(NOTE_PREFIX))
        drawn = Drawn(fitting, _reference(fitting, outcome), outcome.status, notes)
        resampled = False
    else:
        plan = prepare(definition, settings, run)
        drawn = collect(definition, plan, run, None)
        resampled = definition.can_sample
    if resampled:
        note = (
            f"only {len(fitting):,} of {len(outcome.samples):,} samples fit, so the "
            "problem was sampled again."
        )
    else:
        note = f"answered from the {len(drawn.samples):,} existing samples that fit."
    drawn = replace(drawn, notes=(*drawn.notes, NOTE_PREFIX + note))
    answer = choose(outcome.problem, drawn, settings, distance, plan, run, outcome.workers)
    answer.resampled = resampled
    return answer


def _fitting(samples: SampleStore, request: Request) -> SampleStore:
    table = samples.incidence
    fits = table.overlaps(request.forbidden) == 0
    for group in request.required:
        fits &= table.overlaps(group) > 0
    return samples[np.flatnonzero(fits)]


def _is_enough(fitting: SampleStore, outcome: Outcome, settings: Settings) -> bool:
    if len(fitting) == len(outcome.samples):
        return True
    table = fitting.incidence
    distinct = len({np.sort(table.row(at)).tobytes() for at in range(len(table))})
    enough = min(ENOUGH_SAMPLES, max(len(outcome.samples) / 4, 4 * settings.min_size))
    return len(fitting) >= enough and distinct >= (settings.k or 1)


def _reference(fitting: SampleStore, outcome: Outcome) -> float | None:
    """The best that fits, unless that beats the old reference and would tighten the bound."""
    if outcome.reference is None:
        return None
    sign = outcome.definition.sign
    return sign * max(float(np.min(sign * fitting.objectives)), sign * outcome.reference) + 0.0
