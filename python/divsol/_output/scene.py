"""What plots and the report draw: the shapes of some elements, framed."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from divsol._base.arrays import Floats
from divsol._base.solution import Solution
from divsol._files.projection import can_convert, to_degrees
from divsol._method.outcome import Outcome
from divsol._problems.contract.geometry import Geometry

MARGIN = 0.06
THINNEST = 0.6  # of a frame's longer side
METRES_PER_DEGREE = 111_195
MOST_DEGREES_TO_SCALE = 20  # of latitude; over more, no one scale holds
# Told apart with the common kinds of colour blindness, and dark enough for white paper.
PALETTE = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#aa3377",
    "#e69f00",
    "#56b4e9",
    "#332288",
    "#661100",
    "#7755ff",
    "#333333",
)
SHARED = "#aaaeb3"  # for what all options have
MAX_OVERLAID = 8
MAX_NUMBERED_STOPS = 60


@dataclass(frozen=True)
class Scene:
    geometry: Geometry
    shapes: dict[Any, Floats]
    low: Floats
    high: Floats
    aspect: float

    @property
    def extent(self) -> Floats:
        """The frame's width and height, both in units of x."""
        return np.asarray((self.high - self.low) * (1, self.aspect))

    def backdrop(self, reach: float = 0) -> list[Floats]:
        """The streets in the frame, and within this share of its longer side around it."""
        margin = reach * self.extent.max() / np.array([1, self.aspect])
        lines_within = self.geometry.backdrop
        return [] if lines_within is None else lines_within(self.low - margin, self.high + margin)

    @property
    def marks(self) -> dict[str, Floats]:
        """Where solutions start and end, by the words that a map puts there."""
        ends, depot = self.geometry.ends, self.geometry.depot
        if ends is None:
            return {} if depot is None else {"Start": depot}
        if (ends[0] == ends[1]).all():
            return {"Start and end": ends[0]}
        return {"Start": ends[0], "End": ends[1]}

    def visits(self, solution: Solution) -> Floats | None:
        """A tour's stops in order, if they are few and it matters where it starts or turns."""
        geometry = self.geometry
        is_ordered = geometry.depot is not None or geometry.directed
        if not is_ordered or len(geometry.dots) > MAX_NUMBERED_STOPS:
            return None
        place = {name: at for at, name in enumerate(geometry.dot_names)}
        return geometry.dots[[place[stop] for stop in solution.value]]

    @property
    def scale(self) -> tuple[float, str] | None:
        """The length of a unit of x in the middle, and what it is measured in."""
        geometry, (x, y) = self.geometry, (self.low + self.high) / 2
        if geometry.filled:
            return None
        if geometry.crs is not None and can_convert(geometry.crs):
            step = self.extent[0] / 100
            line = np.array([(x, self.low[1]), (x, self.high[1]), (x, y), (x + step, y)])
            south, north, here, beside = to_degrees(line, geometry.crs)
            across = math.hypot(*(beside - here) * (math.cos(math.radians(here[1])), 1)) / step
            height = abs(north[1] - south[1])
        elif geometry.geographic:
            across, height = 1 / self.aspect, self.high[1] - self.low[1]
        else:
            return 1.0, "units"
        is_even = height <= MOST_DEGREES_TO_SCALE and across > 0
        return (across * METRES_PER_DEGREE, "m") if is_even else None


def scene_of(outcome: Outcome, elements: Iterable[Any] = ()) -> Scene | None:
    """The options and these elements. None if there is no geometry for them."""
    geometry = outcome.definition.geometry()
    if geometry is None:
        return None
    drawn = dict.fromkeys([*elements, *outcome.chosen.incidence.elements])
    return framed(geometry, {element: geometry.shape(element) for element in drawn})


def framed(geometry: Geometry, shapes: dict[Any, Floats]) -> Scene | None:
    points = np.concatenate(
        [*shapes.values(), geometry.dots, *([] if geometry.ends is None else [geometry.ends])]
    )
    points = points[np.isfinite(points).all(axis=1)]
    if not len(points):
        return None
    if geometry.geographic and np.ptp(_eastward(points)[:, 0]) < 180 < np.ptp(points[:, 0]):
        moved = {element: _eastward(shape) for element, shape in shapes.items()}
        return framed(_across_the_antimeridian(geometry), moved)
    low, high = points.min(axis=0), points.max(axis=0)
    aspect = geometry.aspect((low[1] + high[1]) / 2)
    extent = (high - low) * (1, aspect)
    longest = extent.max() or (0.01 if geometry.geographic else 1.0)
    padding = np.maximum(MARGIN * longest, (THINNEST * longest - extent) / 2) / (1, aspect)
    return Scene(geometry, shapes, low - padding, high + padding, aspect)


def _eastward(points: Floats) -> Floats:
    """With longitudes from 0 to 360."""
    return np.stack([points[..., 0] % 360, points[..., 1]], axis=-1)


def _across_the_antimeridian(geometry: Geometry) -> Geometry:
    def backdrop(low: Floats, high: Floats) -> list[Floats]:
        if geometry.backdrop is None:
            return []
        sides = (geometry.backdrop(low - (turn, 0), high - (turn, 0)) for turn in (0, 360))
        return [_eastward(line) for side in sides for line in side]

    dots, ends, depot = geometry.dots, geometry.ends, geometry.depot
    return replace(
        geometry,
        dots=_eastward(dots),
        ends=None if ends is None else _eastward(ends),
        depot=None if depot is None else _eastward(depot),
        backdrop=backdrop,
    )
