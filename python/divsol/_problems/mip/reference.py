"""The optimum that gaps are measured from, and the question whether any solution exists."""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from divsol._problems.mip.conditions import semi_limit
from divsol._problems.mip.model import SEMI_CONTINUOUS
from divsol._problems.mip.program import NOISE, Point, Program
from divsol._problems.mip.solver import EXACT, Basis, Solver
from divsol._problems.mip.terrain import workshop
from divsol._problems.mip.threads import Watch
from divsol.errors import InputError, NoSolution

if TYPE_CHECKING:
    from numpy.random import Generator

# Options that would make HiGHS solve something other than the model.
IGNORED_OPTIONS = ("solve_relaxation", "user_objective_scale")
_OBJECTIVES = ("objective_target", "objective_bound")
# Under a time limit, a proof may take this share of the reference's time once little is at stake.
PROOF_SHARE, LITTLE = 0.3, 0.05
ROUNDINGS = 3
TOO_LATE = "time limit reached"


class Reference(NamedTuple):
    point: Point
    doubt: str | None  # why it is not proven to be optimal
    was_cut_short: bool
    work: float
    basis: Basis | None = None  # of the relaxation, if that was solved on the way


def find_reference(program: Program, max_gap: float, watch: Watch) -> Reference:
    solver = Solver(program, watch, EXACT | _translated(program))
    run = watch.run
    if run.remaining() < math.inf:
        spare = (1 - PROOF_SHARE) * run.remaining()

        def settle(event: Any) -> None:
            if run.remaining() < spare and event.data_out.mip_gap <= LITTLE * min(max_gap, 0.1):
                event.interrupt()

        solver.highs.cbMipInterrupt += settle
    values = solver.solve(program.start or None)
    status = solver.status
    if status == "kUnboundedOrInfeasible":
        solver.aim(np.zeros(len(solver.columns)))
        status = solver.status if solver.solve() is None else "kUnbounded"
    if status == "kUnbounded":
        raise InputError("the model is unbounded, so there is no optimum to measure a gap from")
    if status == "kInfeasible":
        if "objective_bound" in program.options:
            raise NoSolution("no solution was found that meets the setting objective_bound")
        under = " under these conditions" if program.required or program.forbidden else ""
        raise NoSolution(f"no solution exists: the model is infeasible{under}", True)
    is_late = status in ("kTimeLimit", "kInterrupt")
    reason = solver.highs.modelStatusToString(solver.highs.getModelStatus()).lower()
    reason = TOO_LATE if is_late else reason
    if values is None:
        raise NoSolution(
            f"no solution was found, though one may exist ({reason}): allow more time, or "
            "give start="
        )
    point = program.point(values)
    _check_semi_limits(program, point)
    cost = point.cost * program.scale
    is_loose = any(program.options.get(name) for name in ("mip_rel_gap", "mip_abs_gap"))
    room = cost - solver.floor
    if status == "kOptimal" and not (is_loose and room > 1e-6 + NOISE * abs(cost)):
        return Reference(point, None, False, solver.work)
    if status == "kOptimal":
        reason = "its settings allow a gap"
    return Reference(point, reason + _room(cost, solver.floor), is_late, math.inf)


def mended(program: Program, found: Reference, rng: "Generator", watch: Watch) -> Reference:
    """A solver that is stopped early may hold a worse solution than its relaxation rounds to."""
    shop = workshop(program, found.point, math.inf, watch)
    if not shop.has_rest or (root := shop.uncapped.solve()) is None:
        return found
    basis, floor = shop.uncapped.basis(), shop.uncapped.objective
    points = [shop.rounded(root, rng) for _ in range(ROUNDINGS)]
    best = min([found.point, *filter(None, points)], key=lambda point: point.cost)
    if best is found.point:
        return found._replace(basis=basis)
    doubt = TOO_LATE + _room(best.cost * program.scale, floor)
    return found._replace(point=best, doubt=doubt, basis=basis)


def _room(cost: float, floor: float) -> str:
    if not (math.isfinite(floor) and cost):
        return ""
    return (
        f"; the optimum may be up to {math.ceil(1e4 * (cost - floor) / abs(cost)) / 100:g}% better"
    )


def _translated(program: Program) -> dict[str, Any]:
    """The user's options, for a cost that is scaled and always minimised."""
    options = {
        name: value for name, value in program.options.items() if name not in IGNORED_OPTIONS
    }
    if program.plain.is_integer.any():
        options.pop("solver", None)  # naming an LP solver can switch integrality off
    for name in (*_OBJECTIVES, "mip_abs_gap"):
        value = options.get(name)
        if isinstance(value, int | float) and math.isfinite(value):
            options[name] = float(
                value * program.scale * (program.sign if name in _OBJECTIVES else 1)
            )
    return options


def _check_semi_limits(program: Program, point: Point) -> None:
    model = program.model
    for column in np.flatnonzero((model.types >= SEMI_CONTINUOUS) & np.isinf(model.upper)).tolist():
        if point.values[column] >= semi_limit(model, column) - 1e-6:
            raise InputError(
                f"the semi-continuous variable {model.names[column]!r} reaches "
                f"{semi_limit(model, column):g}, the limit where it has none: bound it"
            )


def find_any(program: Program, bound: float, watch: Watch) -> Point | None:
    """The first solution within the bound. None is a proof, unless time ran out."""
    solver = Solver(program, watch, EXACT | {"mip_max_improving_sols": 1})
    solver.cap(bound)
    values = solver.solve()
    if values is None and solver.status not in ("kInfeasible", "kTimeLimit"):
        solver.aim(np.zeros(len(solver.columns)))
        values = solver.solve()
    point = None if values is None else program.point(values)
    if point is not None and program.within(point, bound) is None:  # let in by a tolerance
        solver.set_option("mip_max_improving_sols", 2**31 - 1)
        values = solver.solve()
        point = None if values is None else program.point(values)
    return program.within(point, bound)
