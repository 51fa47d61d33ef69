"""Points in KML, KMZ and GPX, as rows of a table."""

import re
from typing import Any

from divsol._files.archives import ZIP_MAGIC, member_names, opened_archive
from divsol._files.features import point_record
from divsol._files.numbers import PLAIN
from divsol._files.rows import Grid, record_grid
from divsol._files.text import Source, at_line
from divsol._files.xml_text import Element, parse_xml, root_at
from divsol.errors import InputError, advise


def is_kml(file: Source) -> bool:
    if file.magic.startswith(ZIP_MAGIC):
        return any(name.lower().endswith(".kml") for name in member_names(file.data()))
    return not file.is_binary and root_at(file.head, "kml") is not None


def is_gpx(file: Source) -> bool:
    return not file.is_binary and root_at(file.head, "gpx") is not None


def _unzipped(file: Source) -> str:
    with opened_archive(file.data()) as archive:
        names = [name for name in archive.namelist() if name.lower().endswith(".kml")]
        if not names:
            raise InputError("the archive holds no KML file")
        return file.decoded(archive.read(names[0]))


def _fields(element: Element, tags: tuple[str, ...]) -> dict[str, Any]:
    return {child.tag: child.text for child in element.children if child.tag in tags}


def _degrees(texts: list[str], line: int, wanted: str) -> tuple[float, float]:
    if not all(PLAIN.fullmatch(text.strip()) for text in texts):
        raise at_line(line, f"a point needs {wanted}, not {','.join(texts)[:60]!r}")
    return float(texts[0]), float(texts[1])


def kml_grid(file: Source) -> Grid:
    root = parse_xml(_unzipped(file) if file.magic.startswith(ZIP_MAGIC) else file.text, "kml")
    records, others = [], 0
    for mark in root.within("Placemark"):
        fields = _fields(mark, ("name", "address"))
        for data in mark.within("Data"):
            fields.setdefault(
                data.attributes.get("name", ""), _fields(data, ("value",)).get("value")
            )
        for data in mark.within("SimpleData"):
            fields.setdefault(data.attributes.get("name", ""), data.text)
        points = list(mark.within("Point"))
        if not points and "address" in fields:
            raise at_line(mark.line, "a placemark has an address but no coordinates: geocode it")
        others += not points
        for point in points:
            texts = re.split(r"\s*,\s*", _fields(point, ("coordinates",)).get("coordinates", ""))
            wanted = "longitude,latitude and perhaps a height"
            if len(texts) not in (2, 3):
                raise at_line(point.line, f"a point needs {wanted}")
            records.append((mark.line, point_record(fields, *_degrees(texts, point.line, wanted))))
    if not records:
        raise InputError("there are no placemarks with a point, and only these can be stops")
    if others:
        advise(f"{file.path}: placemarks that are no points are left out ({others:,})")
    return record_grid(records, file.decimal, "line")


def gpx_grid(file: Source) -> Grid:
    root = parse_xml(file.text, "gpx")
    waypoints, on_routes = list(root.within("wpt")), list(root.within("rtept"))
    if not waypoints + on_routes:
        raise InputError("there are no waypoints or route points; a recorded track has no stops")
    if waypoints and on_routes:
        advise(f"{file.path}: the waypoints are the stops, and the route's points are left out")
    records = []
    for point in waypoints or on_routes:
        texts = [point.attributes.get(axis, "") for axis in ("lon", "lat")]
        place = _degrees(texts, point.line, "numbers for lon and lat")
        records.append((point.line, point_record(_fields(point, ("name", "desc", "type")), *place)))
    return record_grid(records, file.decimal, "line")
