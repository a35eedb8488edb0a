"""Reads and writes the command's file formats."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._checks import (Path, as_array, as_choice, as_count, as_indices, as_path, as_rows,
                      as_sensor, image_width, warn)
from ._results import Result

_Columns = list[tuple[str, NDArray[Any]]]
# The fields by which points are chosen, or withheld.
_CHOOSING = ("classification", "classification_flags", "return_number")


@dataclass(eq=False)
class Cloud:
    """A file's points, as an (n, d) array, and its other `fields` by name, at their own precision.

    `orientation` is the sensor's, as a quaternion w x y z. `width` is that of an organised cloud,
    or else 0. `too_sparse` says so if the points are a mesh's vertices that cannot stand for its
    faces. `crs` is the coordinate system as WKT, or empty. `classes` and `first_returns` choose the
    points that take part. `las_header` is what `write` keeps of a LAS or LAZ file. `faces` are a
    mesh's triangles, as (m, 3) rows of `points`. As an array, a Cloud is its points, with NaN for
    those that are not chosen, or that LAS flags as withheld.
    """

    points: NDArray[Any]
    fields: dict[str, NDArray[Any]] = field(default_factory=dict)
    viewpoint: Sequence[float] = (0, 0, 0)
    orientation: Sequence[float] = (1, 0, 0, 0)
    width: int = 0
    too_sparse: str = ""
    crs: str = ""
    classes: Sequence[int] = ()
    first_returns: bool = False
    las_header: bytes = field(default=b"", repr=False)
    faces: NDArray[Any] | None = field(default=None, repr=False)
    # How many points the file had. Its faces do not hold for a part of them.
    _vertices: int | None = field(default=None, repr=False)

    def __len__(self) -> int:
        return len(self.points)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        points = as_rows(self.points, keep_float32=True)
        if self.classes or self.first_returns or self._choosing():
            return np.asarray(self._compile().points().astype(points.dtype), dtype)
        return np.asarray(points.copy() if copy else points, dtype)

    def _choosing(self) -> dict[str, NDArray[Any]]:
        return {n: v for n, v in self.fields.items() if str(n).lower() in _CHOOSING}

    def _compile(self, fields: dict[str, NDArray[Any]] | None = None) -> _core.Cloud:
        """A copy for the library, with these fields and those that choose among the points."""
        points = as_rows(self.points, keep_float32=True)
        position, width = as_sensor(len(points), self.viewpoint, self.width)
        if len(self.orientation) != 4:
            raise ValueError("orientation must be four numbers")
        if self.crs and not isinstance(self.crs, str):
            raise ValueError("crs must be the WKT of a coordinate system")
        faces = np.empty((0, 3), np.int32)
        if self.faces is not None and self._vertices in (None, len(points)):
            faces = as_indices(self.faces, len(points), "faces")
        if faces.shape[1:] != (3,):
            raise ValueError(f"faces must have shape (m, 3), not {faces.shape}")
        axes = ["xyz"[i] if i < 3 else f"column{i + 1}" for i in range(points.shape[1])]
        given = fields or {}
        others = {**given, **{n: v for n, v in self._choosing().items() if n not in given}}
        return _core.Cloud(
            [*zip(axes, points.T), *_columns(others, len(points))], axes,
            [*position, *self.orientation], width, self.crs or "", self.las_header,
            *as_choice("", self.classes, self.first_returns)[1:], self.too_sparse,
            faces.astype(np.uint32),
        )


def as_cloud(points: ArrayLike) -> Cloud:
    if isinstance(points, Cloud):
        return points
    array = as_array(points)
    return Cloud(as_rows(array, keep_float32=True), width=image_width(array))


def _columns(fields: dict[str, NDArray[Any]], rows: int) -> _Columns:
    columns = []
    for name, values in fields.items():
        column = np.asarray(values)
        if column.dtype.kind == "U":
            column = np.char.encode(column, "utf-8")
        elif column.dtype.kind == "b":
            column = column.astype(np.uint8)
        elif column.dtype.kind == "f" and column.itemsize not in (4, 8):
            column = column.astype(np.float32 if column.itemsize < 4 else np.float64)
        if column.dtype.kind not in "fiuS":
            raise ValueError(f"field {name} must be real numbers or text, not {column.dtype}")
        most_axes = 1 if column.dtype.kind == "S" else 2
        if not 1 <= column.ndim <= most_axes or len(column) != rows or 0 in column.shape[1:]:
            raise ValueError(f"field {name} needs a row for each point, not shape {column.shape}")
        columns.append((str(name), np.require(column, column.dtype.newbyteorder("="), ["C", "A"])))
    return columns


def read(
    path: Path,
    *,
    columns: str | Sequence[str | int] = "",
    classes: Sequence[int] = (),
    first_returns: bool = False,
    sample: int = 0,
) -> Cloud:
    """Reads any format that the command does. `columns` is its --columns, or a list of them.

    `classes` and `first_returns` choose among lidar points, as the command's flags do. `sample`
    draws that many points from a mesh's faces, in place of its vertices.
    A packed colour becomes `red`, `green` and `blue`. It raises OSError if the file cannot be
    opened and ValueError if it is faulty, and gives the command's warnings as UserWarning.
    """
    axes, fields, pose, width, too_sparse, crs, header, faces, messages = _core.read(
        as_path(path), *as_choice(columns, classes, first_returns), as_count(sample, "sample")
    )
    warn(messages)
    points = as_rows(np.column_stack([fields.pop(axis) for axis in axes]), keep_float32=True)
    for name, values in fields.items():
        if values.dtype.kind == "S":
            fields[name] = np.char.decode(values, "utf-8", "replace")
    return Cloud(
        points, fields, tuple(pose[:3]), tuple(pose[3:]), width, too_sparse, crs, tuple(classes),
        bool(first_returns), header, *((faces, len(points)) if len(faces) else (None, None)),
    )


def write(
    path: Path,
    cloud: Cloud | ArrayLike,
    result: Result | None = None,
    *,
    floats: bool = False,
    color: bool = False,
) -> None:
    """Writes a Cloud or an array of points as PCD, PLY, LAS, LAZ or CSV, as the extension says.

    A `result` adds lodd_score, lodd_class, lodd_loop and lodd_order. `floats` and `color` are the
    command's --floats and --color.
    """
    cloud = as_cloud(cloud)
    compiled = cloud._compile(cloud.fields)
    if result is None:
        warn(compiled.write(as_path(path), bool(floats)))
    else:
        report = _core.Report(compiled, result, {}, False)
        warn(report.write([("cloud", as_path(path))], bool(floats), bool(color), b""))
