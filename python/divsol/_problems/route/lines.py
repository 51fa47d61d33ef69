"""Streets as lines on a map: their lengths, and the nodes where they meet."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._base.extras import optional
from divsol._files.guesses import announce
from divsol._files.projection import to_degrees, transformer
from divsol._problems.route.building import is_missing
from divsol._problems.route.crs import looks_geographic
from divsol._problems.route.edge_rows import EdgeRows
from divsol.errors import InputError, advise

PURPOSE = "reading lines on a map"
LINE_TYPES = (1, 2, 5)  # Shapely's numbers for a line, a ring and several lines
SAME_DEGREES, SAME_UNITS = 1e-8, 1e-3  # points this close are one: about a millimetre
MAX_DISTORTION = 0.01  # past which a projection's own lengths are not used


@dataclass(frozen=True)
class Parts:
    """The stretches of line from one node to the next."""

    rows: Ints
    shares: Floats  # of their rows' lengths
    lengths: Floats
    links: Ints
    texts: list[str | None]
    places: Floats  # of the nodes


class Lines:
    def __init__(self, rows: EdgeRows, column: int) -> None:
        self._shapely = shapely = optional("shapely", "geo", PURPOSE)
        self._rows = rows
        shapes = np.empty(len(rows), object)
        shapes[:] = [self._shape(at, value) for at, value in enumerate(rows.values(column))]
        is_line = np.isin(shapely.get_type_id(shapes), LINE_TYPES) & ~shapely.is_empty(shapes)
        self._shapes = np.where(is_line, shapes, np.array(None))
        self._is_line = is_line
        strands, self._row_of = shapely.get_parts(self._shapes, return_index=True)
        self._points, self._strand_of = shapely.get_coordinates(strands, return_index=True)
        is_finite = np.isfinite(self._points).all(axis=1)
        if not is_finite.all():
            row = int(self._row_of[self._strand_of[is_finite.argmin()]])
            raise rows.fault(row, "the line has a coordinate that is not finite")

    def _shape(self, row: int, value: Any) -> Any:
        if is_missing(value) or isinstance(value, self._shapely.Geometry):
            return None if is_missing(value) else value
        is_binary = isinstance(value, bytes) or str(value).startswith("0")  # PostGIS writes hex
        try:
            return (self._shapely.from_wkb if is_binary else self._shapely.from_wkt)(value)
        except (self._shapely.errors.ShapelyError, TypeError, NotImplementedError) as error:
            raise self._rows.fault(row, f"the geometry cannot be read: {error}") from None

    def texts(self) -> list[str | None]:
        """Each row's line as WKT."""
        shapely, shapes = self._shapely, self._shapes.copy()
        is_split = shapely.get_num_geometries(shapes) > 1
        shapes[is_split] = shapely.line_merge(shapes[is_split], directed=True)
        return list(shapely.to_wkt(shapes, rounding_precision=-1, output_dimension=2))

    def lengths(self) -> Floats:
        if not self._is_line.all():
            raise self._rows.fault(int(self._is_line.argmin()), "there is no line to measure")
        return np.asarray(
            np.bincount(self._row_of[self._strand_of], self._steps(), len(self._rows)), float
        )

    def _crs(self) -> str | None:
        """None on a plane of which nothing is known."""
        if self._rows.crs is not None:
            return str(self._rows.crs)
        return "EPSG:4326" if looks_geographic(self._points) else None

    def _steps(self) -> Floats:
        """The length from the point before each, in metres if the coordinate system is known."""
        is_step = np.diff(self._strand_of, prepend=-1) == 0
        flat = np.hypot(*np.diff(self._points, axis=0, prepend=self._points[:1]).T) * is_step
        if (crs := self._crs()) is None:
            return np.asarray(flat)
        geodesy = optional("pyproj", "geo", PURPOSE).Geod(ellps="WGS84")
        try:
            system = transformer(crs).source_crs
        except InputError:  # a local grid
            return np.asarray(flat)
        degrees = to_degrees(self._points, crs)
        if not (np.abs(degrees) <= (360, 90)).all():
            raise InputError(
                f"the coordinates do not fit their system, {system.name}: the file must name the "
                "right one"
            )
        curved = np.array([0, *geodesy.line_lengths(*degrees.T)]) * is_step
        if system.is_geographic:
            return np.asarray(curved)
        flat *= system.axis_info[0].unit_conversion_factor
        is_true = abs(flat.sum() - curved.sum()) <= MAX_DISTORTION * curved.sum()
        return np.asarray(flat if is_true else curved)

    def _spots(self) -> Ints:
        """A number for each point, shared by those at the same place."""
        is_small = (np.abs(self._points) <= (360, 90)).all()
        cells = np.round(self._points / (SAME_DEGREES if is_small else SAME_UNITS))
        return np.unique(cells[:, 0] + 1j * cells[:, 1], return_inverse=True)[1]

    def joined(self, *, at_crossings: bool) -> Parts:
        """Lines are cut where another ends on one of their points, or else shares one."""
        if not len(self._points):
            raise InputError("there are no lines, and a network is made of these")
        if not self._is_line.all():
            advise(f"rows that are no lines are left out ({(~self._is_line).sum():,})")
        if self._rows.crs is None:
            taken = "longitude and latitude" if self._crs() else "on a plane"
            announce(
                f"the lines' coordinates are taken as {taken}",
                "a layer that names its coordinate system",
            )
        spots, strand_of = self._spots(), self._strand_of
        is_first, is_last = (
            np.diff(strand_of, **{side: -1}) != 0 for side in ("prepend", "append")
        )
        is_new = is_first | (np.diff(spots, prepend=-1) != 0)
        is_node = (
            np.bincount(spots[is_new]) > 1 if at_crossings else np.zeros(spots.max() + 1, bool)
        )
        is_node[spots[is_first | is_last]] = True
        cuts = np.flatnonzero(is_node[spots] & is_new | is_last)
        is_part = strand_of[cuts[:-1]] == strand_of[cuts[1:]]
        starts, ends = cuts[:-1][is_part], cuts[1:][is_part]

        steps = self._steps()
        lengths = np.add.reduceat(np.append(steps, 0), np.column_stack([starts, ends]).ravel() + 1)[
            ::2
        ]
        rows = self._row_of[strand_of[starts]]
        totals, counts = np.bincount(rows, lengths)[rows], np.bincount(rows)[rows]
        shares = np.divide(lengths, totals, out=1 / counts, where=totals > 0)

        tips = np.column_stack([starts, ends]).ravel()
        _, first, numbers = np.unique(spots[tips], return_index=True, return_inverse=True)
        order = np.argsort(first)  # nodes are numbered as they are first met
        links = np.argsort(order)[numbers].reshape(-1, 2).astype(np.int32)
        places = self._points[tips[first[order]]]
        return Parts(rows, shares, lengths, links, self._part_texts(starts, ends), places)

    def _part_texts(self, starts: Ints, ends: Ints) -> list[str | None]:
        counts = ends - starts + 1
        part_of = np.repeat(np.arange(len(starts)), counts)
        points = np.arange(counts.sum()) + (starts - (np.cumsum(counts) - counts))[part_of]
        lines = self._shapely.linestrings(self._points[points], indices=part_of)
        lines[counts == 2] = None  # a straight one is drawn from its nodes
        return list(self._shapely.to_wkt(lines, rounding_precision=-1))
