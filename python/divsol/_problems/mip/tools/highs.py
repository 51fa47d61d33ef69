"""A highspy.Highs."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from divsol._base.arrays import Floats
from divsol._problems.mip.model import Model, highspy, unsupported
from divsol._problems.mip.tools.imported import Imported
from divsol.errors import InputError


def from_highs(highs: Any) -> Imported:
    def assign(values: Sequence[float], objective: float) -> None:
        solution = highspy().HighsSolution()
        solution.col_value = list(values)
        highs.setSolution(solution)

    return Imported(model_of(highs), assign, _changed_options(highs))


def model_of(highs: Any) -> Model:
    api = highspy()
    if highs.getHessianNumNz():
        raise unsupported("quadratic objectives")
    copy = api.Highs()
    copy.silent()
    copy.passModel(highs.getLp())
    copy.ensureColwise()
    lp = copy.getLp()
    size, matrix = lp.num_col_, lp.a_matrix_
    names = list(lp.col_names_) or [""] * size
    own = np.array(lp.col_cost_, float), float(lp.offset_), lp.sense_ == api.ObjSense.kMaximize
    costs, offset, maximise = _blended(highs) if highs.getNumLinearObjectives() else own
    return Model(
        [name or f"c{at}" for at, name in enumerate(names)],
        costs,
        offset,
        maximise,
        np.array(lp.col_lower_, float),
        np.array(lp.col_upper_, float),
        np.array([int(kind) for kind in lp.integrality_] or [0] * size, np.int32),
        np.array(lp.row_lower_, float),
        np.array(lp.row_upper_, float),
        np.array(matrix.start_, np.int32),
        np.array(matrix.index_, np.int32),
        np.array(matrix.value_, float),
    )


def _blended(highs: Any) -> tuple[Floats, float, bool]:
    """What addLinearObjective puts in place of the model's costs, constant and sense."""
    parts = [highs.getLinearObjective(at) for at in range(highs.getNumLinearObjectives())]
    if len(parts) > 1 and not highs.getOptionValue("blend_multi_objectives")[1]:
        raise InputError(
            "the model has objectives in order of priority, and a gap needs one: blend them, or "
            "turn the earlier ones into rows"
        )
    # HiGHS minimises the weighted sum, so negative weights stand for maximising.
    sign = -1 if all(part.weight < 0 for part in parts) else 1
    costs = np.sum([part.weight * np.array(part.coefficients, float) for part in parts], axis=0)
    return sign * costs, sign * sum(part.weight * part.offset for part in parts) + 0.0, sign < 0


def _changed_options(highs: Any) -> dict[str, Any]:
    fresh = highspy().Highs()
    names = (name for name in dir(fresh.getOptions()) if not name.startswith("_"))
    return {
        name: value
        for name in names
        if (value := highs.getOptionValue(name)[1]) != fresh.getOptionValue(name)[1]
    }
