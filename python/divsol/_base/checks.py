"""Checks of arguments. Each returns the value in its plain form, or raises InputError."""

import math
import numbers
import reprlib
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from divsol._base.arrays import Floats
from divsol._base.limits import MAX_MAGNITUDE
from divsol.errors import InputError


def wrong(name: str, wanted: str, value: object) -> InputError:
    return InputError(f"{name} must be {wanted}, not {reprlib.repr(value)}")


def integer(name: str, value: Any, low: int = 0, high: int = 2**63 - 1) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < low:
        raise wrong(name, f"a whole number of at least {low}", value)
    if int(value) > high:
        raise wrong(name, f"at most {high:,}", value)
    return int(value)


def number(name: str, value: Any, wanted: str, holds: Callable[[float], bool]) -> float:
    if isinstance(value, bool | str | bytes | complex):
        raise wrong(name, wanted, value)
    try:
        plain = float(value)
    except (TypeError, ValueError, OverflowError):
        raise wrong(name, wanted, value) from None
    if not holds(plain):
        raise wrong(name, wanted, value)
    return plain


def finite(name: str, value: Any) -> float:
    return number(name, value, "a finite number", math.isfinite)


def non_negative(name: str, value: Any) -> float:
    return number(name, value, "a number of at least 0", lambda x: x >= 0)


def positive(name: str, value: Any) -> float:
    return number(name, value, "a finite number above 0", lambda x: 0 < x < math.inf)


def share(name: str, value: Any) -> float:
    return number(name, value, "a number from 0 to 1", lambda x: 0 <= x <= 1)


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, int | np.bool_) or value not in (0, 1):
        raise wrong(name, "True or False", value)
    return bool(value)


def choice(name: str, value: Any, options: Sequence[str]) -> str:
    if not isinstance(value, str) or value.lower() not in options:
        raise wrong(name, "one of " + ", ".join(map(repr, options)), value)
    return value.lower()


def function(name: str, value: Any) -> Any:
    if not callable(value):
        raise wrong(name, "a function", value)
    return value


def listed(name: str, value: Any) -> list[Any]:
    if isinstance(value, np.ndarray) and value.ndim > 0:
        return list(value.tolist())
    if isinstance(value, str | bytes | np.ndarray) or not isinstance(value, Iterable):
        raise wrong(name, "a list", value)
    return list(value)


def float_array(name: str, value: Any, *, copy: bool = True) -> Floats:
    try:
        array = np.asarray(value)
        if array.dtype.kind in "cmMV" or np.ma.is_masked(value):
            raise TypeError(f"got masked values or the type {array.dtype}")
        return array.astype(np.float64, order="C", copy=copy)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be an array of real numbers: {error}") from None


def weights(values: Floats, describe: Callable[[int], str], *, signed: bool = False) -> Floats:
    """Refuse NaN, infinite and negative values. `describe` names one by its flat position."""
    is_bad = ~((values >= (-MAX_MAGNITUDE if signed else 0)) & (values <= MAX_MAGNITUDE))
    if is_bad.any():
        at = int(is_bad.argmax())
        value = values.flat[at]
        if np.isfinite(value):
            fault = "too large" if abs(value) > MAX_MAGNITUDE else "negative"
            raise InputError(f"{describe(at)} is {fault} ({value:g})")
        raise InputError(
            f"{describe(at)} is {'NaN' if np.isnan(value) else 'infinite'}, not finite"
        )
    return values
