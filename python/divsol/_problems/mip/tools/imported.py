"""What comes of another tool's model."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from divsol._problems.mip.model import Model


class Imported(NamedTuple):
    model: Model
    # Writes the values of all columns, and the objective, into the tool's own variables.
    assign: Callable[[Sequence[float], float], None] | None = None
    options: dict[str, Any] | None = None


def limit(value: Any, default: float) -> float:
    """A bound that the tool leaves as None where there is none."""
    return default if value is None else float(value)


def distinct(names: Sequence[str]) -> list[str]:
    """For tools whose names are optional and may repeat: those get their column's number."""
    counts: dict[str, int] = {}
    for name in names:
        counts[name] = counts.get(name, 0) + 1
    return [
        name if name and counts[name] == 1 else f"{name}#{at}" if name else f"x{at}"
        for at, name in enumerate(names)
    ]
