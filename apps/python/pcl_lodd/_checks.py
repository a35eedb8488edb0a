"""Checks of the arguments. Each raises ValueError."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

_LARGEST_INT = 2**31 - 1


def as_rows(values: ArrayLike, name: str = "points", keep_float32: bool = False) -> NDArray[Any]:
    array = np.asarray(values)
    if array.dtype.kind not in "fiu":
        raise ValueError(f"{name} must be real numbers, not {array.dtype}")
    if array.ndim != 2 or array.shape[1] < 2:
        raise ValueError(f"{name} must have shape (n, d) with d >= 2, not {array.shape}")
    narrow = keep_float32 and array.dtype.kind == "f" and array.itemsize <= 4
    return np.require(array, np.float32 if narrow else np.float64, ["C", "A"])


def as_count(value: object, name: str) -> int:
    if not isinstance(value, (int, np.integer)) or not 0 <= int(value) <= _LARGEST_INT:
        raise ValueError(f"{name} must be a whole number from 0 up, not {value!r}")
    return int(value)


def as_sensor(rows: int, viewpoint: ArrayLike, width: int) -> tuple[NDArray[np.float64], int]:
    position = np.asarray(viewpoint, dtype=np.float64)
    if position.shape != (3,):
        raise ValueError("viewpoint must be three numbers")
    if as_count(width, "width") and rows % width:
        raise ValueError(f"width {width} does not divide the {rows} points")
    return position, int(width)
