from typing import Any

import numpy as np
from numpy.typing import NDArray

version: str
pybind11_version: tuple[int, int]

_Outputs = list[tuple[str, bytes]]
_Rows = NDArray[np.int32] | None

class Cloud:
    def __init__(
        self,
        columns: list[tuple[str, NDArray[Any]]],
        axes: list[str],
        viewpoint: list[float],
        width: int,
        crs: str,
        las_header: bytes,
        classes: list[int],
        first_returns: bool,
        too_sparse: str,
        faces: NDArray[np.uint32],
    ) -> None: ...
    def points(self) -> NDArray[np.float64]: ...
    def write(self, path: bytes, floats: bool) -> list[str]: ...

class Report:
    def __init__(
        self, cloud: Cloud, result: object, options: dict[str, str], knows_causes: bool
    ) -> None: ...
    def result(self) -> tuple[Any, ...]: ...
    def summary(self) -> str: ...
    def json(self) -> str: ...
    def why_inconclusive(self) -> str: ...
    def page(self, title: bytes) -> str: ...
    def coverage(self) -> tuple[list[Any], list[Any]]: ...
    def write(self, outputs: _Outputs, floats: bool, color: bool, title: bytes) -> list[str]: ...

class HoleTracker:
    def __init__(self, patience: int) -> None: ...
    def update(self, holes: list[Any], pose: list[float]) -> list[tuple[Any, ...]]: ...
    def reset(self) -> None: ...

def read(
    path: bytes, columns: str, classes: list[int], first_returns: bool, sample: int
) -> tuple[Any, ...]: ...
def detect_rows(
    points: NDArray[Any], options: dict[str, str], indices: _Rows, sensor: list[float], width: int
) -> tuple[Any, ...]: ...
def detect(
    cloud: Cloud, options: dict[str, str], indices: _Rows, pulse_spacing: float, unit: str
) -> tuple[Report, list[str]]: ...
def fill(
    cloud: Cloud, options: dict[str, str], holes: list[int], max_error: float
) -> tuple[
    dict[str, NDArray[Any]], list[tuple[int, int, float, str]], dict[int, str], NDArray[np.int32]
]: ...
def mesh(
    cloud: Cloud, options: dict[str, str], indices: _Rows, holes: list[int] | None, max_error: float
) -> tuple[Any, ...]: ...
def write_mesh(report: Report, path: bytes, floats: bool) -> list[str]: ...
def survey(
    tiles: list[bytes],
    folder: bytes,
    columns: str,
    classes: list[int],
    first_returns: bool,
    options: dict[str, str],
    pulse_spacing: float,
    unit: str,
    extension: str,
    floats: bool,
    outputs: _Outputs,
) -> tuple[Report, list[str]]: ...
def cluster(
    points: NDArray[Any],
    options: dict[str, str],
    dbscan: bool,
    eps: float,
    min_points: int,
    scale: bool,
    peel: bool,
) -> NDArray[np.int32]: ...
def split(
    points: NDArray[Any], options: dict[str, str], share: float
) -> tuple[NDArray[np.int32], NDArray[np.int32]]: ...
def option_help() -> dict[str, str]: ...
