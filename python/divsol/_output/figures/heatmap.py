"""Options and families against elements, for any problem."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from divsol._base.arrays import Floats, Ints
from divsol._base.labels import in_order
from divsol._method.outcome import Outcome
from divsol._output.figures.canvas import add_colour_bar, as_text, finish, option_label, single

if TYPE_CHECKING:
    from matplotlib.axes import Axes

HEAT_MAP_SIZE = 15, 40  # families and elements


def draw_heatmap(
    outcome: Outcome, max_families: int, max_elements: int, ax: Axes | None, max_options: int = 0
) -> Axes:
    table = outcome.samples.incidence
    options, families = outcome.solutions[:max_options], outcome.clusters[:max_families]
    # An option from a further search may hold what no sample does.
    unsampled = frozenset[Any]().union(*(own.elements for own in options)) - table.column_of.keys()
    elements = [*table.elements, *in_order(unsampled)]
    groups = [*(family.column_shares for family in families), table.counts / len(table)]
    shares = np.array(
        [
            *([element in own.elements for element in elements] for own in options),
            *(np.pad(own, (0, len(unsampled))) for own in groups),
        ]
    )
    columns = _telling_columns(shares, len(options), max_elements)
    ax = single(ax, (max(2, 0.28 * len(columns)), max(0.6, 0.3 * len(shares))))
    shown = shares[:, columns] if len(columns) else np.zeros((len(shares), 1))
    image = ax.imshow(shown, cmap="Blues", vmin=0, vmax=1, aspect="auto")
    if options:
        ax.axhline(len(options) - 0.5, color="white", linewidth=4)
    names = [as_text(outcome.definition.name(elements[column])) for column in columns]
    ax.set_xticks(range(len(columns)), names, rotation=90, fontsize=8)
    rows = [option_label(outcome, at) for at in range(len(options))]
    rows += [f"family {family.index} ({len(family):,})" for family in families]
    ax.set_yticks(range(len(shares)), [*rows, f"all samples ({len(table):,})"], fontsize=9)
    if len(columns) == max_elements < len(elements):
        ax.set_title(f"{len(columns)} of {len(elements):,} elements", fontsize=10)
    add_colour_bar(image, [ax], "share", location="right")
    return finish(ax)


def _telling_columns(shares: Floats, options: int, count: int) -> Ints:
    """The elements that best tell the options apart, and then the families."""
    overall = shares[-1]
    spread = 1e-3 * overall * (1 - overall)
    if len(shares) > options + 1:
        spread += shares[options:-1].std(axis=0)
    columns = np.argsort(-np.round(spread, 12), kind="stable")
    held = shares[:options, columns]
    differs = (held != held[:1]).any(axis=0)
    # Each combination of options takes its turn, so that no one option fills the picture.
    counters: defaultdict[bytes, Iterator[int]] = defaultdict(itertools.count)
    turns = [next(counters[own.tobytes()]) for own in held[:, differs].T]
    leading = columns[differs][np.argsort(turns, kind="stable")]
    is_shown = (spread[columns] > 0) | held.any(axis=0)
    telling = np.append(leading, columns[is_shown & ~differs])
    columns = (telling if len(telling) else columns)[:count]
    return columns[np.argsort(shares[:, columns].argmax(axis=0), kind="stable")]
