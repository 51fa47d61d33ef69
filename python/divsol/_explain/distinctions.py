"""What sets each of some solutions apart from the rest, in the names that people use."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from itertools import islice
from typing import Any, Protocol, runtime_checkable

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._base.incidence import Incidence
from divsol._base.labels import as_typed
from divsol._base.wording import number, printable
from divsol._explain.indexed import runs
from divsol._method.clusters import Family
from divsol._method.distances import is_amount
from divsol._method.outcome import Outcome, remembered
from divsol._problems.contract.definition import Definition

MAX_NAME = 200  # no name that a person gave is cut
NAMES = 3
SIGNATURE_SIZE = 40
MOST_PHRASES = 6
SHARED_NAME = 0.4  # the worth of a name that another solution has as well


@runtime_checkable
class HasStretches(Protocol):
    """A definition in which many elements share a name, as on a street."""

    def stretch(self, elements: Sequence[Any], *, is_part: bool) -> str: ...


def top_names(definition: Definition, scores: Mapping[Any, float], count: int = NAMES) -> list[str]:
    """The names with the highest total score. A street scores for all its edges."""
    totals: defaultdict[str, float] = defaultdict(float)
    for element, score in scores.items():
        totals[definition.name(element)] += score * (definition.prominence(element) + 1e-12)
    ranked = sorted(totals, key=lambda name: -totals[name])
    return [printable(name, MAX_NAME) for name in ranked[:count]]


def family_traits(outcome: Outcome, family: Family) -> str:
    """What a family's samples have more than the others. Of an amount, that is its mean."""
    spans = outcome.measure.spans
    held = (
        (own, lead) for own, lead in family.signature(None).items() if not is_amount(own, spans)
    )
    traits = top_names(outcome.definition, dict(islice(held, SIGNATURE_SIZE)))
    names = [name for name, (low, high) in spans.items() if high > low]
    if names:
        values = _sampled_amounts(outcome)
        means = values[family.members].mean(axis=0)
        leads = np.abs(means - values.mean(axis=0)) / [
            spans[name][1] - spans[name][0] for name in names
        ]
        telling = np.argsort(-leads, kind="stable")[: NAMES - len(traits[:1])]
        traits[1:] = [
            f"{printable(str(names[at]), MAX_NAME)} about {number(float(f'{means[at]:.3g}'))}"
            for at in telling
        ]
    return ", ".join(traits)


@remembered
def _sampled_amounts(outcome: Outcome) -> Floats:
    names = [name for name, (low, high) in outcome.measure.spans.items() if high > low]
    return np.array([[sample.value[name] for name in names] for sample in outcome.samples], float)


@remembered
def option_distinctions(outcome: Outcome) -> list[str]:
    spans = outcome.measure.spans
    if not spans:
        return distinguish(outcome.definition, outcome.chosen.incidence)
    sets = [
        {own for own in option.elements if not is_amount(own, spans)}
        for option in outcome.solutions
    ]
    named = _Phrases(outcome.definition, Incidence.of_sets(sets))
    amounts = _amount_phrases([option.value for option in outcome.solutions], spans)
    texts = [
        ", ".join(own + named.of(at)[: MOST_PHRASES - len(own)]) for at, own in enumerate(amounts)
    ]
    return _numbered(texts)


def distinguish(definition: Definition, table: Incidence) -> list[str]:
    """For each set, a few names that together fit no other. No two texts are the same."""
    phrases = _Phrases(definition, table)
    texts = [", ".join(phrases.of(at)) for at in range(len(table))]
    for detail in (_Detail.PLACE, _Detail.ID):
        repeats = Counter(texts)
        texts = [
            ", ".join(phrases.of(at, detail)) if repeats[text] > 1 else text
            for at, text in enumerate(texts)
        ]
    return _numbered(texts)


def _numbered(texts: list[str]) -> list[str]:
    """Where even ids print alike."""
    repeats = Counter(texts)
    return [
        f"{text} (#{at})".lstrip() if repeats[text] > 1 else text for at, text in enumerate(texts)
    ]


class _Detail(Enum):
    NAME = auto()
    PLACE = auto()  # which stretch of a street it is
    ID = auto()


