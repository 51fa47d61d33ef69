"""The map and the grids, as the page takes them."""

from typing import Any

import numpy as np

from divsol._base.arrays import Floats
from divsol._base.solution import Solution
from divsol._base.wording import printable
from divsol._method.outcome import Outcome
from divsol._output.grids import find_grids
from divsol._output.scene import scene_of

MAP_UNITS = 20_000
BACKDROP_REACH = 0.4  # a window is seldom the frame's shape


def map_data(
    outcome: Outcome, elements: list[Any], offered: list[Solution]
) -> dict[str, Any] | None:
    scene = scene_of(outcome, elements)
    if scene is None:
        return None
    geometry, zoom = scene.geometry, MAP_UNITS / scene.extent.max()
    corner, factors = (scene.low[0], scene.high[1]), zoom * np.array([1, -scene.aspect])

    def on_page(points: Floats) -> list[list[int]]:
        known = points[np.isfinite(points).all(axis=1)]
        return list(np.round((known - corner) * factors).astype(int).tolist())

    def street(line: Floats) -> str:
        """Steps take fewer digits than places."""
        if len(points := on_page(line)) < 2:
            return ""
        steps = " ".join(map(str, np.diff(points, axis=0).ravel().tolist()))
        return f"M{points[0][0]} {points[0][1]}l{steps}"

    is_placed = np.asarray(np.isfinite(geometry.dots).all(axis=1))
    names = (name for name, known in zip(geometry.dot_names, is_placed, strict=False) if known)
    scale = scene.scale
    return {
        "size": np.round(zoom * scene.extent).tolist(),
        "shapes": [on_page(scene.shapes[element]) for element in elements],
        "backdrop": "".join(map(street, scene.backdrop(BACKDROP_REACH))),
        "dots": on_page(geometry.dots),
        "dotNames": [printable(str(name)) for name in names],
        "marks": [
            [name, *point] for name, place in scene.marks.items() for point in on_page(place[None])
        ],
        "visits": [None if own is None else on_page(own) for own in map(scene.visits, offered)],
        "scale": scale and [scale[0] / zoom, scale[1]],
        "isRoute": geometry.ends is not None,
        "directed": geometry.directed,
        "filled": geometry.filled,
    }


def grid_data(outcome: Outcome, elements: list[Any]) -> list[dict[str, Any]]:
    return [
        {
            "name": grid.name,
            "rows": grid.rows,
            "columns": grid.columns,
            "cells": [
                [at, *grid.cells[own][:-1], round(grid.cells[own].level, 2)]
                for at, own in enumerate(elements)
                if own in grid.cells
            ],
        }
        for grid in find_grids(outcome)
    ]
