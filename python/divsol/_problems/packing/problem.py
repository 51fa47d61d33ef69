"""The public class for packings."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from divsol._base import checks
from divsol._base.arrays import Floats
from divsol._base.facade import Forwarded
from divsol._base.limits import check_set_count
from divsol._base.solution import Solution
from divsol._files import frames
from divsol._problems.contract.definition import ProblemOf
from divsol._problems.packing.definition import Packings
from divsol.errors import InputError


class SetPacking(ProblemOf[Packings]):
    """The heaviest choice of sets that share no item. An element is a set's index or key.

    Args:
        sets: A list of sets, or a mapping from keys to sets. If every set is a rectangle of
            (x, y) grid cells, results are drawn as rectangles. A DataFrame has a row for each
            set and a column of 0 and 1 for each item; its index, or a Series's, gives the keys.
        weights: One for each set, as a list, by key or as the name of the DataFrame's column; all
            1 by default.

    Example:
        >>> bids = {"ann": {"desk"}, "bob": {"desk", "lamp"}, "cy": {"lamp"}}
        >>> problem = divsol.SetPacking(bids, {"ann": 4, "bob": 6, "cy": 3})
        >>> divsol.solve(problem, k=1).best.value
        ['ann', 'cy']
    """

    keys = Forwarded[Sequence[Hashable]]("The sets' keys or indices.")
    sets = Forwarded[list[frozenset[Any]]]("The items of each set.")
    weights = Forwarded[Floats]("The weight of each set.")

    def __init__(
        self,
        sets: Iterable[Iterable[Hashable]] | Mapping[Any, Iterable[Hashable]],
        weights: Iterable[float] | Mapping[Any, float] | str | None = None,
    ) -> None:
        if frames.is_frame(sets) or frames.is_series(sets):
            sets, weights = _from_frame(sets, weights)
        members = checks.listed("sets", sets.values() if isinstance(sets, Mapping) else sets)
        check_set_count(len(members))
        if not members:
            raise InputError("there are no sets to choose from")
        keys = list(sets) if isinstance(sets, Mapping) else range(len(members))
        checked = [Solution(checks.listed("each set", items)).elements for items in members]
        super().__init__(Packings(keys, checked, _checked_weights(weights, keys)))


def _from_frame(rows: Any, weights: Any) -> tuple[Any, Any]:
    sets = list(rows)
    if frames.is_frame(rows):
        if isinstance(weights, str):
            if weights not in rows.columns:
                raise InputError(f"there is no column {weights!r} to take the weights from")
            rows, weights = rows[[name for name in rows.columns if name != weights]], rows[weights]
        cells, items = frames.matrix(rows), list(rows.columns)
        if (is_bad := (cells != 0) & (cells != 1)).any():
            raise InputError(
                f"the column {items[np.argwhere(is_bad)[0, 1]]!r} must hold only 0 and 1; if it "
                "holds the weights, name it with weights="
            )
        sets = [[items[at] for at in np.flatnonzero(row)] for row in cells]
    weights = frames.in_order_of(weights, rows)
    if not (frames.has_names(rows) and rows.index.is_unique):
        return sets, weights
    is_by_place = frames.is_series(weights) and frames.index_of(weights) is None
    return dict(zip(rows.index, sets, strict=True)), weights.tolist() if is_by_place else weights


def _checked_weights(weights: Any, keys: Sequence[Hashable]) -> Floats:
    if weights is None:
        return np.ones(len(keys))
    if hasattr(weights, "keys") and (isinstance(weights, Mapping) or keys != range(len(weights))):
        missing = [key for key in keys if key not in weights]
        if missing:
            raise InputError(f"the set {missing[0]!r} has no weight")
        weights = [weights[key] for key in keys]
    array = checks.float_array("weights", checks.listed("weights", weights))
    if array.shape != (len(keys),):
        raise InputError(f"there are {len(keys)} sets, but weights has the shape {array.shape}")
    return checks.weights(array, lambda at: f"the weight of set {keys[at]!r}")
