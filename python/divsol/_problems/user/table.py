"""Pools from a table of solutions."""

from collections.abc import Mapping
from typing import Any

from divsol._base.limits import check_sample_count
from divsol._files import columns
from divsol._files.columns import Vocabulary
from divsol._files.lists import ELEMENTS, ITEMS, grouped, has_weighted_lists
from divsol._files.numbers import is_number, numbers
from divsol._files.table import Table
from divsol._files.text import at_line
from divsol._problems.contract.record import Claim, TableKind
from divsol._problems.user.forms import SOLVER_NOISE
from divsol._problems.user.pool import Pool
from divsol.errors import InputError, advise

_OBJECTIVES = ("objective", "obj", "objectivevalue", "cost", "score", "profit")
_SOLUTION_IDS = ("", "id", "name", "solution", "solutionid", "index", "run")
_TRUTH = {"true": "1", "false": "0"}


def _read(table: Table, *, sense: str = "min") -> Pool:
    objective = table.column("objective", _OBJECTIVES)
    key = table.column("id", _SOLUTION_IDS)
    elements = table.column("elements", (*ELEMENTS, *ITEMS))
    if elements is not None:
        lists, objectives = grouped(table, key, elements, objective, signed=True)
        return Pool([set(members) for members in lists.values()], objectives, sense=sense)
    check_sample_count(len(table.rows))
    variables = {}
    for at, name in enumerate(table.header.names):
        if at not in (objective, key):
            texts = [_TRUTH.get(cell.lower(), cell) for cell in table.texts(at)]
            if not any(map(is_number, texts)):
                advise(f"the column {name!r} holds no numbers, so it is left out")
                continue
            values = (
                table.numbers(at)
                if texts == table.texts(at)
                else numbers(texts, table.lines, repr(name), None)
            )
            is_fractional = abs(values - values.round()) > SOLVER_NOISE
            if is_fractional.any():
                raise at_line(
                    table.lines[is_fractional.argmax()],
                    f"{name!r} is not a whole number, as a variable in a table of "
                    "solutions must be; "
                    "if it is the objective or a coordinate, say so with columns= "
                    "(--column ROLE=NAME)",
                )
            if name in variables:
                raise InputError(f"the column {name!r} occurs twice")
            variables[name] = [round(value) for value in values.tolist()]
    if not variables:
        raise InputError(f"none of the columns {table.header} holds a variable")
    solutions = [
        dict(zip(variables, row, strict=True)) for row in zip(*variables.values(), strict=True)
    ]
    return Pool(solutions, None if objective is None else table.numbers(objective), sense=sense)


def _claim(table: Table, options: Mapping[str, Any]) -> Claim:
    names = set(table.header.plain_names)
    if names & {"objective", "obj", "objectivevalue", "solution", "solutionid"}:
        return Claim.CERTAIN
    if names.intersection(ELEMENTS) and not has_weighted_lists(table, options):
        return Claim.LIKELY
    is_zero_one = [
        set(table.sampled(at)) <= {"0", "1", "0.0", "1.0", "0,0", "1,0"}
        or "".join(table.sampled(at)[:1]).lower() in _TRUTH
        for at in range(len(table.header.names))
    ]
    # Variables may be called x and y.
    if all(is_zero_one) and len(is_zero_one) > 2 and table.header.has_pair(columns.PLACES.pairs):
        return Claim.LIKELY
    return Claim.POSSIBLE if 2 * sum(is_zero_one) >= len(is_zero_one) else Claim.NONE


SOLUTIONS = TableKind(
    "solutions",
    _read,
    _claim,
    own_roles=("elements", "objective"),
    other_roles=("id",),
    vocabulary=Vocabulary(singles=(*ITEMS, *ELEMENTS, "objective")),
    options=("sense",),
)
