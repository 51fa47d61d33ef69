"""Numbers as people write them."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._base.limits import MAX_MAGNITUDE
from divsol._files.text import at_line

PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}([, '’\u00a0\u202f]\d{3})+(\.\d*)?", re.ASCII),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}([. '’\u00a0\u202f]\d{3})+(,\d*)?", re.ASCII),
}


def _read(token: str, mark: str) -> str | None:
    """The token in plain form, if it is a number with this decimal mark."""
    token = token.replace("−", "-")
    if _GROUPED[mark].fullmatch(token):
        token = re.sub(rf"[^\d+\-{mark}]", "", token)
    elif mark == "," and "." in token:
        return None
    token = token.replace(mark, ".")
    return token if PLAIN.fullmatch(token) else None


def is_number(token: str) -> bool:
    return any(_read(token, mark) for mark in ".,")


def whole(token: str, line: int, what: str, low: int = 0, high: int = 2**62) -> int:
    if not (token.isascii() and token.removeprefix("-").isdecimal() and len(token) < 20):
        raise at_line(line, f"{what} must be a whole number, not {token[:40]!r}")
    if not low <= int(token) <= high:
        span = f"at least {low}" if high == 2**62 else f"from {low} to {high}"
        raise at_line(line, f"{what} must be {span}, not {token}")
    return int(token)


def decimal_mark(tokens: Iterable[str], usual: str | None) -> str | None:
    """The mark that the first telling token shows; else `usual`, unless some token has a comma."""
    for token in tokens:
        if "," in token or "." in token:
            fits = [mark for mark in ".," if _read(token, mark)]
            if len(fits) == 1:
                return fits[0]
            if "," in token:
                usual = None
    return usual


def plain_numbers(text: str, gap: str | None, mark: str | None) -> Floats | None:
    """The numbers between gaps (None: any spaces) at once, or None if some need a closer look."""
    if not text.isascii():
        return None
    others = text.encode().translate(None, b"0123456789" + (gap or " \t\n").encode())
    if others.translate(None, b"+-eE" + (mark or "").encode()):
        return None
    if not others and text.strip(gap):
        wholes = np.fromstring(text.replace(gap, " ") if gap else text, np.int64, sep=" ")
        is_complete = gap is None or len(wholes) == text.count(gap) + 1
        if is_complete and wholes.max() < 2**53:  # a larger one may have been clipped
            return wholes.astype(float)
    tokens = (text.replace(",", ".") if mark == "," else text).split(gap)
    try:
        return np.fromiter(map(float, tokens), float, len(tokens))
    except ValueError:
        return None


def in_range(values: Floats, signed: bool) -> bool:
    low = -MAX_MAGNITUDE if signed else 0
    return bool(low <= values.min(initial=0) and values.max(initial=0) <= MAX_MAGNITUDE)


def numbers(
    tokens: Sequence[str],
    lines: Sequence[int] | Ints,
    what: str,
    mark: str | None,
    *,
    signed: bool = False,
    usual: str | None = ".",
) -> Floats:
    """Parse tokens that share one decimal mark. `lines` gives each one's line."""
    mark = mark or decimal_mark(tokens, usual)
    quick = plain_numbers("\0".join(tokens), "\0", mark)
    if quick is not None and len(quick) == len(tokens) and in_range(quick, signed):
        return quick
    values = np.empty(len(tokens))
    for at, token in enumerate(tokens):
        if (token.isdecimal() and token.isascii()) or (mark == "." and PLAIN.fullmatch(token)):
            values[at] = float(token)
            continue
        readings = [_read(token, option) for option in mark or ".,"]
        if readings[0] is None:
            found = f"{token[:40]!r}" if token else "empty"
            mixed = f" (the decimal mark is {mark!r} elsewhere)" if is_number(token) else ""
            raise at_line(lines[at], f"{what} must be a number, but is {found}{mixed}")
        if readings[0] != readings[-1]:
            raise at_line(
                lines[at],
                f"{what} {token!r} is ambiguous, since it could be {readings[0]} or "
                f"{readings[-1]}: "
                "give the decimal mark with decimal= (--decimal)",
            )
        values[at] = float(readings[0])
    is_bad = (np.abs(values) > MAX_MAGNITUDE) | ((values < 0) & (not signed))
    if is_bad.any():
        at = int(is_bad.argmax())
        raise at_line(
            lines[at],
            f"{what} {tokens[at][:40]} is "
            f"{'negative' if values[at] < 0 and not signed else 'too large'}",
        )
    return values
