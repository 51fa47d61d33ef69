"""Numbers and users' text, as they are shown."""

import math


def printable(text: str, limit: int | None = None) -> str:
    """A user's text on one line, without control characters."""
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return text if limit is None or len(text) <= limit else text[: limit - 1] + "…"


def number(value: float | None) -> str:
    if value is None:
        return "-"
    return f"{value:,.0f}" if 1e6 <= abs(value) < 1e15 else f"{value:,.6g}"


def percent(gap: float | None) -> str:
    """A gap above 0 never shows as 0."""
    if gap is None or not math.isfinite(gap):
        return "-"
    if 1e-9 < gap < 0.00005:
        return "<0.01%"
    return f"{gap:.2%}" if 1e-9 < gap < 0.00095 else f"{gap:.1%}"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
