"""One model under one request: its optimum, its samples and its options."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

import numpy as np

from divsol import _core
from divsol._base.run import Run
from divsol._base.samples import ListedSamples, SampleStore
from divsol._problems.contract.plan import REFERENCE_STREAM, REFINE_STREAM, SAMPLE_STREAM, Plan
from divsol._problems.contract.request import Request
from divsol._problems.contract.spacing import Spacing
from divsol._problems.mip import options, stopping
from divsol._problems.mip.apart import Apart
from divsol._problems.mip.draws import Explorer
from divsol._problems.mip.gauge import Gauge
from divsol._problems.mip.program import Point, Program
from divsol._problems.mip.reference import find_reference, mended
from divsol._problems.mip.search import LIGHT
from divsol._problems.mip.survey import Survey
from divsol._problems.mip.terrain import workshop
from divsol._problems.mip.threads import Watch, in_thread, in_threads
from divsol.errors import InputError

T = TypeVar("T")

# Shares of the time that is left when each step starts.
REFERENCE_SHARE, RANGES_SHARE, FAR_SHARE, CHEAP_SHARE = 0.5, 0.4, 0.55, 0.8
USUAL_OPTIONS, MOST_OPTIONS = 5, 12  # found before sampling
CHEAP_SPREAD = 0.85  # of the widest, a little above what selection will ask for
SAFE_SHARE = 0.94  # of the gap
WAVE_WORK, DEAR_WORK = 1000, 100
TRIES_PER_DRAW, TRIES_TO_EXTEND, WIDENINGS = 3, 24, 3


class ModelPlan(Plan):
    block = 12
    tries_per_solution = 8

    def __init__(self, program: Program, request: Request, run: Run) -> None:
        super().__init__(request)
        self.program = program
        self._verdict: str | None = None
        # Selection asks again for ever more options, and the first ones stay the same.
        self._chains: dict[tuple[Any, ...], list[Point]] = {}
        with run.allowed(REFERENCE_SHARE):
            found = in_thread(partial(find_reference, program, request.max_gap), run)
        rng = self.rng(REFERENCE_STREAM, 0)
        if found.was_cut_short:
            with run.allowed(RANGES_SHARE):
                found = in_thread(partial(mended, program, found, rng), run)
        best = found.point
        if found.doubt is not None:
            self.notes.append(
                f"The model was not solved to optimality ({found.doubt}), so gaps are from the "
                "best solution found."
            )
        best = in_thread(partial(self._completed, best), run)
        self.reference, self.bound = program.sign * best.cost + 0.0, request.bound(best.cost)
        self.is_optimal = found.doubt is None
        settings = request.settings
        self.survey = Survey(program, found._replace(point=best), self.bound, settings.n, rng)
        is_cut = settings.n > 1 and self._look_around(run)
        self.was_cut_short = found.was_cut_short or is_cut
        self.is_exhaustive = self.survey.is_exhaustive
        self._set_incumbent()
        waves = round(WAVE_WORK / self.survey.draw_work / self.block)
        fewest = 2 if self.survey.draw_work > DEAR_WORK else 4
        self.largest_wave = self.block * max(fewest, waves + waves % 2)

    @property
    def may_fail(self) -> bool:
        return False

    def _completed(self, point: Point, watch: Watch) -> Point:
        if not self.program.model.is_integer.any():
            return point
        return workshop(self.program, point, math.inf, watch).completed(point.values) or point

    def _look_around(self, run: Run) -> bool:
        """Good options first, and then the first samples. True if time ran out for a step."""
        survey, settings = self.survey, self.request.settings
        is_cut = False

        def step(share: float, task: Callable[[Watch], T]) -> T:
            nonlocal is_cut
            with run.allowed(share):
                result, is_late = in_thread(lambda watch: (task(watch), watch.was_late), run)
            is_cut |= is_late
            return result

        step(RANGES_SHARE, survey.measure)
        self._take_spans()
        anchors: list[Point] = []
        least = settings.min_distance
        wants_options = (settings.k or 0) > 1 or least is not None
        if wants_options and self.program.elements is None and not survey.is_exhaustive:
            count = min(settings.k or USUAL_OPTIONS, MOST_OPTIONS, settings.n)
            if least is None or settings.refine:
                anchors = step(FAR_SHARE, partial(self._far_anchors, count))
            # Without a time limit, `improve` is sure to get its turn.
            if settings.time_limit is not None and not settings.refine:
                anchors = step(CHEAP_SHARE, partial(self._cheap_anchors, anchors, count, least))
            survey.add(anchors)
        if not survey.is_over:
            step(1, survey.pilot)
            self._take_spans()
        rest, survey.points = survey.points, survey.points[:1]
        survey.add([*anchors, *rest])
        return is_cut

    def _take_spans(self) -> None:
        if self.program.elements is None:
            self.spans = self.survey.spans()

    def _far_anchors(self, count: int, watch: Watch) -> list[Point]:
        best, ceiling = self.survey.points[0], self.bound
        if not self.is_optimal:  # a better reference would put those on the bound outside it
            ceiling = best.cost + SAFE_SHARE * (ceiling - best.cost)
        return options.far_chain(self._apart([], None, watch, ceiling), [best], count, LIGHT)

    def _cheap_anchors(
        self, far: list[Point], count: int, least: float | None, watch: Watch
    ) -> list[Point]:
        apart = self._apart(far, None, watch)
        if least is None:
            least = CHEAP_SPREAD * options.likely_spread(apart, far, count)
        chain = options.cheap_chain(apart, self.survey.points[:1], count, least, LIGHT)
        return chain + far + (apart.known if len(chain) < count else [])

    def _set_incumbent(self) -> None:
        best, *others = self.survey.points
        first = self._listed([best])
        rest = self._listed(
            sorted(others, key=lambda x: x.cost) if self.survey.is_exhaustive else others
        )
        self.incumbent = ListedSamples(dict.fromkeys([*first, *rest]))
        if not len(first):  # the optimum breaks a condition on the user's own elements
            self.reference, self.is_optimal = None, False
            self.notes.append(
                "Conditions on your own elements only filter what is found within the gap of the "
                "unrestricted optimum, so a better solution may exist."
            )

    def why_stop(self, samples: Sequence[SampleStore]) -> str | None:
        if self.is_exhaustive:
            count = sum(map(len, samples))
            found = "The only solution" if count == 1 else f"All {count:,} solutions"
            verb = "was" if count == 1 else "were"
            return f"{found} within the gap {verb} found, so sampling stopped."
        if self.survey.is_over or self._verdict or len(samples) < 2:
            return self.survey.verdict or self._verdict
        *earlier, last, incumbent = samples
        wanted = self.request.settings.n
        self._verdict = stopping.why_stop(
            [incumbent, *earlier], last, self.survey.draw_work, wanted, self.spans
        )
        return self._verdict

    def draw(self, first: int, count: int, run: Run) -> SampleStore:
        end = first + count
        tasks = [
            partial(self._draw_block, start, min(self.block, end - start))
            for start in range(first, end, self.block)
        ]
        blocks = in_threads(tasks, run, self.block)
        return self._listed([point for block in blocks for point in block])

    def _draw_block(self, start: int, length: int, watch: Watch) -> list[Point]:
        rng, explorer = self.rng(SAMPLE_STREAM, start), self._explorer([], watch)
        points: list[Point] = []
        for _ in range(TRIES_PER_DRAW * self.block):
            if len(points) == length or watch.expired():
                break
            points += filter(None, [explorer.draw(rng)])
        return points

    def _explorer(self, more: Sequence[Point], watch: Watch, ceiling: float = math.inf) -> Explorer:
        survey = self.survey
        shop = survey.terrain.workshop(watch, min(ceiling, self.bound))
        return Explorer(survey.terrain, shop, survey.habits, [*survey.points, *more])

    def _apart(
        self,
        more: Sequence[Point],
        spacing: Spacing | None,
        watch: Watch,
        ceiling: float = math.inf,
        is_refining: bool = False,
    ) -> Apart:
        terrain, ceiling = self.survey.terrain, min(ceiling, self.bound)
        known = [point for point in (*more, *self.survey.points) if point.cost <= ceiling]
        gauge = Gauge(self.program, self.spans, spacing)
        rng = self.rng(REFERENCE_STREAM, 1)
        return Apart(terrain, terrain.workshop(watch, ceiling), gauge, known, rng, is_refining)

    def _has_rows(self, spacing: Spacing) -> bool:
        """Whether the distance in use can be put to the solver."""
        return spacing.is_jaccard and self.program.elements is None

    def vary(
        self, chosen: SampleStore, member: int, ceiling: float, attempt: int, run: Run
    ) -> SampleStore:
        rng, points = self.rng(REFINE_STREAM, attempt), self._points(chosen)

        def step(watch: Watch) -> list[Point]:
            point = self._explorer(points, watch, ceiling).draw(rng, points[member])
            return [] if point is None else [point]

        return self._listed(in_thread(step, run))

    def improve(
        self, chosen: SampleStore, movable: list[int], spacing: Spacing, run: Run
    ) -> SampleStore:
        if self.is_exhaustive:  # selection has had all there are to choose from
            return chosen
        if not self._has_rows(spacing):
            return super().improve(chosen, movable, spacing, run)
        points = self._points(chosen)
        kept = [point for at, point in enumerate(points) if at not in movable]
        task = spacing.least, self.bound, *(self.program.key(point.values) for point in kept)
        chain = self._chains.setdefault(task, kept)

        def search(watch: Watch) -> list[Point]:
            apart = self._apart(points, spacing, watch)
            return options.cheapened(apart, points, movable, spacing.least, chain)

        return self._listed(in_thread(search, run))

    def extend(self, chosen: SampleStore, spacing: Spacing, run: Run) -> SampleStore:
        points = self._points(chosen)

        def search(watch: Watch) -> list[Point | None]:
            if self._has_rows(spacing):
                apart, effort = (
                    self._apart(points, spacing, watch),
                    options.effort_for(len(points) + 1),
                )
                return [apart.cheapest(points, spacing.least, effort)]
            rng, explorer = (
                self.rng(REFERENCE_STREAM, 1 + len(points)),
                self._explorer(points, watch),
            )
            return [explorer.draw(rng) for _ in range(TRIES_TO_EXTEND) if not watch.expired()]

        found = [] if self.is_exhaustive else in_thread(search, run)
        by_cost = self._listed(sorted(filter(None, found), key=lambda point: point.cost))
        return ListedSamples([x for x in by_cost if spacing.allows(x, chosen)][:1])

    def refine_by_jaccard(
        self, chosen: SampleStore, movable: list[int], spacing: Spacing, ceiling: float, run: Run
    ) -> SampleStore | None:
        if not self._has_rows(spacing):
            return None
        points, settings = self._points(chosen), self.request.settings
        tries = settings.refine_tries or WIDENINGS * min(len(movable), 20)

        def search(watch: Watch) -> list[list[Point]]:
            apart = self._apart(points, spacing, watch, ceiling, is_refining=True)
            return options.widened(apart, points, movable, tries)

        # The searches widen the least distance. Diversity as a whole must not pay for that.
        floor = _diversity(chosen, spacing, settings.beta)
        for wider in map(self._listed, reversed(in_thread(search, run))):
            if _is_spaced(wider, spacing) and _diversity(wider, spacing, settings.beta) >= floor:
                return wider
        return chosen

    def _points(self, solutions: SampleStore) -> list[Point]:
        return list(map(self.program.point_of, solutions))

    def _listed(self, points: Sequence[Point]) -> SampleStore:
        solutions = map(self.program.solution, points)
        if self.program.elements is None:
            return ListedSamples(solutions)
        return ListedSamples(x for x in solutions if not self.request.violations(x.elements))


def _is_spaced(solutions: SampleStore, spacing: Spacing) -> bool:
    return all(spacing.allows(solutions[at], solutions[:at]) for at in range(1, len(solutions)))


def _diversity(solutions: SampleStore, spacing: Spacing, beta: float) -> float:
    lower = np.tril([spacing.between(solution, solutions) for solution in solutions], -1)
    try:
        return _core.diversity(lower + lower.T, beta=beta, run=Run(1))[2]
    except InputError:  # singular, so some of them add nothing
        return 0.0