class _Phrases:
    def __init__(self, definition: Definition, table: Incidence) -> None:
        self._definition, self._table = definition, table
        varying = np.flatnonzero(table.counts < len(table))
        self._elements = [table.elements[column] for column in varying]
        self._held = table.dense(varying).T  # a row for each set
        self._rarity = (len(table) - table.counts[varying]) / max(len(table) - 1, 1)
        self._names = [definition.name(element) for element in self._elements]
        self._worth = np.array(
            [definition.prominence(element) + 1e-12 for element in self._elements]
        )
        self._places: defaultdict[str, list[int]] = defaultdict(list)
        for at, name in enumerate(self._names):
            self._places[name].append(at)
        common = np.flatnonzero(table.counts == len(table))
        self._common_names = {definition.name(table.elements[column]) for column in common}

    def of(self, index: int, detail: _Detail = _Detail.NAME) -> list[str]:
        own = self._held[index]
        rarity = np.where(own, self._rarity, 0)
        groups: defaultdict[str, list[int]] = defaultdict(list)
        for at in np.flatnonzero((rarity > 0) & (rarity == rarity.max(initial=0))).tolist():
            groups[self._names[at]].append(at)

        def score(places: list[int]) -> float:
            total = float(self._worth[places].sum())
            return total * (SHARED_NAME if self._is_stretch(places) else 1)

        joined = ([at for name in run for at in groups[name]] for run in runs(groups))
        listed = sorted(joined, key=score, reverse=True)[:NAMES]
        rivals = [at for at in range(len(self._held)) if at != index]
        while rivals := [
            at
            for at in rivals
            if all((self._held[at, places] == own[places]).all() for places in listed)
        ]:
            differing = np.flatnonzero(self._held[rivals[0]] != own)
            if len(listed) >= MOST_PHRASES or not len(differing):
                break
            listed.append([self._most_telling(differing, own, rivals)])
        listed.sort(key=lambda places: not own[places[0]])
        return [self._phrase(places, bool(own[places[0]]), detail) for places in listed]

    def _most_telling(self, places: Ints, own: Any, rivals: list[int]) -> int:
        """The element that rules out most rivals; one that the set has, if that does as well."""
        ruled_out = (self._held[rivals][:, places] != own[places]).sum(axis=0)
        return int(places[np.lexsort((-self._worth[places], ~own[places], -ruled_out))[0]])

    def _is_stretch(self, places: list[int]) -> bool:
        """Whether some set has the name without any of these elements, as on a long street."""
        name = self._names[places[0]]
        if len(self._places[name]) == len(places) and name not in self._common_names:
            return False
        has_name = self._held[:, self._places[name]].any(axis=1) | (name in self._common_names)
        return bool((has_name & ~self._held[:, places].any(axis=1)).any())

    def _phrase(self, places: list[int], is_held: bool, detail: _Detail) -> str:
        text, last = self._names[places[0]], self._names[places[-1]]
        if text != last:
            text += f" to {last}"
        elif detail is _Detail.PLACE and isinstance(self._definition, HasStretches):
            elements = [self._elements[at] for at in places]
            text = self._definition.stretch(elements, is_part=self._is_stretch(places))
        elif self._is_stretch(places):
            text = f"part of {text}"
        text = printable(text, MAX_NAME)
        identity = printable(as_typed(self._elements[places[0]]))
        if detail is _Detail.ID and identity != text:
            text += f" ({identity})"
        return text if is_held else f"without {text}"


def _amount_phrases(
    values: Sequence[Mapping[Any, float]], spans: Mapping[Any, tuple[float, float]]
) -> list[list[str]]:
    """For each option, the variables in which it is farthest from all others, with its values."""
    names = [name for name, (low, high) in spans.items() if high > low]
    if len(values) < 2 or not names:
        return [[] for _ in values]
    table = np.array([[own[name] for name in names] for own in values], float)
    widths = np.array([spans[name][1] - spans[name][0] for name in names])
    phrases = []
    for at, row in enumerate(table):
        apart = np.abs(np.delete(table, at, axis=0) - row) / widths
        scores = np.round(apart.min(axis=0) + 0.1 * apart.mean(axis=0), 7)
        best = [
            column for column in np.argsort(-scores, kind="stable")[:NAMES] if scores[column] > 0
        ]
        phrases.append(
            [
                f"{printable(str(names[column]), MAX_NAME)}={number(round(row[column], 9) + 0.0)}"
                for column in best
            ]
        )
    return phrases
