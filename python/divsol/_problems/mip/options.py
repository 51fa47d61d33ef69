"""Whole sets of options: cheap ones at a distance, and ones as far apart as can be."""

from collections.abc import Callable, Sequence

from divsol import _core
from divsol._base.run import Run
from divsol._problems.mip.apart import Apart
from divsol._problems.mip.program import Point
from divsol._problems.mip.search import FULL, LIGHT, Effort

MOST_AT_FULL_EFFORT = 10  # options
MODEST_SHARE = 0.7  # of the spread so far
CROWDING = 0.2  # the widest spread falls with about this power of the number of options added
MODEST_SPREAD = 0.35  # where nothing is known
RECOMBINATIONS, SCATTERING_WORK, MOST_RECOMBINED = 2, 600, 400


def effort_for(count: int) -> Effort:
    return FULL if count <= MOST_AT_FULL_EFFORT else LIGHT


def spread(apart: Apart, points: Sequence[Point]) -> float:
    return min(apart.nearest(point, points[:at]) for at, point in enumerate(points))


def likely_spread(apart: Apart, far: Sequence[Point], count: int) -> float:
    """What a far chain that was cut short would have come to with this many options."""
    if len(far) < 2:
        return MODEST_SPREAD
    return float(spread(apart, far) * ((len(far) - 1) / (count - 1)) ** CROWDING)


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
    if apart.shop.watch.expired():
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
    history = [points]
    kept = [point for at, point in enumerate(points) if at not in movable]

    def offer(chain: list[Point]) -> bool:
        """The chain starts with the kept options."""
        if len(chain) < len(points) or spread(apart, chain) <= spread(apart, history[-1]):
            return False
        moved = dict(zip(movable, chain[len(kept) :], strict=True))
        history.append([moved.get(at, point) for at, point in enumerate(points)])
        return True

    is_thorough = tries >= len(movable)
    if is_thorough:
        offer(far_chain(apart, kept or points[:1], len(points), effort_for(len(points))))
        tries -= len(movable)
    history += _moved_apart(apart, history[-1], movable, tries)
    # Single moves get stuck where several options must move at once.
    for _ in range(RECOMBINATIONS * is_thorough):
        apart.scatter(SCATTERING_WORK)
        if offer(_widest_known(apart, kept, len(points))):
            history += _moved_apart(apart, history[-1], movable, tries // 2)
    return history[1:]


def _moved_apart(
    apart: Apart, points: list[Point], movable: list[int], tries: int
) -> list[list[Point]]:
    """The options after each move of the most crowded one to where it has most room."""
    points, history = list(points), []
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


def _widest_known(apart: Apart, kept: list[Point], count: int) -> list[Point]:
    """The kept options, and those of the latest known solutions that lie farthest apart."""
    pool = kept + apart.known[-MOST_RECOMBINED:]
    wanted = _core.Wanted(count=count, keep=list(range(len(kept))), seed=0)
    distances = apart.gauge.among([point.values for point in pool])
    return [pool[at] for at in sorted(_core.widest(distances, wanted=wanted, run=Run(1)))]
