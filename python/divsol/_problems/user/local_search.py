"""First-improvement local search over a user's own neighbourhood."""

import math
from collections.abc import Callable, Hashable, Iterable
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

from divsol._base import checks
from divsol._base.facade import Forwarded
from divsol._base.run import Run
from divsol._base.samples import ListedSamples, SampleStore
from divsol._base.solution import Solution
from divsol._problems.contract.plan import REFERENCE_STREAM, REFINE_STREAM, Plan
from divsol._problems.contract.request import Request
from divsol._problems.user.code import UserCode, UserProblem
from divsol.errors import NoSolution

if TYPE_CHECKING:
    from numpy.random import Generator

REFERENCE_STARTS = 20
REFERENCE_KICKS = 30
SAMPLE_KICKS = 30
MAX_KICK_STEPS = 6
NEIGHBOURS_PER_STEP = 1000


class _Neighbourhood(UserCode):
    can_sample = True

    def __init__(
        self, initial: Any, neighbours: Any, objective: Any, elements: Any, sense: str
    ) -> None:
        super().__init__(sense)
        self.initial = checks.function("initial", initial)
        self.neighbours = checks.function("neighbours", neighbours)
        self.objective = checks.function("objective", objective)
        self.elements = checks.function("elements", elements)

    def plan(self, request: Request, run: Run) -> Plan:
        return _SearchPlan(self, request, run)


class LocalSearch(UserProblem[_Neighbourhood]):
    """Local optima of a neighbourhood. `Solution.value` is the state.

    Args:
        initial: Takes a numpy.random.Generator and returns a state.
        neighbours: Takes a state and the generator, and yields new states. The search moves to
            the first that is better.
        objective: A state's objective.
        elements: A state's elements.
        sense: "min" or "max".

    Example:
        >>> def initial(rng):
        ...     return frozenset(rng.choice(9, 3, replace=False).tolist())
        >>> def swaps(team, rng):
        ...     return (team - {old} | {new} for old in team for new in set(range(9)) - team)
        >>> problem = divsol.LocalSearch(initial, swaps, lambda team: abs(sum(team) - 12))
        >>> [sum(option.value) for option in divsol.solve(problem, n=50, k=3).solutions]
        [12, 12, 12]
    """

    initial = Forwarded[Callable[["Generator"], Any]]("The function that makes a first state.")
    neighbours = Forwarded[Callable[..., Iterable[Any]]]("The function that yields new states.")
    objective = Forwarded[Callable[[Any], float]]("The function that gives a state's objective.")
    elements = Forwarded[Callable[[Any], Iterable[Hashable]]]("The one that gives its elements.")

    def __init__(
        self,
        initial: Callable[["Generator"], Any],
        neighbours: Callable[[Any, "Generator"], Iterable[Any]],
        objective: Callable[[Any], float],
        *,
        elements: Callable[[Any], Iterable[Hashable]] = frozenset,
        sense: str = "min",
    ) -> None:
        super().__init__(_Neighbourhood(initial, neighbours, objective, elements, sense))


class _Score(NamedTuple):
    """Meeting the conditions comes before the objective."""

    violations: int
    cost: float


class _SearchPlan(Plan):
    tries_per_solution = 50

    def __init__(self, code: _Neighbourhood, request: Request, run: Run) -> None:
        super().__init__(request)
        self.code = code
        if not (request.is_bounded or request.needs_best):
            return
        found = []
        for start in range(REFERENCE_STARTS):
            if start and run.expired():
                break
            run.report()
            found.append(
                self._search(self.rng(REFERENCE_STREAM, start), -math.inf, REFERENCE_KICKS, run)
            )
        state, score = min(found, key=lambda pair: pair[1])
        solution = self._solution(state, score)
        if solution is None:
            raise NoSolution("no solution was found under these conditions, though one may exist")
        self.set_reference(ListedSamples([solution]))
        self.was_cut_short = run.expired()

    def draw_one(self, rng: "Generator", run: Run) -> Solution | None:
        return self._solution(*self._search(rng, self.bound, SAMPLE_KICKS, run))

    def vary(
        self, chosen: SampleStore, member: int, ceiling: float, attempt: int, run: Run
    ) -> SampleStore:
        rng = self.rng(REFINE_STREAM, attempt)
        varied = self._solution(*self._descend(self._kick(chosen[member].value, rng), rng))
        return ListedSamples([] if varied is None else [varied])

    def _score(self, state: Any) -> _Score:
        value = checks.number(
            "objective(state)",
            self.code.objective(state),
            "a number",
            lambda x: not math.isnan(x),
        )
        violations = (
            self.request.violations(self._elements(state)) if self.request.has_conditions else 0
        )
        cost = self.request.sign * value
        return _Score(violations if cost < math.inf else 2**62, cost)

    def _elements(self, state: Any) -> frozenset[Any]:
        return Solution(self.code.elements(state)).elements

    def _solution(self, state: Any, score: _Score) -> Solution | None:
        if score.violations or score.cost > self.bound:
            return None
        return Solution(self._elements(state), self.request.sign * score.cost + 0.0, state)

    def _descend(self, state: Any, rng: "Generator") -> tuple[Any, _Score]:
        score = self._score(state)
        while True:
            for neighbour in self.code.neighbours(state, rng):
                trial = self._score(neighbour)
                if trial < score:
                    state, score = neighbour, trial
                    break
            else:
                return state, score

    def _kick(self, state: Any, rng: "Generator") -> Any:
        for _ in range(rng.integers(2, MAX_KICK_STEPS + 1)):
            options = list(islice(self.code.neighbours(state, rng), NEIGHBOURS_PER_STEP))
            if options:
                state = options[rng.integers(len(options))]
        return state

    def _search(self, rng: "Generator", goal: float, kicks: int, run: Run) -> tuple[Any, _Score]:
        """Iterated local search from a new start, until the cost is at most the goal."""
        state, score = self._descend(self.code.initial(rng), rng)
        for _ in range(kicks):
            if score <= (0, goal) or run.expired():
                break
            trial, trial_score = self._descend(self._kick(state, rng), rng)
            if trial_score <= score:
                state, score = trial, trial_score
        return state, score
