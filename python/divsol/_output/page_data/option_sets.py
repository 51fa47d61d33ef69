"""The sets of options that the page's slider moves through, each with its downloads."""

import base64
import copy
import json
import zlib
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from divsol._base.samples import ListedSamples
from divsol._base.solution import Solution
from divsol._base.wording import percent
from divsol._explain.distinctions import option_distinctions
from divsol._files.spreadsheet import csv_chunks
from divsol._method.outcome import Outcome
from divsol._method.tradeoff import find_tradeoff
from divsol._output.facts import alerts, family_indices, objective_texts
from divsol._output.geojson import to_geojson
from divsol._output.options_table import option_rows
from divsol.errors import InputError

MAX_BYTES = 1_500_000  # for the sets beside the result's own
BYTES_PER_ELEMENT = 5
MAX_DISTANCES = 10_000_000  # from all those sets' options to the samples


class OptionSet(NamedTuple):
    solutions: list[Solution]
    data: dict[str, Any]


def option_sets(outcome: Outcome) -> list[OptionSet]:
    """The result's own options among the points of its trade-off, from the least different."""
    own, count = _described(outcome, is_own=True), len(outcome.solutions)
    if outcome.reference is None or not outcome.can_measure or count < 2:
        return [own]
    size = len(json.dumps(own.data)) + BYTES_PER_ELEMENT * len(outcome.chosen.incidence.columns)
    room = min(MAX_BYTES // size, MAX_DISTANCES // (count * len(outcome.samples)))
    points = [
        point
        for point in find_tradeoff(outcome)
        if set(point.solutions) != set(own.solutions) and len(point.solutions) > 1
    ]
    kept = np.linspace(0, len(points) - 1, min(len(points), max(room, 2))).round().astype(int)
    others = [_described(_offering(outcome, points[at].solutions), is_own=False) for at in kept]
    return sorted([own, *others], key=lambda one: one.data["least"])


def _offering(outcome: Outcome, solutions: list[Solution]) -> Outcome:
    """The same samples and families, with other options."""
    other = copy.copy(outcome)
    for name, member in vars(Outcome).items():
        if isinstance(member, cached_property):
            vars(other).pop(name, None)
    other.chosen, other.memo = ListedSamples(solutions), {}
    return other


def _described(outcome: Outcome, *, is_own: bool) -> OptionSet:
    gaps, standings = outcome.gaps, outcome.standings
    is_measured = outcome.can_measure and len(gaps) > 1
    families = family_indices(outcome) if outcome.has_families else [None] * len(gaps)
    options = [
        {
            "objective": objective,
            "gap": percent(gaps[at]),
            "nearest": standings and standings[at].nearest,
            "family": families[at],
            "apart": option_distinctions(outcome)[at],
        }
        for at, objective in enumerate(objective_texts(outcome))
    ]
    mean_gap = sum(gap or 0.0 for gap in gaps) / len(gaps)
    data = {
        "isOwn": is_own,
        "options": options,
        "alerts": alerts(outcome),
        "least": outcome.diversity.min if is_measured else None,
        "distances": outcome.distances.round(2).tolist() if is_measured else None,
        "meanGap": percent(mean_gap),
        "files": _files(outcome),
    }
    return OptionSet(outcome.solutions, data)


def _files(outcome: Outcome) -> dict[str, str]:
    """Just what --csv and --geojson write."""
    contents = {"csv": b"".join(csv_chunks(option_rows(outcome)))}
    with suppress(InputError):  # there are no longitudes and latitudes
        contents["geojson"] = json.dumps(to_geojson(outcome)).encode()
    return {kind: base64.b64encode(zlib.compress(data)).decode() for kind, data in contents.items()}
