"""A result as JSON data or a DataFrame."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from divsol._base.labels import as_typed, in_order
from divsol._explain.distinctions import option_distinctions
from divsol._method.outcome import Outcome, Standing


def jsonable(value: Any) -> Any:
    """Strict JSON data. Sets are sorted, and what JSON lacks becomes text."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if value is None or isinstance(value, int | str):
        return value
    if isinstance(value, Mapping):
        return {as_typed(key): jsonable(item) for key, item in value.items()}
    if callable(value):  # its text would hold an address
        return "function"
    if isinstance(value, set | frozenset):
        value = in_order(value)
    return [jsonable(item) for item in value] if isinstance(value, list | tuple) else str(value)


def records(outcome: Outcome) -> list[dict[str, Any]]:
    standings: Sequence[Standing | None] = outcome.standings or [None] * len(outcome.solutions)
    columns = zip(
        outcome.solutions,
        outcome.gaps,
        outcome.homes,
        standings,
        option_distinctions(outcome),
        strict=True,
    )
    return [
        {
            "objective": solution.objective,
            "gap": gap,
            "distance_from_best": standing and standing.from_best,
            "distance_to_nearest": standing and standing.nearest,
            "cluster": home,
            "cluster_size": None if home is None else len(outcome.clusters[home]),
            "sets_apart": text,
            "value": solution.value,
            "elements": solution.elements,
        }
        for solution, gap, home, standing, text in columns
    ]


def to_dict(outcome: Outcome) -> dict[str, Any]:
    clusters = [
        {
            "size": len(cluster),
            "mean_objective": None
            if outcome.reference is None
            else outcome.samples.objectives[cluster.members].mean(),
            "signature": list(cluster.signature()),
        }
        for cluster in outcome.clusters
    ]
    data = {
        "problem": outcome.definition.describe(),
        "sense": outcome.definition.sense,
        "status": outcome.status,
        "reference": outcome.reference,
        "reference_basis": outcome.basis,
        "original_best": outcome.original,
        "solutions": records(outcome),
        "clusters": clusters,
        "samples": len(outcome.samples),
        "outliers": len(outcome.outliers),
        "separation": outcome.separation,
        "diversity": outcome.diversity._asdict(),
        "baseline": outcome.baseline._asdict(),
        "resampled": outcome.resampled,
        "notes": outcome.notes,
        "settings": outcome.settings,
    }
    return dict(jsonable(data))


def to_frame(outcome: Outcome) -> Any:
    try:
        import pandas
    except ImportError:
        raise ImportError("to_frame needs pandas: pip install pandas") from None
    return pandas.DataFrame(records(outcome)).rename_axis("option")
