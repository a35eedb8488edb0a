"""Finds the boundaries and holes of a point cloud, by Local Direction Dispersion.

Every function takes an (n, d) array of any real type and stride, releases the GIL while it works,
and raises ValueError on bad input. Their keyword options are the command's:

"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._results import Filling, Loop, PointClass, Result

__all__ = ["Filling", "Loop", "PointClass", "Result", "cluster", "detect", "fill", "split"]
__version__ = _core.version
__doc__ = (__doc__ or "") + "\n".join(f"{n:14}{text}" for n, text in _core.option_help().items())

_Option = float | str | None
_LARGEST_INT = 2**31 - 1


def _rows(values: ArrayLike, name: str = "points", keep_float32: bool = False) -> NDArray[Any]:
    array = np.asarray(values)
    if array.dtype.kind not in "fiu":
        raise ValueError(f"{name} must be real numbers, not {array.dtype}")
    if array.ndim != 2 or array.shape[1] < 2:
        raise ValueError(f"{name} must have shape (n, d) with d >= 2, not {array.shape}")
    narrow = keep_float32 and array.dtype.kind == "f" and array.itemsize <= 4
    return np.require(array, np.float32 if narrow else np.float64, ["C", "A"])


def _texts(options: dict[str, _Option]) -> dict[str, str]:
    return {name: str(value) for name, value in options.items() if value is not None}


def _count(value: object, name: str) -> int:
    if not isinstance(value, (int, np.integer)) or not 0 <= int(value) <= _LARGEST_INT:
        raise ValueError(f"{name} must be a whole number from 0 up, not {value!r}")
    return int(value)


def _sensor(rows: int, viewpoint: ArrayLike, width: int) -> tuple[NDArray[np.float64], int]:
    position = np.asarray(viewpoint, dtype=np.float64)
    if position.shape != (3,):
        raise ValueError("viewpoint must be three numbers")
    if _count(width, "width") and rows % width:
        raise ValueError(f"width {width} does not divide the {rows} points")
    return position, int(width)


def _extended(old: NDArray[Any], values: NDArray[Any]) -> NDArray[Any]:
    return np.vstack([old, values.reshape(-1, old.shape[1])])


def detect(
    points: ArrayLike, *, viewpoint: ArrayLike = (0, 0, 0), width: int = 0, **options: _Option
) -> Result:
    """Finds the boundary points, and in two or three dimensions the holes and rims as loops.

    It needs no options. `ratio=0.1` selects the paper's method. For a depth image, pass its
    pixels row by row, NaN where missing, and its `width`.
    """
    rows = _rows(points, keep_float32=True)
    scores, classes, loop_ids, loops, *summary = _core.detect(
        rows, _texts(options), *_sensor(len(rows), viewpoint, width)
    )
    return Result(scores, classes, loop_ids, [Loop(*loop) for loop in loops], *summary)


def fill(
    points: ArrayLike,
    *,
    holes: Iterable[int] | None = None,
    colors: ArrayLike | None = None,
    normals: ArrayLike | None = None,
    viewpoint: ArrayLike = (0, 0, 0),
    width: int = 0,
    **options: _Option,
) -> Filling:
    """Adds points across the holes, and interpolates `colors` and `normals` for them.

    `holes` chooses by the ids that `detect` gives, and `max_diameter` by size.
    """
    rows = _rows(points)
    absent = np.empty((len(rows), 0))
    old_colors = absent if colors is None else _rows(colors, "colors")
    old_normals = absent if normals is None else _rows(normals, "normals")
    if len(old_colors) != len(rows) or old_normals.shape not in (absent.shape, (len(rows), 3)):
        raise ValueError("colors and normals need a row for each point, and normals three columns")
    ids = None if holes is None else [_count(hole, "a hole's id") for hole in holes]
    added, loop_ids, new_colors, new_normals, skipped = _core.fill(
        rows, old_colors, old_normals, _texts(options), *_sensor(len(rows), viewpoint, width), ids
    )
    loop_ids = np.concatenate([np.full(len(rows), -1, np.int32), loop_ids])
    return Filling(
        points=np.vstack([rows, added.reshape(-1, 3)[:, :rows.shape[1]]]),
        filled=loop_ids >= 0,
        loop_ids=loop_ids,
        colors=None if colors is None else _extended(old_colors, new_colors),
        normals=None if normals is None else _extended(old_normals, new_normals),
        skipped=skipped,
    )


def cluster(
    points: ArrayLike,
    clusters: int | None = None,
    *,
    algorithm: str = "kmeans",
    method: str | None = "lodd",
    eps: float = 0,
    min_points: int = 5,
    scale: bool = True,
    **options: _Option,
) -> NDArray[np.int32]:
    """Peeled K-means or DBSCAN: a label from 0 for each row, or -1 for noise and incomplete rows.

    `algorithm` is "kmeans", which needs `clusters`, or "dbscan", whose radius `eps` is estimated
    if it is 0. `method="none"` peels nothing. `scale` first maps each column to [0, 1].
    """
    if algorithm not in ("kmeans", "dbscan"):
        raise ValueError(f"algorithm must be kmeans or dbscan, not {algorithm!r}")
    peel = method not in (None, "none")
    texts = _texts({**options, "clusters": clusters, "method": method if peel else None})
    least = _count(min_points, "min_points")
    return _core.cluster(
        _rows(points), texts, algorithm == "dbscan", float(eps), least, bool(scale), peel
    )


def split(
    points: ArrayLike, train_share: float = 0.9, **options: _Option
) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """The training rows, which have the lowest LoDD, and the test rows."""
    return _core.split(_rows(points), _texts(options), float(train_share))
