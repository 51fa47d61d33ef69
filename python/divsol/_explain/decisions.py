"""The independent choices within large solutions.

Two items are tied when some combination of them is far rarer than chance allows. Ties join items
into groups, strongest first, for as long as a group keeps to a few choices.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._explain.items import PAIRS_PER_BLOCK, Items
from divsol._explain.studied import studied
from divsol._method.outcome import Outcome, remembered

FALSE_ALARM = 1e-3  # the chance, roughly, of any tie among independent elements
RARE_COMBINATION = 0.35  # of its expected count
MAX_OPTIONS = 6
COVERAGE = 0.95  # of the samples, by those choices
MAX_ITEMS = 20_000


@dataclass(frozen=True)
class Option:
    """One way to make a decision, and the share of samples that take it.

    `objective_delta` is their mean objective less that of all samples, or None without objectives.
    """

    elements: frozenset[Any]
    share: float
    objective_delta: float | None


@dataclass(frozen=True)
class Decision:
    """Elements that vary together, and the choices among them (`options`), commonest first.

    Shares are among `sample_count` samples: all, or 10,000 drawn at random if there are more.
    """

    elements: frozenset[Any]
    options: tuple[Option, ...]
    sample_count: int = 0


@dataclass
class _Group:
    items: list[int]
    patterns: Ints  # which choice each sample takes


@remembered
def find_decisions(outcome: Outcome) -> list[Decision]:
    table, objectives = studied(outcome).incidence, studied(outcome).objectives
    size = len(table)
    items = Items.varying(table, outcome.measure.spans, 2, MAX_ITEMS)
    log_factorial = np.concatenate([[0], np.cumsum(np.log(np.arange(1, size + 1)))])
    compared = max(sum(map(len, items.elements)), 2)
    needed = math.log(compared * (compared - 1) / 2 / FALSE_ALARM)

    ranked, surprises = [], _most_surprise(items, log_factorial)
    for group in _join(items, _ties(items, log_factorial, needed)):
        first, *others = group.items
        # One item is a choice only if its elements cannot be together by chance.
        if others or (len(items.elements[first]) > 1 and surprises[first] >= needed):
            ranked.append(_describe(group, items, objectives))
    ranked.sort(key=lambda pair: pair[0], reverse=True)
    return [decision for _, decision in ranked]


def _most_surprise(items: Items, log_factorial: Floats) -> Floats:
    """For each item, minus the log of the chance that another as common has the same holders."""
    size = len(items.table)
    held, lacked = log_factorial[items.counts], log_factorial[size - items.counts]
    return np.asarray(log_factorial[size] - held - lacked)


def _correlated(items: Items, among: Ints, least: float) -> Iterator[tuple[Ints, Ints, Ints]]:
    """Blocks of the pairs whose chi-square exceeds `least`, with how often both occur."""
    size, counts = len(items.table), items.counts[among]
    matrix = items.presence[among].astype(np.float32)  # whole counts are exact in it
    shares = (counts / size).astype(np.float32)
    reach = np.sqrt(shares * (1 - shares) * np.float32(math.sqrt(least * size)))
    step = max(1, PAIRS_PER_BLOCK // max(len(among), 1))
    for first in range(0, len(among), step):
        own = slice(first, first + step)
        together = matrix[own] @ matrix[first:].T
        excess = together - np.outer(size * shares[own], shares[first:])
        is_far = np.abs(excess, out=excess) > np.outer(reach[own], reach[first:])
        a, b = np.divmod(np.flatnonzero(is_far), is_far.shape[1])
        a, b = a[a < b], b[a < b]
        yield among[first + a], among[first + b], together[a, b].astype(np.int64)


def _ties(items: Items, log_factorial: Floats, needed: float) -> list[tuple[int, int]]:
    size, counts = len(items.table), items.counts
    found = [np.empty((3, 0))]
    able = np.flatnonzero(_most_surprise(items, log_factorial) > needed)
    for a, b, both in _correlated(items, able, needed / 4):
        left, right = counts[a], counts[b]
        cells = np.array([both, left - both, right - both, size - left - right + both])
        expected = (
            np.array(
                [
                    left * right,
                    left * (size - right),
                    (size - left) * right,
                    (size - left) * (size - right),
                ]
            )
            / size
        )
        # Minus the log of the table's hypergeometric probability, as in Fisher's exact test.
        margins = log_factorial[np.array([left, size - left, right, size - right])].sum(axis=0)
        surprise = log_factorial[cells].sum(axis=0) + log_factorial[size] - margins
        is_tied = (surprise > needed) & ((cells / expected).min(axis=0) <= RARE_COMBINATION)
        found.append(np.array([np.round(surprise, 6), a, b])[:, is_tied])
    surprise, a, b = np.concatenate(found, axis=1)
    order = np.argsort(-surprise, kind="stable")
    return list(zip(a[order].astype(int).tolist(), b[order].astype(int).tolist(), strict=True))


def _join(items: Items, ties: list[tuple[int, int]]) -> list[_Group]:
    groups = {at: _Group([at], row.astype(np.int32)) for at, row in enumerate(items.presence)}
    home = list(groups)
    refused: set[tuple[int, int]] = set()  # groups only grow, so a refusal stands
    for a, b in ties:
        first, second = sorted((home[a], home[b]))
        if first == second or (first, second) in refused:
            continue
        pairs = (
            groups[first].patterns * (groups[second].patterns.max() + 1) + groups[second].patterns
        )
        counts = np.bincount(pairs)
        if np.sort(counts)[-MAX_OPTIONS:].sum() < COVERAGE * len(pairs):
            refused.add((first, second))
            continue
        for item in groups[second].items:
            home[item] = first
        groups[first].items += groups.pop(second).items
        groups[first].patterns = (np.cumsum(counts > 0, dtype=np.int32) - 1)[pairs]
    return list(groups.values())


def _describe(
    group: _Group, items: Items, objectives: Floats
) -> tuple[tuple[float, float], Decision]:
    """The decision, with its importance: its effect on the objective, and then how open it is."""
    _, examples, counts = np.unique(group.patterns, return_index=True, return_counts=True)
    shares = counts / len(objectives)
    deltas = np.bincount(group.patterns, objectives - objectives.mean()) / counts
    options = tuple(
        Option(
            frozenset().union(
                *(
                    items.elements[item]
                    for item in group.items
                    if items.presence[item, examples[at]]
                )
            ),
            float(shares[at]),
            None if np.isnan(deltas[at]) else float(deltas[at]),
        )
        for at in np.argsort(-counts, kind="stable")
    )
    elements = frozenset[Any]().union(*(option.elements for option in options))
    # The variance that the choices explain, less what chance would.
    effect = (shares * deltas**2).sum() - (len(counts) - 1) * objectives.var() / len(objectives)
    openness = -(shares * np.log(shares)).sum() * math.sqrt(len(elements))
    return (float(effect) if effect > 0 else 0.0, round(float(openness), 9)), Decision(
        elements, options, len(objectives)
    )
