"""MPS files, checked and written again in the form that HiGHS reads rightly."""

import re

from divsol._files.numbers import PLAIN
from divsol._files.text import Source, at_line
from divsol._problems.mip.model import unsupported
from divsol.errors import InputError

MPS_START = re.compile(r"^(NAME\b.*|ROWS|OBJSENSE\b.*)[ \t]*$", re.IGNORECASE | re.MULTILINE)
_SECTIONS = ("NAME", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_REFUSED = {
    **dict.fromkeys(("SOS", "SETS"), "special ordered sets"),
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), "quadratic terms"),
    "CSECTION": "cones",
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "PWLOBJ": "piecewise-linear costs",
}
_VALUED_BOUNDS = ("UP", "LO", "FX", "LI", "UI", "SC", "SI")
_FIXED_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))


def _is_number(token: str) -> bool:
    return bool(PLAIN.fullmatch(token.lower().replace("d", "e"))) or token.lower().lstrip("+-") in (
        "inf",
        "infinity",
    )


class _MpsCheck:
    """Follows the sections, and writes each line again in free format with plain keywords."""

    def __init__(self) -> None:
        self.section = ""
        self.rows: set[str] = set()
        self.columns: set[str] = set()
        self.maximise: bool | None = None

    def normal_form(self, text: str) -> str:
        fields = text.split()
        if not fields or text.startswith("*"):
            # PuLP states the sense in a comment alone.
            if self.maximise is None and (stated := re.match(r"(?i)\*\s*SENSE\s*:\s*(M..)", text)):
                self.maximise = stated[1].upper() == "MAX"
            return "*"
        keyword = fields[0].upper()
        is_heading = len(fields) == 1 or (len(fields) == 2 and not text[0].isspace())
        if keyword == "OBJSENSE" and is_heading:
            self.section, fields = keyword, fields[1:]
        elif keyword in _REFUSED and is_heading and fields[0] not in self.rows | self.columns:
            self.section = keyword
            return "*"
        elif keyword in _SECTIONS and (
            len(fields) == 1 or (not text[0].isspace() and len(self.rows) == 0)
        ):
            self.section = keyword
            return " ".join([keyword, *fields[1:]])
        if self.section in _REFUSED:
            raise unsupported(f"{_REFUSED[self.section]} (the {self.section} section)")
        if self.section == "OBJSENSE":
            self._read_sense(" ".join(fields))
        if self.section in ("", "NAME", "OBJSENSE", "OBJNAME", "ENDATA"):
            return "*" if self.section != "OBJNAME" else text
        try:
            return " " + " ".join(self._checked(fields))
        except InputError:
            fixed = [
                name.replace(" ", "_")
                for start, end in _FIXED_FIELDS
                if (name := text[start:end].strip())
            ]
            if "_".join(fixed) != "_".join(fields) or fixed == fields:
                raise
            return " " + " ".join(self._checked(fixed))  # fixed format, with spaces in its names

    def _read_sense(self, word: str) -> None:
        if word and not re.fullmatch(r"(?i)(min|max)(imi[sz]e|imum)?", word):
            raise InputError(f"OBJSENSE must be MIN or MAX, not {word[:40]!r}")
        if word:
            self.maximise = word.upper().startswith("MAX")

    def _checked(self, fields: list[str]) -> list[str]:
        if self.section == "ROWS":
            if len(fields) != 2 or fields[0].upper() not in ("N", "E", "L", "G"):
                raise InputError("a row is N, E, L or G, and a name")
            self.rows.add(fields[1])
            return [fields[0].upper(), fields[1]]
        if self.section == "BOUNDS":
            kind = fields[0].upper()
            has_value = kind in _VALUED_BOUNDS or len(fields) == 4
            if (
                kind not in (*_VALUED_BOUNDS, "FR", "MI", "PL", "BV")
                or not 2 <= len(fields) - has_value <= 3
            ):
                raise InputError("expected a bound: its type, its set's name, a column and a value")
            self._known(fields[-1 - has_value], self.columns, "column")
            return [kind, *fields[1:-1], self._number(fields[-1]) if has_value else fields[-1]]
        if "'SOSORG'" in map(str.upper, fields):
            raise unsupported("special ordered sets (the SOSORG marker)")
        if len(fields) == 3 and fields[1].upper() == "'MARKER'":
            return [field.upper() for field in fields]
        named = len(fields) % 2
        if not 2 <= len(fields) <= 5 or (self.section == "COLUMNS" and not named):
            raise InputError(
                "expected a name and one or two pairs of row and value; only linear models "
                "are supported"
            )
        for at in range(named, len(fields), 2):
            self._known(fields[at], self.rows, "row")
            fields[at + 1] = self._number(fields[at + 1])
        if self.section == "COLUMNS":
            self.columns.add(fields[0])
        return fields

    @staticmethod
    def _known(name: str, names: set[str], what: str) -> None:
        if name not in names:
            raise InputError(f"unknown {what} {name!r}")

    @staticmethod
    def _number(token: str) -> str:
        # MPS has no thousands separator, but 1,000 could still be meant as one.
        plain = (
            token if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", token) else token.replace(",", ".")
        )
        if not _is_number(plain):
            raise InputError(f"{token[:40]!r} is not a number")
        return plain


def plain_mps(file: Source) -> tuple[str, bool]:
    """The text for HiGHS, and whether the objective is maximised."""
    check, lines = _MpsCheck(), []
    for line, text in enumerate(file.text.split("\n"), 1):
        try:
            lines.append(check.normal_form(text))
        except InputError as error:
            raise at_line(line, str(error)) from None
    if check.section != "ENDATA":
        raise file.truncated("there is no ENDATA")
    return "\n".join(lines) + "\n", bool(check.maximise)
