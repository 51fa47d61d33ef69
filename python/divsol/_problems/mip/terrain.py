"""What is known of the solutions within the gap before any is drawn."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from divsol._base.arrays import Floats
from divsol._problems.mip.program import Point, Program
from divsol._problems.mip.solver import Basis
from divsol._problems.mip.threads import Watch
from divsol._problems.mip.workshop import Workshop

MARGIN = 1e-8
LEAST_REACH = 3


@dataclass(frozen=True)
class Terrain:
    program: Program
    best: Point
    bound: float
    box: Floats  # the graded variables' lower and upper ends, all finite
    whole_work: float  # what finding the best took
    basis: Basis | None = None  # of the relaxation, which spares each workshop a cold start

    @cached_property
    def allowance(self) -> float:
        """The width of the gap as the solver sees costs. With no bound, that of a wide one."""
        width = self.bound - self.best.cost
        return self.program.scale * (abs(self.best.cost) or 1.0 if width == math.inf else width)

    @cached_property
    def bounds(self) -> tuple[Floats, Floats]:
        """Those of a solver's columns, narrowed to the box."""
        plain, graded = self.program.plain, self.program.graded
        lower, upper = np.append(plain.lower, 0), np.append(plain.upper, 0)
        lower[graded], upper[graded] = self.box
        return lower, upper

    @cached_property
    def costs(self) -> Floats:
        return np.append(self.program.plain.costs, 0)

    @cached_property
    def noise(self) -> Floats:
        """For each telling variable, a change of its cost that is likely to matter."""
        telling, (lower, upper) = self.program.telling, self.bounds
        widths = np.maximum((upper - lower)[telling], 1e-6)
        sizes = np.abs(self.costs[telling])
        in_use = np.count_nonzero(self.best.values[telling]) + 1
        usual = max(float((sizes * widths).mean()), self.allowance / math.sqrt(in_use)) or 1.0
        return np.where(widths > 1e-6, sizes + usual / widths, 0) / 2

    def workshop(self, watch: Watch, ceiling: float = math.inf) -> Workshop:
        return workshop(self.program, self.best, min(self.bound, ceiling), watch, self.basis)


def workshop(
    program: Program, best: Point, bound: float, watch: Watch, basis: Basis | None = None
) -> Workshop:
    """Its searches stay just inside the bound, since continuous solutions land right on a cap."""
    cap = bound
    if bound < math.inf and not program.model.is_integer[program.model.costs != 0].all():
        cap = max(bound - MARGIN * max(abs(bound), bound - best.cost), best.cost)
    return Workshop(program, bound, watch, cap, basis)


def finite_box(limits: Floats, seen: Floats) -> Floats:
    """Limits, with those that are infinite replaced by a reach beyond what has been seen."""
    reach = LEAST_REACH + np.ceil(np.abs(seen).max(axis=0))
    box = np.where(np.isfinite(limits), limits, seen + np.array([-reach, reach]))
    return np.array([np.minimum(box[0], seen[0]), np.maximum(box[1], seen[1])])


def hull(program: Program, points: Sequence[Point]) -> Floats:
    values = np.array([point.values[program.graded] for point in points])
    return np.array([values.min(axis=0), values.max(axis=0)])
