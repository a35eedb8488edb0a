"""Follows holes from frame to frame."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._checks import as_count
from ._results import Loop, Result


@dataclass(frozen=True, eq=False)
class Track:
    """One hole, with its means over the `frames` in which it was seen.

    `loop` is the id of its loop in the last of them, and `center` is in the fixed frame.
    """

    id: int
    loop: int
    center: NDArray[np.float64]
    length: float
    width: float
    diameter: float
    frames: int


def _sighting(hole: Loop) -> tuple[Any, ...]:
    shape = hole.shape
    if shape is None or not shape.width > 0:
        return hole.id, list(hole.center), 0, 0, hole.diameter
    return hole.id, list(shape.center), shape.length, shape.width, hole.diameter


class HoleTracker:
    """Gives each hole a track, which ends when it is missing from over `patience` frames in a row.

    A hole continues a track if its centre is within the radius that the track's hole last had, and
    their sizes differ by less than a factor of two.
    """

    def __init__(self, patience: int = 5) -> None:
        self._tracker = _core.HoleTracker(as_count(patience, "patience"))

    def update(self, frame: Result | Iterable[Loop], pose: ArrayLike | None = None) -> list[Track]:
        """Takes the next frame's result or loops, and gives the track of each hole, in order.

        If the sensor moves, `pose` is the 4 x 4 matrix that takes its points into a fixed frame.
        """
        matrix = np.eye(4) if pose is None else np.asarray(pose, dtype=np.float64)
        if matrix.shape != (4, 4) or not np.isfinite(matrix).all():
            raise ValueError("pose must be a 4 x 4 matrix of finite numbers")
        loops = frame.loops if isinstance(frame, Result) else frame
        holes = [_sighting(loop) for loop in loops if loop.kind == "hole"]
        return [Track(*track) for track in self._tracker.update(holes, matrix.ravel().tolist())]

    def reset(self) -> None:
        """Ends every track."""
        self._tracker.reset()
