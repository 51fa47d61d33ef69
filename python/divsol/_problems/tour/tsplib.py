"""TSPLIB .tsp and .atsp files."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from divsol._base import limits
from divsol._base.arrays import Floats, starts_of
from divsol._files.numbers import decimal_mark, in_range, numbers, plain_numbers, whole
from divsol._files.text import Source, at_line
from divsol._problems.tour.matrices import mirror
from divsol._problems.tour.problem import TSP, build_tsp
from divsol.errors import InputError

_KEYWORD = re.compile(r"([A-Za-z_]+)\s*(?::\s*(.*)|\s(.*))?")
_WORDED = re.compile(r"\n[^\S\n]*+[A-Za-z_]")
_SPACE = re.compile(r"\s")
_PIECE = 2**20
_LONGEST_HEADER = 2000
_HEADERS = (
    "NAME",
    "TYPE",
    "COMMENT",
    "DIMENSION",
    "CAPACITY",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "EDGE_DATA_FORMAT",
    "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE",
)
_SECTIONS = (
    "NODE_COORD_SECTION",
    "EDGE_WEIGHT_SECTION",
    "DISPLAY_DATA_SECTION",
    "FIXED_EDGES_SECTION",
)
_NATIVE_TYPES = ("EUC_2D", "CEIL_2D", "ATT", "GEO")
_NORMS = {"EUC_3D": 2, "MAN_2D": 1, "MAN_3D": 1, "MAX_2D": np.inf, "MAX_3D": np.inf}
# Whether the numbers run along the rows of the upper triangle, and whether they hold the diagonal.
_TRIANGLES = {
    "UPPER_ROW": (True, False),
    "LOWER_ROW": (False, False),
    "UPPER_DIAG_ROW": (True, True),
    "LOWER_DIAG_ROW": (False, True),
    "UPPER_COL": (False, False),
    "LOWER_COL": (True, False),
    "UPPER_DIAG_COL": (False, True),
    "LOWER_DIAG_COL": (True, True),
}


@dataclass
class _Section:
    """A stretch of the text. A matrix is too large to be cut into tokens all at once."""

    text: str
    start: int  # its first line
    first: int
    stop: int

    def pieces(self) -> Iterator[tuple[int, str]]:
        line, at = self.start, self.first
        while at < self.stop:
            space = _SPACE.search(self.text, min(at + _PIECE, self.stop), self.stop)
            piece = self.text[at : space.end() if space else self.stop]
            yield line, piece.replace(";", " ")
            line, at = line + piece.count("\n"), at + len(piece)

    def tokens(self) -> tuple[list[str], list[int]]:
        return _tokens(self.pieces())

    def misfit(self, line: int, found: int, count: int, what: str) -> InputError:
        fault = "ends too early" if found < count else "is too long"
        return at_line(
            line,
            f"the section {fault}: DIMENSION calls for {count:,} numbers ({what}), but it has "
            f"{found:,}",
        )

    def line_of(self, index: int) -> int:
        """That of the token with this index, or else of the last one."""
        last = self.start
        for piece in self.pieces():
            lines = _tokens([piece])[1]
            if index < len(lines):
                return lines[index]
            index, last = index - len(lines), lines[-1] if lines else last
        return last

    def fill(self, values: Floats, what: str, decimal: str | None) -> None:
        found = 0
        for piece in self.pieces():
            part = plain_numbers(piece[1], None, decimal or ".")
            if part is None or not in_range(part, True):
                tokens, lines = _tokens([piece])
                decimal = decimal or decimal_mark(tokens, None)
                part = numbers(tokens, lines, "a distance", decimal, signed=True)
            if found + len(part) <= len(values):
                values[found : found + len(part)] = part
            found += len(part)
        if found != len(values):
            raise self.misfit(self.line_of(len(values)), found, len(values), what)


def _tokens(pieces: Iterable[tuple[int, str]]) -> tuple[list[str], list[int]]:
    """The tokens, and the line of each."""
    tokens: list[str] = []
    lines: list[int] = []
    for first, piece in pieces:
        for line, text in enumerate(piece.split("\n"), first):
            tokens += text.split()
            lines += [line] * (len(tokens) - len(lines))
    return tokens, lines


def _worded_lines(text: str) -> Iterator[tuple[int, int, str]]:
    """The lines that start with a letter, each with its number and its offset."""
    line, counted = 1, 0
    for start in chain([0], (found.start() + 1 for found in _WORDED.finditer(text))):
        line, counted = line + text.count("\n", counted, start), start
        yield line, start, text[start : start + _LONGEST_HEADER].partition("\n")[0]


class _File:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.headers: dict[str, tuple[int, str]] = {}
        self.sections: dict[str, _Section] = {}
        section = None
        for line, start, text in _worded_lines(source.text):
            match = _KEYWORD.fullmatch(text.strip())
            key, value = (match[1].upper(), match[2] or match[3] or "") if match else ("", "")
            if section is not None and key in ("EOF", *_SECTIONS, *_HEADERS):
                section.stop, section = start, None
            if key == "EOF":
                break
            if key in _SECTIONS:
                if key in self.sections:
                    raise at_line(line, f"{key} occurs twice")
                first = start + len(text.rstrip()) - len(value)
                section = _Section(source.text, line, first, len(source.text))
                self.sections[key] = section
            elif key in _HEADERS:
                self._note(key, value.strip().upper(), line)
            elif key.endswith("_SECTION"):
                raise at_line(line, f"{key} is not supported: divsol reads TSP and ATSP instances")

    def _note(self, key: str, value: str, line: int) -> None:
        if key not in ("COMMENT", "NAME") and self.headers.get(key, (line, value))[1] != value:
            raise at_line(line, f"{key} occurs twice, with different values")
        self.headers[key] = line, value
        if key == "TYPE" and not value.startswith(("TSP", "ATSP")):
            raise at_line(
                line, f"TYPE {value} is not supported: divsol reads TSP and ATSP instances"
            )
        if key in ("DIMENSION", "EDGE_WEIGHT_TYPE") and "DIMENSION" in self.headers:
            limits.check_cities(self.size)
            if self.headers.get("EDGE_WEIGHT_TYPE", (0, ""))[1] in ("EXPLICIT", *_NORMS):
                limits.check_matrix_cities(self.size)

    def header(self, key: str, options: tuple[str, ...] = ()) -> tuple[int, str]:
        if key not in self.headers:
            raise self.source.truncated(f"there is no {key}")
        line, value = self.headers[key]
        if options and value not in options:
            raise at_line(
                line, f"{key} {value!r} is not supported; these are: {', '.join(options)}"
            )
        return line, value

    def section(self, key: str) -> _Section:
        if key not in self.sections:
            raise self.source.truncated(f"there is no {key}")
        return self.sections[key]

    @property
    def size(self) -> int:
        line, value = self.header("DIMENSION")
        return whole(value, line, "DIMENSION", 1)

    def coordinates(self, key: str, axes: int) -> tuple[list[int], Floats]:
        section, width = self.section(key), axes + 1
        tokens, lines = section.tokens()
        rows, per_line = np.unique(lines, return_counts=True)
        if (per_line % width).any():
            raise at_line(
                rows[(per_line % width).argmax()], f"expected an id and {axes} coordinates"
            )
        if len(tokens) != (count := self.size * width):
            what = f"an id and {axes} coordinates a city"
            raise section.misfit(section.line_of(count), len(tokens), count, what)
        ids: dict[int, None] = {}
        for token, line in zip(tokens[::width], lines[::width], strict=True):
            if (city := whole(token, line, "a city's id")) in ids:
                raise at_line(line, f"city {city} occurs twice")
            ids[city] = None
        values = numbers(tokens, lines, "a coordinate", self.source.decimal, signed=True)
        return list(ids), values.reshape(-1, width)[:, 1:]

    def matrix(self) -> Floats:
        layout, size = self.header("EDGE_WEIGHT_FORMAT", ("FULL_MATRIX", *_TRIANGLES))[1], self.size
        section = self.section("EDGE_WEIGHT_SECTION")
        is_upper, has_diagonal = _TRIANGLES.get(layout, (False, False))
        spans = [
            (0, size) if layout == "FULL_MATRIX"
            else (row + 1 - has_diagonal, size) if is_upper
            else (0, row + has_diagonal)
            for row in range(size)
        ]  # fmt: skip
        starts = starts_of([stop - first for first, stop in spans])
        # The numbers are read into the start of the matrix, and then moved to their rows.
        matrix = np.empty((size, size))
        values = matrix.reshape(-1)[: starts[-1]]
        section.fill(values, layout, self.source.decimal)
        for row, (first, stop) in enumerate(spans):
            part = values[starts[row] : starts[row + 1]]
            if first <= row < stop:
                part[row - first] = 0  # a diagonal is filler
            if part.min(initial=0) < 0:
                line = section.line_of(starts[row] + (part < 0).argmax())
                raise at_line(line, "a distance is negative")
        if layout != "FULL_MATRIX":
            for row in range(size - 1, -1, -1):
                matrix[row, slice(*spans[row])] = values[starts[row] : starts[row + 1]]
            mirror(matrix if is_upper else matrix.T)
        return matrix

    def fixed_edges(self) -> list[tuple[int, int]]:
        section = self.sections.get("FIXED_EDGES_SECTION")
        if section is None:
            return []
        tokens, lines = section.tokens()
        if tokens[-1:] != ["-1"] or len(tokens) % 2 == 0:
            raise at_line([section.start, *lines][-1], "fixed edges must be pairs, ended by -1")
        ids = [
            whole(token, line, "a city's id")
            for token, line in zip(tokens[:-1], lines, strict=False)
        ]
        return list(zip(ids[::2], ids[1::2], strict=True))


def read_tsplib(source: Source, **options: Any) -> TSP:
    file = _File(source)
    kind = file.header("EDGE_WEIGHT_TYPE", ("EXPLICIT", *_NATIVE_TYPES, *_NORMS))[1]
    fixed = [*file.fixed_edges(), *options.pop("fixed_edges", ())]
    if kind != "EXPLICIT":
        labels, points = file.coordinates("NODE_COORD_SECTION", 3 if kind.endswith("3D") else 2)
        if kind in _NATIVE_TYPES:
            options = {"metric": kind.lower()} | options
            return build_tsp(points, labels=labels, fixed_edges=fixed, **options)
        matrix = np.empty((len(points),) * 2)
        for row, point in zip(matrix, points, strict=True):
            row[:] = np.floor(np.linalg.norm(points - point, _NORMS[kind], axis=1) + 0.5)
        places = points[:, :2]
        return build_tsp(places, distances=matrix, labels=labels, fixed_edges=fixed, **options)
    matrix, labels, shown = file.matrix(), list(range(1, file.size + 1)), None
    for key in ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"):
        if key in file.sections:
            ids, places = file.coordinates(key, 2)
            if sorted(ids) != labels:
                raise at_line(
                    file.sections[key].start, f"{key} must list the cities 1 to {file.size}"
                )
            shown = places[np.argsort(ids)]
    return build_tsp(shown, distances=matrix, labels=labels, fixed_edges=fixed, **options)
