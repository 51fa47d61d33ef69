"""HiGHS on one program, as a MIP or relaxed.

Effort is counted as `work`, from sizes and iterations and never from the clock, so that limits on
it repeat exactly. A unit is about a millisecond.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._problems.mip.model import CONTINUOUS, Column, Row, highspy
from divsol._problems.mip.program import Program
from divsol._problems.mip.threads import Watch
from divsol.errors import InputError

# One silent thread for each solver keeps results repeatable. The threads go to the blocks.
FIXED_OPTIONS = {"output_flag": False, "threads": 1, "parallel": "off"}
EXACT: dict[str, Any] = {"mip_rel_gap": 0.0}
# For a good solution soon, and not a proof.
QUICK: dict[str, Any] = {
    "mip_rel_gap": 0.0,
    "mip_pscost_minreliable": 0,
    "mip_pool_soft_limit": 1,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_detect_symmetry": False,
    "mip_allow_restart": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
# The user's limits and gaps are for finding the optimum. These of their options hold throughout.
NUMERIC_OPTIONS = ("tolerance", "infinite_", "matrix_value", "presolve", "random_seed")
UNLIMITED = 2**31 - 1

Basis = tuple[bytes, bytes]  # the status of each column, and of each of the model's rows


class _Highs:
    """The plain model, with a row that caps its cost and a last column for a search's own use."""

    def __init__(
        self, program: Program, watch: Watch, options: dict[str, Any], is_relaxed: bool
    ) -> None:
        self.api, self.program, self.watch = highspy(), program, watch
        self.highs = self.api.Highs()
        self.highs.silent()
        numeric = {
            name: value
            for name, value in program.options.items()
            if any(part in name for part in NUMERIC_OPTIONS)
        }
        for name, value in (numeric | options | FIXED_OPTIONS).items():
            self.set_option(name, value)
        self.seconds = float(self.highs.getOptionValue("time_limit")[1])
        model = self.model = program.plain.extended([Column("", 0, 0, CONTINUOUS)], [])
        self.columns = np.arange(len(model.names), dtype=np.int32)
        status = self.highs.passModel(
            *(len(self.columns), len(model.row_lower), len(model.values), 1, 1, model.offset),
            *(model.costs, model.lower, model.upper, model.row_lower, model.row_upper),
            *(model.starts, model.rows, model.values, model.types * (not is_relaxed)),
        )
        if status == self.api.HighsStatus.kError:
            raise InputError("HiGHS does not accept the model: a number in it is too large")
        self.lower, self.upper = model.lower, model.upper  # as they stand in HiGHS
        self.size = len(model.values) + len(self.columns) + len(model.row_lower)
        self.work = 0.0
        self._cost_row: int | None = None
        self._cost_unit = 1.0
        self._lasting_rows = len(model.row_lower)
        self._added_size = 0

    def set_option(self, name: str, value: Any) -> None:
        try:
            status = self.highs.setOptionValue(name, value)
        except TypeError:
            status = self.api.HighsStatus.kError
        if status == self.api.HighsStatus.kError:
            raise InputError(f"HiGHS does not accept the setting {name}={value!r}")

    def cap(self, bound: float) -> None:
        """Allow no higher cost. The first call must come before any of `set_rows`."""
        costs = self.model.costs
        if self._cost_row is None:
            used = np.flatnonzero(costs)
            sizes = np.abs(costs[used])
            if len(used):
                self._cost_unit = 2.0 ** round(math.log2(sizes.min() * sizes.max()) / 2)
            self._add(Row(-math.inf, math.inf, used, costs[used] / self._cost_unit))
            self._cost_row, self._lasting_rows = self._lasting_rows, self._lasting_rows + 1
        limit = (bound * self.program.scale - self.model.offset) / self._cost_unit
        self.highs.changeRowBounds(self._cost_row, -math.inf, limit)

    def set_rows(self, rows: Sequence[Row]) -> None:
        """Add rows, in place of those of the last call."""
        old = np.arange(self._lasting_rows, self.highs.getNumRow(), dtype=np.int32)
        if len(old):
            self.highs.deleteRows(len(old), old)
        for row in rows:
            self._add(row)
        self._added_size = sum(len(row.columns) for row in rows)

    def _add(self, row: Row) -> None:
        columns, values = np.asarray(row.columns, np.int32), np.asarray(row.values, float)
        self.highs.addRow(row.lower, row.upper, len(columns), columns, values)

    def set_bounds(self, lower: Floats, upper: Floats) -> None:
        changed = self.columns[(lower != self.lower) | (upper != self.upper)]
        if len(changed):
            self.highs.changeColsBounds(len(changed), changed, lower[changed], upper[changed])
        self.lower, self.upper = lower.copy(), upper.copy()

    def fixing(self, columns: Ints, values: Floats) -> tuple[Floats, Floats]:
        """The model's bounds, with some columns at a point's values."""
        lower, upper = self.model.lower.copy(), self.model.upper.copy()
        lower[columns] = upper[columns] = values[columns]
        return lower, upper

    def aim(self, costs: Floats) -> None:
        self.highs.changeColsCost(len(costs), self.columns, costs)

    def _run(self, spent: float) -> None:
        """`spent` is the time that HiGHS will count as gone already."""
        seconds = max(min(self.seconds, self.watch.run.remaining()), 0.02)
        self.highs.setOptionValue("time_limit", spent + seconds)
        self.watch.alarms.add(self._halt)
        try:
            self.watch.expired()
            self.highs.run()
        finally:
            self.watch.alarms.discard(self._halt)
        self.watch.expired()

    def _halt(self) -> None:
        """Presolve and the simplex method heed a time limit where they make no callback."""
        self.highs.setOptionValue("time_limit", 0.0)

    def _info(self, name: str) -> Any:
        return self.highs.getInfoValue(name)[1]

    def _values(self) -> Floats:
        return np.array(self.highs.getSolution().col_value)

    @property
    def status(self) -> str:
        return str(self.highs.getModelStatus().name)


