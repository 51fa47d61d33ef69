"""OpenStreetMap's own XML. Every node of a street is kept, so any of their ids can end a trip."""

import math
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from divsol._files.guesses import announce
from divsol._files.numbers import whole
from divsol._files.text import Source, at_line
from divsol._files.xml_text import Element, parse_xml
from divsol._problems.route.building import with_coordinates
from divsol._problems.route.columns import USUAL
from divsol._problems.route.edge_rows import ColumnRows
from divsol._problems.route.edge_table import from_rows
from divsol._problems.route.nearest import metres_between
from divsol._problems.route.problem import ShortestPath
from divsol._problems.route.trips import route_problem
from divsol.errors import InputError

_NO_WAYS = frozenset(["abandoned", "construction", "no", "planned", "proposed", "razed", "raceway"])
_NOT_FOR_CARS = frozenset(
    [
        *("bridleway", "bus_guideway", "busway", "corridor", "cycleway", "elevator", "escalator"),
        *("footway", "path", "pedestrian", "platform", "steps", "track"),
    ]
)
_ANY_ID = -(2**62)  # editors number new nodes below zero


def _tags(element: Element) -> dict[str, str]:
    tags = (child.attributes for child in element.children if child.tag == "tag")
    return {tag.get("k", ""): tag.get("v", "") for tag in tags}


def _is_for_cars(tags: dict[str, str]) -> bool:
    rules = (tags.get(key) for key in ("motorcar", "motor_vehicle", "vehicle", "access"))
    return tags["highway"] not in _NOT_FOR_CARS and next(filter(None, rules), "") != "no"


def _one_way(tags: dict[str, str]) -> str:
    is_implied = tags.get("junction") == "roundabout" or tags["highway"] == "motorway"
    return tags.get("oneway", "yes" if is_implied else "no")


def _place(node: Element) -> tuple[float, float]:
    try:
        place = float(node.attributes["lon"]), float(node.attributes["lat"])
    except (KeyError, ValueError):
        place = math.nan, math.nan
    if not (abs(place[0]) <= 180 and abs(place[1]) <= 90):
        raise at_line(node.line, "a node needs its lat and lon, in degrees")
    return place


def _streets(root: Element, keeps_paths: bool) -> list[tuple[Element, dict[str, str]]]:
    ways = [
        (way, tags)
        for way in root.within("way")
        if (tags := _tags(way)).get("highway", "no") not in _NO_WAYS
        and tags.get("area") != "yes"
        and way.attributes.get("action") != "delete"
    ]
    roads = [(way, tags) for way, tags in ways if _is_for_cars(tags)]
    if keeps_paths or len(roads) in (0, len(ways)):
        return ways
    announce(
        f"routes are for cars, so paths and closed roads are left out ({len(ways) - len(roads):,})",
        "directed=False (--undirected), which is for walking",
    )
    return roads


def read_osm(
    file: Source, /, *, weight: str | None = USUAL, directed: bool | None = None, **options: Any
) -> ShortestPath:
    root = parse_xml(file.text, "osm")
    nodes = {node.attributes.get("id"): node for node in root.within("node")}
    places: dict[int, tuple[float, float]] = {}
    steps = []
    for way, tags in _streets(root, keeps_paths=directed is False):
        ids = []
        for point in way.within("nd"):
            text = point.attributes.get("ref", "")
            ids.append(whole(text, point.line, "a node's id", _ANY_ID))
            holder = point if "lat" in point.attributes else nodes.get(text)
            if holder is not None:  # an extract cuts ways at its border
                places[ids[-1]] = _place(holder)
        about = tags.get("name") or tags.get("ref"), _one_way(tags), way.line
        steps += [(u, v, *about) for u, v in pairwise(ids) if u in places and v in places]
    if not steps:
        raise InputError("there are no streets: ways with a highway tag, and their nodes")
    tails, heads, names, one_way, lines = zip(*steps, strict=True)
    lengths = metres_between(*(np.array([places[end] for end in ends]) for ends in (tails, heads)))
    rows = ColumnRows(
        ["u", "v", "name", "oneway", "length"],
        [tails, heads, names, one_way, lengths],
        "line",
        lines,
    )
    graph = with_coordinates(from_rows(rows, weight and str(weight), directed and None), places)
    return route_problem(replace(graph, geographic=True, is_from_map=True), options)
