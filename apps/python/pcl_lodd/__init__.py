"""Finds the boundaries and holes of a point cloud, by Local Direction Dispersion.

Points are an (n, d) array of any real type and stride, an (h, w, 3) image of points, an Open3D
cloud or tensor, or a Cloud from `read`. Every function releases the GIL while it works, and raises
ValueError on bad input. The keyword options are the command's:

"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._checks import (Path, as_array, as_choice, as_count, as_indices, as_path, as_rows,
                      as_sensor, as_spacing, require_known_numpy, warn)
from ._files import Cloud, as_cloud, read, write
from ._mesh import Mesh
from ._report import Coverage, Region, Report, Request, named_outputs
from ._results import Crease, Face, Filling, Loop, PointClass, Result, Shape
from ._tracker import HoleTracker, Track

__all__ = [
    "Cloud", "Coverage", "Crease", "Face", "Filling", "HoleTracker", "Loop", "Mesh", "PointClass",
    "Region", "Report", "Result", "Shape", "Track", "cluster", "detect", "fill", "mesh", "read",
    "split", "survey", "write",
]
require_known_numpy(_core.pybind11_version, np.__version__)
__version__ = _core.version
__doc__ = (__doc__ or "") + "\n".join(f"{n:14}{text}" for n, text in _core.option_help().items())

_Option = float | str | Sequence[Any] | set[str] | NDArray[Any] | None


def _text(value: _Option) -> str:
    if isinstance(value, (list, tuple, set, np.ndarray)) and getattr(value, "ndim", 1) > 0:
        return ",".join(map(_text, value))
    return str(value)


def _texts(options: dict[str, _Option]) -> dict[str, str]:
    return {name: _text(value) for name, value in options.items() if value is not None}


def _cloud(points: ArrayLike, viewpoint: ArrayLike | None, width: int | None) -> Cloud:
    cloud = as_cloud(points)
    rows = as_rows(cloud.points, keep_float32=True)
    position, row_width = as_sensor(
        len(rows),
        cloud.viewpoint if viewpoint is None else viewpoint,
        cloud.width if width is None else width,
    )
    return replace(cloud, points=rows, viewpoint=tuple(position), width=row_width)


def _rows(indices: ArrayLike | None, cloud: Cloud) -> NDArray[np.int32] | None:
    rows = None if indices is None else as_indices(indices, len(cloud), "indices")
    if rows is not None and rows.ndim != 1:
        raise ValueError("indices must be a list of rows")
    return rows


def _ids(holes: Iterable[int] | None) -> list[int] | None:
    return None if holes is None else [as_count(hole, "a hole's id") for hole in holes]


def _loop(fields: Any, cloud: Cloud) -> Loop:
    loop = Loop(*fields)
    shape = fields[11] and Shape(*fields[11])
    return replace(loop, shape=shape, points=cloud.points[loop.indices])


def detect(
    points: ArrayLike,
    *,
    viewpoint: ArrayLike | None = None,
    width: int | None = None,
    indices: ArrayLike | None = None,
    usgs_voids: float | str = 0,
    **options: _Option,
) -> Result:
    """Finds the boundary points, and in two or three dimensions the holes and rims as loops.

    It needs no options. `ratio=0.1` selects the paper's method. For a depth image, pass an
    (h, w, 3) array, or its rows and its `width`, with NaN where missing. The `viewpoint` and the
    `width` are by default those of a Cloud, or else the origin and 0. With `indices`, only those
    rows are the surface, and the others are invalid. `usgs_voids` is a pulse spacing, such as 2.3
    or "0.71m".
    """
    cloud = _cloud(points, viewpoint, width)
    rows = _rows(indices, cloud)
    request = Request(cloud, _texts(options), rows, as_spacing(usgs_voids))
    if isinstance(points, Cloud) or usgs_voids:
        report, messages = request.detect()
        warn(messages)
        found = report.result()
    else:
        sensor = list(cloud.viewpoint), cloud.width
        found = _core.detect_rows(cloud.points, request.options, rows, *sensor)
    scores, classes, loop_ids, loops, *verdict, faces, creases, face_ids, knows_causes = found
    result = Result(scores, classes, loop_ids, [_loop(loop, cloud) for loop in loops], *verdict)
    return replace(
        result,
        faces=[Face(*face) for face in faces],
        creases=[Crease(*crease) for crease in creases],
        face_ids=face_ids,
        _request=replace(request, knows_causes=knows_causes),
    )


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
    that suits each hole. A Cloud with faces gets triangles across its holes too.
    """
    cloud = _cloud(points, viewpoint, width)
    old = {"points": as_rows(cloud.points)}
    names = {"points": list("xyz"[:old["points"].shape[1]]), "normals": ["nx", "ny", "nz"]}
    fields = {}
    if colors is not None:
        fields["colors"] = old["colors"] = as_rows(colors, "colors")
    if normals is not None:
        old["normals"] = as_rows(normals, "normals")
        if old["normals"].shape[1] != 3:
            raise ValueError("normals need three columns")
        fields.update(zip(names["normals"], old["normals"].T))
    compiled = replace(cloud, points=old["points"])._compile(fields)
    ids = _ids(holes)
    added, patches, skipped, triangles = (
        ({}, [], {}, np.asarray([] if cloud.faces is None else cloud.faces, np.int32)) if ids == []
        else _core.fill(compiled, _texts(options), ids or [], max_error)
    )
    arrays = {
        name: np.vstack([
            values,
            np.column_stack([added[n] for n in names.get(name, [name])]) if patches else values[:0],
        ])
        for name, values in old.items()
    }
    runs = [(-1, len(cloud)), *(patch[:2] for patch in patches)]
    loop_ids = np.concatenate([np.full(count, hole, np.int32) for hole, count in runs])
    return Filling(
        points=arrays["points"],
        filled=loop_ids >= 0,
        loop_ids=loop_ids,
        colors=arrays.get("colors"),
        normals=arrays.get("normals"),
        skipped=skipped,
        errors={hole: error for hole, _, error, _ in patches},
        kinds={hole: kind for hole, _, _, kind in patches},
        triangles=triangles if len(triangles) else None,
    )


