"""The part of many samples that stands for all in a picture or an explanation."""

import numpy as np

from divsol._base.arrays import Ints
from divsol._base.samples import SampleStore
from divsol._base.wording import counted
from divsol._method.outcome import Outcome, remembered

MAX_STUDIED = 10_000  # for decisions and implications


def some_of(total: int, most: int) -> Ints:
    """All positions below the total, or some at random: even steps could fall in with a cycle."""
    if total <= most:
        return np.arange(total)
    return np.sort(np.random.default_rng(0).choice(total, most, replace=False))


def part_in_words(count: int, total: int) -> str:
    if count == total:
        return counted(total, "sample")
    return f"{count:,} of the {total:,} samples, drawn at random"


@remembered
def studied(outcome: Outcome) -> SampleStore:
    samples = outcome.samples
    return samples if len(samples) <= MAX_STUDIED else samples[some_of(len(samples), MAX_STUDIED)]


def studied_in_words(outcome: Outcome) -> str:
    return part_in_words(min(len(outcome.samples), MAX_STUDIED), len(outcome.samples))
