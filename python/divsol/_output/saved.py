"""Saved results: a zip archive of JSON and raw arrays. docs/formats.md describes it."""

import json
import math
import zipfile
from dataclasses import replace
from typing import Any

import numpy as np

from divsol._base import checks
from divsol._base.facade import behind
from divsol._base.limits import MAX_PAIRWISE, MAX_SAVED_BYTES, check_limit, check_sample_count
from divsol._base.settings import Distance, Settings
from divsol._files.atomic import replacing
from divsol._files.text import as_path, blamed_on
from divsol._method.distances import Measure, missing_distance
from divsol._method.diversity import Diversity
from divsol._method.outcome import Outcome, Standing
from divsol._method.sampling import Drawn
from divsol._method.subset import Subset
from divsol._output import summary
from divsol._output.codec import decode, encode
from divsol._problems import registry
from divsol._problems.contract.definition import Problem
from divsol.errors import InputError

FORMAT_VERSION = 2
_SETTINGS = (
    "n",
    "k",
    "min_distance",
    "max_gap",
    "max_abs_gap",
    "require",
    "forbid",
    "keep_best",
    "refine",
    "refine_tries",
    "criterion",
    "beta",
    "delta",
    "similarity",
    "min_size",
    "max_rounds",
    "cluster_on",
    "element_weights",
    "varying_only",
    "seed",
    "time_limit",
)
_MAY_BE_AUTO = ("criterion", "delta", "element_weights")
_MARK = "divsol.json"
_BODY = "result.json"
_FOREIGN = "this is not a divsol result file"


def save(outcome: Outcome, path: object) -> None:
    state = {
        "kind": registry.kind_of(outcome.problem),
        "problem": outcome.definition.state(),
        "settings": {
            name: None if callable(own := outcome.settings[name]) else own for name in _SETTINGS
        },
        "auto": [name for name in _MAY_BE_AUTO if outcome.asked[name] == "auto"],
        "weighed": _weighed(outcome),
        "spans": outcome.measure.spans,
        "samples": outcome.samples.state(),
        "chosen": outcome.chosen.state(),
        "reference": outcome.reference,
        "basis": outcome.basis,
        "original": outcome.original,
        "status": outcome.status,
        "notes": outcome.notes,
        "resampled": outcome.resampled,
        "clusters": [cluster.members for cluster in outcome.clusters],
        # What follows needs the distance, which may be a function that cannot be saved.
        "own_distance": outcome.measure.custom is not None,
        "centres": [cluster.centre for cluster in outcome.clusters],
        "homes": outcome.homes,
        "silhouettes": None if outcome.separation is None else outcome.silhouettes.values,
        "standings": [tuple(own) for own in outcome.standings or []] or None,
        "diversity": tuple(outcome.diversity),
        "baseline": tuple(outcome.baseline),
    }
    blobs: list[bytes] = []
    try:
        body = json.dumps(encode(state, blobs), separators=(",", ":")).encode()
    except RecursionError:
        raise InputError("cannot save a value that holds itself or is nested too deeply") from None
    check_limit(
        len(body) + sum(map(len, blobs)), MAX_SAVED_BYTES, "bytes in a saved result", "lower n"
    )
    members = {
        _MARK: json.dumps({"format": "divsol", "version": FORMAT_VERSION}).encode(),
        _BODY: body,
    }
    members |= {f"arrays/{at}": blob for at, blob in enumerate(blobs)}
    with replacing(path) as stream, zipfile.ZipFile(stream, "w") as archive:
        for name, content in members.items():  # without a date, equal results give equal files
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 3)


def _weighed(outcome: Outcome) -> dict[Any, float] | None:
    """What a user's function of weights said about the elements at hand."""
    if not callable(outcome.settings.element_weights) or outcome.measure.weigh is None:
        return None
    tables = outcome.samples.incidence, outcome.chosen.incidence
    elements = [*outcome.measure.spans, *(own for table in tables for own in table.elements)]
    return dict(zip(elements, outcome.measure.weigh(elements).tolist(), strict=True))


class _Weighed:
    """Stands in for a user's function of weights, as far as its answers were saved."""

    def __init__(self, weights: dict[Any, float]) -> None:
        self._weights = {element: float(weight) for element, weight in weights.items()}

    def __call__(self, element: Any) -> float:
        if element not in self._weights:
            raise InputError(
                "this result was made with a function of weights: pass it to load as "
                "element_weights="
            )
        return self._weights[element]


def load_outcome(
    path: object, problem: Problem | None, distance: Distance | None, weights: Any = None
) -> Outcome:
    file = as_path(path)
    with blamed_on(file), file.open("rb") as stream:
        if stream.read(2) != b"PK":
            raise InputError(_FOREIGN)
        try:
            with zipfile.ZipFile(stream) as archive:
                return _build(_read_state(archive), problem, distance, weights)
        except InputError:
            raise
        except Exception as error:  # whatever breaks on the way, the cause is the file
            raise InputError(
                f"the file is truncated or damaged ({type(error).__name__}: {error})"
            ) from None


