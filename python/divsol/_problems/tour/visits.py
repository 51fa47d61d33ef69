"""Which stops share a place, and so make one visit."""

from collections.abc import Collection

import numpy as np

from divsol._base.arrays import Floats, Ints


def first_at_place(points: Floats | None, distances: Floats | None) -> Ints:
    """For each stop, the first one at its place."""
    if distances is None:
        assert points is not None
        _, first, place = np.unique(
            (points + 0.0).view(complex)[:, 0], return_index=True, return_inverse=True
        )
        return first[place]
    firsts = np.arange(len(distances))
    seen: dict[tuple[int, int], int] = {}
    for at, row in enumerate(distances):
        # With a leg closed, a second call at the place may be the only way on.
        if np.count_nonzero(row) < len(row) - 1 and np.isfinite(row).all():
            column = distances[:, at]
            other = seen.setdefault((hash(row.tobytes()), hash(column.tobytes())), at)
            if (row == distances[other]).all() and (column == distances[:, other]).all():
                firsts[at] = other
    return firsts


class Visits:
    """The search sees one city for each visit: its leader, which is the depot or the first stop."""

    def __init__(self, firsts: Ints, apart: Collection[int], depot: int | None) -> None:
        leader = firsts.copy()
        leader[list(apart)] = -1 - np.array(list(apart), int)
        _, first, group = np.unique(leader, return_index=True, return_inverse=True)
        if depot is not None:
            first[group[depot]] = depot
        self.leaders: Ints = np.sort(first)
        self.of_stop: Ints = np.searchsorted(self.leaders, first[group])
        self._followers: dict[int, list[int]] = {}
        for stop in np.flatnonzero(first[group] != np.arange(len(firsts))).tolist():
            self._followers.setdefault(int(self.of_stop[stop]), []).append(stop)

    def __len__(self) -> int:
        return len(self.leaders)

    def stops(self, visits: Ints) -> list[int]:
        leaders: list[int] = self.leaders[visits].tolist()
        if not self._followers:
            return leaders
        return [
            stop
            for visit, leader in zip(visits.tolist(), leaders, strict=True)
            for stop in (leader, *self._followers.get(visit, ()))
        ]
