"""The public class for models."""

import os
from collections.abc import Iterable, Mapping
from fnmatch import fnmatchcase
from typing import Any

import numpy as np

from divsol._base import checks
from divsol._base.arrays import Ints
from divsol._base.facade import Forwarded
from divsol._base.labels import Labels
from divsol._files.text import Source
from divsol._problems.contract.definition import ProblemOf
from divsol._problems.mip.definition import Models
from divsol._problems.mip.files import read_model
from divsol._problems.mip.model import Model, changed_options
from divsol.errors import InputError


class MIP(ProblemOf[Models]):
    """A mixed-integer program. It needs the `mip` extra.

    An element is the name of a binary at 1, or (name, value) for another non-zero integer.

    Args:
        model: The path of an MPS or LP file, or a highspy.Highs, which is left unchanged.
        variables: Names or glob patterns of the integer variables that make two solutions
            different; all of them by default.
        start: A known solution, from name to value.
        options: HiGHS options, on top of those of a Highs object.

    Example:
        >>> import highspy
        >>> model = highspy.Highs()
        >>> model.silent()
        >>> a, b, c = (model.addBinary(cost, name) for cost, name in zip((4, 5, 9), "abc"))
        >>> _ = model.addConstr(a + b + c >= 1)
        >>> result = divsol.solve(divsol.MIP(model), n=20, k=2, max_gap=0.3)
        >>> [(set(option.elements), option.objective) for option in result.solutions]
        [({'a'}, 4.0), ({'b'}, 5.0)]
    """

    variables = Forwarded[list[str]]("The names of the variables that tell solutions apart.")
    start = Forwarded[dict[str, float]]("The known solution, if one was given.")
    options = Forwarded[dict[str, Any]]("The options that HiGHS gets.")

    def __init__(
        self,
        model: Any,
        *,
        variables: str | Iterable[str] | None = None,
        start: Mapping[str, float] | None = None,
        options: Mapping[str, Any] | None = None,
    ) -> None:
        for name, value in (("start", start), ("options", options)):
            if value is not None and not isinstance(value, Mapping):
                raise checks.wrong(name, "a mapping", value)
        arrays, own_options = _as_model(model)
        Labels(arrays.names, "variable").check_distinct()
        telling = _match(arrays, variables)
        super().__init__(Models(arrays, telling, start or {}, own_options | dict(options or {})))


def _as_model(model: Any) -> tuple[Model, dict[str, Any]]:
    """The model, and the options that come with it."""
    if isinstance(model, Model):
        return model, {}
    if isinstance(model, str | os.PathLike):
        with Source.opened(model) as source:
            return read_model(source), {}
    if not hasattr(model, "getLp"):
        raise checks.wrong("model", "the path of an MPS or LP file, or a highspy.Highs", model)
    return Model.of(model), changed_options(model)


def _match(model: Model, variables: str | Iterable[str] | None) -> Ints:
    names = model.names
    integers = np.flatnonzero(model.is_integer)
    if not len(integers):
        raise InputError(
            "the model is purely continuous: divsol tells solutions apart by integer variables"
        )
    if variables is None:
        return integers
    by_name = {names[at]: at for at in integers.tolist()}
    matched: set[int] = set()
    for pattern in map(
        str,
        [variables] if isinstance(variables, str) else checks.listed("variables", variables),
    ):
        # Names such as x[1] look like patterns, so brackets are tried as text first.
        found = [pattern] if pattern in by_name else []
        for glob in (pattern.replace("[", "[[]"), pattern):
            found = found or [name for name in by_name if fnmatchcase(name, glob)]
        if not found:
            raise InputError(
                f"{pattern!r} matches no integer variable; the first is {names[integers[0]]!r}"
            )
        matched.update(by_name[name] for name in found)
    if not matched:
        raise InputError("variables is empty")
    return np.array(sorted(matched))


def read_mip(file: Source, /, *, kind: str, **options: Any) -> MIP:
    return MIP(read_model(file, kind), **options)


def restore(model: dict[str, Any], options: dict[str, Any], **state: Any) -> MIP:
    # A file from someone else must not make the solver read or write other files.
    harmless = {name: value for name, value in options.items() if "file" not in name}
    return MIP(Model(**model), options=harmless, **state)
