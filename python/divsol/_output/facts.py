"""The sentences below the table of options. Each says how far it can be trusted."""

import numpy as np

from divsol._base.labels import as_typed
from divsol._base.settings import asks_for_options
from divsol._base.wording import counted, number, percent, printable
from divsol._explain.choices import decision_sentence
from divsol._explain.decisions import find_decisions
from divsol._explain.distinctions import family_traits
from divsol._explain.studied import studied
from divsol._method.outcome import CLEAR_SEPARATION, Outcome, remembered
from divsol._method.sampling import OPTIMAL, SAMPLED, SEARCHED

NEAR_COPIES = 0.1
LARGE_FAMILY = 0.1
LEADING_DECISIONS = 3
MAX_ELEMENTS_FOR_DECISIONS = 10_000  # the search compares every pair
BEST = {
    OPTIMAL: "the proven best",
    SEARCHED: "the best found",
    SAMPLED: "the best among the samples",
    None: "the reference",
}
STATUS_NOTES = {
    "time_limit": "The time limit stopped the search early.",
    "exhausted": "Few draws met the bound and the conditions, so sampling stopped early.",
}


def facts(outcome: Outcome) -> list[str]:
    parts = (_conditions, _objective, _distances, _near_copies, _families, _notes, _advice)
    return [line for part in parts for line in part(outcome)]


def alerts(outcome: Outcome) -> list[str]:
    """Those that a reader should see before taking an option."""
    return [line for part in (_conditions, _near_copies, _notes) for line in part(outcome)]


def _conditions(outcome: Outcome) -> list[str]:
    settings = outcome.settings
    lines = [
        printable(f"{label}: {'; '.join(map(as_typed, names))}", 200)
        for label, names in (("Required", settings.require), ("Forbidden", settings.forbid))
        if names
    ]
    before, now = outcome.original, outcome.reference
    if before is None or now is None:
        return lines
    price = outcome.definition.sign * (now - before)
    share = f" ({percent(abs(price / before))})" if before else ""
    if abs(price) <= 1e-9 * abs(before):
        verdict = "as good as the original best"
    elif price > 0:
        verdict = f"{number(price)}{share} worse than the original best, {number(before)}"
    else:
        verdict = (
            f"{number(-price)}{share} better than the original best, {number(before)}, which was "
            "not optimal"
        )
    return [
        *lines,
        f"Price: under these conditions, {BEST[outcome.basis]} is {number(now)}: {verdict}.",
    ]


def _objective(outcome: Outcome) -> list[str]:
    if outcome.reference is None:
        return []
    bound = outcome.definition.sign * outcome.cost_bound
    limit = (
        f"the bound is {number(bound)}"
        if np.isfinite(bound)
        else "there is no bound (set max_gap for one)"
    )
    return [
        f"Objective ({outcome.definition.sense}): {BEST[outcome.basis]} is "
        f"{number(outcome.reference)}, and {limit}. "
        f"The samples average {number(float(outcome.samples.objectives.mean()))}."
    ]


def _distances(outcome: Outcome) -> list[str]:
    if len(outcome.solutions) < 2:
        return []
    own, base, weights = outcome.diversity, outcome.baseline, outcome.settings.element_weights
    if outcome.measure.custom is not None:
        kind = "Your distance"
    else:
        kind = "Distance" + (
            ""
            if weights is None
            else f", by {outcome.definition.cost_name if weights == 'cost' else 'your weights'}"
        )
    return [
        f"{kind} (0 to 1): least {own.min:.3f}, mean {own.avg:.3f}, Solow-Polasky {own.sp:.2f} "
        f"(first samples: {base.min:.3f}, {base.avg:.3f}, {base.sp:.2f})."
    ]


def _near_copies(outcome: Outcome) -> list[str]:
    if len(outcome.solutions) < 2:
        return []
    near = [
        f"#{at}"
        for at, standing in enumerate(outcome.standings or [])
        if (standing.nearest or 0) < NEAR_COPIES
    ]
    if not near:
        return []
    listed = ", ".join(near[:8]) + (", ..." if len(near) > 8 else "")
    return [f"Warning: near copies. Each of {listed} is under {NEAR_COPIES} from another option."]


