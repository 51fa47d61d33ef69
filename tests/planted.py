"""Pools with known families, for tests and benchmarks."""

import numpy as np

UNIVERSE, SIZE = 300, 40


def family_sizes(families, samples, is_skewed):
    """Equal, or falling as 1/rank down to no fewer than 8."""
    shares = 1 / np.arange(1, families + 1) if is_skewed else np.ones(families)
    return np.maximum((samples * shares / shares.sum()).astype(int), 8)


def planted(sizes, noise, seed=0, universe=UNIVERSE, size=SIZE):
    """A 0/1 matrix of copies of random prototypes with a share redrawn, and each row's family."""
    rng = np.random.default_rng(seed)
    prototypes = np.array([rng.permutation(universe) for _ in sizes])
    labels = rng.permutation(np.repeat(np.arange(len(sizes)), sizes))
    redrawn = round(noise * size)
    matrix = np.zeros((len(labels), universe), bool)
    for row, family in zip(matrix, labels, strict=True):
        own = prototypes[family]
        row[rng.choice(own[:size], size - redrawn, replace=False)] = True
        row[rng.choice(own[size:], redrawn, replace=False)] = True
    return matrix, labels


def planted_in_bulk(sizes, noise, seed=0, universe=UNIVERSE, size=SIZE):
    """The same for large pools, where each element is redrawn by chance."""
    rng = np.random.default_rng(seed)
    prototypes = np.array([rng.permutation(universe) < size for _ in sizes])
    labels = rng.permutation(np.repeat(np.arange(len(sizes)), sizes))
    chances = np.where(prototypes, 1 - noise, noise * size / (universe - size)).astype(np.float32)
    matrix = np.empty((len(labels), universe), bool)
    for first in range(0, len(labels), 2000):
        own = chances[labels[first : first + 2000]]
        matrix[first : first + 2000] = rng.random(own.shape, np.float32) < own
    return matrix, labels


def labels_of(clusters, count):
    """Each sample's biggest cluster. Each outlier stands alone."""
    labels = -1 - np.arange(count)
    for at, members in reversed(list(enumerate(clusters))):
        labels[members] = at
    return labels


def adjusted_rand_index(first, second):
    def pairs(*labels):
        counts = np.unique(labels, axis=1, return_counts=True)[1]
        return float((counts * (counts - 1) / 2).sum())

    both, left, right = pairs(first, second), pairs(first), pairs(second)
    expected = left * right / (len(first) * (len(first) - 1) / 2)
    return (both - expected) / ((left + right) / 2 - expected)
