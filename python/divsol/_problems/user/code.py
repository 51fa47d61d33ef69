"""What the problems that are made of a user's functions share."""

from typing import Any, TypeVar

from divsol._base import checks
from divsol._base.run import Run
from divsol._problems.contract.definition import Definition, ProblemOf
from divsol._problems.contract.plan import Plan
from divsol._problems.contract.request import Request
from divsol.errors import InputError


class UserCode(Definition):
    """Loaded without the user's functions, a definition is of this class itself."""

    knows_elements = False
    can_sample = False
    advises_on_core = True

    def __init__(self, sense: str) -> None:
        self.sense = checks.choice("sense", sense, ("min", "max"))

    def describe(self) -> str:
        return "solutions from your own code"

    def state(self) -> dict[str, Any]:
        return {"sense": self.sense}

    def plan(self, request: Request, run: Run) -> Plan:
        raise InputError("your functions were not saved: pass problem= to load to sample again")


Code_co = TypeVar("Code_co", bound=UserCode, covariant=True)


class UserProblem(ProblemOf[Code_co]):
    """A problem made of a user's functions."""


def restore_code(sense: str) -> UserProblem[UserCode]:
    return UserProblem(UserCode(sense))
