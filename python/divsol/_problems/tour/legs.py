"""The lines along which a tour's legs are drawn, such as streets."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from divsol._base.arrays import Floats, Ints, starts_of
from divsol.errors import InputError

NO_CITY = -1  # first in the pair of a line that only shows the surroundings


class Legs:
    """Lines stored end to end, as (x, y) or (longitude, latitude), by pairs of city positions."""

    def __init__(self, pairs: Ints, starts: Ints, vertices: Floats) -> None:
        is_sound = (
            (pairs.dtype.kind, starts.dtype.kind, vertices.dtype.kind) == ("i", "i", "f")
            and pairs.shape[1:] == vertices.shape[1:] == (2,)
            and starts.shape == (len(pairs) + 1,)
            and (starts[0], starts[-1]) == (0, len(vertices))
            and (np.diff(starts) > 0).all()
        )
        if not is_sound:
            raise InputError("the lines of the legs are damaged")
        self._pairs, self._starts, self._vertices = pairs, starts, vertices
        self._row = {(tail, head): at for at, (tail, head) in enumerate(pairs.tolist())}

    @classmethod
    def of(cls, lines: Mapping[tuple[int, int], Floats]) -> "Legs":
        return cls(
            np.array(list(lines), np.int32).reshape(-1, 2),
            starts_of([len(line) for line in lines.values()]),
            np.concatenate([np.empty((0, 2)), *lines.values()]),
        )

    def state(self) -> Any:
        return self._pairs, self._starts, self._vertices

    def line(self, tail: int, head: int) -> Floats | None:
        """A leg with no line of its own takes that of the way back."""
        for pair, step in (((tail, head), 1), ((head, tail), -1)):
            if (row := self._row.get(pair)) is not None:
                return self._vertices[self._starts[row] : self._starts[row + 1]][::step]
        return None

    def streets(self, low: Floats, high: Floats) -> list[Floats]:
        """The lines that join no cities and reach into a box."""
        rows = np.flatnonzero(self._pairs[:, 0] == NO_CITY).tolist()
        lines = (self._vertices[self._starts[row] : self._starts[row + 1]] for row in rows)
        return [line for line in lines if ((line >= low) & (line <= high)).all(axis=1).any()]
