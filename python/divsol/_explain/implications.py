"""Rules of the form "with A, B is (or is not) there"."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from divsol._base.arrays import Floats
from divsol._explain.items import Items
from divsol._explain.studied import studied
from divsol._method.outcome import Outcome

MIN_SUPPORT = 0.05
TRIVIAL_SHARE = 0.9
MIN_LIFT = 1.1
MAX_ITEMS = 5000
MAX_RULES = 10_000


@dataclass(frozen=True)
class Implication:
    """With `given`, `then` is there if `present`, and otherwise is not.

    Both are sets of elements that always occur together. `confidence` is the share of the samples
    with `given` in which the rule holds, `support` is their share of all samples, and `lift` is
    the confidence over how often the outcome holds anyway. They are counted among
    `sample_count` samples: all, but only 10,000 drawn at random if no element was named.
    """

    given: frozenset[Any]
    then: frozenset[Any]
    present: bool
    confidence: float
    lift: float
    support: float
    sample_count: int = 0


def find_implications(
    outcome: Outcome, given: frozenset[Any] | None, min_confidence: float
) -> list[Implication]:
    table = (studied(outcome) if given is None else outcome.samples).incidence
    size = len(table)
    items = Items.varying(table, outcome.measure.spans, 1, MAX_ITEMS)
    blocks: Iterable[tuple[int, Floats]]
    if given is None:
        least = max(2, math.ceil(MIN_SUPPORT * size))
        frequent = np.flatnonzero(items.counts >= least)
        premises, counts = [items.elements[at] for at in frequent], items.counts[frequent]
        blocks = items.together(items.presence[frequent])
    else:
        holders = np.flatnonzero(table.overlaps(given))
        least, counts, beside = 1, np.array([len(holders)]), table.counts_in(holders)[items.columns]
        twins = np.flatnonzero((beside == len(holders)) & (items.counts == len(holders)))
        premises = [items.elements[twins[0]] if len(twins) else given]
        blocks = [(0, beside[None].astype(np.float64))]

    found = []
    for first, together in blocks:
        totals = counts[first : first + len(together), None]
        for present in (True, False):
            holds = together if present else totals - together
            usual = (items.counts if present else size - items.counts) / size
            confidence = holds / np.maximum(totals, 1)
            is_telling = (
                (confidence >= np.maximum(min_confidence, MIN_LIFT * usual))
                & (usual < TRIVIAL_SHARE)
                & (holds >= least)
            )
            a, b = np.nonzero(is_telling)
            strength = holds[a, b] * (confidence[a, b] - usual[b])
            best = np.argsort(-strength, kind="stable")[: MAX_RULES + len(together)]
            for at in best.tolist():
                premise, sequel = premises[first + a[at]], items.elements[b[at]]
                if premise.isdisjoint(sequel):
                    sure = float(confidence[a[at], b[at]])
                    lift, support = sure / float(usual[b[at]]), float(holds[a[at], b[at]]) / size
                    found.append(
                        (
                            strength[at],
                            Implication(premise, sequel, present, sure, lift, support, size),
                        )
                    )
    found.sort(key=lambda pair: -pair[0])
    return [rule for _, rule in found[:MAX_RULES]]
