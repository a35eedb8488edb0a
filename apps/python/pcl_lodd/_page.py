"""The page that shows a result in a browser."""

import html
import os
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from . import _core
from ._files import as_columns, encoded
from ._results import Result

# In pixels. A notebook's cell shows the picture and the first rows of the table.
_FRAME_HEIGHT = 720


@dataclass(frozen=True, eq=False)
class Scan:
    """What `detect` was given. It refers to the caller's arrays, and copies none."""

    rows: NDArray[Any]
    colours: dict[str, NDArray[Any]]
    viewpoint: NDArray[Any]
    wkt: str
    options: dict[str, str]

    def page(self, result: Result, title: str) -> bytes:
        columns = as_columns({**dict(zip("xyz", self.rows.T)), **self.colours}, len(self.rows))
        axes = min(self.rows.shape[1], 3)
        name = title.encode("utf-8", "replace")
        return _core.page(name, columns, axes, self.viewpoint, self.wkt, self.options, result)

    def save(self, result: Result, path: str | os.PathLike[str], title: str) -> None:
        _core.write_page(encoded(path), self.page(result, title))

    def frame(self, result: Result) -> str:
        """The page in a frame of its own, where it shares no script or style with a notebook."""
        page = self.page(result, "Point cloud").decode(errors="replace")
        return (
            f'<iframe title="Holes" style="width: 100%; height: {_FRAME_HEIGHT}px; border: 0" '
            'sandbox="allow-scripts allow-downloads" '
            f'srcdoc="{html.escape(page)}"></iframe>'
        )
