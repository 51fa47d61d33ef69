"""What every problem type provides: a definition, and the public class in front of it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any, TypeAlias, TypeVar

from divsol._base import checks
from divsol._base.arrays import Floats
from divsol._base.facade import Facade, Forwarded
from divsol._base.run import Run
from divsol._base.samples import ListedSamples, SampleStore
from divsol._base.settings import Settings
from divsol._base.solution import Solution
from divsol._problems.contract.geometry import Geometry
from divsol._problems.contract.plan import Plan
from divsol._problems.contract.request import Request
from divsol.errors import InputError, NoSolution


class NoSearch(InputError):
    """The problem can only give samples."""


class Definition(ABC):
    """A problem as the method sees it: checked data, and how to sample, name and draw it."""

    sense = "min"
    default_gap = math.inf
    reference_share = 1 / 3  # of a time limit
    knows_elements = True  # if not, only the samples tell which elements exist
    can_sample = True
    advises_on_core = False
    cost_name = "cost"  # what an element's own cost is called
    weighs_by_cost = False  # what element_weights="auto" does

    @property
    def sign(self) -> int:
        """The factor that turns an objective into a cost to minimise."""
        return 1 if self.sense == "min" else -1

    @abstractmethod
    def describe(self) -> str: ...

    @abstractmethod
    def plan(self, request: Request, run: Run) -> Plan:
        """Fix the reference, and get ready to draw."""

    @abstractmethod
    def state(self) -> dict[str, Any]:
        """Plain data from which the type's `restore` makes the problem again."""

    def samples(self, state: Any) -> SampleStore:
        """The inverse of SampleStore.state."""
        return ListedSamples(Solution(*fields) for fields in state)

    def resolve(self, name: Any) -> frozenset[Any]:
        """The elements that a user's name stands for. An unknown name is an InputError."""
        if not isinstance(name, Hashable):
            raise checks.wrong("an element", "hashable", name)
        return Solution([name]).elements

    def name(self, element: Any) -> str:
        """What a person calls the element. Several may share a name, as on a street."""
        return str(element)

    def prominence(self, element: Any) -> float:
        """How much the element counts when a summary picks names to mention."""
        return 1.0

    def costs(self, elements: Sequence[Any]) -> Floats:
        """Each element's own length or value, not negative, for element_weights="cost"."""
        raise InputError(
            'element_weights="cost" needs elements with a cost of their own, and these have none: '
            "give a mapping or a function"
        )

    def find(self, request: Request, ceiling: float, run: Run) -> SampleStore | None:
        """Any solution that costs at most the ceiling, if the strong search finds one."""
        try:
            found = self.plan(replace(request, needs_best=True), run).incumbent
        except NoSolution:
            return None
        if found is None:
            raise NoSearch(f"there is no search for {self.describe()}")
        return found if self.sign * found.objectives[0] <= ceiling else None

    def geometry(self) -> Geometry | None:
        return None

    def request(self, settings: Settings) -> Request:
        forbidden = frozenset[Any]().union(*map(self.resolve, settings.forbid))
        required = tuple(self.resolve(name) - forbidden for name in settings.require)
        for name, group in zip(settings.require, required, strict=True):
            if not group:
                raise NoSolution(
                    f"no solution exists: {name!r} is both required and forbidden", True
                )
        max_gap = self.default_gap if settings.max_gap is None else settings.max_gap
        if settings.max_gap is None and max_gap == math.inf and settings.max_abs_gap > 0:
            max_gap = 0.0  # an absolute gap given alone is meant to hold
        if settings.max_abs_gap == math.inf:
            max_gap = math.inf
        return Request(settings, self.sign, max_gap, required, forbidden)


Definition_co = TypeVar("Definition_co", bound=Definition, covariant=True)


class ProblemOf(Facade[Definition_co]):
    """The base of the public problem classes. They check users' input and hand it on."""

    sense = Forwarded[str]('"min" or "max".')

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._inner.describe()}>"


Problem: TypeAlias = ProblemOf[Definition]
