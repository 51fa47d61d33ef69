"""A user's own sampler."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from divsol._base import checks
from divsol._base.facade import Forwarded
from divsol._base.run import Run
from divsol._base.solution import Solution
from divsol._problems.contract.plan import Plan
from divsol._problems.contract.request import Request
from divsol._problems.user.code import UserCode, UserProblem
from divsol._problems.user.forms import as_solution

if TYPE_CHECKING:
    from numpy.random import Generator


class _Draws(UserCode):
    can_sample = True

    def __init__(self, draw: Callable[["Generator"], Any], sense: str) -> None:
        super().__init__(sense)
        self.draw = checks.function("draw", draw)

    def plan(self, request: Request, run: Run) -> Plan:
        return _SamplerPlan(self, request)


class Sampler(UserProblem[_Draws]):
    """Solutions from a function.

    Args:
        draw: Takes a numpy.random.Generator, a new one for each sample, and returns a Solution
            or a plain set.
        sense: "min" or "max".

    Example:
        >>> def draw(rng):
        ...     team = rng.choice(12, 4, replace=False).tolist()
        ...     return divsol.Solution(team, objective=sum(team))
        >>> len(divsol.solve(divsol.Sampler(draw), n=200, k=3).solutions)
        3
    """

    draw = Forwarded[Callable[["Generator"], Any]]("The function that draws one solution.")

    def __init__(self, draw: Callable[["Generator"], Any], *, sense: str = "min") -> None:
        super().__init__(_Draws(draw, sense))


class _SamplerPlan(Plan):
    # Conditions can only be met by rejection, so a rare element gets many draws.
    patience = 100.0
    first_wave = 2000

    def __init__(self, code: _Draws, request: Request) -> None:
        super().__init__(request)
        self.code = code

    def draw_one(self, rng: "Generator", run: Run) -> Solution | None:
        drawn = self.code.draw(rng)
        if not isinstance(drawn, Solution | set | frozenset):
            raise checks.wrong("what draw(rng) returns", "a Solution or a set", drawn)
        solution = as_solution(drawn.copy() if isinstance(drawn, set) else drawn)
        return None if self.request.violations(solution.elements) else solution
