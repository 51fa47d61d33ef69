"""Python values as JSON, with their types kept and with no code run to read them."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from divsol._base.labels import in_order
from divsol._base.limits import MAX_NODES, check_limit
from divsol.errors import InputError

_COLLECTIONS = {"tuple": tuple, "set": set, "frozenset": frozenset}
_ARRAY_KINDS = "biufcU"


def _bounded(numbers: range) -> range:
    """A few bytes of a file must not stand for a list that fills the memory."""
    check_limit(len(numbers), MAX_NODES, "numbers in a range", "it cannot be saved or loaded")
    return numbers


def encode(value: Any, blobs: list[bytes]) -> Any:
    """JSON data in which each object has one key, naming a type. Arrays' bytes go to `blobs`."""
    if isinstance(value, np.generic) and value.dtype.kind in _ARRAY_KINDS:
        value = value.item()
    kind = type(value)
    if value is None or kind in (bool, int, float, str):
        return value
    if kind is list:
        return [encode(item, blobs) for item in value]
    if kind in _COLLECTIONS.values():
        return {
            kind.__name__: [
                encode(item, blobs) for item in (value if kind is tuple else in_order(value))
            ]
        }
    if kind is dict:
        return {"dict": [encode(list(value), blobs), encode(list(value.values()), blobs)]}
    if kind is range:
        _bounded(value)
        return {"range": [value.start, value.stop, value.step]}
    if kind is complex:
        return {"complex": [value.real, value.imag]}
    if kind is Fraction:
        return {"fraction": [value.numerator, value.denominator]}
    if kind is Decimal:
        return {"decimal": str(value)}
    if kind is np.ndarray and value.dtype.kind in _ARRAY_KINDS:
        blobs.append(value.tobytes())
        return {"array": [value.dtype.str, list(value.shape), len(blobs) - 1]}
    raise InputError(
        f"cannot save a value of type {kind.__name__}: elements and values must be made of None, "
        "booleans, numbers, strings, tuples, lists, sets, dicts and arrays of numbers or text"
    )


def decode(data: Any, blobs: list[bytes]) -> Any:
    if isinstance(data, list):
        return [decode(item, blobs) for item in data]
    if not isinstance(data, dict):
        return data
    ((tag, content),) = data.items()
    if tag in _COLLECTIONS:
        return _COLLECTIONS[tag](decode(content, blobs))
    if tag == "dict":
        return dict(zip(*decode(content, blobs), strict=True))
    if tag == "decimal":
        return Decimal(content)
    if tag == "range":
        return _bounded(range(*content))
    if tag != "array":
        return {"complex": complex, "fraction": Fraction}[tag](*content)
    dtype, shape, number = np.dtype(content[0]), content[1], content[2]
    if dtype.kind not in _ARRAY_KINDS:
        raise ValueError(f"an array of type {dtype}")
    return np.frombuffer(blobs[number], dtype).reshape(shape).astype(dtype.newbyteorder("="))
