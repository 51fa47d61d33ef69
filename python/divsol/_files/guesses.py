"""Saying what was guessed."""

from pathlib import Path

from divsol.errors import advise


def announce(taken: str, remedy: str, path: Path | None = None) -> None:
    """One line: what was taken for granted, and the argument or flag that changes it."""
    advise(f"{f'{path}: ' if path else ''}{taken}; change that with {remedy}")
