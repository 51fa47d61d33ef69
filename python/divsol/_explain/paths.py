"""Legs that lead on from each other, told as one path: a→b and b→c are a→b→c."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from divsol._base.wording import printable
from divsol._explain.distinctions import MAX_NAME

MOST_STOPS = 7


def leg_sign(name: str, element: Any) -> str | None:
    """What joins an element's two ends in its name, if the name is no more than that."""
    if not isinstance(element, tuple) or len(element) < 2:
        return None
    return next((sign for sign in "→–" if name == f"{element[0]}{sign}{element[1]}"), None)


def paths(legs: Mapping[str, Any]) -> Iterator[tuple[str, list[Any]]]:
    """From legs by their names, each path in words and with its legs."""
    left = dict(legs)
    touching: defaultdict[Any, list[str]] = defaultdict(list)
    for name, leg in legs.items():
        for stop in leg[:2]:
            touching[stop].append(name)
    for first in legs:
        if first not in left:
            continue
        own = [left.pop(first)]
        sign, stops = leg_sign(first, own[0]) or "", list(own[0][:2])
        for side in (0, 1):  # onwards, and then back from the start
            while onward := [
                name
                for name in touching[stops[-1]]
                if name in left and (sign == "–" or left[name][side] == stops[-1])
            ]:
                own.append(left.pop(onward[0]))
                stops.append(own[-1][own[-1][0] == stops[-1]])
            stops.reverse()
        if len(stops) > MOST_STOPS:
            stops = [*stops[:2], "…", stops[len(stops) // 2], "…", *stops[-2:]]
        yield sign.join(printable(str(stop), MAX_NAME) for stop in stops), own
