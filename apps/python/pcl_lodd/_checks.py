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


def require_known_numpy(pybind11: tuple[int, int], numpy: str) -> None:
    """An older pybind11 misreads NumPy 2's types, so that all of an array's elements are equal."""
    if pybind11 < (2, 12) and int(numpy.split(".")[0]) >= 2:
        raise ImportError(
            f"pcl_lodd was built with pybind11 {pybind11[0]}.{pybind11[1]}, which gives wrong "
            f"results under NumPy {numpy}. Install 'numpy<2', or build pcl_lodd again with "
            "pybind11 2.12 or later."
        )


def as_array(values: Any) -> NDArray[Any]:
    """Also takes Open3D's clouds and tensors, without importing Open3D."""
    if type(values).__module__.startswith("open3d"):
        if hasattr(values, "point"):
            values = values.point.positions if "positions" in values.point else np.empty((0, 3))
        values = getattr(values, "points", values)
        if hasattr(values, "cpu"):
            values = values.cpu().numpy()
    return np.asarray(values)


def image_width(array: NDArray[Any]) -> int:
    """The W of an H x W x 3 array, or else 0."""
    return int(array.shape[1]) if array.ndim == 3 and array.shape[2] == 3 else 0


def as_rows(values: ArrayLike, name: str = "points", keep_float32: bool = False) -> NDArray[Any]:
    array = as_array(values)
    if image_width(array):
        array = array.reshape(-1, 3)
    if array.dtype.kind not in "fiu":
        raise ValueError(f"{name} must be real numbers, not {array.dtype}")
    if array.ndim != 2 or array.shape[1] < 2:
        raise ValueError(f"{name} must have shape (n, d) with d >= 2, or (h, w, 3), "
                         f"not {array.shape}")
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