class Relaxation(_Highs):
    """The linear relaxation. Each solve starts from the basis of the last."""

    def __init__(self, program: Program, watch: Watch) -> None:
        super().__init__(program, watch, {"solver": "simplex"}, True)
        self.integers = np.flatnonzero(self.model.is_integer)

    def set_rows(self, rows: Sequence[Row]) -> None:
        """HiGHS drops its basis with a binding row, but can make a new one of what is left."""
        basis = self.highs.getBasis()
        was_valid, columns, lasting = basis.valid, basis.col_status, basis.row_status
        super().set_rows(rows)
        if was_valid and not self.highs.getBasis().valid:
            self._set_basis(columns, lasting[: self._lasting_rows])

    def basis(self) -> Basis | None:
        basis = self.highs.getBasis()
        if not basis.valid:
            return None
        return bytes(map(int, basis.col_status)), bytes(map(int, basis.row_status))

    def start_from(self, basis: Basis) -> None:
        kinds = {int(kind): kind for kind in self.api.HighsBasisStatus.__members__.values()}
        columns, rows = ([kinds[code] for code in codes] for codes in basis)
        self._set_basis(columns, rows)

    def _set_basis(self, columns: list[Any], rows: list[Any]) -> None:
        """Any further rows are basic."""
        basis, added = self.api.HighsBasis(), self.highs.getNumRow() - len(rows)
        basis.col_status = columns
        basis.row_status = rows + [self.api.HighsBasisStatus.kBasic] * added
        self.highs.setBasis(basis)

    def solve(self) -> Floats | None:
        self._run(self.highs.getRunTime())
        if self.status in ("kUnknown", "kSolveError", "kNotset"):  # a stale basis can do that
            self.highs.clearSolver()
            self._run(self.highs.getRunTime())
        size = self.size + self._added_size
        steps = max(self._info("simplex_iteration_count"), 0)
        self.work += 0.2 + size * 1e-4 + steps * (0.01 + size * 4e-6)
        return self._values() if self.status == "kOptimal" else None

    def fractional(self, values: Floats) -> Ints:
        own = values[self.integers]
        return self.integers[np.abs(own - np.round(own)) > 1e-7]

    @property
    def objective(self) -> float:
        return float(self.highs.getObjectiveValue())

    def cost_price(self) -> float:
        """What the objective would gain from a unit more under the cap."""
        return abs(float(self.duals()[1][self._cost_row])) / self._cost_unit

    def duals(self) -> tuple[Floats, Floats]:
        """The reduced costs of the columns, and the prices of the rows."""
        solution = self.highs.getSolution()
        return np.array(solution.col_dual), np.array(solution.row_dual)


class Solver(_Highs):
    """Branch and bound."""

    def __init__(self, program: Program, watch: Watch, options: dict[str, Any]) -> None:
        super().__init__(program, watch, options, False)
        self.is_mip = bool(self.model.is_integer.any())
        self.overhead = 3 + self.size * 1e-3  # the work of a solve that takes no step

    def limit(self, nodes: int, tolerance: float) -> None:
        """Stop after some nodes, or within a tolerance of the best possible."""
        self.set_option("mip_max_nodes", nodes)
        self.set_option("mip_abs_gap", max(tolerance, 1e-6))

    def solve(self, hint: dict[int, float] | Floats | None = None) -> Floats | None:
        self.highs.clearSolver()
        if isinstance(hint, dict):
            columns = np.array(list(hint), np.int32)
            self.highs.setSolution(len(hint), columns, np.array(list(hint.values())))
        elif hint is not None:
            self.highs.setSolution(len(hint), self.columns[: len(hint)], hint)
        self._run(0 if self.is_mip else self.highs.getRunTime())
        size = self.size + self._added_size
        steps, nodes = (
            max(self._info(name), 0) for name in ("simplex_iteration_count", "mip_node_count")
        )
        self.work += self.overhead + nodes * 0.15 + steps * (0.08 + size * 5e-6)
        is_found = self._info("primal_solution_status") == self.api.kSolutionStatusFeasible
        return self._values() if is_found else None

    @property
    def floor(self) -> float:
        """What the last solve proved that the objective cannot go below."""
        if self.is_mip:
            return float(self._info("mip_dual_bound"))
        return float(self.highs.getObjectiveValue()) if self.status == "kOptimal" else -math.inf
