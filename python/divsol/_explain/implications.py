"""Rules of the form "with A, B is (or is not) there"."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from divsol._explain.items import Items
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
    the confidence over how often the outcome holds anyway.
    """

    given: frozenset[Any]
    then: frozenset[Any]
    present: bool
    confidence: float
    lift: float
    support: float


def find_implications(
    outcome: Outcome, given: frozenset[Any] | None, min_confidence: float
) -> list[Implication]:
    table = outcome.samples.incidence
    size = len(table)
    items = Items.varying(outcome, 1, MAX_ITEMS)
    if given is None:
        least = max(2, math.ceil(MIN_SUPPORT * size))
        frequent = np.flatnonzero(items.counts >= least)
        premises, rows = [items.elements[at] for at in frequent], items.presence[frequent]
    else:
        least, rows = 1, table.overlaps(given)[None] > 0
        twins = np.flatnonzero((items.presence == rows).all(axis=1))
        premises = [items.elements[twins[0]] if len(twins) else given]

    found = []
    for first, together in items.together(rows):
        totals = rows[first : first + len(together)].sum(axis=1)[:, None]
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
                        (strength[at], Implication(premise, sequel, present, sure, lift, support))
                    )
    found.sort(key=lambda pair: -pair[0])
    return [rule for _, rule in found[:MAX_RULES]]
