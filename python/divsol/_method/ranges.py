"""How far each variable of a model can move within the gap."""

from typing import Any, Protocol, runtime_checkable

from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._method.outcome import Outcome
from divsol._problems.contract.request import Request
from divsol.errors import InputError


@runtime_checkable
class HasVariables(Protocol):
    """A definition whose solutions give values to named variables."""

    variables: list[str]

    def ranges(
        self, request: Request, bound: float, samples: SampleStore, names: list[str], run: Run
    ) -> dict[str, tuple[float, float]]: ...


def variables_of(outcome: Outcome) -> list[str]:
    return _with_variables(outcome).variables


def ranges(outcome: Outcome, names: list[str] | None = None) -> dict[str, tuple[float, float]]:
    """Exact, for some of the variables that tell solutions apart, or else for all."""
    model, request = _with_variables(outcome), outcome.definition.request(outcome.settings)
    assert outcome.reference is not None
    bound = request.bound(request.sign * outcome.reference)
    known = outcome.samples.joined([outcome.chosen])
    run = Run(outcome.workers, None, None)
    with run.stage("Finding the ranges"):
        return model.ranges(request, bound, known, model.variables if names is None else names, run)


def _with_variables(outcome: Outcome) -> HasVariables:
    definition: Any = outcome.definition
    if not isinstance(definition, HasVariables):
        raise InputError("only a model's variables have ranges: for other problems, see shares")
    return definition
