"""Looks for work that grows faster than its input, as a part of `./dev benchmark`."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pcl_lodd
from support import Array, drilled, grid, lodd, write_pcd
from tables import print_table
from timing import MILLION, best_of, surface

Maker = Callable[[Path, int], Path]


def sieve(path: Path, holes: int) -> Path:
    """A grid with a round hole in each square of 12 points a side."""
    side = 12 * round(holes**0.5)
    places = grid(side, side) * (side - 1)
    places = places[np.linalg.norm(np.round(places) % 12 - 5.5, axis=1) > 2.8]
    return write_pcd(path, drilled(places, []))


def ribbon(path: Path, loop: int) -> Path:
    """An upright strip six points high, with one loop of that many points around it."""
    return write_pcd(path, np.roll(drilled(grid(loop // 2, 6) * (loop // 2 - 1, 5), []), 1, axis=1))


def washer(path: Path, loop: int) -> Path:
    """A ring six points wide, whose hole has that many points around it."""
    turn, out = (grid(loop + 1, 6) * (2 * np.pi, 5)).reshape(6, -1, 2)[:, 1:].reshape(-1, 2).T
    radius = loop / (2 * np.pi) + out
    return write_pcd(path, np.c_[radius * np.cos(turn), radius * np.sin(turn), 0 * turn], 8)


def plain(path: Path, count: int) -> Path:
    """The usual surface, in the format of the path."""
    points: Array = np.round(surface(count), 6)
    if path.suffix in (".pcd", ".ply", ".las", ".laz", ".csv"):
        pcl_lodd.write(path, pcl_lodd.Cloud(points))
    elif path.suffix == ".bin":
        np.c_[points, np.zeros(count) + 0.5].astype("<f4").tofile(path)
    elif path.suffix == ".stl":
        # Each point is a triangle's three corners, after a normal and before two spare bytes.
        corners = np.tile(points, 4).astype("<f4").view(np.uint8)
        path.write_bytes(bytes(80) + count.to_bytes(4, "little")
                         + np.pad(corners, ((0, 0), (0, 2))).tobytes())
    else:
        pose = "0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n"
        head, row = {".obj": ("", "v {} {} {}\n"), ".off": (f"OFF\n{count} 0 0\n", "{} {} {}\n"),
                     ".ptx": (f"{count}\n1\n{pose}", "{} {} {} 0.5\n")}[path.suffix]
        path.write_text(head + "".join(row.format(*point) for point in points.tolist()))
    return path


def growth(folder: Path) -> None:
    formats = ("pcd", "ply", "las", "laz", "csv", "bin", "obj", "off", "stl", "ptx")
    cases: list[tuple[str, Maker, str, int, str]] = [
        ("holes", sieve, "pcd", 100_000, "detect"), ("holes", sieve, "pcd", 100_000, "fill"),
        ("points in one upright loop", ribbon, "pcd", MILLION, "detect"),
        ("points around one round hole", washer, "pcd", MILLION, "detect"),
        ("points", plain, "pcd", 2 * MILLION, "fill"),
        *((f"points as {name.upper()}", plain, name, 2 * MILLION, "detect") for name in formats)]
    rows = []
    for what, make, extension, count, command in cases:
        seconds = []
        for size in (count // 10, count):
            path = make(folder / f"a.{extension}", size)
            seconds += best_of(1, lambda: lodd(command, path, "-o", folder / "out.ply"))
        rows.append([f"`{command}`, {count:,} {what}", f"{seconds[1]:.1f}",
                     f"{seconds[1] / seconds[0]:.1f}"])
    print_table(["Job", "Seconds", "Over a tenth of the size"], rows)
