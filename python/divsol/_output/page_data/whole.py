"""All that the page knows. Elements go by their place in one list."""

import base64
from typing import Any

import numpy as np

from divsol._base.arrays import Flags, Floats, Ints
from divsol._base.labels import as_typed, in_order
from divsol._base.wording import number
from divsol._explain.choices import labelled_choices
from divsol._explain.decisions import MAX_OPTIONS, find_decisions
from divsol._explain.distinctions import HasStretches, family_traits
from divsol._explain.studied import some_of, studied_in_words
from divsol._method.outcome import Outcome
from divsol._output.facts import BEST, facts
from divsol._output.grids import variable_and_value
from divsol._output.page_data.option_sets import option_sets
from divsol._output.page_data.pictures import grid_data, map_data
from divsol._output.scene import MAX_OVERLAID, PALETTE, SHARED

MAX_SAMPLES, MIN_SAMPLES = 2000, 50
MAX_SAMPLE_ELEMENTS = 3_000_000
MAX_DISTINCT_ELEMENTS = 40_000
MAX_FAMILIES = 100
MAX_FAMILY_SHARES = 400_000
MAX_DECISIONS = 20
COLUMNS_AT_ONCE = 10_000


def page_data(outcome: Outcome) -> dict[str, Any]:
    definition, kept, sets = outcome.definition, _kept_samples(outcome), option_sets(outcome)
    table = outcome.samples[kept].incidence
    decisions = find_decisions(outcome)[:MAX_DECISIONS]
    offered = list(dict.fromkeys(solution for own in sets for solution in own.solutions))
    further = frozenset[Any]().union(
        *(own.elements for own in offered), *(own.elements for own in decisions)
    )
    elements = [*table.elements, *in_order(further - table.column_of.keys())]
    place = {element: at for at, element in enumerate(elements)}
    # The options follow the samples, so one list of rows answers for both.
    row = {solution: at for at, solution in enumerate(offered, len(kept))}

    def numbered(some: frozenset[Any]) -> list[int]:
        return sorted(map(place.__getitem__, some))

    blocks = (
        table.dense(np.arange(first, min(first + COLUMNS_AT_ONCE, table.width)))
        for first in range(0, table.width, COLUMNS_AT_ONCE)
    )
    objectives = [*outcome.samples.objectives[kept].tolist(), *(own.objective for own in offered)]
    has_objectives = outcome.reference is not None
    return {
        "facts": facts(outcome),
        "best": f"{BEST[outcome.basis]}, {number(outcome.reference)}" if has_objectives else None,
        "palette": PALETTE,
        "shared": SHARED,
        "mostOverlaid": MAX_OVERLAID,
        "sign": definition.sign,
        "samples": len(kept),
        "objectives": objectives if has_objectives else None,
        "holders": [_holders(own) for block in blocks for own in block],
        "offered": [numbered(solution.elements) for solution in offered],
        "sets": [own.data | {"rows": [row[one] for one in own.solutions]} for own in sets],
        "studied": studied_in_words(outcome),
        "decisionCount": len(find_decisions(outcome)),
        "decisions": [
            [
                {
                    "label": label,
                    "elements": numbered(choice.elements),
                    "share": choice.share,
                    "delta": choice.objective_delta,
                }
                for choice, label in labelled_choices(definition, decision, MAX_OPTIONS)
            ]
            for decision in decisions
        ],
        "map": map_data(outcome, elements, offered),
        "grids": grid_data(outcome, elements),
        **_element_data(outcome, elements),
        **_family_data(outcome, kept, elements),
    }


def _kept_samples(outcome: Outcome) -> Ints:
    """All samples, or some at random where the page would get too large."""
    table = outcome.samples.incidence
    fitting = MAX_SAMPLE_ELEMENTS * len(table) // max(len(table.columns), 1)
    kept = some_of(len(table), min(MAX_SAMPLES, max(MIN_SAMPLES, fitting)))
    while (
        len(kept) >= 2 * MIN_SAMPLES
        and np.count_nonzero(table.counts_in(kept)) > MAX_DISTINCT_ELEMENTS
    ):
        kept = some_of(len(table), len(kept) // 2)
    return kept


def _holders(row: Flags) -> str | list[int]:
    """The samples that hold an element: a list if few do, and else bits in base 64."""
    if np.count_nonzero(row) * 24 < len(row):
        return list(np.flatnonzero(row).tolist())
    return base64.b64encode(np.packbits(row, bitorder="little").tobytes()).decode()


def _element_data(outcome: Outcome, elements: list[Any]) -> dict[str, Any]:
    definition = outcome.definition
    names = list(map(definition.name, elements))
    values = [variable_and_value(outcome, element) for element in elements]

    def identity(name: str, element: Any) -> str | int:
        """It is sent only where the name does not spell it out."""
        typed = as_typed(element)
        return 0 if name.replace("–", ",").replace("→", ",") == typed or typed in name else typed

    return {
        "names": names,
        "ids": [
            identity(name, element) if value is None else 0
            for name, element, (_, value) in zip(names, elements, values, strict=True)
        ],
        "amounts": [0 if value is None else [name, value] for name, value in values],
        "continuous": list({name: 0 for name, value in values if isinstance(value, float)}),
        "lengthName": definition.cost_name,
        "lengths": [float(f"{cost:.6g}") for cost in definition.costs(elements).tolist()]
        if isinstance(definition, HasStretches)
        else None,
    }


def _family_data(outcome: Outcome, kept: Ints, elements: list[Any]) -> dict[str, Any]:
    """A page with only some of the samples is told the shares among all."""
    table, is_part = outcome.samples.incidence, len(kept) < len(outcome.samples)
    columns = np.array([table.column_of.get(element, -1) for element in elements], int)

    def per_mille(shares: Floats) -> list[int]:
        own = np.append(shares, 0)[columns]
        # Only none rounds to none, and only all to all.
        return list(np.clip(np.round(1000 * own), own > 0, 999 + (own == 1)).astype(int).tolist())

    most = max(MAX_FAMILY_SHARES // max(len(elements), 1), 5) if is_part else MAX_FAMILIES
    families = outcome.clusters if outcome.has_families else []
    return {
        "sampleCount": len(table),
        "shares": per_mille(table.counts / len(table)) if is_part else None,
        "familyCount": len(families),
        "families": [
            {
                "size": len(family),
                "members": _holders(np.isin(kept, family.members)),
                "shares": per_mille(family.column_shares) if is_part else None,
                "traits": family_traits(outcome, family),
            }
            for family in families[: min(most, MAX_FAMILIES)]
        ],
    }
