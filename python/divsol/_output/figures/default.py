"""The picture that suits a problem."""

from __future__ import annotations

from typing import TYPE_CHECKING

from divsol._method.outcome import Outcome
from divsol._output.figures.grids import draw_grid
from divsol._output.figures.heatmap import HEAT_MAP_SIZE, draw_heatmap
from divsol._output.figures.ranges import draw_ranges
from divsol._output.figures.solutions import draw_overlay, draw_solutions
from divsol._output.grids import find_grids
from divsol._output.scene import MAX_OVERLAID

if TYPE_CHECKING:
    from matplotlib.axes import Axes

RANGES_SHOWN = 20


def draw_default(outcome: Outcome, ax: Axes | None) -> Axes:
    geometry = outcome.definition.geometry()
    if outcome.measure.spans and not outcome.measure.has_elements:
        return draw_ranges(outcome, RANGES_SHOWN, ax)
    if ax is None and _is_mostly_a_grid(outcome):
        return draw_grid(outcome, None, None)[0]
    if geometry is None:
        families, elements = HEAT_MAP_SIZE
        return draw_heatmap(outcome, families * outcome.has_families, elements, ax, MAX_OVERLAID)
    if geometry.ends is not None or (ax is not None and not geometry.filled):
        return draw_overlay(outcome, ax)
    return draw_solutions(outcome, None if ax is None else [ax])[0]


def _is_mostly_a_grid(outcome: Outcome) -> bool:
    grids, elements = find_grids(outcome), outcome.chosen.incidence.elements
    return bool(grids) and 2 * sum(own in grids[0].cells for own in elements) > len(elements)
