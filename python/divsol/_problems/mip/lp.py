"""LP files, checked and written again in the form that HiGHS reads rightly."""

import re
from collections.abc import Callable

from divsol._files.text import Source, at_line
from divsol._problems.mip.model import unsupported
from divsol.errors import InputError

_LINES = re.IGNORECASE | re.MULTILINE
LP_START = re.compile(r"^[ \t]*(min|max)(imi[sz]e|imum)?\b(?![ \t]+[a-z]+[ \t]+[a-z]+\b)", _LINES)
_ROWS_START = re.compile(r"(?<![^\s])(subject\s+to|such\s+that|s\.t\.|st\.?)(?=\s)(?!\s*:)", _LINES)
_ROWS_END = re.compile(
    r"(?<![^\s])(bounds?|bin(ary|aries)?|gen(erals?)?|integers?|semi(s|-continuous)?|sos|end)"
    r"(?![^\s])(?![ \t]*[:<>=])",
    _LINES,
)
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_RIGHT_SIDE = re.compile(rf"([<>]=?|=[<>]?)\s*([+-]?)\s*({_NUMBER}|inf(?:inity)?\b)", re.IGNORECASE)
# Names are matched too, so that the digits within them are passed over.
_TERM = re.compile(
    rf"(?P<signs>(?:[+-]\s*)*)(?:(?P<constant>(?>{_NUMBER}))(?=\s*(?:[+-]|\Z))"
    rf"|(?:(?>{_NUMBER})\s*)?[^\s+-]+)"
)
_BAD_NUMBER = re.compile(
    r"(?<![^\s<>=+:-])(\d*\.\d*\.|\d+,\d)\S*"
    r"|[<>]?=[ \t]*[+-]?[\d.]+(?![\d.]|[eE][+-]?\d)[^\s<>=]+"
)
_INDEX = re.compile(r"(?<=[^\s+\-<>=:*^\[])\[[^\[\]\n^*]*\]")
# Each has a word that must occur, which is far quicker to look for than the pattern.
_REFUSED = (
    ("[", r"\[", "quadratic terms"),
    ("sos", r"^[ \t]*sos\s+(?!end\b)\S", "special ordered sets (the SOS section)"),
    ("::", r"\bS[12][ \t]*::", "special ordered sets (the SOS section)"),
    ("->", r"=[ \t]*[01][ \t]*<?->", "indicator constraints"),
    ("general c", r"^[ \t]*general constraints[ \t]*$", "general constraints"),
)
_TYPED = {
    **dict.fromkeys((0xA0, *range(0x2000, 0x200B), 0x202F, 0x205F, 0x3000), " "),
    **dict.fromkeys((0x200B, 0x2060, 0xFEFF), ""),
    **{ord("−"): "-", ord("≤"): "<=", ord("≥"): ">="},
}


def plain_lp(file: Source) -> tuple[str, Callable[[str], str]]:
    """The text for HiGHS, and a function that turns its names back into the file's."""
    text = re.sub(r"\\.*", "", file.text).translate(_TYPED)
    start = LP_START.search(text)
    if start is None:
        raise InputError("an LP file starts with Minimize or Maximize, and this has neither")
    if not re.search(r"\bend$", text.rstrip()[-10:], re.IGNORECASE):
        raise file.truncated("its last word must be End")
    text = "\n" * text.count("\n", 0, start.start()) + text[start.start() :]
    text, restore = _without_brackets(text)
    lowered = text.lower()
    for word, pattern, what in _REFUSED:
        if word in lowered and (found := re.search(pattern, text, _LINES)):
            raise _at(text, found.start(), str(unsupported(what)))
    if bad := _BAD_NUMBER.search(text):
        raise _at(text, bad.start(), f"{restore(bad[0]).lstrip('<>= ')[:40]!r} is not a number")
    return _with_constants_moved(text) + "\n", restore


def _at(text: str, position: int, message: str) -> InputError:
    return at_line(text.count("\n", 0, position) + 1, message)


def _without_brackets(text: str) -> tuple[str, Callable[[str], str]]:
    """HiGHS takes every bracket for a quadratic term, so each index becomes a numbered mark."""
    mark = "_ix"
    while mark in text:
        mark += "x"
    numbers: dict[str, int] = {}
    count = 1
    while count:  # the innermost first
        text, count = _INDEX.subn(
            lambda index: f"{mark}{numbers.setdefault(index[0], len(numbers))}_", text
        )
    indices, marks = list(numbers), re.compile(rf"{mark}(\d+)_")

    def restore(name: str) -> str:
        return marks.sub(lambda found: restore(indices[int(found[1])]), name)

    return text, restore


def _with_constants_moved(text: str) -> str:
    """HiGHS drops a constant on a row's left side, so it goes to the right."""
    heading = _ROWS_START.search(text)
    if heading is None:
        return text
    done = heading.end()
    parts = [text[:done]]
    for right in _RIGHT_SIDE.finditer(text, done):
        left = text[done : right.start()]
        if _starts_section(left):
            break
        label, colon, terms = left.rpartition(":")
        terms, constant = _split_constant(terms)
        if constant and not terms.strip():
            raise _at(text, right.start(), "a row needs its variables left of one comparison")
        moved = f"{right[1]} {float(right[2] + right[3]) - constant!r}" if constant else right[0]
        parts += [label, colon, terms, moved]
        done = right.end()
        _check_line_end(text, done)
    return "".join(parts) + text[done:]


def _starts_section(left: str) -> bool:
    return bool(_ROWS_END.match(left.lstrip() + " ")) and ":" not in left.split(maxsplit=1)[0]


def _check_line_end(text: str, position: int) -> None:
    """Terms after a right side would be taken for the start of the next row."""
    end = text.find("\n", position, position + 1000)
    rest = text[position:end].strip() if end >= 0 else ""
    if rest and not re.search("[:<>=]", rest) and not _starts_section(rest):
        raise _at(text, position, "a row's right side must be one number")


def _split_constant(terms: str) -> tuple[str, float]:
    """The terms that have a variable, and the sum of the others."""
    constants: list[float] = []

    def keep(term: re.Match[str]) -> str:
        if term["constant"] is None:
            return term[0]
        constants.append((-1) ** term["signs"].count("-") * float(term["constant"]))
        return " "

    return _TERM.sub(keep, terms), sum(constants)


def resembles_lp(file: Source) -> bool:
    return bool(
        LP_START.search(file.head) and re.search(r"\bend\s*$", file.text[-100:], re.IGNORECASE)
    )
