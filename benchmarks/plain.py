"""The steps after sampling, transcribed directly into NumPy: the baseline for speed."""

import math

import networkx as nx
import numpy as np
from scipy.linalg.blas import dger


def jaccard(sets: list[list[int]]) -> np.ndarray:
    elements, columns = np.unique(np.concatenate(sets), return_inverse=True)
    matrix = np.zeros((len(sets), len(elements)), np.float32)
    matrix[np.repeat(np.arange(len(sets)), list(map(len, sets))), columns] = 1
    common, sizes = matrix @ matrix.T, matrix.sum(axis=1)
    return 1 - common / (sizes[:, None] + sizes - common)


def cluster(distances: np.ndarray) -> list[np.ndarray]:
    pairs = distances[np.triu_indices(len(distances), 1)]
    pairs = pairs[pairs > 0]
    rank = math.ceil(0.1 * len(pairs) - 1e-9) - 1
    graph = distances <= np.partition(pairs, rank)[rank]
    for _ in range(99):
        matrix = graph.astype(np.float32)
        common, degrees = matrix @ matrix.T, matrix.sum(axis=1)
        polished = 20 * common >= 3 * (degrees[:, None] + degrees - common)
        if np.array_equal(polished, graph):
            break
        graph = polished
    _, first, twin = np.unique(
        np.packbits(graph, axis=1), axis=0, return_index=True, return_inverse=True
    )
    cliques = nx.find_cliques(nx.from_numpy_array(graph[np.ix_(first, first)]))
    members = (np.flatnonzero(np.isin(twin, clique)) for clique in cliques)
    return sorted((group for group in members if len(group) >= 5), key=len, reverse=True)


def select(distances: np.ndarray, clusters: list[np.ndarray]) -> np.ndarray:
    original = (distances == 0).argmax(axis=1)
    home = np.full(len(distances), -1)
    for index, members in enumerate(clusters):  # the smallest cluster comes last and wins
        home[original[members]] = index
    living = np.flatnonzero(home >= 0)
    home = home[living]
    inverse = np.linalg.inv(np.exp(-10 * distances[np.ix_(living, living)].astype(float)))
    inverse = inverse.T  # the same matrix, in the order that BLAS updates in place
    weights = inverse.sum(axis=1)
    while (sizes := np.bincount(home[home >= 0])).max() > 1:
        members = np.flatnonzero(home == sizes.argmax())
        victim = members[np.argmin(weights[members] ** 2 / inverse[members, members])]
        column = inverse[:, victim].copy()
        weights -= column * (weights[victim] / column[victim])
        dger(-1 / column[victim], column, column, a=inverse, overwrite_a=True)
        home[victim] = -1
    return living[home >= 0]