def _read_state(archive: zipfile.ZipFile) -> Any:
    names = archive.namelist()
    if _MARK not in names:
        raise InputError(_FOREIGN)
    size = sum(member.file_size for member in archive.infolist())
    check_limit(size, MAX_SAVED_BYTES, "bytes in a saved result", "divsol never writes such a file")
    version = checks.integer("the format version", json.loads(archive.read(_MARK))["version"], 1)
    if version > FORMAT_VERSION:
        raise InputError(
            f"the file has format version {version}, newer than this divsol's {FORMAT_VERSION}: "
            "upgrade divsol"
        )
    blobs = [
        archive.read(f"arrays/{at}")
        for at in range(sum(name.startswith("arrays/") for name in names))
    ]
    state = decode(json.loads(archive.read(_BODY)), blobs)
    return _from_version_1(state) if version == 1 else state


def _from_version_1(state: dict[str, Any]) -> dict[str, Any]:
    """It counted elements, had no "auto", and kept none of the figures that came later."""
    unknown = dict.fromkeys(("weighed", "basis", "original", "silhouettes", "standings"))
    settings = state["settings"] | {"min_distance": None, "element_weights": None}
    return state | unknown | {"settings": settings, "auto": [], "spans": {}}


def _build(
    state: dict[str, Any], given: Problem | None, distance: Distance | None, weights: Any
) -> Outcome:
    problem = registry.restore(state["kind"], state["problem"])
    definition = behind(problem)
    if given is not None and (registry.kind_of(given), given.sense) != (
        state["kind"],
        problem.sense,
    ):
        raise InputError(
            f"the file holds {definition.describe()} ({problem.sense}), which problem= is not"
        )
    if given is not None and not definition.knows_elements:
        problem = given
    if distance is not None and not state["own_distance"]:
        raise InputError(
            "this result was made with the Jaccard distance, so distance= does not apply"
        )
    if weights is not None and state["weighed"] is None:
        raise InputError(
            "this result was made with no function of weights, so element_weights= does not apply"
        )
    # A file without cluster_on had all its samples clustered.
    settings = Settings(**{"cluster_on": MAX_PAIRWISE} | state["settings"])
    if state["weighed"] is not None:
        settings = replace(settings, element_weights=weights or _Weighed(state["weighed"]))
    automatic: dict[str, Any] = dict.fromkeys(state["auto"], "auto")
    asked = replace(settings, **automatic)
    samples, chosen = definition.samples(state["samples"]), definition.samples(state["chosen"])
    check_sample_count(max(len(samples), len(chosen)))
    clusters = state["clusters"]
    indices = np.concatenate([*clusters, np.array(state["centres"], int), [0]])
    is_sound = (
        indices.dtype.kind == "i"
        and 0 <= indices.min() <= indices.max() < len(samples)
        and all(map(len, [chosen, *clusters]))
        and len(state["homes"]) == len(chosen)
        and all(
            home is None or (type(home) is int and 0 <= home < len(clusters))
            for home in state["homes"]
        )
        and all(
            state[name] is None or math.isfinite(state[name]) for name in ("reference", "original")
        )
        and (
            state["silhouettes"] is None or np.isfinite(state["silhouettes"]).sum() == len(samples)
        )
        and (state["standings"] is None or len(state["standings"]) == len(chosen))
    )
    if not is_sound:
        raise ValueError("its parts do not fit together")
    spans = {name: (float(low), float(high)) for name, (low, high) in state["spans"].items()}
    notes = tuple(map(str, state["notes"]))
    drawn = Drawn(samples, state["reference"], state["basis"], str(state["status"]), notes, spans)
    custom = (distance or missing_distance) if state["own_distance"] else None
    measure = Measure.of(behind(problem), samples, settings, custom, spans)
    subset = Subset(measure, definition.sign, settings) if measure.is_large else None
    outcome = Outcome(problem, asked, settings, drawn, chosen, clusters, measure, subset, None)
    outcome.original = state["original"]
    if state["silhouettes"] is not None:
        outcome.silhouettes.values = state["silhouettes"]
        outcome.separation = float(state["silhouettes"].mean())
    if state["standings"] is not None:
        outcome.standings = [Standing(*fields) for fields in state["standings"]]
    outcome.resampled = bool(state["resampled"])
    outcome.homes = state["homes"]
    outcome.diversity, outcome.baseline = (
        Diversity(*map(float, state[name])) for name in ("diversity", "baseline")
    )
    for cluster, centre in zip(outcome.clusters, state["centres"], strict=True):
        cluster.centre = int(centre)
    # Much is decoded lazily. Using it now makes damage show here, and not in some later call.
    for element in samples.incidence.column_of:
        definition.name(element)
    summary.as_text(outcome)
    return outcome
