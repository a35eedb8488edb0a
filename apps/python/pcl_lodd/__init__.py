"""Finds the boundaries and holes of a point cloud, by Local Direction Dispersion.

Points are an (n, d) array of any real type and stride, or a Cloud from `read`. Every function
releases the GIL while it works, and raises ValueError on bad input. The keyword options are the
command's:

"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._checks import as_count, as_rows, as_sensor
from ._files import Cloud, read, wkt_of, write
from ._page import Scan
from ._results import Filling, Loop, PointClass, Result, Shape

__all__ = [
    "Cloud", "Filling", "Loop", "PointClass", "Result", "Shape",
    "cluster", "detect", "fill", "read", "split", "write",
]
__version__ = _core.version
__doc__ = (__doc__ or "") + "\n".join(f"{n:14}{text}" for n, text in _core.option_help().items())

_Option = float | str | list[str] | tuple[str, ...] | set[str] | None


def _text(value: _Option) -> str:
    return ",".join(map(str, value)) if isinstance(value, (list, tuple, set)) else str(value)


def _texts(options: dict[str, _Option]) -> dict[str, str]:
    return {name: _text(value) for name, value in options.items() if value is not None}


def _sensor(
    points: ArrayLike, rows: int, viewpoint: ArrayLike | None, width: int | None
) -> tuple[NDArray[np.float64], int]:
    own = (points.viewpoint, points.width) if isinstance(points, Cloud) else ((0, 0, 0), 0)
    return as_sensor(
        rows, own[0] if viewpoint is None else viewpoint, own[1] if width is None else width
    )


def _too_sparse(points: ArrayLike, options: dict[str, _Option]) -> str:
    """Why the automatic method can tell no holes in a mesh's vertices; or else empty."""
    automatic = options.get("method") in (None, "auto") and options.get("ratio") is None
    return points.too_sparse if isinstance(points, Cloud) and automatic else ""


def _loop(fields: Any) -> Loop:
    return replace(Loop(*fields), shape=fields[-1] and Shape(*fields[-1]))


def _extended(old: NDArray[Any], values: NDArray[Any]) -> NDArray[Any]:
    return np.vstack([old, values.reshape(-1, old.shape[1])])


def detect(
    points: ArrayLike,
    *,
    viewpoint: ArrayLike | None = None,
    width: int | None = None,
    **options: _Option,
) -> Result:
    """Finds the boundary points, and in two or three dimensions the holes and rims as loops.

    It needs no options. `ratio=0.1` selects the paper's method. For a depth image, pass its
    pixels row by row, NaN where missing, and its `width`. The `viewpoint` and the `width` are by
    default those of a Cloud, or else the origin and 0.
    """
    rows = as_rows(points, keep_float32=True)
    position, row_width = _sensor(points, len(rows), viewpoint, width)
    fields = points.fields if isinstance(points, Cloud) else {}
    colours = {name: fields[name] for name in ("red", "green", "blue") if name in fields}
    scan = Scan(rows, colours, position, wkt_of(points), _texts(options))
    scores, classes, loop_ids, loops, *summary = _core.detect(
        rows, scan.options, position, row_width, scan.wkt
    )
    if reason := _too_sparse(points, options):
        classes[classes != PointClass.INVALID] = PointClass.INTERIOR
        loop_ids[:], loops = -1, []
        summary[1] = f"No holes or rims can be told, because {reason}."
    result = Result(scores, classes, loop_ids, [_loop(loop) for loop in loops], *summary)
    return replace(result, _scan=scan)


def fill(
    points: ArrayLike,
    *,
    holes: Iterable[int] | None = None,
    colors: ArrayLike | None = None,
    normals: ArrayLike | None = None,
    viewpoint: ArrayLike | None = None,
    width: int | None = None,
    max_error: float = 0,
    **options: _Option,
) -> Filling:
    """Adds points across the holes, and extends `colors` and `normals` to them.

    `holes` chooses by the ids that `detect` gives, and caps the rims among them. `max_diameter`
    chooses by size. A hole whose estimated error is above `max_error` stays open; 0 sets a limit
    that suits each hole.
    """
    rows = as_rows(points)
    absent = np.empty((len(rows), 0))
    old_colors = absent if colors is None else as_rows(colors, "colors")
    old_normals = absent if normals is None else as_rows(normals, "normals")
    if len(old_colors) != len(rows) or old_normals.shape not in (absent.shape, (len(rows), 3)):
        raise ValueError("colors and normals need a row for each point, and normals three columns")
    ids = None if holes is None else [as_count(hole, "a hole's id") for hole in holes]
    sensor = _sensor(points, len(rows), viewpoint, width)
    added, loop_ids, new_colors, new_normals, skipped, errors, kinds = _core.fill(
        rows, old_colors, old_normals, _texts(options), *sensor, wkt_of(points),
        [] if _too_sparse(points, options) else ids, max_error,
    )
    loop_ids = np.concatenate([np.full(len(rows), -1, np.int32), loop_ids])
    old_points = as_rows(points.points) if isinstance(points, Cloud) else rows
    return Filling(
        points=np.vstack([old_points, added.reshape(-1, 3)[:, :rows.shape[1]]]),
        filled=loop_ids >= 0,
        loop_ids=loop_ids,
        colors=None if colors is None else _extended(old_colors, new_colors),
        normals=None if normals is None else _extended(old_normals, new_normals),
        skipped=skipped,
        errors=errors,
        kinds=kinds,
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
    least = as_count(min_points, "min_points")
    return _core.cluster(
        as_rows(points), texts, algorithm == "dbscan", float(eps), least, bool(scale), peel
    )


def split(
    points: ArrayLike, train_share: float = 0.9, **options: _Option
) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """The training rows, which have the lowest LoDD, and the test rows."""
    return _core.split(as_rows(points), _texts(options), float(train_share))
