"""A model in plain arrays, so that it pickles, saves and never touches the user's solver."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from divsol._base.arrays import Flags, Floats, Ints
from divsol._base.extras import optional
from divsol.errors import InputError

INTEGER_TYPES = (1, 3)  # HiGHS's integer and semi-integer
SAVED_FIELDS = (
    "names",
    "costs",
    "offset",
    "maximise",
    "lower",
    "upper",
    "types",
    "row_lower",
    "row_upper",
    "starts",
    "rows",
    "values",
)


def highspy() -> Any:
    return optional("highspy", "mip", "a MIP model")


@dataclass(frozen=True)
class Model:
    names: list[str]
    costs: Floats
    offset: float
    maximise: bool
    lower: Floats
    upper: Floats
    types: Ints
    row_lower: Floats
    row_upper: Floats
    starts: Ints  # the matrix, by column
    rows: Ints
    values: Floats

    def __post_init__(self) -> None:
        size = len(self.names)
        is_sound = (
            all(
                array.shape == (size,) for array in (self.costs, self.lower, self.upper, self.types)
            )
            and self.row_lower.shape == self.row_upper.shape
            and self.starts.shape == (size + 1,)
            and self.rows.shape == self.values.shape == (self.starts[-1],)
        )
        if not is_sound:
            raise InputError("the model's arrays do not fit together")

    @property
    def is_integer(self) -> Flags:
        return np.isin(self.types, INTEGER_TYPES)

    @classmethod
    def of(cls, highs: Any) -> "Model":
        api = highspy()
        if highs.getHessianNumNz():
            raise InputError("quadratic objectives are not supported")
        copy = api.Highs()
        copy.silent()
        copy.passModel(highs.getLp())
        copy.ensureColwise()
        lp = copy.getLp()
        size, matrix = lp.num_col_, lp.a_matrix_
        names = list(lp.col_names_) or [""] * size
        return cls(
            [name or f"c{at}" for at, name in enumerate(names)],
            np.array(lp.col_cost_, float),
            float(lp.offset_),
            lp.sense_ == api.ObjSense.kMaximize,
            np.array(lp.col_lower_, float),
            np.array(lp.col_upper_, float),
            np.array([int(kind) for kind in lp.integrality_] or [0] * size, np.int32),
            np.array(lp.row_lower_, float),
            np.array(lp.row_upper_, float),
            np.array(matrix.start_, np.int32),
            np.array(matrix.index_, np.int32),
            np.array(matrix.value_, float),
        )

    def minimising(self) -> Any:
        """The model for HiGHS, with a cost to minimise."""
        api, sign = highspy(), -1 if self.maximise else 1
        lp = api.HighsLp()
        lp.num_col_, lp.num_row_ = len(self.names), len(self.row_lower)
        lp.col_cost_, lp.offset_ = sign * self.costs, sign * self.offset
        lp.col_lower_, lp.col_upper_ = self.lower, self.upper
        lp.row_lower_, lp.row_upper_ = self.row_lower, self.row_upper
        lp.integrality_ = [api.HighsVarType(kind) for kind in self.types.tolist()]
        lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = (
            self.starts,
            self.rows,
            self.values,
        )
        return lp


def changed_options(highs: Any) -> dict[str, Any]:
    """The options of a Highs object that are not at their defaults."""
    fresh = highspy().Highs()
    names = (name for name in dir(fresh.getOptions()) if not name.startswith("_"))
    return {
        name: value
        for name in names
        if (value := highs.getOptionValue(name)[1]) != fresh.getOptionValue(name)[1]
    }
