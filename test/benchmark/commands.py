"""Times whole commands, from their start to their exit, as a part of `./dev benchmark`."""

import shutil
from functools import partial
from pathlib import Path

import numpy as np
import pcl_lodd
from support import BIN, Array, call, drilled, grid, las, lodd, write_pcd
from tables import print_table
from timing import MILLION, best_of, surface, timed


def sphere(count: int) -> Array:
    """Random points in strips of latitude, as a scanner would have met them."""
    points = np.random.default_rng(1).normal(size=(count, 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    strips = np.floor(points[:, 2] * count**0.5 / 2)
    ordered: Array = points[np.lexsort((np.arctan2(points[:, 1], points[:, 0]), strips))]
    return ordered


def airborne(path: Path, count: int) -> Path:
    """A LAZ tile in point format 7, with the intensities, times and colours of a real one."""
    random = np.random.default_rng(1)
    points = surface(count) * count**0.5 + np.array([5e5, 54e5, 300])
    rest = np.zeros(count, [("intensity", "<u2"), ("returns", "u1"), ("flags", "V7"),
                            ("time", "<f8"), ("colour", "<u2", 3)])
    rest["intensity"], rest["returns"] = random.normal(2000, 300, count), 17
    rest["time"] = 1e8 + np.cumsum(random.uniform(4e-6, 6e-6, count))
    rest["colour"] = 256 * random.normal(120, 8, (count, 3)).astype(int)
    las.write_las(path.with_suffix(".las"), points, point_format=7, scale=0.01, offset=points[0],
                  rest=rest.view(np.uint8).reshape(count, -1))
    pcl_lodd.write(path, pcl_lodd.read(path.with_suffix(".las")))
    return path


def commands(folder: Path) -> None:
    ball = write_pcd(folder / "sphere.pcd", sphere(MILLION))
    peers = timed(ball, 2, "pcl", "nanoflann")
    auto, paper = best_of(5, lambda: lodd("detect", ball),
                          lambda: lodd("detect", ball, "--method", "lodd"))
    points = surface(5 * MILLION)
    binary, text = write_pcd(folder / "a.pcd", points), folder / "a.xyz"
    pcl_lodd.write(folder / "a.csv", pcl_lodd.Cloud(np.round(points, 6)))
    text.write_bytes((folder / "a.csv").read_bytes().partition(b"\n")[2].replace(b",", b" "))
    out = folder / "out.pcd"
    detect, from_text, written, fill = best_of(
        3, lambda: lodd("detect", binary), lambda: lodd("detect", text),
        lambda: lodd("detect", binary, "-o", out), lambda: lodd("fill", binary, "-o", out))
    laz = airborne(folder / "a.laz", 3 * MILLION)
    from_laz, decoding = best_of(3, lambda: lodd("detect", laz),
                                 lambda: call(BIN / "pcl_lodd_laszip_alone", laz))
    print_table(["Measure", "Ratio"], [[name, f"{ratio:.2f}"] for name, ratio in {
        "PCL's computing over all of `detect`, a sphere of a million points": peers["pcl"] / auto,
        "nanoflann's search alone over all of `detect --method lodd`, that sphere":
            peers["nanoflann"] / paper,
        "`detect` on five million lines of text, over the same as binary PCD": from_text / detect,
        "`fill -o` on those points, over `detect -o`": fill / written,
        "`fill -o` on those points, over `detect` with no output": fill / detect,
        "`detect` on LAZ, over LASzip's decoding alone on one thread": from_laz / decoding,
    }.items()])


def survey(folder: Path, side: int = 4) -> None:
    # Each tile has a hole inside it, and a quarter of one at each corner.
    holes = [((0.5, 0.5), 0.04)] + [(corner, 0.03) for corner in grid(2, 2)]
    tiles, count = [], 0
    for i in range(side * side):
        points = drilled(np.random.default_rng(i).random((1_010_000, 2)), holes)
        count += len(points)
        points = 100 * (points + np.array([5000 + i % side, 54000 + i // side, 0]))
        tiles.append(write_pcd(folder / f"tile{i}.pcd", points, 8))

    def run() -> None:
        shutil.rmtree(folder / "out", ignore_errors=True)
        done = call("time", "-f", "%M", "-o", folder / "peak",
                    BIN / "pcl_lodd", "survey", *tiles, "-o", folder / "out")
        (folder / "found").write_text(done.stdout.splitlines()[1])

    seconds, tile = best_of(2, run, partial(lodd, "detect", tiles[0], "-o", folder / "a.pcd"))
    print_table(["Points", "Found", "Holes cut", "Seconds", "Peak MiB",
                 "Time for a point, over `detect -o` on one tile"],
                [[f"{count:,}", (folder / "found").read_text(), str(side**2 + (side - 1) ** 2),
                  f"{seconds:.1f}", f"{int((folder / 'peak').read_text()) / 1024:.0f}",
                  f"{seconds / len(tiles) / tile:.2f}"]])
