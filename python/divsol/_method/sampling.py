"""Drawing samples until there are enough."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._base.settings import Settings
from divsol._method.executors import spread
from divsol._problems.contract.definition import Definition
from divsol._problems.contract.plan import Plan
from divsol.errors import InputError, NoSolution, advise


@dataclass(frozen=True)
class Drawn:
    samples: SampleStore
    reference: float | None
    status: str
    notes: tuple[str, ...] = ()


def prepare(definition: Definition, settings: Settings, run: Run) -> Plan:
    request = definition.request(settings)
    with run.stage("Finding a reference"), run.allowed(definition.reference_share):
        return definition.plan(request, run)


def collect(definition: Definition, plan: Plan, run: Run, executor: Any) -> Drawn:
    wanted = plan.request.settings.n
    status = "complete"
    samples = plan.given()
    if samples is None:
        if executor is None:
            drawing: Any = nullcontext(partial(plan.draw, run=run))
        else:
            drawing = spread(plan, definition.samples, executor, run)
        with run.stage("Sampling", wanted), drawing as draw:
            samples, reason = _draw_waves(plan, draw, run)
        if reason is not None:
            plan.notes.append(reason)
        elif len(samples) < wanted:
            status = "time_limit" if run.expired() else "exhausted"
    if not len(samples):
        why = "before the time limit" if status == "time_limit" else "under these conditions"
        raise NoSolution(f"no solution was found {why}, though one may exist")
    if status != "complete":
        cause = (
            "the time limit"
            if status == "time_limit"
            else "a bound or conditions too tight to meet often"
        )
        advise(f"sampling stopped at {len(samples)} of {wanted} samples, because of {cause}")
    elif plan.was_cut_short:
        status = "time_limit"
    if plan.reference is not None:
        return Drawn(samples, plan.reference, status, tuple(plan.notes))
    return Drawn(*_within_own_best(samples, plan), status, tuple(plan.notes))


def _draw_waves(
    plan: Plan, draw: Callable[[int, int], SampleStore], run: Run
) -> tuple[SampleStore, str | None]:
    """The samples, and the plan's reason for stopping early if it has one.

    Each wave's size follows from the earlier ones alone, so threads cannot change a result.
    """
    incumbent = [] if plan.incumbent is None else [plan.incumbent[: plan.request.settings.n]]
    wanted = plan.request.settings.n - sum(map(len, incumbent))
    reason = plan.why_stop(incumbent)
    waves: list[SampleStore] = []
    tried = found = 0
    while not reason and found < wanted and tried - found < plan.first_wave + plan.patience * found:
        count = wanted - found
        if tried:
            count = min(-(-count * tried // max(found, 1)), 8 * plan.first_wave + 4 * found)
        if plan.may_fail and (not tried or tried - found > plan.patience * found):
            count = min(count, plan.first_wave)
        count = min(count, plan.largest_wave)
        wave = draw(tried, count)
        waves.append(wave if len(wave) <= wanted - found else wave[: wanted - found])
        tried, found = tried + -(-count // plan.block) * plan.block, found + len(waves[-1])
        run.done = found
        reason = plan.why_stop(waves + incumbent)
        if run.expired():
            break
    first, *others = waves + incumbent
    return first.joined(others) if others else first, reason


def _within_own_best(samples: SampleStore, plan: Plan) -> tuple[SampleStore, float | None]:
    request, sign = plan.request, plan.request.sign
    if not samples.has_objectives:
        if not np.isnan(samples.objectives).all():
            raise InputError("some solutions have an objective and some have none")
        if request.is_bounded:
            raise InputError("a gap needs objectives, and these solutions have none")
        return samples, None
    costs = sign * samples.objectives
    within = costs <= request.bound(float(costs.min()))
    return samples if within.all() else samples[np.flatnonzero(within)], sign * float(
        costs.min()
    ) + 0.0
