"""Listing every solution within the bound, for models that are small enough."""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._problems.mip.extremes import Extremes
from divsol._problems.mip.program import Point
from divsol._problems.mip.workshop import Workshop

if TYPE_CHECKING:
    from numpy.random import Generator

CELLS = 1.5e8  # partial solutions x rows x columns in a sweep
NARROWEST, WIDEST = 4000, 150_000
MOST_COLUMNS, MOST_VALUES = 120, 2000
# A thinned sweep counts if this many independent branches survive, out of no more solutions.
FEWEST_BRANCHES, MOST_SOLUTIONS = 300, 5e6


class Census(NamedTuple):
    values: Floats  # a row for each solution, in random order
    is_whole: bool  # if not, they are a uniform sample
    total: float


def sweep(shop: Workshop, best: Point, rng: "Generator") -> Census | None:
    """Extend all partial solutions of an all-integer model by one variable at a time.

    Where there are too many, a random share goes on, so each solution has the same chance.
    """
    program, plain = shop.program, shop.program.plain
    size = len(plain.names)
    width = min(int(CELLS / (size * (len(plain.row_lower) + 2))), WIDEST)
    if not plain.is_integer.all() or size > MOST_COLUMNS or width < NARROWEST:
        return None
    lower, upper = plain.lower.copy(), plain.upper.copy()
    wide = np.flatnonzero(~program.model.is_binary)
    extremes = Extremes(shop, wide, [best])
    extremes.relax(math.inf)
    lower[wide], upper[wide] = extremes.limits
    if not (upper - lower < MOST_VALUES).all():
        return None
    matrix, floors, ceilings = _dense_rows(shop)
    ends = np.array([matrix * lower, matrix * upper])
    least, most = ends.min(axis=0), ends.max(axis=0)
    slack = 1e-9 * (1 + np.abs(ends).max(axis=0).sum(axis=1))
    floors, ceilings = floors - most.sum(axis=1) - slack, ceilings - least.sum(axis=1) + slack

    order = _order(matrix, plain.row_lower == plain.row_upper, upper - lower)
    sums, branches, kept = np.zeros((1, len(matrix))), np.zeros(1, int), 1.0
    steps: list[tuple[Ints, Floats]] = []
    for column in order.tolist():
        shop.watch.expired()
        rows = np.flatnonzero(matrix[:, column])
        floors[rows] += most[rows, column]
        ceilings[rows] += least[rows, column]
        # Each partial solution leaves the variable an interval.
        room = (np.array([floors, ceilings])[:, None, rows] - sums[:, rows]) / matrix[rows, column]
        first = np.ceil(room.min(axis=0).max(axis=1, initial=lower[column]))
        last = np.floor(room.max(axis=0).min(axis=1, initial=upper[column]))
        counts = np.maximum(last - first + 1, 0).astype(np.int64)
        total = int(counts.sum())
        picks = np.arange(total) if total <= width else rng.choice(total, width, replace=False)
        parents = np.searchsorted(counts.cumsum(), picks, side="right")
        values = first[parents] + picks - (counts.cumsum() - counts)[parents]
        branches = np.arange(len(picks)) if kept == 1 else branches[parents]
        kept *= min(width / max(total, 1), 1)
        if kept * MOST_SOLUTIONS < FEWEST_BRANCHES:
            return None
        sums = sums[parents]
        sums[:, rows] += values[:, None] * matrix[rows, column]
        steps.append((parents, values))
    if not len(sums) or (kept < 1 and not _is_fair(branches, kept, len(program.telling) == size)):
        return None
    alive, table = rng.permutation(len(sums)), np.zeros((len(sums), size))
    for column, (parents, values) in zip(order[::-1], steps[::-1], strict=True):
        table[:, column], alive = values[alive], parents[alive]
    if len(program.telling) < size:
        by_cost = np.argsort((table * plain.costs).sum(axis=1), kind="stable")
        firsts = np.unique(table[by_cost][:, program.telling], axis=0, return_index=True)[1]
        table = table[rng.permutation(by_cost[firsts])]
    return Census(table[:, : len(program.model.names)] + 0.0, kept == 1, len(table) / kept)


def _is_fair(branches: Ints, kept: float, is_all_telling: bool) -> bool:
    independent = len(branches) ** 2 / (np.bincount(branches) ** 2).sum()
    is_few = len(branches) / kept <= MOST_SOLUTIONS
    return bool(is_all_telling and is_few and independent >= FEWEST_BRANCHES)


