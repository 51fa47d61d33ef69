"""When further draws are no longer worth their cost."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from divsol._base.samples import SampleStore

FREE_WORK = 1.5  # for each sample asked for. Draws that cost no more are all made.
SHIFT_PER_BUDGET = 0.03
FEWEST_NEW = 0.25  # of a wave


def why_stop(
    earlier: Sequence[SampleStore],
    last: SampleStore,
    draw_work: float,
    wanted: int,
    spans: Mapping[Any, tuple[float, float]],
) -> str | None:
    """The more that has been spent, the more the last wave must have changed to earn another."""
    count = len(last) + sum(map(len, earlier))
    if count >= wanted or not len(last) or count == len(last):
        return None
    opening = f"Sampling stopped at {count:,} of {wanted:,} samples"
    new = set(last).difference(*earlier)
    if len(new) < FEWEST_NEW * len(last):
        return f"{opening}: only {len(new)} of the last {len(last)} were new."
    spent = count * draw_work / (FREE_WORK * wanted)
    if draw_work <= FREE_WORK or spent < 1:
        return None
    before, added = _totals(earlier, spans), _totals([last], spans)
    shift = max(
        (
            abs((before[key] + added[key]) / count - before[key] / (count - len(last)))
            for key in before.keys() | added.keys()
        ),
        default=0,
    )
    if shift > SHIFT_PER_BUDGET * spent:
        return None
    return (
        f"{opening}: draws are slow, and the last {len(last)} moved no share by more than "
        f"{max(math.ceil(100 * shift), 1)}%. A higher n draws more."
    )


def _totals(waves: Sequence[SampleStore], spans: Mapping[Any, tuple[float, float]]) -> Counter[Any]:
    """How often each element occurs. A graded variable adds up its place within its span."""
    totals: Any = Counter()
    for wave in waves:
        table = wave.incidence
        for element, count in zip(table.elements, table.counts.tolist(), strict=True):
            if isinstance(element, tuple) and len(element) == 2 and element[0] in spans:
                low, high = spans[element[0]]
                totals[element[0]] += count * element[1] / (high - low) if high > low else 0
            else:
                totals[element] += count
    return Counter(totals)