def mesh(
    points: ArrayLike,
    *,
    fill: bool = False,
    holes: Iterable[int] | None = None,
    max_error: float = 0,
    colors: ArrayLike | None = None,
    viewpoint: ArrayLike | None = None,
    width: int | None = None,
    indices: ArrayLike | None = None,
    **options: _Option,
) -> Mesh:
    """Joins the points into a manifold, oriented mesh that is open at the loops of `detect`.

    `fill=True` closes the holes as the function `fill` does. `holes` closes just those loops,
    rims too. `colors` are red, green and blue for each point, as bytes or from 0 to 1, and by
    default a Cloud's own. It raises ValueError if the points form no surface.
    """
    cloud = _cloud(points, viewpoint, width)
    fields = dict(cloud.fields)
    if colors is not None:
        if as_rows(colors, "colors").shape[1] != 3:
            raise ValueError("colors need three columns")
        fields.update(zip(("red", "green", "blue"), as_array(colors).reshape(-1, 3).T))
    ids = _ids(holes)
    chosen = ([] if fill else None) if ids is None else ids or None
    report, levels, vertices, triangles, rows, *sizes = _core.mesh(
        cloud._compile(fields), _texts(options), _rows(indices, cloud), chosen, float(max_error)
    )
    shades = levels[rows] / 255 if len(levels) else None
    area, volume, pieces, open_loops, skipped = sizes
    return Mesh(
        vertices, triangles, rows, shades, area, volume, pieces, open_loops, skipped, Report(report)
    )


def survey(
    tiles: Iterable[Path],
    folder: Path,
    *,
    format: str = "",
    columns: str | Sequence[str | int] = "",
    classes: Sequence[int] = (),
    first_returns: bool = False,
    floats: bool = False,
    usgs_voids: float | str = 0,
    polygons: Path | None = None,
    **options: _Option,
) -> Report:
    """Detects in many files as one cloud, and writes the labelled tiles and report.json.

    The keywords are the command's flags, and `polygons` is its --loops for a GIS file. Called
    again, it goes on where it stopped. The Report writes the other outputs.
    """
    if isinstance(tiles, str):
        raise ValueError("tiles must be a list of paths")
    report, messages = _core.survey(
        [as_path(tile) for tile in tiles], as_path(folder),
        *as_choice(columns, classes, first_returns), _texts(options), *as_spacing(usgs_voids),
        format and f".{format}", bool(floats), named_outputs(polygons=polygons),
    )
    warn(messages)
    return Report(report)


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
