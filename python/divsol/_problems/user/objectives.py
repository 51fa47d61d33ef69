"""What a column's name says about the objective."""

from pathlib import Path

from divsol._files.columns import words
from divsol._files.guesses import announce

OBJECTIVES = ("objective", "obj", "objectivevalue", "cost", "score", "profit")
_GAINS = {"profit", "score", "revenue", "utility", "reward", "gain", "benefit", "fitness", "npv"}
_GAINS |= {"income", "margin", "payoff", "value", "welfare", "coverage", "accuracy"}
_GAINS |= {"max", "maximize", "maximise"}
_LOSSES = {"cost", "loss", "penalty", "makespan", "distance", "length", "time", "duration"}
_LOSSES |= {"error", "risk", "delay", "tardiness", "min", "minimize", "minimise"}


def names_objective(name: str) -> bool:
    return not (_GAINS | _LOSSES).isdisjoint(words(name))


def sense_of(name: str, path: Path) -> str:
    """A profit is maximised. An "objective value" or a "risk score" is minimised, as is usual."""
    parts = set(words(name))
    if parts & {"objective", "obj"}:
        parts.discard("value")
    if parts.isdisjoint(_GAINS):
        return "min"
    sense, other = ("max", "min") if parts.isdisjoint(_LOSSES) else ("min", "max")
    announce(f"{name!r} is {sense}imised", f'sense="{other}" (--sense {other})', path)
    return sense
