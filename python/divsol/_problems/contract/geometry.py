"""How to draw a problem."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from divsol._base.arrays import Floats
from divsol._base.solution import Solution


@dataclass(frozen=True)
class Geometry:
    """Places are (x, y), or (longitude, latitude) if geographic."""

    shape: Callable[[Any], Floats]  # an element's line, or its outline if `filled`
    trace: Callable[[Solution], Floats] | None  # a whole solution as one line
    dots: Floats
    backdrop: Callable[[Floats, Floats], list[Floats]] | None = None  # the lines within a box
    ends: Floats | None = None  # a route's source and target
    geographic: bool = False
    filled: bool = False
    hide_up_to: float = 0.5  # the share at or below which a family's picture hides an element
    crs: str | None = None  # of the places, if it is known and is not WGS 84
    dot_names: Sequence[Any] = ()
    depot: Floats | None = None  # where every tour starts
    directed: bool = False  # whether it matters which way a tour takes a leg

    def aspect(self, latitude: float) -> float:
        """The length of a unit of y over that of a unit of x."""
        return 1 / max(math.cos(math.radians(latitude)), 0.05) if self.geographic else 1.0
