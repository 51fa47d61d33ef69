"""Slow, obvious versions of what the route sampler promises."""

import math
from itertools import accumulate, combinations, pairwise

import networkx as nx
import numpy as np


def random_graph(size, directed, seed, weights=(0, 0, 1, 2, 3, 7, 30)):
    """Loops, parallel edges and zero weights included. The last node can be reached from 0."""
    rng = np.random.default_rng(seed)
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_nodes_from(range(size))
    for u, v in [*pairwise(range(size)), *rng.integers(size, size=(3 * size // 2, 2)).tolist()]:
        graph.add_edge(u, v, weight=float(rng.choice(weights)))
    return graph


def street_grid(side, seed):
    rng = np.random.default_rng(seed)
    graph = nx.MultiGraph(nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)))
    for *_, attributes in graph.edges(data=True):
        attributes["weight"] = rng.uniform(5, 15)
    return graph


class Streets:
    """A multigraph, whose routes are lists of (u, v, key) in the direction of travel."""

    def __init__(self, graph, weight="weight"):
        self.graph, self.weight = graph, weight
        self._from = {}

    def distance(self, u, v):
        if u not in self._from:
            self._from[u] = nx.single_source_dijkstra_path_length(self.graph, u, weight=self.weight)
        return self._from[u].get(v, math.inf)

    def length(self, edges):
        return sum(self.graph.edges[edge][self.weight] for edge in edges)

    def elements(self, route):
        if self.graph.is_directed():
            return frozenset(route)
        return frozenset((min(u, v), max(u, v), key) for u, v, key in route)

    def route_of(self, solution):
        by_ends = {edge[1::-1]: edge[2] for edge in solution.elements}
        by_ends |= {edge[:2]: edge[2] for edge in solution.elements}
        return [(u, v, by_ends[u, v]) for u, v in pairwise(solution.value)]

    def is_direct(self, route, stretch):
        """Whether it is simple, and no section is more than `stretch` times the shortest way."""
        nodes = [edge[0] for edge in route] + [edge[1] for edge in route[-1:]]
        along = [0, *accumulate(self.length([edge]) for edge in route)]
        return len(set(nodes)) == len(nodes) and all(
            along[j] - along[i] <= stretch * self.distance(nodes[i], nodes[j]) + 1e-9 * along[-1]
            for i, j in combinations(range(len(nodes)), 2)
            if stretch < math.inf
        )

    def routes(self, source, target, bound, stretch):
        """All of them, shortest first."""
        found, waiting = [], [(source, [])]
        while waiting:
            node, route = waiting.pop()
            least = self.length(route) + self.distance(node, target)
            if least == math.inf or least > bound or not self.is_direct(route, stretch):
                continue
            if node == target:
                found.append(route)
            else:
                waiting += [(edge[1], [*route, edge]) for edge in self.graph.edges(node, keys=True)]
        return sorted(found, key=self.length)

    def apart(self, one, other):
        """The Jaccard distance by length."""
        one, other = self.elements(one), self.elements(other)
        return self.length(one ^ other) / self.length(one | other)

    def cheapest_set(self, routes, k, least):
        """The least total length of the first route and k - 1 more, pairwise `least` apart."""
        lengths, best = list(map(self.length, routes)), math.inf

        def extend(last, open_ones, missing, total):
            nonlocal best
            if not missing:
                best = min(best, total)
                return
            fitting = [at for at in open_ones if self.apart(routes[last], routes[at]) >= least]
            for rank, at in enumerate(fitting):
                if total + missing * lengths[at] < best:
                    extend(at, fitting[rank + 1 :], missing - 1, total + lengths[at])

        extend(0, range(1, len(routes)), k - 1, lengths[0])
        return best
