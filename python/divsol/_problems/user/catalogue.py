"""Given solutions in a few arrays, so that a million take little room."""

import math
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from itertools import count
from typing import Any, Self, cast

import numpy as np
from numpy.typing import NDArray

from divsol._base.arrays import Floats, Ints, take_rows
from divsol._base.incidence import Incidence
from divsol._base.limits import check_sampled_elements
from divsol._base.samples import ListedSamples, SampleStore
from divsol._base.solution import Solution


class Form(IntEnum):
    """How a solution's `value` is made from its elements. Saved files hold these numbers."""

    KEPT = 0  # it is not: the value is kept, unless it is None
    SET = 1
    FROZENSET = 2
    LIST = 3
    TUPLE = 4
    FILLED = 5  # the blank, with the elements filled in


_COLLECTIONS: dict[int, type] = {
    Form.SET: set,
    Form.FROZENSET: frozenset,
    Form.LIST: list,
    Form.TUPLE: tuple,
}
_FORMS = {kind: form for form, kind in _COLLECTIONS.items()}


@dataclass(frozen=True)
class Catalogue:
    table: Incidence
    objectives: Floats
    forms: NDArray[np.uint8]
    blank: Any = None  # a row of zeros, or a mapping from each variable to 0
    kept: dict[int, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, solutions: Iterable[Solution], check_count: Callable[[int], None]) -> "Catalogue":
        """Takes them one at a time, so that they never exist all at once."""
        number_of: defaultdict[Any, int] = defaultdict(count().__next__)
        starts, numbers, objectives, forms = array("q", [0]), array("i"), array("d"), array("B")
        blank, kept = None, {}
        for at, solution in enumerate(solutions):
            if blank is None and type(solution.value) is dict:
                blank = dict.fromkeys(solution.value, 0)
            form = _form_of(solution, blank)
            members = solution.value if form in (Form.LIST, Form.TUPLE) else solution.elements
            numbers.extend(map(number_of.__getitem__, members))
            starts.append(len(numbers))
            objectives.append(math.nan if solution.objective is None else solution.objective)
            forms.append(form)
            if form == Form.KEPT and solution.value is not None:
                kept[at] = solution.value
            check_count(at + 1)
            check_sampled_elements(len(numbers))
        table = Incidence.of_numbered(np.asarray(starts), np.asarray(numbers), list(number_of))
        for at, form in enumerate(forms):
            if form not in (Form.LIST, Form.TUPLE):  # a set's order depends on hashing
                table.row(at).sort()
        return cls(table, np.asarray(objectives), np.asarray(forms), blank, kept)

    @classmethod
    def alike(cls, table: Incidence, form: Form, blank: Any = None) -> "Catalogue":
        return cls(table, np.full(len(table), math.nan), np.full(len(table), form, np.uint8), blank)

    def __len__(self) -> int:
        return len(self.objectives)

    def solution(self, index: int) -> Solution:
        members = list(map(self.table.elements.__getitem__, self.table.row(index).tolist()))
        form, objective = int(self.forms[index]), float(self.objectives[index])
        if form == Form.KEPT:
            value = self.kept.get(index)
        else:
            value = (
                _filled(self.blank, members) if form == Form.FILLED else _COLLECTIONS[form](members)
            )
        return Solution(frozenset(members), None if math.isnan(objective) else objective, value)

    def state(self) -> dict[str, Any]:
        table = self.table
        rows = {"starts": table.starts, "columns": table.columns, "elements": table.elements}
        return rows | {
            "objectives": self.objectives,
            "forms": self.forms,
            "blank": self.blank,
            "kept": self.kept,
        }

    @classmethod
    def restore(cls, state: dict[str, Any]) -> "Catalogue":
        starts, columns, elements = state["starts"], state["columns"], state["elements"]
        objectives, forms, blank = state["objectives"], state["forms"], state["blank"]
        is_sound = (
            (starts.dtype, columns.dtype, objectives.dtype, forms.dtype)
            == (np.int64, np.int32, np.float64, np.uint8)
            and objectives.shape == forms.shape == (len(starts) - 1,)
            and (starts[0], starts[-1], starts.ndim, columns.ndim) == (0, len(columns), 1, 1)
            and (np.diff(starts) >= 0).all()
            and (not len(columns) or 0 <= columns.min() <= columns.max() < len(elements))
            and len(set(elements)) == len(elements)
            and not np.isinf(objectives).any()
            and forms.max() <= (Form.TUPLE if blank is None else Form.FILLED)
        )
        if not is_sound:
            raise ValueError("the pool's parts do not fit together")
        table = Incidence(starts, columns, len(elements), elements.copy)
        return cls(table, objectives, forms, blank, dict(state["kept"]))


def _filled(blank: Any, elements: Iterable[Any]) -> Any:
    value = blank.copy()
    if isinstance(blank, np.ndarray):
        value[list(elements)] = 1
        return value
    for element in elements:
        is_amount = type(element) is tuple and len(element) == 2 and element not in blank
        name, amount = element if is_amount else (element, 1)
        value[name] = amount
    return value


def _form_of(solution: Solution, blank: Any) -> int:
    value, elements = solution.value, solution.elements
    if type(value) is dict:
        is_plain = set(map(type, value.values())) == {int} and list(value) == list(blank)
        return Form.FILLED if is_plain and _filled(blank, elements) == value else Form.KEPT
    if type(value) not in _FORMS or len(value) != len(elements):
        return Form.KEPT
    try:
        return _FORMS[type(value)] if elements == frozenset(value) else Form.KEPT
    except TypeError:  # it holds lists, which became tuples as elements
        return Form.KEPT


class CataloguedSamples(SampleStore):
    """Some rows of a catalogue, or all."""

    def __init__(self, catalogue: Catalogue, rows: Ints | None = None) -> None:
        self.catalogue = catalogue
        self.rows = np.arange(len(catalogue)) if rows is None else rows
        self.objectives = catalogue.objectives[self.rows]
        self.objectives.flags.writeable = False

    @cached_property
    def incidence(self) -> Incidence:
        whole = self.catalogue.table
        if np.array_equal(self.rows, np.arange(len(whole))):
            return whole
        starts, columns = take_rows(whole.starts, whole.columns, self.rows)
        own = columns if columns.flags.owndata else columns.copy()
        return Incidence.of_numbered(starts, own, whole.elements)

    def _solution(self, index: int) -> Solution:
        return self.catalogue.solution(int(self.rows[index]))

    def _take(self, indices: Sequence[int]) -> Self:
        return type(self)(self.catalogue, self.rows[np.asarray(indices, np.int64)])

    def joined(self, others: Sequence[Self]) -> Self:
        if all(getattr(other, "catalogue", None) is self.catalogue for other in others):
            return type(self)(self.catalogue, np.concatenate([own.rows for own in (self, *others)]))
        return cast(Self, ListedSamples(solution for own in (self, *others) for solution in own))

    def state(self) -> Any:
        return self.rows
