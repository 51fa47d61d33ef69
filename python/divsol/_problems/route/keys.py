"""Telling apart the edges that join the same two nodes."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import count

import numpy as np

from divsol._base.arrays import Flags, Ints
from divsol._problems.route.graph import Graph


def pair_codes(tails: Ints, heads: Ints, directed: bool = True) -> Ints:
    if not directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    return tails.astype(np.int64) << 32 | heads


def is_among(codes: Ints, others: Ints) -> Flags:
    if not len(others):
        return np.zeros(len(codes), bool)
    known, order = np.sort(others), np.argsort(codes)  # a search in order stays in the cache
    found = np.empty(len(codes), bool)
    found[order] = known.take(np.searchsorted(known, codes[order]), mode="clip") == codes[order]
    return found


def _ranks(codes: Ints) -> Ints | None:
    """How many equal codes come before each, unless all differ."""
    if np.diff(np.sort(codes)).all():
        return None
    order = np.argsort(codes, kind="stable")
    starts = np.where(np.diff(codes[order], prepend=-1), np.arange(len(codes)), 0)
    ranks = np.empty(len(codes), np.int64)
    ranks[order] = np.arange(len(codes)) - np.maximum.accumulate(starts)
    return ranks


def _repeats(codes: Ints, ranks: Ints) -> Iterator[list[int]]:
    """The groups of edges that share a code."""
    edges = np.flatnonzero(is_among(codes, codes[ranks == 1]))
    groups: dict[int, list[int]] = {}
    for edge, code in zip(edges.tolist(), codes[edges].tolist(), strict=True):
        groups.setdefault(code, []).append(edge)
    return iter(groups.values())


def distinct_keys(codes: Ints, given: Sequence[Hashable] | None) -> list[Hashable] | None:
    """Keys under which no two edges are the same element, or None if none are needed.

    Given keys are kept, except that a repeated one becomes the lowest number that is free.
    """
    ranks = _ranks(codes)
    if given is None:
        return None if ranks is None else list(ranks.tolist())
    keys = list(given)
    for group in () if ranks is None else _repeats(codes, ranks):
        taken, seen = {str(keys[edge]) for edge in group}, set()
        free = (number for number in count() if str(number) not in taken)
        for edge in group:
            if keys[edge] in seen:
                keys[edge] = next(free)
            seen.add(keys[edge])
    return keys


def hidden_edges(graph: Graph) -> Ints:
    """Those that are the same element as a cheaper one, as when both directions are listed."""
    codes = pair_codes(graph.tails, graph.heads, graph.directed)
    if _ranks(codes) is None:
        return np.empty(0, np.int64)
    numbers = {key: at for at, key in enumerate(dict.fromkeys(graph.keys or ()))}
    keys = np.array([numbers[key] for key in graph.keys]) if graph.keys else np.zeros_like(codes)
    order = np.lexsort((graph.weights, keys, codes))
    return np.asarray(order[1:][(np.diff(codes[order]) == 0) & (np.diff(keys[order]) == 0)])
