"""Saved results: a zip archive of JSON and raw arrays. docs/formats.md describes it."""

import json
import math
import zipfile
from typing import Any

import numpy as np

from divsol._base import checks
from divsol._base.facade import behind
from divsol._base.limits import MAX_SAVED_BYTES, check_limit, check_sample_count
from divsol._base.settings import Distance, Settings
from divsol._files.atomic import replacing
from divsol._files.text import as_path, blamed_on
from divsol._method.distances import Diversity, Measure, missing_distance
from divsol._method.outcome import Outcome
from divsol._method.sampling import Drawn
from divsol._output import summary
from divsol._output.codec import decode, encode
from divsol._problems import registry
from divsol._problems.contract.definition import Problem
from divsol.errors import InputError

FORMAT_VERSION = 1
_SETTINGS = (
    "n",
    "k",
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
    "varying_only",
    "seed",
    "time_limit",
)
_MARK = "divsol.json"
_BODY = "result.json"
_FOREIGN = "this is not a divsol result file"


def save(outcome: Outcome, path: object) -> None:
    state = {
        "kind": registry.kind_of(outcome.problem),
        "problem": outcome.definition.state(),
        "settings": {name: outcome.settings[name] for name in _SETTINGS},
        "samples": outcome.samples.state(),
        "chosen": outcome.chosen.state(),
        "reference": outcome.reference,
        "status": outcome.status,
        "notes": outcome.notes,
        "resampled": outcome.resampled,
        "clusters": [cluster.members for cluster in outcome.clusters],
        # What follows needs the distance, which may be a function that cannot be saved.
        "own_distance": outcome.measure.custom is not None,
        "centres": [cluster.centre for cluster in outcome.clusters],
        "homes": outcome.homes,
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


def load_outcome(path: object, problem: Problem | None, distance: Distance | None) -> Outcome:
    file = as_path(path)
    with blamed_on(file), file.open("rb") as stream:
        if stream.read(2) != b"PK":
            raise InputError(_FOREIGN)
        try:
            with zipfile.ZipFile(stream) as archive:
                return _build(_read_state(archive), problem, distance)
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
    return decode(json.loads(archive.read(_BODY)), blobs)


def _build(state: dict[str, Any], given: Problem | None, distance: Distance | None) -> Outcome:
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
    settings = Settings(**state["settings"])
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
        and (state["reference"] is None or math.isfinite(state["reference"]))
    )
    if not is_sound:
        raise ValueError("its parts do not fit together")
    drawn = Drawn(
        samples, state["reference"], str(state["status"]), tuple(map(str, state["notes"]))
    )
    custom = (distance or missing_distance) if state["own_distance"] else None
    outcome = Outcome(
        problem,
        settings,
        drawn,
        chosen,
        clusters,
        Measure(samples, custom, settings.varying_only),
        None,
    )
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
