"""Lines that run side by side where they share a way, as on a map of a metro."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from divsol._base.arrays import Floats

Point = tuple[float, float]
Segment = tuple[Point, Point]


@dataclass(frozen=True)
class Strand:
    segments: Floats  # each has a start and an end
    lanes: Floats  # how many line widths each lies to the left of the way
    company: Floats  # how many strands share each


def parted(solutions: list[list[Floats]]) -> tuple[list[Segment], list[list[Segment]]]:
    """The segments that all solutions' lines pass, either way, and the others of each."""
    own = list(map(segments_of, solutions))
    passed = [set(map(frozenset, segments)) for segments in own]
    common = set.intersection(*passed) if len(own) > 1 else set()
    once = {key: segment for segment in own[0] if (key := frozenset(segment)) in common}
    rest = [[one for one in segments if frozenset(one) not in common] for segments in own]
    return list(once.values()), rest


def segments_of(lines: list[Floats]) -> list[Segment]:
    known = (line[np.isfinite(line).all(axis=1)].tolist() for line in lines)
    return [(tuple(a), tuple(b)) for line in known for a, b in pairwise(line) if a != b]


def _chained(segments: list[Segment], start: Point | None) -> list[Segment]:
    """Ordered and turned so that each leads on to the next where it can."""
    left = dict(enumerate(segments))
    touching = defaultdict(list)
    for at, piece in left.items():
        touching[piece[0]].append(at)
        touching[piece[-1]].append(at)
    chain = []
    here = start
    while left:
        near = (at for at in touching.get(here, ()) if at in left) if here else iter(())
        piece = left.pop(next(near, next(iter(left))))
        chain.append(piece[::-1] if piece[-1] == here else piece)
        here = chain[-1][-1]
    return chain


def strands(solutions: list[list[Segment]], start: Point | None) -> list[Strand]:
    """A strand for each list of segments."""
    chains = [_chained(segments, start) for segments in solutions]
    users: dict[Segment, list[int]] = {}  # by a segment as it was first passed
    for index, chain in enumerate(chains):
        for a, b in chain:
            own = users.get((b, a)) or users.setdefault((a, b), [])
            if index not in own:
                own.append(index)

    def strand(index: int) -> Strand:
        lanes, company = [], []
        for a, b in chains[index]:
            side, own = (1, users[a, b]) if (a, b) in users else (-1, users[b, a])
            lanes.append(side * ((len(own) - 1) / 2 - own.index(index)))
            company.append(len(own))
        return Strand(np.reshape(chains[index], (-1, 2, 2)), np.array(lanes), np.array(company))

    return list(map(strand, range(len(chains))))


def shifted(segments: Floats, offsets: Floats) -> Floats:
    """Each segment moved to its left. Those that go on in one lane meet at a corner."""
    along = segments[:, 1] - segments[:, 0]
    normals = along[:, ::-1] * (-1, 1) / np.maximum(np.hypot(*along.T), 1e-12)[:, None]
    moves = np.repeat(normals[:, None], 2, axis=1)
    goes_on = (segments[1:, 0] == segments[:-1, 1]).all(axis=1) & (offsets[1:] == offsets[:-1])
    straightness = 1 + (normals[1:] * normals[:-1]).sum(axis=1)
    at = np.flatnonzero(goes_on & (straightness > 0.5))
    moves[at, 1] = moves[at + 1, 0] = (normals[at] + normals[at + 1]) / straightness[at, None]
    return np.asarray(segments + moves * offsets[:, None, None])


@dataclass(frozen=True)
class InLanes:
    """A matplotlib path effect. It shifts while drawing, so the lanes fit at any size or zoom."""

    offsets: Floats  # in points

    def draw_path(self, renderer: Any, gc: Any, path: Any, affine: Any, _: Any = None) -> None:
        from matplotlib.path import Path
        from matplotlib.transforms import IdentityTransform

        segments = affine.transform(path.vertices).reshape(-1, 2, 2)
        moved = shifted(segments, self.offsets * renderer.points_to_pixels(1))
        renderer.draw_path(gc, Path(moved.reshape(-1, 2), path.codes), IdentityTransform())
