"""The shortest ways between the stops of a tour."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from divsol._base.arrays import Floats
from divsol._base.run import Run
from divsol._problems.route.drawing import course
from divsol._problems.route.roads import Roads
from divsol.errors import advise

MAX_VERTICES = 5_000_000  # in the lines of all legs, which a result holds and saves
ROUNDING = 1e-12


@dataclass(frozen=True)
class Ways:
    distances: Floats  # infinite where there is no way
    lines: dict[tuple[int, int], Floats]  # by the stops' positions in the list


def ways_between(roads: Roads, stops: list[int]) -> Ways:
    graph, run = roads.graph, Run(1, progress=None)
    distances, lines = np.empty((len(stops), len(stops))), {}
    line_of, is_cut = cache(graph.line), False
    with run.stage("Measuring the legs", len(stops)):
        for tail, stop in enumerate(stops):
            starts, edges, distances[tail] = roads.native.shortest_ways(
                source=stop, targets=stops, run=run
            )
            room = MAX_VERTICES // len(stops)
            nearest_first = np.argsort(distances[tail], kind="stable").tolist()
            for head in nearest_first if graph.places is not None else ():
                way = edges[starts[head] : starts[head + 1]]
                if len(way) and room > 0:
                    lines[tail, head] = course(graph, stop, way, line_of)
                    room -= len(lines[tail, head])
                elif len(way):
                    is_cut = True
            run.done = tail + 1
            run.report()
    if is_cut:
        advise(
            "with so many stops, legs between distant ones are drawn straight; lengths are exact"
        )
    if np.allclose(distances, distances.T, rtol=ROUNDING, atol=0):  # but for the order of adding
        distances = np.minimum(distances, distances.T)
    return Ways(distances, lines)
