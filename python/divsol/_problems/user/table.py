"""Pools from a table of solutions."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from divsol._base.arrays import Flags, Floats
from divsol._base.limits import check_sample_count
from divsol._base.solution import Solution
from divsol._files import columns
from divsol._files.columns import Vocabulary
from divsol._files.guesses import announce
from divsol._files.list_cells import literal
from divsol._files.lists import ELEMENTS, ITEMS, grouped, has_weighted_lists, is_ticked, ticks
from divsol._files.numbers import is_number
from divsol._files.table import Table
from divsol._files.text import at_line
from divsol._problems.contract.record import Claim, TableKind
from divsol._problems.user.forms import SOLVER_NOISE, named_rows
from divsol._problems.user.objectives import OBJECTIVES, names_objective, sense_of
from divsol._problems.user.pool import Pool
from divsol.errors import InputError, advise

_SOLUTION_IDS = ("", "id", "name", "solution", "solutionid", "index", "run", "option", "unnamed0")
_TELLING = frozenset(["objective", "obj", "objectivevalue", "solution", "solutionid"])


def _objective(table: Table) -> int | None:
    is_plain = "objective" in table.header.plain_names and "setsapart" in table.header.plain_names
    found = table.column("objective", ("objective",) if is_plain else OBJECTIVES)
    if found is not None:
        return found if any(table.sampled(found)) or any(table.texts(found)) else None
    likely = [
        at
        for at, name in enumerate(table.header.names)
        if names_objective(name) and is_number(table.sample[0][at]) and not is_ticked(table, at)
    ]
    if len(likely) > 1:
        rivals = " and ".join(repr(table.header.names[at]) for at in likely[:5])
        advise(
            f"{table.file.path}: none of {rivals} is taken as the objective: "
            f"{columns.remedy_for('objective')}"
        )
    if len(likely) != 1:
        return None
    taken = f"{table.header.names[likely[0]]!r} is taken as the objective"
    announce(taken, "columns= (--column objective=NAME)", table.file.path)
    return likely[0]


def _sense(table: Table, objective: int | None) -> str:
    names = table.header.plain_names
    if "sense" in names and len(stated := set(table.texts(names.index("sense")))) == 1:
        sense = stated.pop().lower()[:3]
        if sense in ("min", "max"):
            return sense
    if objective is None:
        return "min"
    if {"gap", "setsapart"} <= set(names):  # from to_frame, where the best has the least gap
        gaps, values = table.numbers(names.index("gap"), blank=0), table.numbers(objective)
        if values[gaps.argmin()] > values[gaps.argmax()]:
            announce("by the gaps, the objective is maximised", "sense= (--sense)", table.file.path)
            return "max"
    return sense_of(table.header.names[objective], table.file.path)


def _read(table: Table, *, sense: str | None = None, separator: str | None = None) -> Pool:
    elements = table.column("elements", (*ELEMENTS, *ITEMS))
    if elements is None or table.header.plain_names[elements].endswith("s"):
        table.limit(check_sample_count)
    objective = _objective(table)
    if elements is None:
        solutions: Any = _assignments(table, objective)
        objectives = None if objective is None else table.numbers(objective).tolist()
    else:
        is_listed = table.header.plain_names[elements].endswith("s") and "id" not in table.named
        lists, objectives = grouped(
            table,
            None if is_listed and _has_rival_ids(table) else table.column("id", _SOLUTION_IDS),
            elements,
            objective,
            signed=True,
            separator=separator,
            check_count=check_sample_count,
        )
        solutions = map(set, lists.values())
        names = table.header.plain_names
        if {"value", "setsapart"} <= set(names) and len(lists) == len(table):  # our own output
            values = map(literal, table.texts(names.index("value")))
            solutions = [
                Solution(one, None, value) for one, value in zip(solutions, values, strict=True)
            ]
    return Pool(solutions, objectives, sense=sense or _sense(table, objective))


def _has_rival_ids(table: Table) -> bool:
    """A pool keeps no ids, so there is no need to ask which column holds them."""
    return sum(name in _SOLUTION_IDS for name in table.header.plain_names) > 1


def _assignments(table: Table, objective: int | None) -> Any:
    ids = [at for at, name in enumerate(table.header.plain_names) if name in _SOLUTION_IDS]
    # A variable may be called "option".
    ids = [at for at in ids if table.header.plain_names[at] != "option" or not is_ticked(table, at)]
    if "id" in table.named:
        ids = [table.header.named(table.named["id"])]
    variables: dict[str, Any] = {}
    for at, name in enumerate(table.header.names):
        if at in (objective, *ids):
            continue
        if name in variables:
            raise InputError(f"the column {name!r} occurs twice")
        texts = table.texts(at)
        if any(text.lower() in ("true", "false") for text in texts[:20]):
            table.filled(at)
            variables[name] = np.array(ticks(table, at), bool)
        elif any(map(is_number, texts)):
            variables[name] = _whole_numbers(table, at)
        else:
            advise(f"the column {name!r} holds no numbers, so it is left out")
    if not variables:
        raise InputError(f"none of the columns {table.header} holds a variable")
    matrix = np.column_stack(list(variables.values()))
    if matrix.dtype == bool:
        return named_rows(matrix, list(variables))
    return (dict(zip(variables, map(int, row.tolist()), strict=True)) for row in matrix)


def _whole_numbers(table: Table, column: int) -> Floats | Flags:
    """As booleans, if all are 0 or 1."""
    values = table.numbers(column)
    is_fractional = np.abs(values - values.round()) > SOLVER_NOISE
    if is_fractional.any():
        raise at_line(
            table.lines[is_fractional.argmax()],
            f"{table.header.names[column]!r} is not a whole number, as a variable in a table of "
            "solutions must be; if it is the objective or a coordinate, say so with columns= "
            "(--column ROLE=NAME)",
        )
    values = values.round()
    return values == 1 if ((values == 0) | (values == 1)).all() else values


def _claim(table: Table, options: Mapping[str, Any]) -> Claim:
    names = set(table.header.plain_names)
    if names & _TELLING:
        return Claim.CERTAIN
    if names.intersection(ELEMENTS) and not has_weighted_lists(table, options):
        return Claim.LIKELY
    is_zero_one = [
        set(table.sampled(at)) <= {"0", "1", "0.0", "1.0", "0,0", "1,0"}
        or table.sample[0][at].lower() in ("true", "false")
        for at in range(len(table.header.names))
    ]
    # Variables may be called x and y.
    if all(is_zero_one) and len(is_zero_one) > 2 and table.header.has_pair(columns.PLACES.pairs):
        return Claim.LIKELY
    if not table.has_header and not all(is_zero_one):
        return Claim.NONE
    if 2 * sum(is_zero_one) < len(is_zero_one):
        return Claim.NONE
    return Claim.LIKELY if "sense" in options else Claim.POSSIBLE


SOLUTIONS = TableKind(
    "solutions",
    _read,
    _claim,
    own_roles=("elements", "objective"),
    other_roles=("id",),
    vocabulary=Vocabulary(singles=(*ITEMS, *ELEMENTS, "objective")),
    options=("sense", "separator"),
    purpose="finished solutions, one a row",
    is_evident=lambda table: not _TELLING.isdisjoint(table.header.plain_names),
)
