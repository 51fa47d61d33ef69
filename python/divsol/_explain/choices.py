"""Decisions in words."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from divsol._base.labels import as_typed, in_order
from divsol._base.wording import number, printable
from divsol._explain.decisions import Decision, Option
from divsol._explain.distinctions import MAX_NAME, MOST_PHRASES, NAMES, HasStretches
from divsol._explain.indexed import runs
from divsol._explain.paths import leg_sign, paths
from divsol._problems.contract.definition import Definition


def whole_percent(share: float) -> str:
    """Only none shows as 0%, and only all as 100%."""
    text = f"{share:.0%}"
    return {"0%": "<1%", "100%": ">99%"}.get(text, text) if 0 < share < 1 else text


def decision_sentence(definition: Definition, decision: Decision) -> str:
    return "; ".join(decision_clauses(definition, decision)) + "."


def decision_clauses(definition: Definition, decision: Decision, most: int = 3) -> list[str]:
    parts = [
        f"{whole_percent(choice.share)} use {label}"
        for choice, label in labelled_choices(definition, decision, most)
    ]
    if rest := sum(choice.share for choice in decision.options[most:]):
        parts.append(f"{whole_percent(rest)} choose otherwise")
    return parts


def labelled_choices(
    definition: Definition, decision: Decision, most: int
) -> list[tuple[Option, str]]:
    """The commonest choices, each with words to follow "use". No two have the same words."""
    choices = [choice for choice in decision.options[:most] if choice.elements]
    sets = [choice.elements for choice in choices]
    held = Counter(element for own in sets for element in own)
    things = [_things(definition, own, held) for own in sets]

    def label(at: int, length: int) -> str:
        own = things[at]
        if len(own) > length + 1:
            return _joined([*own[:length], f"{len(own) - length:,} more"])
        # Its share leaves out the samples that have all of this and more.
        larger = next((other for other in sets if sets[at] < other), None)
        lacked = _things(definition, larger - sets[at], held) if larger else []
        lacked = [one for one in lacked if one not in own]
        return f"{_joined(own)} but not {lacked[0]}" if lacked else _joined(own)

    labels = [label(at, length) for at, length in enumerate(_lengths(things))]

    def with_cost(at: int) -> str:
        cost = float(definition.costs(in_order(sets[at])).sum())
        return f"{definition.cost_name} {number(float(f'{cost:.4g}'))}"

    def with_id(at: int) -> str:
        rarest = min(in_order(sets[at]), key=held.__getitem__)
        return f"with {printable(as_typed(rarest), MAX_NAME)}"

    details: list[Callable[[int], str]] = [with_cost, with_id, "choice {}".format]
    for detail in details[not isinstance(definition, HasStretches) :]:
        labels = [
            f"{text} ({detail(at)})" if labels.count(text) > 1 else text
            for at, text in enumerate(labels)
        ]
    # "These" needs the others before it.
    empty = [(choice, "none of these") for choice in decision.options[:most] if not choice.elements]
    return [*zip(choices, labels, strict=True), *empty]


def _lengths(things: list[list[str]]) -> Iterator[int]:
    """For each list, how many of its things it takes to tell it from the others."""
    for own in things:
        others = [other for other in things if other != own]
        length = NAMES
        while length < min(len(own), MOST_PHRASES) and any(
            set(own[:length]) == set(other[:length]) for other in others
        ):
            length += 1
        yield length


def _things(definition: Definition, own: frozenset[Any], held: Counter[Any]) -> list[str]:
    """The named things in a choice. First come large ones that few other choices have."""
    by_name: defaultdict[str, list[Any]] = defaultdict(list)
    for element in in_order(own):
        by_name[definition.name(element)].append(element)
    # A street is told by its stretch where the choices differ in how much of it they take.
    varied = {definition.name(element) for element in held if element not in own} | {
        name for name, part in by_name.items() if len({held[one] for one in part}) > 1
    }

    def weight(elements: list[Any]) -> float:
        return sum((definition.prominence(one) + 1e-12) / held[one] ** 3 for one in elements)

    def text(run: list[str]) -> str:
        if len(run) > 1:
            return f"{run[0]} to {run[-1]}"
        if isinstance(definition, HasStretches):
            return definition.stretch(by_name[run[0]], is_part=run[0] in varied)
        return run[0]

    legs = {name: part[0] for name, part in by_name.items() if leg_sign(name, part[0])}
    found = [
        (printable(text(run), MAX_NAME), [one for name in run for one in by_name[name]])
        for run in runs(name for name in by_name if name not in legs)
    ]
    found += paths(legs)
    return [words for words, _ in sorted(found, key=lambda pair: weight(pair[1]), reverse=True)]


def _joined(parts: Sequence[str]) -> str:
    return parts[0] if len(parts) == 1 else f"{', '.join(parts[:-1])} and {parts[-1]}"
