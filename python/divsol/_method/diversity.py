"""How much the members of a set differ."""

from typing import NamedTuple

import numpy as np

from divsol import _core
from divsol._base.arrays import Floats
from divsol._base.run import Run
from divsol.errors import InputError, advise


class Diversity(NamedTuple):
    """The least and the mean distance over pairs, and the Solow-Polasky diversity."""

    min: float
    avg: float
    sp: float


def reported_diversity(distances: Floats, beta: float) -> Diversity:
    """Like `diversity`, but a singular matrix does not cost the user a finished result."""
    try:
        return Diversity(*_core.diversity(distances, beta=beta, run=Run()))
    except InputError:
        advise("exp(-beta * distance) is singular, so Solow-Polasky uses its pseudo-inverse")
        pairs = distances[np.triu_indices(len(distances), 1)]
        inverse = np.linalg.pinv(np.exp(-beta * distances), hermitian=True)
        return Diversity(float(pairs.min()), float(pairs.mean()), round(float(inverse.sum()), 9))


def least_distance(distances: Floats) -> float:
    """The least over pairs, or 0 if there is no pair."""
    return float(distances[np.triu_indices(len(distances), 1)].min()) if len(distances) > 1 else 0.0
