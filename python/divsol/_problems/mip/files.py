"""MPS and LP files. HiGHS parses them, after a check for the faults that it passes over."""

import re
import tempfile
from pathlib import Path
from typing import Any

from divsol._files.numbers import PLAIN
from divsol._files.text import Source, at_line
from divsol._problems.mip.model import Model, highspy
from divsol.errors import InputError

MPS_START = re.compile(r"^(NAME\b.*|ROWS|OBJSENSE\b.*)[ \t]*$", re.IGNORECASE | re.MULTILINE)
LP_START = re.compile(
    r"^[ \t]*(min|max)(imi[sz]e|imum)?\b(?![ \t]+[a-z]+[ \t]+[a-z]+\b)",
    re.IGNORECASE | re.MULTILINE,
)
_SECTIONS = ("NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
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

    def normal_form(self, text: str) -> str:
        fields = text.split()
        if not fields or text.startswith("*"):
            return "*"
        if fields[0].upper() in _SECTIONS and (
            len(fields) == 1 or (not text[0].isspace() and len(self.rows) == 0)
        ):
            self.section = fields[0].upper()
            return " ".join(fields).upper()
        if not self.section or self.section in ("NAME", "OBJNAME", "ENDATA"):
            return "*" if self.section != "OBJNAME" else text
        if self.section == "OBJSENSE":
            return text.upper()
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


def _checked_mps(file: Source) -> str:
    check, lines = _MpsCheck(), []
    for line, text in enumerate(file.text.split("\n"), 1):
        try:
            lines.append(check.normal_form(text))
        except InputError as error:
            raise at_line(line, str(error)) from None
    if check.section != "ENDATA":
        raise file.truncated("there is no ENDATA")
    return "\n".join(lines) + "\n"


def _checked_lp(file: Source) -> str:
    text = re.sub(r"\\.*", "", file.text)
    start = LP_START.search(text)
    if start is None:
        raise InputError("an LP file starts with Minimize or Maximize, and this has neither")
    if not re.search(r"\bend\s*$", text[-1000:].rstrip() or text.rstrip(), re.IGNORECASE):
        raise file.truncated("its last word must be End")
    bad = re.compile(
        r"(?<![^\s<>=+:-])(\d*\.\d*\.|\d+,\d)\S*|[<>]?=[ "
        r"\t]*[+-]?[\d.]+(?![\d.]|[eE][+-]?\d)[^\s<>=]+"
    ).search(text, start.start())
    if bad:
        raise at_line(
            text.count("\n", 0, bad.start()) + 1, f"{bad[0].lstrip('<>= ')[:40]!r} is not a number"
        )
    return text[start.start() :] + "\n"


def _refusal(text: str, kind: str, path: Path) -> tuple[Any, str | None]:
    """A Highs that has read the text, and what it said if it refused."""
    api, said = highspy(), []
    highs = api.Highs()
    highs.setOptionValue("log_to_console", False)
    highs.cbLogging += lambda event: said.append(event.message)
    file = path / f"model.{kind}"
    file.write_text(text, encoding="utf-8")
    if highs.readModel(str(file)) != api.HighsStatus.kError:
        return highs, None
    errors = " ".join(
        message.removeprefix("ERROR:").strip() for message in said if message.startswith("ERROR")
    )
    return highs, errors.replace(str(file), "it")


def read_model(file: Source, kind: str | None = None) -> Model:
    if kind is None:
        kind = (
            "lp"
            if file.suffix == ".lp" or (file.suffix != ".mps" and not MPS_START.search(file.text))
            else "mps"
        )
    text = _checked_mps(file) if kind == "mps" else _checked_lp(file)
    with tempfile.TemporaryDirectory() as folder:
        highs, refusal = _refusal(text, kind, Path(folder))
    if refusal is not None:
        raise InputError(f"HiGHS cannot read this as {kind.upper()}: {refusal}")
    return Model.of(highs)


def resembles_lp(file: Source) -> bool:
    return bool(
        LP_START.search(file.head) and re.search(r"\bend\s*$", file.text[-100:], re.IGNORECASE)
    )
