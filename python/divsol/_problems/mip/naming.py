"""From users' names and patterns to a model's columns and values."""

from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from typing import Any

import numpy as np

from divsol._base import checks
from divsol._base.arrays import Ints
from divsol._base.labels import Labels
from divsol._files.numbers import PLAIN
from divsol._problems.mip.conditions import Assignment
from divsol._problems.mip.model import Model
from divsol._problems.mip.program import shown
from divsol.errors import InputError, advise


def matching(pattern: str, names: Sequence[str]) -> list[str]:
    """Names such as x[1] look like patterns, so brackets are tried as text first."""
    for glob in (pattern.replace("[", "[[]"), pattern):
        if found := [name for name in names if fnmatchcase(name, glob)]:
            return found
    return []


def telling_columns(model: Model, variables: str | Iterable[str] | None) -> Ints:
    """The named columns, or else the integers."""
    names = model.names
    if not names:
        raise InputError("the model has no variables")
    if variables is None:
        if not model.is_integer.any():
            raise InputError(
                "the model is purely continuous, so say which variables tell its solutions apart, "
                f"such as capacities: variables= (--variables). The first is {names[0]!r}"
            )
        return np.flatnonzero(model.is_integer)
    places = {name: at for at, name in enumerate(names)}
    patterns = [variables] if isinstance(variables, str) else checks.listed("variables", variables)
    matched: set[int] = set()
    skipped: dict[int, str] = {}
    for pattern in map(str, patterns):
        found = [pattern] if pattern in places else matching(pattern, names)
        if not found:
            raise InputError(f"{pattern!r} matches no variable; the first is {names[0]!r}")
        columns = [places[name] for name in found]
        # A pattern that finds integers means those alone, as the default does.
        matched.update([at for at in columns if model.is_integer[at]] or columns)
        skipped |= dict.fromkeys(columns, pattern)
    if left := sorted(skipped.keys() - matched):
        advise(
            f"{skipped[left[0]]!r} also matches continuous variables, such as {names[left[0]]!r}, "
            "which are left out: to count them, give them a pattern of their own"
        )
    if not matched:
        raise InputError("variables is empty")
    return np.array(sorted(matched))


def advise_on_idle(model: Model, telling: Ints) -> None:
    is_binding = np.isfinite(model.row_lower) | np.isfinite(model.row_upper)
    is_idle = (model.costs == 0) & (model.lower < model.upper)
    is_idle[model.columns[is_binding[model.rows] & (model.values != 0)]] = False
    if idle := [model.names[at] for at in telling[is_idle[telling]].tolist()]:
        more = f" and {len(idle) - 3:,} more" if len(idle) > 3 else ""
        advise(
            f"no row and no objective uses {', '.join(map(repr, idle[:3]))}{more}, so options may "
            "differ in nothing that matters: leave such variables out with variables= (--variables)"
        )


class Naming:
    def __init__(self, model: Model, telling: Ints) -> None:
        self.model = model
        self.columns = Labels(model.names, "variable")
        self.telling = {model.names[at]: at for at in telling.tolist()}

    def assignments(self, name: Any) -> list[Assignment]:
        """What an element's name stands for. A pattern may stand for several."""
        value: Any = None
        if isinstance(name, str) and self.columns.find(name) is None:
            cut = max(name.rfind(","), name.rfind("="))
            if cut > 0 and PLAIN.fullmatch(name[cut + 1 :].strip()):
                name = name[:cut].strip(), float(name[cut + 1 :])
        if isinstance(name, tuple | list) and len(name) == 2:
            name, value = name
        is_pattern = isinstance(name, str) and self.columns.find(name) is None
        names = matching(name, list(self.telling)) if is_pattern else []
        if is_pattern and not names and ("*" in name or "?" in name):
            raise InputError(
                f"unknown element {name!r}: it matches none of the variables that tell solutions "
                "apart"
            )
        names = names or [self.model.names[self.columns.position(name)]]
        return [self._assignment(own, value) for own in names]

    def _assignment(self, name: str, value: Any) -> Assignment:
        if name not in self.telling:
            raise InputError(
                f"unknown element {name!r}: it is not among the variables that tell solutions apart"
            )
        column, what = self.telling[name], f"the value of {name!r}"
        is_binary = self.model.is_binary[column]
        if value is None and not is_binary:
            raise InputError(
                f"{name!r} is not binary, so its elements are (name, value), typed as NAME,VALUE"
            )
        if not self.model.is_integer[column]:
            checks.number(
                what, value, "a number other than 0", lambda x: 0 < abs(shown(x)) < np.inf
            )
            return Assignment(column, shown(float(value)))
        value = checks.number(
            what,
            1 if value is None else value,
            "a whole number other than 0, and 1 for a binary",
            lambda x: x == 1 if is_binary else x != 0 and x.is_integer(),
        )
        return Assignment(column, int(value))
