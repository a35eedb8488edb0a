from typing import Any

import numpy as np
from numpy.typing import NDArray

version: str
has_pages: bool

def detect(
    points: NDArray[Any],
    options: dict[str, str],
    viewpoint: NDArray[np.float64],
    width: int,
    wkt: str,
) -> tuple[Any, ...]: ...
def fill(
    points: NDArray[Any],
    colors: NDArray[Any],
    normals: NDArray[Any],
    options: dict[str, str],
    viewpoint: NDArray[np.float64],
    width: int,
    wkt: str,
    holes: list[int] | None,
    max_error: float,
) -> tuple[
    NDArray[Any], NDArray[np.int32], NDArray[Any], NDArray[Any],
    dict[int, str], dict[int, float], dict[int, str],
]: ...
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
def read(path: bytes, columns: str, classes: list[int], first_returns: bool) -> tuple[Any, ...]: ...
def write(
    path: bytes,
    columns: list[tuple[str, NDArray[Any]]],
    axes: int,
    viewpoint: list[float],
    width: int,
    floats: bool,
    wkt: str,
    las: bytes,
) -> str: ...
def unused_rows(
    columns: list[tuple[str, NDArray[Any]]], classes: list[int], first_returns: bool
) -> list[int]: ...
def is_wkt(text: str) -> bool: ...
def page(
    title: bytes,
    columns: list[tuple[str, NDArray[Any]]],
    axes: int,
    viewpoint: NDArray[np.float64],
    wkt: str,
    options: dict[str, str],
    result: object,
) -> bytes: ...
def write_page(path: bytes, page: bytes) -> None: ...
