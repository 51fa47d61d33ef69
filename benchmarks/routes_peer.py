"""The networks of the route benchmarks, and AequilibraE's link penalisation on them."""

import time
import warnings
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import connected_components, dijkstra

import divsol
from common import data_folder
from divsol._base.facade import behind

K, GAP, PEER_ROUTES = 4, 0.25, 30
FILES = {
    "piedmont": "piedmont.graphml",
    "campinas": "campinas.graphml",
    "lowermanhattan": "lowermanhattan.graphml",
    "Philadelphia": "Philadelphia_net.tntp",
}


class Score(NamedTuple):
    milliseconds: float  # of CPU time
    least: float  # the least distance by length
    gap: float  # the mean of all the routes, in per cent
    count: int


class City:
    """The largest strongly connected part without zones, so that both tools get the same arcs."""

    def __init__(self, name: str) -> None:
        with warnings.catch_warnings(action="ignore"):
            roads = behind(
                divsol.read_network(data_folder() / "roads" / FILES[name], weight="length")
            )
        graph = roads.graph
        arcs = pd.DataFrame({"u": graph.tails, "v": graph.heads, "length": graph.weights})
        arcs = arcs[~arcs.u.isin(roads.closed) & ~arcs.v.isin(roads.closed) & (arcs.u != arcs.v)]
        cheapest = arcs.groupby(["u", "v"], as_index=False).min()
        self._matrix = sparse.csr_array(
            (cheapest.length, (cheapest.u, cheapest.v)), (len(graph.nodes),) * 2
        )
        parts = connected_components(self._matrix, connection="strong")[1]
        self.nodes = np.flatnonzero(parts == np.bincount(parts).argmax())
        self.arcs = arcs[arcs.u.isin(self.nodes) & arcs.v.isin(self.nodes)].reset_index(drop=True)
        self.network = divsol.Network(self.arcs, directed=True)

    def far_pairs(self, count: int, seed: int) -> list[tuple[int, int]]:
        """Random pairs among the farthest quarter of those from 100 random sources."""
        rng = np.random.default_rng(seed)
        sources = rng.choice(self.nodes, 100, replace=False)
        distances = dijkstra(self._matrix, indices=sources)[:, self.nodes]
        far = rng.choice(
            np.argwhere(distances >= np.quantile(distances, 0.75)), count, replace=False
        )
        return list(zip(sources[far[:, 0]].tolist(), self.nodes[far[:, 1]].tolist(), strict=True))

    def own(self, pair: tuple[int, int], max_stretch: float = 2, **options: object) -> Score:
        started = time.process_time()
        with warnings.catch_warnings(action="ignore"):
            result = divsol.solve(
                self.network.route(*pair, max_stretch=max_stretch), k=K, workers=1, **options
            )
            count = len(result.solutions)  # which are made on first use
        seconds = time.process_time() - started
        return Score(1000 * seconds, result.diversity.min, 100 * np.mean(result.gaps), count)


city = cache(City)


class Peer:
    def __init__(self, town: City, pairs: list[tuple[int, int]]) -> None:
        from aequilibrae.paths import Graph, RouteChoice

        arcs, graph = town.arcs, Graph()
        self._lengths = arcs.length.to_numpy()
        graph.network = pd.DataFrame(
            {
                "link_id": arcs.index + 1,
                "a_node": arcs.u + 1,
                "b_node": arcs.v + 1,
                "direction": 1,
                "distance": arcs.length,
            }
        )
        with warnings.catch_warnings(action="ignore"):
            graph.prepare_graph(np.unique(pairs).astype(np.int64) + 1)
        graph.set_graph("distance")
        graph.set_blocked_centroid_flows(False)
        self._choice = RouteChoice(graph)
        self._choice.set_cores(1)
        self.score(pairs[0], 1.1)  # its first call prepares the graph

    def score(self, pair: tuple[int, int], factor: float) -> Score:
        """The shortest route and the three that give the greatest least distance, by trying all.

        Only finding the routes is timed, and they are not held to a stretch.
        """
        self._choice.set_choice_set_generation("lp", max_routes=PEER_ROUTES, penalty=factor)
        started = time.process_time()
        routes = self._choice.execute_single(pair[0] + 1, pair[1] + 1)
        milliseconds = 1000 * (time.process_time() - started)
        takes = np.zeros((len(routes), len(self._lengths)))
        for row, links in zip(takes, routes, strict=True):
            row[np.abs(links) - 1] = 1
        lengths = takes @ self._lengths
        order = np.argsort(lengths)[: (lengths <= (1 + GAP) * lengths.min()).sum()]
        takes, lengths = takes[order], lengths[order]
        shared = (takes * self._lengths) @ takes.T
        apart = 1 - shared / (lengths + lengths[:, None] - shared)
        size = min(K, len(order))
        sets = np.array([(0, *rest) for rest in combinations(range(1, len(order)), size - 1)])
        least = np.min([apart[sets[:, a], sets[:, b]] for a, b in combinations(range(size), 2)], 0)
        gaps = 100 * (lengths[sets].mean(axis=1) / lengths[0] - 1)
        best = np.lexsort((gaps, -least.round(9)))[0]
        return Score(milliseconds, least[best], gaps[best], size)
