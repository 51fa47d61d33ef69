"""Whole sets of options: cheap ones at a distance, and ones as far apart as can be."""

from collections.abc import Callable, Sequence

from divsol._problems.mip.apart import Apart
from divsol._problems.mip.program import Point
from divsol._problems.mip.search import FULL, LIGHT, Effort

MOST_AT_FULL_EFFORT = 10  # options
MODEST_SHARE = 0.7  # of the spread so far


def effort_for(count: int) -> Effort:
    return FULL if count <= MOST_AT_FULL_EFFORT else LIGHT


def spread(apart: Apart, points: Sequence[Point]) -> float:
    return min(apart.nearest(point, points[:at]) for at, point in enumerate(points))


def _chain(
    apart: Apart, first: Sequence[Point], count: int, add: Callable[[list[Point]], Point | None]
) -> list[Point]:
    """Under a time limit, each search leaves time for those after it, unless it finds nothing."""
    chain, watch, patience = list(first), apart.shop.watch, 1.3
    while len(chain) < count and not watch.expired():
        with watch.run.allowed(min(1, patience / (count - len(chain)))):
            point, is_late = add(chain), watch.expired()
        if point is not None:
            chain.append(point)
        elif is_late:
            patience *= 1.5
        else:
            break
    return chain


def far_chain(apart: Apart, first: Sequence[Point], count: int, effort: Effort) -> list[Point]:
    """Add the solution that is farthest from all so far, until there are enough."""

    def add(chain: list[Point]) -> Point | None:
        point = apart.farthest(chain, effort)
        # A search for distance alone runs along the bound, and can fail where this one does not.
        modest = MODEST_SHARE * spread(apart, chain) if len(chain) > 1 else 0
        if apart.nearest(point, chain) <= modest:
            point = apart.cheapest(chain, modest, LIGHT) or point
        return point if apart.nearest(point, chain) else None

    return _chain(apart, first, count, add)


def cheap_chain(
    apart: Apart, first: Sequence[Point], count: int, least: float, effort: Effort
) -> list[Point]:
    """Add the cheapest solution that is far enough from all so far, while there is one."""
    return _chain(apart, first, count, lambda chain: apart.cheapest(chain, least, effort))


def cheapened(
    apart: Apart, points: list[Point], movable: list[int], least: float, chain: list[Point]
) -> list[Point]:
    """The options in their places, at a lower total cost if that can be found.

    `chain` starts with those that may not move, and grows by the cheapest further ones.
    """
    effort, kept = effort_for(len(points)), len(points) - len(movable)
    chain[:] = cheap_chain(apart, chain, len(points), least, effort)
    chain = chain[: len(points)]
    points = list(points)
    if len(chain) == len(points) and _total(chain) <= _total(points):
        by_cost = sorted(movable, key=lambda at: points[at].cost)
        for at, point in zip(by_cost, chain[kept:], strict=True):
            points[at] = point
        return points
    # The greedy choice ran into a dead end, so move one option at a time.
    for at in sorted(movable, key=lambda at: -points[at].cost)[:MOST_AT_FULL_EFFORT]:
        moved = apart.cheapest(points[:at] + points[at + 1 :], least, effort)
        if moved is not None and moved.cost < points[at].cost:
            points[at] = moved
    return points


def _total(points: Sequence[Point]) -> float:
    return sum(point.cost for point in points)


def widened(apart: Apart, points: list[Point], movable: list[int], tries: int) -> list[list[Point]]:
    """Sets of options with an ever greater least distance, each option moved in its place."""
    points, history = list(points), []
    kept = [point for at, point in enumerate(points) if at not in movable]
    if tries >= len(movable):
        chain = far_chain(apart, kept or points[:1], len(points), effort_for(len(points)))
        tries -= len(movable)
        if len(chain) == len(points) and spread(apart, chain) > spread(apart, points):
            for at, point in zip(movable, chain[len(kept) :], strict=True):
                points[at] = point
            history.append(list(points))
    settled: set[int] = set()
    for _ in range(tries):
        room = {at: apart.nearest(points[at], points[:at] + points[at + 1 :]) for at in movable}
        waiting = [at for at in movable if at not in settled]
        if not waiting or apart.shop.watch.expired():
            break
        at = min(waiting, key=room.__getitem__)
        others = points[:at] + points[at + 1 :]
        point = apart.farthest(others, LIGHT)
        if apart.nearest(point, others) > room[at] + 1e-9:
            points[at], settled = point, set()
            history.append(list(points))
        settled.add(at)
    return history
