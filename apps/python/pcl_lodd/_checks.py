"""Checks of the arguments, which raise ValueError, and the compiled half's warnings."""

import os
import string
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

_LARGEST_INT = 2**31 - 1

Path = str | os.PathLike[str]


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


def as_indices(values: ArrayLike, rows: int, name: str) -> NDArray[np.int32]:
    array = np.asarray(values)
    if array.size and (array.dtype.kind not in "iu" or array.min() < 0 or array.max() >= rows):
        raise ValueError(f"{name} must be whole numbers from 0 to {rows - 1}")
    return array.astype(np.int32)


def as_choice(
    columns: str | Sequence[str | int], classes: Sequence[int], first_returns: bool
) -> tuple[str, list[int], bool]:
    chosen = columns if isinstance(columns, str) else ",".join(map(str, columns))
    return chosen, [as_count(value, "a class") for value in classes], bool(first_returns)


def as_spacing(value: float | str) -> tuple[float, str]:
    """A pulse spacing and its unit, which is empty for a plain number."""
    if not isinstance(value, str):
        return float(value), ""
    number = value.rstrip(string.ascii_letters + "-")
    try:
        return float(number), value[len(number):]
    except ValueError:
        raise ValueError(f"usgs_voids must be like 2.3 or '0.71m', not {value!r}") from None


def as_path(path: Path) -> bytes:
    name = os.fsencode(path)
    if b"\0" in name:
        raise ValueError("a path cannot hold a null byte")
    return name


def warn(messages: list[str]) -> None:
    for message in messages:
        warnings.warn(message.replace("--floats", "floats=True"), stacklevel=3)
