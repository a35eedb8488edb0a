"""Reports, and the files that are made of them."""

import html
import json
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._checks import Path, as_path, warn

if TYPE_CHECKING:
    from ._files import Cloud

# In pixels. A notebook's cell shows the picture and the first rows of the table.
_FRAME_HEIGHT = 720


@dataclass(frozen=True, eq=False)
class Region:
    """An area on the map. `rings` are (n, 2) arrays: the outer ring, and then the inner ones.

    `loop` is the id of the loop along the outer ring. `at_edge` says that a data void is open to
    the outside of the survey.
    """

    loop: int
    rings: list[NDArray[np.float64]]
    area: float
    at_edge: bool


@dataclass(frozen=True, eq=False)
class Coverage:
    """The pieces of land with their holes, and the holes with their islands, seen from above."""

    land: list[Region]
    holes: list[Region]


def named_outputs(**paths: Path | None) -> list[tuple[str, bytes]]:
    return [(name, as_path(path)) for name, path in paths.items() if path is not None]


class Report:
    """What was found in a cloud or a survey. `Result.report` and `survey` give one."""

    def __init__(self, compiled: _core.Report) -> None:
        self._compiled = compiled

    def summary(self) -> str:
        """The lines that the command prints."""
        return self._compiled.summary()

    def as_dict(self) -> dict[str, Any]:
        """The content of the command's JSON report."""
        return dict(json.loads(self._compiled.json()))

    def coverage(self) -> Coverage:
        """The loops as nested polygons, in the cloud's x and y."""
        land, holes = self._compiled.coverage()
        return Coverage([Region(*area) for area in land], [Region(*area) for area in holes])

    def why_inconclusive(self) -> str:
        """Why finding no hole would prove nothing, as for exit status 4; or else empty."""
        return self._compiled.why_inconclusive()

    def save(
        self,
        *,
        report: Path | None = None,
        holes_table: Path | None = None,
        loops: Path | None = None,
        polygons: Path | None = None,
        html: Path | None = None,
        title: str = "",
    ) -> None:
        """Writes the files that the command's flags of these names do: all of them, or none.

        `loops` takes .obj, .ply or .csv, and `polygons` takes .gpkg, .geojson, .shp or .dxf.
        """
        outputs = named_outputs(
            report=report, holes_table=holes_table, loops=loops, polygons=polygons, html=html
        )
        warn(self._compiled.write(outputs, False, False, title.encode("utf-8", "replace")))

    def _repr_html_(self) -> str | None:
        """The page in a frame of its own, where it shares no script or style with a notebook."""
        try:
            page = self._compiled.page(b"Point cloud")
        except RuntimeError:  # The package was built without three.js.
            return None
        return (
            f'<iframe title="Holes" style="width: 100%; height: {_FRAME_HEIGHT}px; border: 0" '
            'sandbox="allow-scripts allow-downloads" '
            f'srcdoc="{html.escape(page)}"></iframe>'
        )


@dataclass(frozen=True, eq=False)
class Request:
    """What `detect` was given. It refers to the caller's arrays, and copies none."""

    cloud: "Cloud"
    options: dict[str, str]
    indices: NDArray[np.int32] | None
    pulse_spacing: tuple[float, str]
    knows_causes: bool = False

    def detect(self) -> tuple[_core.Report, list[str]]:
        return _core.detect(self.cloud._compile(), self.options, self.indices, *self.pulse_spacing)

    def report(self, result: object) -> Report:
        # A result does not hold the polygons of data voids.
        if self.pulse_spacing[0]:
            return Report(self.detect()[0])
        colors = {n: v for n, v in self.cloud.fields.items() if n in ("red", "green", "blue")}
        cloud = self.cloud._compile(colors)
        return Report(_core.Report(cloud, result, self.options, self.knows_causes))