def _order(matrix: Floats, is_equation: Floats, widths: Floats) -> Ints:
    """Equations prune once they are full, so they go one by one. Otherwise, dear columns first."""
    in_equation = matrix[: len(is_equation)][is_equation.astype(bool)] != 0
    in_equation = np.vstack([in_equation, np.ones(matrix.shape[1], bool)])
    weight = np.abs(matrix[-2]) * widths
    return np.lexsort((-weight, in_equation.argmax(axis=0)))


def _dense_rows(shop: Workshop) -> tuple[Floats, Floats, Floats]:
    """The rows, then the cost, then the cost less the priced rows, which prunes far sooner."""
    plain, relaxation = shop.program.plain, shop.uncapped
    matrix = np.zeros((len(plain.row_lower), len(plain.names)))
    matrix[plain.rows, plain.columns] = plain.values
    relaxation.set_bounds(relaxation.model.lower, relaxation.model.upper)
    prices = np.zeros(len(matrix)) if relaxation.solve() is None else relaxation.duals()[1]
    sides = np.where(prices > 0, plain.row_lower, plain.row_upper)
    prices, sides = (np.where(np.isfinite(sides), array, 0) for array in (prices, sides))
    limit = shop.bound * shop.program.scale - plain.offset
    return (
        np.vstack([matrix, plain.costs, plain.costs - (prices[:, None] * matrix).sum(axis=0)]),
        np.append(plain.row_lower, [-math.inf, -math.inf]),
        np.append(plain.row_upper, [limit, limit - (prices * sides).sum()]),
    )


def branch(shop: Workshop, budget: float, rng: "Generator", is_sure: bool) -> Census | None:
    """Branch on the telling variables, which must be integers, and prune by the relaxation.

    Unless the tree is sure to be small, it gives up early if little of it is done.
    """
    program, relaxation = shop.program, shop.uncapped
    model, telling = relaxation.model, program.telling
    limit = shop.bound * program.scale - model.offset
    limit += 1e-9 * (1 + abs(limit))
    start, found = shop.work, []
    # Each node has its bounds, its solution if that is known, and its share of the tree.
    stack: list[tuple[Floats, Floats, Floats | None, float]] = [(model.lower, model.upper, None, 1)]
    while stack:
        spent = (shop.work - start) / budget
        if spent > 1 or shop.watch.expired():
            return None
        if spent > 0.25 and not is_sure and 1 - sum(node[3] for node in stack) < spent / 4:
            return None
        lower, upper, values, share = stack.pop()
        lower, upper = lower.copy(), upper.copy()
        if values is None:
            relaxation.set_bounds(lower, upper)
            values = relaxation.solve()
            if values is None and relaxation.status != "kInfeasible":
                return None
            if values is None or (room := limit - (model.costs * values).sum()) < 0:
                continue
            _fix_by_price(lower, upper, telling, relaxation.duals()[0], room)
        free = telling[lower[telling] < upper[telling]]
        if not len(free):
            is_whole = not len(relaxation.fractional(values))
            point = program.point(values) if is_whole else shop.completed(values)
            if point := program.within(point, shop.bound):
                found.append(point.values)
            start -= 0.2
            continue
        parts = np.abs(values[free] - np.round(values[free]))
        column = free[(parts * (1 + np.abs(model.costs[free]))).argmax()]
        cut = min(math.floor(values[column] + 1e-7), upper[column] - 1)
        below, above = upper.copy(), lower.copy()
        below[column], above[column] = cut, cut + 1
        stack.append((lower, below, values if values[column] <= cut + 1e-7 else None, share / 2))
        stack.append(
            (above, upper, values if values[column] >= cut + 1 - 1e-7 else None, share / 2)
        )
    return Census(rng.permutation(np.array(found)), True, len(found)) if found else None


def _fix_by_price(lower: Floats, upper: Floats, columns: Ints, prices: Floats, room: float) -> None:
    """No variable can move so far from its bound that its reduced cost uses up the room."""
    rising, falling = columns[prices[columns] > 1e-7], columns[prices[columns] < -1e-7]
    reach = np.floor(room / prices[rising] + 1e-6), np.floor(-room / prices[falling] + 1e-6)
    upper[rising] = np.minimum(upper[rising], lower[rising] + reach[0])
    lower[falling] = np.maximum(lower[falling], upper[falling] - reach[1])
