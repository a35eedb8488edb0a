"""What the package's functions return."""

import enum
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._checks import Path
from ._report import Report, Request


class PointClass(enum.IntEnum):
    """The values in `Result.classes`."""

    INTERIOR = 0
    BOUNDARY = 1
    HOLE = 2
    RIM = 3
    STRAY = 4
    INVALID = 5
    CREASE = 6
    UNCHECKED = 7


@dataclass(frozen=True, eq=False)
class Shape:
    """The primitive fitted to a closed loop's edge: "circle", "slot", "rectangle" or "free".

    `axis` is the unit direction of `length`, which is never less than `width`. A free shape has
    the sizes of the smallest rectangle around it. `uncertainty` is the standard deviation of
    `width`. `area` and `perimeter` are the primitive's, or the outline's for a free shape, and a
    hole's `area` is less its islands.
    """

    type: str
    center: NDArray[np.float64]
    axis: NDArray[np.float64]
    normal: NDArray[np.float64]
    length: float
    width: float
    uncertainty: float
    area: float = 0
    perimeter: float = 0


@dataclass(frozen=True, eq=False)
class Loop:
    """One boundary curve. `kind` is "hole" or "rim".

    `indices` are rows of the input, counter-clockwise about `normal`. `diameter` is that of the
    largest circle that fits inside. `missing` is how many points a hole would hold at the density
    around it. `cause` is "opening", "shadow", "mixed" or "no_return" for a hole that has a
    viewpoint, and otherwise "unknown". An open loop has no `shape`. With `faces=True` a loop names
    its `face`, and a hole's `relief` is "through", "recess", "raised" or "gap". Its `depth` and
    `volume` are None where unseen. A `depth_step` runs partly on a near surface and partly on a far
    one, so its sizes are those of no hole. `outline` holds the few corners of a flat loop, and is
    otherwise empty. `evidence` is how many times the least that counts as a loop it is. `points`
    are the coordinates of `indices`.
    """

    id: int
    kind: str
    closed: bool
    indices: NDArray[np.int32]
    center: NDArray[np.float64]
    normal: NDArray[np.float64]
    diameter: float
    perimeter: float
    area: float
    missing: float = 0
    cause: str = "unknown"
    shape: Shape | None = None
    face: int = -1
    relief: str | None = None
    depth: float | None = None
    volume: float | None = None
    depth_step: bool = False
    outline: NDArray[np.float64] = field(default_factory=lambda: np.empty((0, 3)))
    evidence: float = 0
    points: NDArray[Any] = field(default_factory=lambda: np.empty((0, 3)), repr=False)


@dataclass(frozen=True, eq=False)
class Face:
    """A connected, smooth piece of surface: a "plane", "cylinder", "cone", "sphere" or "free".

    `indices` are its rows, and `rms` is their distance from the surface. A plane has a `normal`
    and the corners of its `outline`. The others have an `axis`, a `radius`, or an `angle` in
    degrees, as their type does.
    """

    id: int
    type: str
    indices: NDArray[np.int32]
    area: float
    rms: float
    center: NDArray[np.float64]
    normal: NDArray[np.float64] | None
    axis: NDArray[np.float64] | None
    radius: float | None
    angle: float | None
    outline: NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Crease:
    """The polyline of `points` along which two `faces` meet, at an `angle` in degrees."""

    id: int
    faces: tuple[int, int]
    angle: float
    convex: bool
    closed: bool
    length: float
    points: NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Result:
    """A score, a class and a loop id (or -1) for each row, and the loops, largest first.

    `ratio` is where a ratio method cut the scores. `note` says what could have been found where no
    hole was, and which parts were skipped. `view` is the one that ran: "surface", "sensor" or
    "top", or "auto" if none did. `spacing` is the side of the square that a point has to itself.
    `smallest_hole` is the width from which a hole is sure to be found, and `unchecked` counts the
    valid points in parts that form no surface. A notebook shows a result as the page that
    `save_html` writes. With `faces=True` it has `faces`, `creases`, and each row's face or -1 in
    `face_ids`.
    """

    scores: NDArray[np.float32]
    classes: NDArray[np.uint8]
    loop_ids: NDArray[np.int32]
    loops: list[Loop]
    ratio: float
    note: str
    view: str = "auto"
    spacing: float = 0
    smallest_hole: float = 0
    unchecked: int = 0
    faces: list[Face] = field(default_factory=list)
    creases: list[Crease] = field(default_factory=list)
    face_ids: NDArray[np.int32] = field(default_factory=lambda: np.empty(0, np.int32))
    _request: Request | None = field(default=None, repr=False)

    @property
    def boundary(self) -> NDArray[np.bool_]:
        """Whether each row is on a boundary of any kind."""
        return np.isin(self.classes, (PointClass.BOUNDARY, PointClass.HOLE, PointClass.RIM))

    @property
    def holes(self) -> list[Loop]:
        """The loops that are holes."""
        return [loop for loop in self.loops if loop.kind == "hole"]

    def report(self) -> Report:
        """The summary, the polygons and the files that the command makes of this result."""
        if self._request is None:
            raise ValueError("only a result that detect gave knows its points")
        return self._request.report(self)

    def save_html(self, path: Path, title: str = "Point cloud") -> None:
        """Writes one file that shows the holes in 3-D in any browser, as --html does.

        It raises RuntimeError if the package was built without three.js.
        """
        self.report().save(html=path, title=title)

    def _repr_html_(self) -> str | None:
        return self.report()._repr_html_() if self._request else None


@dataclass(frozen=True, eq=False)
class Filling:
    """The input's rows, untouched, and then the new ones, for which `filled` is true.

    `loop_ids` gives each new row's hole, and -1 for the others. `skipped` maps the id of each
    chosen hole that stays open to the reason. `errors` maps that of each filled one to its
    estimated error, as a root mean square in the points' unit, and `kinds` to "smooth", "sharp",
    "cap" or "terrain". For a Cloud with faces, `triangles` holds those, and then the ones that
    close its holes.
    """

    points: NDArray[np.float64]
    filled: NDArray[np.bool_]
    loop_ids: NDArray[np.int32]
    colors: NDArray[np.float64] | None
    normals: NDArray[np.float64] | None
    skipped: dict[int, str]
    errors: dict[int, float] = field(default_factory=dict)
    kinds: dict[int, str] = field(default_factory=dict)
    triangles: NDArray[np.int32] | None = None
