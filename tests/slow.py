"""Slow, obvious versions of what the core does."""

import math
from fractions import Fraction
from itertools import combinations, pairwise

import networkx as nx
import numpy as np


def jaccard(sets):
    return np.array([[float(Fraction(len(a ^ b), len(a | b) or 1)) for b in sets] for a in sets])


def cluster(distances, delta=0.1, similarity=0.15, min_size=5, max_rounds=99):
    everyone = range(len(distances))
    positive = sorted(d for a, b in combinations(everyone, 2) if (d := distances[a][b]) > 0)
    limit = positive[math.ceil(Fraction(str(delta)) * len(positive)) - 1] if positive else 0
    near = [{b for b in everyone if distances[a][b] <= limit} for a in everyone]
    least = Fraction(str(similarity))
    for _ in range(max_rounds):
        before, near = (
            near,
            [
                {
                    b
                    for b in everyone
                    if len(a & near[b]) * least.denominator >= least.numerator * len(a | near[b])
                }
                for a in near
            ],
        )
        if near == before:
            break
    cliques = nx.find_cliques(nx.Graph(dict(enumerate(near))))
    return sorted((sorted(c) for c in cliques if len(c) >= min_size), key=lambda c: (-len(c), c))


def solow_polasky(distances, members, beta=10.0):
    return np.linalg.inv(np.exp(-beta * distances[np.ix_(members, members)])).sum()


def select(distances, groups, criterion, beta=10.0, keep=()):
    """For disjoint groups of distinct solutions, with no ties but those of a closest pair."""
    groups = [list(group) for group in groups]
    while max(map(len, groups)) > 1:
        living = [member for group in groups for member in group]
        biggest = max(groups, key=len)

        def score(victim, living=living):
            others = [other for other in living if other != victim]
            if criterion == "sp":
                return -solow_polasky(distances, others, beta)
            return distances[victim, others].sum()

        biggest.remove(min((member for member in biggest if member not in keep), key=score))
    return sorted(member for group in groups for member in group)


def tour_length(tour, matrix):
    return sum(matrix[a][b] for a, b in pairwise([*tour, tour[0]])) if len(tour) > 1 else 0


def two_opt_neighbours(tour):
    for i, j in combinations(range(len(tour) + 1), 2):
        yield tour[:i] + tour[i:j][::-1] + tour[j:]


def or_opt_neighbours(tour, reverse):
    """Any path moved to any other place, and also turned round if that is allowed."""
    for i, j, k in combinations(range(len(tour) + 1), 3):
        yield tour[:i] + tour[j:k] + tour[i:j] + tour[k:]
        if reverse:
            yield tour[:i] + tour[j:k][::-1] + tour[i:j] + tour[k:]


def better_packing(chosen, sets, weights, required=(), forbidden=()):
    for new in set(range(len(sets))) - chosen - set(forbidden):
        blockers = [old for old in chosen if sets[old] & sets[new]]
        if (
            len(blockers) <= 1
            and not set(blockers) & set(required)
            and weights[new] > sum(weights[old] for old in blockers)
        ):
            return new
    return None


class Roads:
    """A simple graph with the paper's all-pairs tables."""

    def __init__(self, graph, lam=1.1):
        self.number = {node: at for at, node in enumerate(graph)}
        self.arcs = nx.to_numpy_array(graph, nonedge=np.inf, multigraph_weight=min)
        np.fill_diagonal(self.arcs, np.inf)
        from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

        self.distances = dijkstra(csgraph_from_dense(self.arcs, null_value=np.inf))
        self.relaxed = np.where(np.isfinite(self.arcs), self.arcs, lam * self.distances)

    def check(self, solution, stretch=math.inf):
        path, w = [self.number[node] for node in solution.value], self.relaxed
        assert len(set(path)) == len(path)
        along = np.cumsum([0, *(self.arcs[u, v] for u, v in pairwise(path))])
        assert math.isclose(along[-1], solution.objective)
        slack = 1e-9 * (along[-1] + 1)
        for a, b in pairwise(path):
            assert (w[a] + w[:, b]).min() >= w[a, b] - slack, "an insertion improves"
        for a, v, b in zip(path, path[1:], path[2:], strict=False):
            assert min((w[a] + w[:, b]).min(), w[a, b]) >= w[a, v] + w[v, b] - slack, (
                "a removal or replacement improves"
            )
        if stretch < math.inf:
            assert (
                along - along[:, None] <= stretch * self.distances[np.ix_(path, path)] + slack
            ).all()
