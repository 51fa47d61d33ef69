"""Drawing samples until there are enough, all within the gap of the best."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from divsol._base.limits import MAX_PAIRWISE, check_sampled_elements
from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._base.settings import Settings
from divsol._method.executors import spread
from divsol._problems.contract.definition import Definition
from divsol._problems.contract.plan import Plan
from divsol.errors import InputError, NoSolution, advise

OPTIMAL, SEARCHED, SAMPLED = "optimal", "searched", "sampled"
TRIAL_WAVE = 256  # shows how large the samples are, before very many are drawn


@dataclass(frozen=True)
class Drawn:
    samples: SampleStore
    reference: float | None
    basis: str | None  # how the reference was found; None if that is not known
    status: str
    notes: tuple[str, ...] = ()
    spans: dict[Any, tuple[float, float]] = field(default_factory=dict)


def prepare(
    definition: Definition, settings: Settings, run: Run, *, needs_best: bool = False
) -> Plan:
    request = replace(definition.request(settings), needs_best=needs_best)
    with run.stage("Finding a reference"), run.allowed(definition.reference_share):
        return definition.plan(request, run)


class Sampling:
    """The samples of one plan. Whatever beats the reference moves it, and sampling goes on.

    With `reused` samples, nothing is drawn.
    """

    def __init__(
        self,
        definition: Definition,
        plan: Plan,
        run: Run,
        executor: Any = None,
        reused: SampleStore | None = None,
    ) -> None:
        self.plan = plan
        self._definition, self._run, self._executor = definition, run, executor
        self._wanted = plan.request.settings.n
        given = plan.given() if reused is None else reused
        self._draws = given is None
        self._waves = [] if given is None else [given]
        self._searched = [] if plan.incumbent is None else [plan.incumbent[: self._wanted]]
        if given is not None and self._searched:
            self._searched = [_lacking(given, self._searched[0])]
        self._next = 0  # the number of the next draw
        self._tried = self._met = 0  # draws since the bound last cost samples, and the good ones
        self._follow_best()

    def adopt(self, better: SampleStore) -> None:
        """Take in a solution that beats the reference."""
        if self._draws and self._count() >= self._wanted:
            self._waves = [self._whole()[: self._wanted - 1]]
            self._searched = []
        self._searched.append(better)
        self._follow_best()

    def collect(self) -> Drawn:
        plan, status, reason = self.plan, "complete", None
        if self._draws:
            drawing: Any = nullcontext(partial(plan.draw, run=self._run))
            if self._executor is not None:
                drawing = spread(plan, self._definition.samples, self._executor, self._run)
            with self._run.stage("Sampling", self._wanted), drawing as draw:
                reason = self._draw_waves(draw)
            if reason is None and self._count() < self._wanted:
                status = "time_limit" if self._run.expired() else "exhausted"
        if not self._count():
            why = "before the time limit" if status == "time_limit" else "under these conditions"
            raise NoSolution(f"no solution was found {why}, though one may exist")
        if status == "complete" and plan.was_cut_short:
            status = "time_limit"
        samples, reference, basis = (
            self._whole(),
            plan.reference,
            OPTIMAL if plan.is_optimal else SEARCHED,
        )
        if reference is None:
            (samples, reference), basis = _within_own_best(samples, plan), SAMPLED
        notes = (*plan.notes, *([reason] if reason else []))
        return Drawn(samples, reference, basis, status, notes, plan.spans)

    def advise_if_short(self, drawn: Drawn) -> None:
        if self._draws and drawn.status != "complete" and self._count() < self._wanted:
            is_late = drawn.status == "time_limit"
            cause = "the time limit" if is_late else "a bound or conditions too tight to meet often"
            advise(
                f"sampling stopped at {self._count()} of {self._wanted} samples, because of {cause}"
            )

    def _count(self) -> int:
        return sum(map(len, self._waves + self._searched))

    def _whole(self) -> SampleStore:
        first, *others = self._waves + self._searched
        return first.joined(others) if any(map(len, others)) else first

    def _draw_waves(self, draw: Callable[[int, int], SampleStore]) -> str | None:
        """Returns the plan's reason for stopping early, if it has one.

        Each wave's size follows from the earlier ones alone, so threads cannot change a result.
        """
        plan = self.plan
        while not (reason := plan.why_stop(self._waves + self._searched)):
            missing, failed = self._wanted - self._count(), self._tried - self._met
            is_hopeless = failed >= plan.first_wave + plan.patience * self._met
            if missing <= 0 or is_hopeless or (self._next and self._run.expired()):
                break
            count = missing
            if self._tried:
                count = min(
                    -(-count * self._tried // max(self._met, 1)),
                    8 * plan.first_wave + 4 * self._met,
                )
            if plan.may_fail and (not self._tried or failed > plan.patience * self._met):
                count = min(count, plan.first_wave)
            count = min(count, plan.largest_wave)
            is_trial = not self._met and self._wanted > MAX_PAIRWISE
            count = min(count, TRIAL_WAVE) if is_trial else count
            wave = draw(self._next, count)
            if is_trial and len(wave):
                check_sampled_elements(len(wave.incidence.columns) * self._wanted // len(wave))
            self._waves.append(wave if len(wave) <= missing else wave[:missing])
            used = -(-count // plan.block) * plan.block
            self._next, self._tried = self._next + used, self._tried + used
            self._met += len(self._waves[-1])
            self._follow_best()
            self._run.done = self._count()
        return reason

    def _follow_best(self) -> None:
        plan, sign = self.plan, self.plan.request.sign
        if plan.reference is None:
            return
        best = min(
            float((sign * part.objectives).min(initial=np.inf))
            for part in self._waves + self._searched
        )
        if best < sign * plan.reference:
            plan.move_reference(sign * best + 0.0)
        before = self._count()
        self._waves, self._searched = (
            [within(part, sign, plan.bound) for part in parts]
            for parts in (self._waves, self._searched)
        )
        if self._count() < before:
            self._tried = self._met = 0


def within(solutions: SampleStore, sign: int, bound: float) -> SampleStore:
    fits = sign * solutions.objectives <= bound
    return solutions if fits.all() else solutions[np.flatnonzero(fits)]


def _lacking(samples: SampleStore, found: SampleStore) -> SampleStore:
    """Those of the found solutions that are not among the samples yet."""
    return found[
        [
            at
            for at, solution in enumerate(found)
            if solution not in samples[np.flatnonzero(samples.objectives == solution.objective)]
        ]
    ]


def _within_own_best(samples: SampleStore, plan: Plan) -> tuple[SampleStore, float | None]:
    request, sign = plan.request, plan.request.sign
    if not samples.has_objectives:
        if not np.isnan(samples.objectives).all():
            raise InputError("some solutions have an objective and some have none")
        if request.is_bounded:
            raise InputError("a gap needs objectives, and these solutions have none")
        return samples, None
    best = float((sign * samples.objectives).min())
    return within(samples, sign, request.bound(best)), sign * best + 0.0
