"""All samples on a plane."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from divsol._base.arrays import Floats
from divsol._explain.studied import some_of
from divsol._method.outcome import Outcome
from divsol._output.figures.canvas import FAINT, colour, finish, is_ours, note_subset, single
from divsol._output.scene import PALETTE

if TYPE_CHECKING:
    from matplotlib.axes import Axes

LANDMARKS = 400
MAX_SAMPLES = 5000


def draw_samples(outcome: Outcome, ax: Axes | None) -> Axes:
    samples, measure = outcome.samples, outcome.measure
    landmarks = some_of(len(samples), LANDMARKS)
    kept = some_of(len(samples), MAX_SAMPLES)
    own = np.array(
        [measure.between(solution, samples[landmarks]) for solution in outcome.solutions]
    )
    to_landmarks = measure.block(kept, landmarks)
    places = _project(np.vstack([to_landmarks, own]), measure.block(landmarks, landmarks))

    ax = single(ax, (6.2, 5.2))
    named = outcome.clusters[: len(PALETTE) - 1]
    rest = [np.empty(0, int), *(cluster.members for cluster in outcome.clusters[len(named) :])]
    groups = [
        ("outliers", outcome.outliers, FAINT),
        ("smaller families", np.concatenate(rest), "#999999"),
    ]
    groups += [
        (f"family {cluster.index} ({len(cluster):,})", cluster.members, colour(cluster.index))
        for cluster in named
    ]
    for label, members, shade in groups:
        if len(rows := np.flatnonzero(np.isin(kept, members))):
            ax.scatter(
                places[rows, 0], places[rows, 1], s=14, color=shade, linewidths=0, label=label
            )
    stars = places[len(kept) :]
    ax.scatter(
        stars[:, 0],
        stars[:, 1],
        s=120,
        marker="*",
        color="black",
        edgecolors="white",
        linewidths=0.6,
        label="options",
    )
    for at, (x, y) in enumerate(stars[:20]):
        ax.annotate(f"#{at}", (x, y), (5, 5), textcoords="offset points", fontsize=8)
    ax.set(xticks=[], yticks=[], aspect="equal", adjustable="datalim")
    beside: dict[str, Any] = {"loc": "center left", "bbox_to_anchor": (1, 0.5), "frameon": False}
    ax.legend(fontsize=9, **beside if is_ours(ax) else {})
    note_subset(ax, len(kept), len(samples))
    return finish(ax)


def _project(to_landmarks: Floats, among_landmarks: Floats) -> Floats:
    squares = among_landmarks**2
    means = squares.mean(axis=0)
    values, vectors = np.linalg.eigh(-(squares - means - means[:, None] + means.mean()) / 2)
    directions = np.zeros((len(squares), 2))
    for axis, at in enumerate(np.argsort(-values)[:2]):
        if values[at] > 1e-12:
            directions[:, axis] = vectors[:, at] / np.sqrt(values[at])
    return np.asarray((means - to_landmarks**2) @ directions / 2)
