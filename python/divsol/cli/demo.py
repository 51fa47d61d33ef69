"""A made-up town for `divsol demo`."""

import math

import numpy as np

from divsol._problems.route.graph_input import from_edges
from divsol._problems.route.problem import ShortestPath

STREETS = (
    "Alder",
    "Birch",
    "Cedar",
    "Daisy",
    "Elm",
    "Fern",
    "Gorse",
    "Hazel",
    "Iris",
    "Juniper",
    "Kale",
    "Larch",
    "Maple",
    "Nettle",
    "Oak",
    "Pine",
    "Quince",
    "Rowan",
)
BRIDGES = {2: "South Bridge", 7: "Mill Bridge", 11: "Market Bridge", 16: "North Bridge"}
AVENUES = 26
RIVER = 12  # it runs between this avenue and the next
BLOCK_METRES = 100


def river_town() -> ShortestPath:
    """Routes across a crooked street grid that a river cuts in two."""
    rng = np.random.default_rng(7)
    places = {}
    for x in range(AVENUES):
        for y in range(len(STREETS)):
            bend = 1.1 * math.sin(y / 3) * math.exp(-abs(x - RIVER) / 7)
            place = (x + 1.3 * (x > RIVER) + bend, y + 0.6 * math.sin(x / 4))
            places[f"{STREETS[y]}/{x + 1}"] = BLOCK_METRES * (
                np.array(place) + rng.uniform(-0.17, 0.17, 2)
            )

    names = {}
    for x in range(AVENUES):
        for y, street in enumerate(STREETS):
            here = f"{street}/{x + 1}"
            if x + 1 < AVENUES and (y in BRIDGES or (x != RIVER and rng.random() > 0.12)):
                names[here, f"{street}/{x + 2}"] = BRIDGES[y] if x == RIVER else f"{street} Street"
            if y + 1 < len(STREETS) and rng.random() > 0.12:
                names[here, f"{STREETS[y + 1]}/{x + 1}"] = f"Avenue {x + 1}"
    lengths = [round(math.dist(places[u], places[v])) for u, v in names]
    graph = from_edges(list(names), lengths, directed=False, names=names.values())
    return ShortestPath(graph, "Daisy/2", "Pine/25", coordinates=places)
