"""Clouds and helpers that the Python tests and the benchmarks share."""

import json
import os
import re
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("PCL_LODD_BUILD", ROOT / "build"), "bin")
# Centre and radius in the unit square, widest first.
HOLES = [((0.3, 0.68), 0.14), ((0.72, 0.5), 0.1), ((0.3, 0.25), 0.07)]


def drilled(places: Array, holes: Any = HOLES, height: float = 0) -> Array:
    """The places outside the holes, on waves of the given height."""
    for centre, radius in holes:
        places = places[np.linalg.norm(places - centre, axis=1) > radius]
    waves = height * np.sin(6 * places[:, 0] + 1) * np.sin(5 * places[:, 1])
    return np.column_stack([places, waves])


def plate(count: int = 20_000, height: float = 0, seed: int = 1) -> Array:
    return drilled(np.random.default_rng(seed).random((count, 2)), height=height)


def room() -> Array:
    """Six faces, 5 by 4 by 3, with the three holes in one wall."""
    faces = [np.insert(np.random.default_rng(face).random((8000, 2)), face % 3, face // 3, axis=1)
             for face in range(6)]
    faces[3] = np.roll(drilled(faces[3][:, 1:]), 1, axis=1) + [1, 0, 0]
    points: Array = np.vstack(faces) * [5, 4, 3] + [10, 10, 0]
    return points


def grid(columns: int, rows: int) -> Array:
    axes = np.meshgrid(np.linspace(0, 1, columns), np.linspace(0, 1, rows))
    places: Array = np.stack(axes, -1).reshape(-1, 2)
    return places


def depth_frame(width: int = 640, height: int = 480) -> Array:
    """A camera's view of a slanted wall, in depth steps, with the three holes missing."""
    pixels = grid(width, height)
    noise = np.random.default_rng(1).normal(0, 0.2, len(pixels))
    depth = 0.02 * np.round((2 + 0.5 * pixels[:, 0]) / 0.02 + noise)
    for centre, radius in HOLES:
        depth[np.linalg.norm(pixels - centre, axis=1) < radius] = np.nan
    rays = np.column_stack([(pixels - 0.5) * np.array([1.2, 0.9]), np.ones(len(pixels))])
    frame: Array = rays * depth[:, None]
    return frame


def write_pcd(path: Path, points: Array, size: int = 4, height: int = 1) -> Path:
    header = (
        f"VERSION 0.7\nFIELDS x y z\nSIZE {size} {size} {size}\nTYPE F F F\nCOUNT 1 1 1\n"
        f"WIDTH {len(points) // height}\nHEIGHT {height}\nPOINTS {len(points)}\nDATA binary\n"
    )
    path.write_bytes(header.encode() + points.astype(f"<f{size}").tobytes())
    return path


def blocks(page: str, language: str) -> list[str]:
    """The code in a page of the manual."""
    found = re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.S)
    if not found:
        raise AssertionError(f"{page} has no {language} code")
    return found


def call(*words: object, status: int = 0, **settings: Any) -> subprocess.CompletedProcess[str]:
    """Runs a program, and requires its exit status."""
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True, **settings)
    if done.returncode != status:
        raise AssertionError(f"{words} gave {done.returncode}:\n{done.stdout}{done.stderr}")
    return done


def lodd(*words: object, **settings: Any) -> subprocess.CompletedProcess[str]:
    return call(BIN / "pcl_lodd", *words, **settings)


def report_of(cloud: Path, *options: object) -> Any:
    report = cloud.with_suffix(".json")
    lodd("detect", cloud, "--report", report, *options)
    return json.loads(report.read_text())


def read_csv(path: Path) -> Array:
    return np.genfromtxt(path, delimiter=",", names=True)
