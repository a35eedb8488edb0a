"""Reads and writes the command's file formats."""

import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._checks import as_count, as_rows, as_sensor
from ._results import Result

_Path = str | os.PathLike[str]
_Columns = list[tuple[str, NDArray[Any]]]


@dataclass(eq=False)
class Cloud:
    """A file's points, as an (n, d) array, and its other `fields` by name, at their own precision.

    `orientation` is the sensor's, as a quaternion w x y z. `width` is that of an organised cloud,
    or else 0. `too_sparse` says so if the points are a mesh's vertices that cannot stand for its
    faces. `crs` is the coordinate system as WKT, or empty. `classes` and `first_returns` choose the
    points that take part. `las_header` is what `write` keeps of a LAS or LAZ file. As an array, a
    Cloud is its points, with NaN for those that are not chosen, or that LAS flags as withheld.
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

    def __len__(self) -> int:
        return len(self.points)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        points = as_rows(self.points, keep_float32=True)
        names = ("classification", "classification_flags", "return_number")
        flags = {name: values for name, values in self.fields.items() if str(name).lower() in names}
        choice = _classes(self.classes), bool(self.first_returns)
        unused = _core.unused_rows(as_columns(flags, len(points)), *choice)
        if unused or copy:
            points = points.copy()
            points[unused] = np.nan
        return np.asarray(points, dtype)


def wkt_of(points: object) -> str:
    """The coordinate system of a Cloud; empty for any other points."""
    wkt = points.crs if isinstance(points, Cloud) else ""
    if wkt and not (isinstance(wkt, str) and _core.is_wkt(wkt)):
        raise ValueError("crs must be the WKT of a coordinate system")
    return wkt or ""


def _classes(classes: Sequence[int]) -> list[int]:
    return [as_count(value, "a class") for value in classes]


def as_columns(fields: dict[str, NDArray[Any]], rows: int) -> _Columns:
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


def encoded(path: _Path) -> bytes:
    name = os.fsencode(path)
    if b"\0" in name:
        raise ValueError("a path cannot hold a null byte")
    return name


def read(
    path: _Path,
    *,
    columns: str | Sequence[str | int] = "",
    classes: Sequence[int] = (),
    first_returns: bool = False,
) -> Cloud:
    """Reads any format that the command does. `columns` is its --columns, or a list of them.

    `classes` and `first_returns` choose among lidar points, as the command's flags do.
    A packed colour becomes `red`, `green` and `blue`. It raises OSError if the file cannot be
    opened and ValueError if it is faulty, and gives the command's warnings as UserWarning.
    """
    chosen = columns if isinstance(columns, str) else ",".join(map(str, columns))
    axes, fields, pose, width, too_sparse, crs, header, messages = _core.read(
        encoded(path), chosen, _classes(classes), bool(first_returns)
    )
    for message in messages:
        warnings.warn(f"{os.fsdecode(path)}: {message}", stacklevel=2)
    for name, values in fields.items():
        if values.dtype.kind == "S":
            fields[name] = np.char.decode(values, "utf-8", "replace")
    points = as_rows(np.column_stack(axes), keep_float32=True)
    return Cloud(
        points, fields, tuple(pose[:3]), tuple(pose[3:]), width, too_sparse,
        crs, tuple(classes), bool(first_returns), header,
    )


def write(
    path: _Path, cloud: Cloud | ArrayLike, result: Result | None = None, *, floats: bool = False
) -> None:
    """Writes a Cloud or an array of points as PCD, PLY, LAS, LAZ or CSV, as the extension says.

    A `result` adds lodd_score, lodd_class and lodd_loop. `floats` is the command's --floats.
    """
    if not isinstance(cloud, Cloud):
        cloud = Cloud(np.asarray(cloud))
    points = as_rows(cloud.points, keep_float32=True)
    position, width = as_sensor(len(points), cloud.viewpoint, cloud.width)
    if len(cloud.orientation) != 4:
        raise ValueError("orientation must be four numbers")
    fields = dict(cloud.fields)
    if result is not None:
        fields.update(
            lodd_score=result.scores, lodd_class=result.classes, lodd_loop=result.loop_ids
        )
    axes = {"xyz"[i] if i < 3 else f"column{i + 1}": axis for i, axis in enumerate(points.T)}
    columns = as_columns(axes, len(points)) + as_columns(fields, len(points))
    pose = [*position, *cloud.orientation]
    storage = bool(floats), wkt_of(cloud), cloud.las_header
    if message := _core.write(encoded(path), columns, len(axes), pose, width, *storage):
        message = message.replace("--floats", "floats=True")
        warnings.warn(f"{os.fsdecode(path)}: {message}", stacklevel=2)
