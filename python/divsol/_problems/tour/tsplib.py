"""TSPLIB .tsp and .atsp files."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from divsol._base import limits
from divsol._base.arrays import Floats, Ints
from divsol._files.numbers import numbers, whole
from divsol._files.text import Source, at_line
from divsol._problems.tour.problem import TSP

_KEYWORD = re.compile(r"([A-Za-z_]+)\s*(?::\s*(.*)|\s(.*))?")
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
    start: int
    tokens: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)

    def expect(self, count: int, what: str) -> None:
        if len(self.tokens) != count:
            line = self.lines[min(count, len(self.lines) - 1)] if self.lines else self.start
            fault = "ends too early" if len(self.tokens) < count else "is too long"
            raise at_line(
                line,
                f"the section {fault}: DIMENSION calls for {count:,} numbers ({what}), but it "
                f"has {len(self.tokens):,}",
            )


class _File:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.headers: dict[str, tuple[int, str]] = {}
        self.sections: dict[str, _Section] = {}
        section = None
        for line, text in source.lines():
            match = _KEYWORD.fullmatch(text)
            key, value = (match[1].upper(), match[2] or match[3] or "") if match else ("", "")
            if key == "EOF":
                break
            if key in _SECTIONS:
                if key in self.sections:
                    raise at_line(line, f"{key} occurs twice")
                section = self.sections[key] = _Section(line)
                text = value
            elif key in _HEADERS:
                self._note(key, value.strip().upper(), line)
                continue
            elif key.endswith("_SECTION"):
                raise at_line(line, f"{key} is not supported: divsol reads TSP and ATSP instances")
            if section is not None:  # what comes before is a title
                tokens = text.replace(";", " ").split()
                section.tokens += tokens
                section.lines += [line] * len(tokens)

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
        rows, per_line = np.unique(section.lines, return_counts=True)
        if (per_line % width).any():
            raise at_line(
                rows[(per_line % width).argmax()], f"expected an id and {axes} coordinates"
            )
        section.expect(self.size * width, f"an id and {axes} coordinates a city")
        ids: dict[int, None] = {}
        for token, line in zip(section.tokens[::width], section.lines[::width], strict=True):
            if (city := whole(token, line, "a city's id")) in ids:
                raise at_line(line, f"city {city} occurs twice")
            ids[city] = None
        values = numbers(
            section.tokens, section.lines, "a coordinate", self.source.decimal, signed=True
        )
        return list(ids), values.reshape(-1, width)[:, 1:]

    def matrix(self) -> Floats:
        layout, size = self.header("EDGE_WEIGHT_FORMAT", ("FULL_MATRIX", *_TRIANGLES))[1], self.size
        section = self.section("EDGE_WEIGHT_SECTION")
        is_upper, has_diagonal = _TRIANGLES.get(layout, (False, False))
        section.expect(
            size * size
            if layout == "FULL_MATRIX"
            else size * (size - 1) // 2 + size * has_diagonal,
            layout,
        )
        values = numbers(
            section.tokens, section.lines, "a distance", self.source.decimal, signed=True
        )
        cells: tuple[Ints, ...] = tuple(np.indices((size, size), np.int32).reshape(2, -1))
        if layout != "FULL_MATRIX":
            cells = (
                np.triu_indices(size, 1 - has_diagonal)
                if is_upper
                else np.tril_indices(size, has_diagonal - 1)
            )
        is_negative = (values < 0) & (cells[0] != cells[1])  # a diagonal is filler
        if is_negative.any():
            raise at_line(section.lines[is_negative.argmax()], "a distance is negative")
        matrix = np.zeros((size, size))
        matrix[cells[::-1]] = values
        matrix[cells] = values
        return matrix

    def fixed_edges(self) -> list[tuple[int, int]]:
        section = self.sections.get("FIXED_EDGES_SECTION")
        if section is None:
            return []
        if section.tokens[-1:] != ["-1"] or len(section.tokens) % 2 == 0:
            raise at_line(
                [section.start, *section.lines][-1], "fixed edges must be pairs, ended by -1"
            )
        ids = [
            whole(token, line, "a city's id")
            for token, line in zip(section.tokens[:-1], section.lines, strict=False)
        ]
        return list(zip(ids[::2], ids[1::2], strict=True))


def read_tsplib(source: Source, **options: Any) -> TSP:
    file = _File(source)
    kind = file.header("EDGE_WEIGHT_TYPE", ("EXPLICIT", *_NATIVE_TYPES, *_NORMS))[1]
    fixed = [*file.fixed_edges(), *options.pop("fixed_edges", ())]
    if kind != "EXPLICIT":
        labels, points = file.coordinates("NODE_COORD_SECTION", 3 if kind.endswith("3D") else 2)
        if kind in _NATIVE_TYPES:
            return TSP(
                points, labels=labels, fixed_edges=fixed, **{"metric": kind.lower()} | options
            )
        matrix = np.array(
            [
                np.floor(np.linalg.norm(points - point, _NORMS[kind], axis=1) + 0.5)
                for point in points
            ]
        )
        return TSP(points[:, :2], distances=matrix, labels=labels, fixed_edges=fixed, **options)
    matrix, labels, places = file.matrix(), list(range(1, file.size + 1)), None
    for key in ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"):
        if key in file.sections:
            ids, places = file.coordinates(key, 2)
            if sorted(ids) != labels:
                raise at_line(
                    file.sections[key].start, f"{key} must list the cities 1 to {file.size}"
                )
            places = places[np.argsort(ids)]
    return TSP(places, distances=matrix, labels=labels, fixed_edges=fixed, **options)
