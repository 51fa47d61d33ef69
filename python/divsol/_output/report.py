"""One HTML file that holds a result and works offline."""

import base64
import json
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

import numpy as np

from divsol._base.arrays import Flags, Floats, Ints
from divsol._base.labels import as_typed
from divsol._explain.decisions import find_decisions
from divsol._explain.distinctions import family_traits
from divsol._files.atomic import replacing
from divsol._method.outcome import Outcome
from divsol._output import summary
from divsol._output.export import jsonable
from divsol._output.facts import facts
from divsol._output.scene import HEAT_MAP_SIZE, PALETTE, Scene, scene_of, telling_columns

MAX_SAMPLES = 2000
MAX_SAMPLE_ELEMENTS = 3_000_000
MAX_CLUSTERS = 100
MAX_DECISIONS = 20
MAP_UNITS = 8000


def write_report(outcome: Outcome, path: object) -> None:
    folder = files("divsol._output") / "page"
    # No "<" is left in the data, so no label can end the script element.
    data = json.dumps(_page_data(outcome), separators=(",", ":")).replace("<", "\\u003c")
    scripts = ("model.js", "picture.js", "panels.js")
    page = Template((folder / "report.html").read_text("utf-8")).substitute(
        title=escape(summary.headline(outcome)),
        style=(folder / "report.css").read_text("utf-8"),
        script="\n".join((folder / name).read_text("utf-8") for name in scripts),
        data=data,
    )
    with replacing(path) as stream:
        stream.write(page.encode())


def _holders(row: Flags) -> str | list[int]:
    """The samples that hold an element: a list if few do, and else bits in base 64."""
    if np.count_nonzero(row) * 24 < len(row):
        return list(np.flatnonzero(row).tolist())
    return base64.b64encode(np.packbits(row, bitorder="little").tobytes()).decode()


def _kept_samples(outcome: Outcome) -> Ints:
    """All samples, or an even spread of them where the page would get too large."""
    table = outcome.samples.incidence
    count = min(
        len(table),
        MAX_SAMPLES,
        max(50, MAX_SAMPLE_ELEMENTS * len(table) // max(len(table.columns), 1)),
    )
    return np.linspace(0, len(table) - 1, count).round().astype(int)


def _page_data(outcome: Outcome) -> dict[str, Any]:
    kept, definition = _kept_samples(outcome), outcome.definition
    # The options follow the samples, so one table answers for both.
    solutions = outcome.samples[kept].joined([outcome.chosen])
    table = solutions.incidence
    scene = scene_of(outcome)

    def numbered(elements: Any) -> list[int]:
        return sorted(
            table.column_of[element] for element in elements if element in table.column_of
        )

    step = 10_000
    blocks = (
        table.dense(np.arange(first, min(first + step, table.width)))
        for first in range(0, table.width, step)
    )
    names = [definition.name(element) for element in table.elements]
    sampled = outcome.samples.incidence.elements
    telling = [sampled[column] for column in telling_columns(outcome, *HEAT_MAP_SIZE)]
    options = summary.columns(outcome)
    options.pop("size", None)  # the list of clusters gives it
    lines = facts(outcome)
    if len(kept) < len(outcome.samples):
        lines.append(f"To stay small, this page holds {len(kept):,} of the samples, evenly spread.")
    return {
        "facts": lines,
        "hasFamilies": outcome.has_families,
        "palette": PALETTE,
        "sign": definition.sign,
        "samples": len(kept),
        "objectives": jsonable(solutions.objectives) if solutions.has_objectives else None,
        "columns": list(options),
        "options": list(zip(*options.values(), strict=True)),
        "names": names,
        # An id is sent only where the name does not spell it out.
        "ids": [
            0
            if name.replace("–", ",").replace("→", ",") == as_typed(element)
            else as_typed(element)
            for name, element in zip(names, table.elements, strict=True)
        ],
        "holders": [_holders(row) for block in blocks for row in block],
        "clusters": [
            {
                "members": _holders(np.isin(kept, cluster.members)),
                "signature": family_traits(outcome, cluster),
            }
            for cluster in outcome.clusters[:MAX_CLUSTERS]
        ],
        "decisions": [
            {
                "elements": numbered(decision.elements),
                "options": [
                    {
                        "elements": numbered(option.elements),
                        "share": option.share,
                        "delta": option.objective_delta,
                    }
                    for option in decision.options[:6]
                ],
            }
            for decision in find_decisions(outcome)[:MAX_DECISIONS]
        ],
        "heatMap": {
            "clusters": HEAT_MAP_SIZE[0],
            "elements": [
                table.column_of[element] for element in telling if element in table.column_of
            ],
        },
        "map": None if scene is None else _map_data(scene, table.elements),
    }


def _map_data(scene: Scene, elements: list[Any]) -> dict[str, Any]:
    extent = (scene.high - scene.low) * (1, scene.aspect)
    scale = MAP_UNITS / extent.max() * np.array([1, -scene.aspect])

    def on_page(points: Floats) -> list[list[int]]:
        known = points[np.isfinite(points).all(axis=1)]
        return list(np.round((known - (scene.low[0], scene.high[1])) * scale).astype(int).tolist())

    def path(points: Floats) -> str:
        return " ".join(f"{x} {y}" for x, y in on_page(points))

    geometry = scene.geometry
    return {
        "size": np.round(MAP_UNITS * extent / extent.max()).tolist(),
        "shapes": [path(scene.shapes[element]) for element in elements],
        "backdrop": "".join(f"M{line}" for line in map(path, scene.backdrop) if line),
        "dots": on_page(geometry.dots),
        "ends": [] if geometry.ends is None else on_page(geometry.ends),
        "filled": geometry.filled,
    }