def _families(outcome: Outcome) -> list[str]:
    samples = counted(len(outcome.samples), "sample")
    core = len(outcome.backbone())
    caveat = " (other solutions may avoid them)" if core else ""
    shared = f"Elements in every sample: {core:,}{caveat}."
    if outcome.separation is None:
        return [
            f"{samples} in {counted(len(outcome.clusters), 'family', 'families')}, whose "
            "separation needs your distance.",
            shared,
        ]
    if not outcome.has_families:
        # Rounding must not seem to reach the threshold.
        shown = min(round(outcome.separation, 2), CLEAR_SEPARATION - 0.01) + 0.0
        opening = f"{samples}, with no clear families (separation {shown:.2f})."
        if np.count_nonzero(studied(outcome).incidence.counts > 1) > MAX_ELEMENTS_FOR_DECISIONS:
            return [f"{opening} A report lists the decisions among them.", shared]
        decisions = find_decisions(outcome)
        if not decisions:
            return [opening, shared]
        is_part = decisions[0].sample_count < len(outcome.samples)
        among = f"{decisions[0].sample_count:,} of them, drawn at random," if is_part else "them"
        lead = (
            f" Among {among} {'is' if len(decisions) == 1 else 'are'} "
            f"{counted(len(decisions), 'decision')}"
        )
        sentences = [
            f"  - {decision_sentence(outcome.definition, own)}"
            for own in decisions[:LEADING_DECISIONS]
        ]
        return [
            opening + lead + (", led by:" if len(decisions) > len(sentences) else ":"),
            *sentences,
            shared,
        ]
    opening = (
        f"{samples}: {counted(len(outcome.clusters), 'family', 'families')} and "
        f"{counted(len(outcome.outliers), 'outlier')} (separation {outcome.separation:.2f})."
    )
    return [opening, *_unrepresented(outcome), shared]


def _unrepresented(outcome: Outcome) -> list[str]:
    represented = {index for standing in outcome.standings or [] for index in standing.families}
    lines = []
    for family in outcome.clusters:
        share = len(family) / len(outcome.samples)
        if share <= LARGE_FAMILY or family.index in represented:
            continue
        names = family_traits(outcome, family)
        line = (
            f"No option is from family {family.index}{f' ({names})' if names else ''}, which has "
            f"{share:.0%} of the samples"
        )
        if outcome.reference is not None:
            sign = outcome.definition.sign
            best = sign * float((sign * outcome.samples.objectives[family.members]).min())
            line += f"; its best has a gap of {percent(outcome.gap(best))}"
        lines.append(line + ".")
    return lines


@remembered
def objective_texts(outcome: Outcome) -> list[str]:
    """The options' objectives, all with as many decimals."""
    values = outcome.chosen.objectives.tolist()
    texts = list(map(number, values))
    if not all(text[-1].isdigit() and "e" not in text for text in texts):
        return texts
    decimals = max(len(text.partition(".")[2]) for text in texts)
    return [f"{value + 0.0:,.{decimals}f}" for value in values]


def family_indices(outcome: Outcome) -> list[int | None]:
    """The family of each option, or None if it is in none."""
    if outcome.standings is None:
        return outcome.homes
    return [next(iter(standing.families), None) for standing in outcome.standings]


def _notes(outcome: Outcome) -> list[str]:
    lines = [STATUS_NOTES[outcome.status]] if outcome.status in STATUS_NOTES else []
    return [*lines, *map(printable, outcome.notes)]


def _advice(outcome: Outcome) -> list[str]:
    settings = outcome.settings
    if asks_for_options(settings) or settings.criterion == "value" or outcome.reference is None:
        return []
    return ["These were chosen for difference alone. Give k (-k) for options chosen for value."]
