"""Signatures and help that are made from the declarations in `settings`."""

import functools
import inspect
import textwrap
from collections.abc import Callable
from typing import Any, Concatenate, ParamSpec, TypeVar

from divsol._base import checks
from divsol._base.settings import DECLARATIONS, Arguments
from divsol._problems.contract.definition import Problem, ProblemOf

P = ParamSpec("P")
First = TypeVar("First")
Returned = TypeVar("Returned")
Function = TypeVar("Function", bound=Callable[..., Any])

_PLACE = "{declared}"


def documented(function: Function) -> Function:
    """Put the help of the declared arguments, but for those that it explains, in a docstring."""
    doc = inspect.getdoc(function) or ""  # there is none under python -OO
    lines = (
        textwrap.fill(f"{name}: {DECLARATIONS[name].help}", 88, subsequent_indent=" " * 8)
        for name in inspect.signature(function).parameters
        if name in DECLARATIONS and f"    {name}: " not in doc
    )
    function.__doc__ = doc.replace(_PLACE, "\n    ".join(lines))
    return function


def with_keywords_of(
    make: Callable[P, Arguments],
) -> Callable[[Callable[[First, Arguments], Returned]], Callable[Concatenate[First, P], Returned]]:
    """Turn f(first, arguments) into f(first, *, n=1000, k=None, ...)."""

    def decorate(function: Callable[[First, Arguments], Returned]) -> Any:
        own = inspect.signature(function)
        first = next(iter(own.parameters.values()))
        signature = own.replace(parameters=[first, *inspect.signature(make).parameters.values()])

        @functools.wraps(function, assigned=("__module__", "__name__", "__qualname__", "__doc__"))
        def call(*args: Any, **kwargs: Any) -> Returned:
            try:
                given: Any = signature.bind(*args, **kwargs).arguments
            except TypeError as error:
                raise TypeError(f"{function.__name__}() {error}") from None
            return function(given.pop(first.name), make(**given))  # type: ignore[call-arg]

        vars(call)["__signature__"] = signature
        return documented(call)

    return decorate


def checked_problem(problem: Any) -> Problem:
    if not isinstance(problem, ProblemOf):
        wanted = "a divsol problem, such as TSP(...), Pool(...) or read(path)"
        raise checks.wrong("problem", wanted, problem)
    return problem
