"""The mesh of a scan."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._checks import Path, as_path, warn
from ._report import Report


@dataclass(frozen=True, eq=False)
class Mesh:
    """`vertices`, `triangles` and `colors` are (n, 3) arrays that Open3D takes as they are.

    The triangles run counter-clockwise as seen from outside. `rows` gives the input's row that each
    vertex stands for; the points of the patches are numbered on from the last. `area` is along the
    surface, and `volume` is None unless the mesh is closed. `skipped` maps the id of each chosen
    hole that stays open to the reason. `report` has the detection and the command's summary.
    """

    vertices: NDArray[np.float64]
    triangles: NDArray[np.int32]
    rows: NDArray[np.int32]
    colors: NDArray[np.float64] | None
    area: float
    volume: float | None
    pieces: int
    open_loops: int
    skipped: dict[int, str]
    report: Report = field(repr=False)

    def save(self, path: Path, *, floats: bool = False) -> None:
        """Writes the mesh as it was made, as PLY, OBJ or STL. `floats` is the command's flag."""
        warn(_core.write_mesh(self.report._compiled, as_path(path), bool(floats)))
