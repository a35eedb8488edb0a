"""Prints the tables of docs/performance.md: `./dev benchmark [SCAN...]`."""

import argparse
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pcl_lodd
from commands import commands, survey
from growth import growth
from ros_node import node
from support import Array, drilled, grid, write_pcd
from tables import print_table
from timing import MILLION, best_of, surface, timed


def perforated() -> Array:
    random = np.random.default_rng(1)
    holes = [(centre, random.uniform(0.014, 0.026)) for centre in 0.05 + 0.9 * grid(10, 10)]
    return drilled(random.random((200_000, 2)), holes)


def scan_lines() -> Array:
    return drilled(grid(3000, 375), height=0.05)[:MILLION]


def against_open3d(path: Path) -> float:
    import open3d
    from scipy.spatial import cKDTree

    points = np.array(pcl_lodd.read(path), np.float64)
    points = points[np.isfinite(points).all(axis=1)]
    points = (points - np.round(np.median(points, axis=0), -3)).astype(np.float32)
    # Open3D searches the whole radius, so it gets the one that holds 20 neighbours of most points.
    reach = float(np.quantile(cKDTree(points).query(points[::100], 20)[0][:, -1], 0.9))

    def peer() -> None:
        cloud = open3d.t.geometry.PointCloud(open3d.core.Tensor(points))
        cloud.estimate_normals(max_nn=20)
        cloud.compute_boundary_points(reach, 20)

    ours, theirs = best_of(2, lambda: pcl_lodd.detect(points), peer)
    return theirs / ours


def generated(folder: Path) -> dict[str, Path]:
    clouds = {"random, 100,000": surface(MILLION // 10), "random, 1,000,000": surface(MILLION),
              "scan lines, 1,000,000": scan_lines(), "100 holes, 175,000": perforated()}
    return {name: write_pcd(folder / f"{name}.pcd", points) for name, points in clouds.items()}


def beside_pcl(clouds: dict[str, Path], ours: str, theirs: str) -> None:
    """Times one of timer.cpp's jobs beside its peer, and measures its memory."""
    runs = {name: timed(path, 1 if path.stat().st_size > 5e6 else 3, ours, theirs)
            for name, path in clouds.items()}
    rows = [[name, f"{1000 * t[ours]:.0f}", f"{t[theirs] / t[ours]:.1f}", f"{t['bytes']:.0f}"]
            for name, t in runs.items()]
    large = [[t[theirs] / t[ours], t["bytes"]] for t in runs.values() if t["points"] > 10_000]
    if large:
        ratio, memory = np.median(large, axis=0)
        rows.append(["**Above 10,000 points, median**", "", f"{ratio:.1f}", f"{memory:.0f}"])
    print_table(["Cloud", f"`{ours}` ms", f"PCL / `{ours}`", "Bytes a point"], rows)


def peers(folder: Path, scans: list[Path]) -> None:
    rows, real = [], []
    for name, path in {**generated(folder), **{scan.stem: scan for scan in scans}}.items():
        t = timed(path, 2 if path.stat().st_size > 5e6 else 4,
                  "auto", "shapes", "lodd", "pcl", "best")
        whole = t["auto"] + t["shapes"]
        ratios = [t["pcl"] / whole, t["best"] / whole, whole / t["lodd"], t["pcl"] / t["auto"]]
        rows.append([name, f"{1000 * whole:.0f}", f"{t['shapes'] / whole:.0%}",
                     *(f"{ratio:.1f}" for ratio in ratios), f"{t['bytes']:.0f}"])
        if path in scans and t["points"] > 10_000:
            real.append([*ratios, t["bytes"]])
    if real:
        worst = np.where([True, True, False, True, False], np.min(real, 0), np.max(real, 0))
        for name, figures in (("median", np.median(real, axis=0)), ("worst", worst)):
            rows.append([f"**Scans above 10,000 points, {name}**", "", "",
                         *(f"{ratio:.1f}" for ratio in figures[:-1]), f"{figures[-1]:.0f}"])
    print(f"Instruction set: {t['simd']}\n")
    print_table(["Cloud", "Ours, ms", "Of that, shapes", "PCL / ours", "PCL at its best / ours",
                 "Ours / `lodd`", "PCL / ours without shapes", "Bytes a point"], rows)


def beside_open3d(scans: list[Path]) -> None:
    rows = [[scan.stem, f"{against_open3d(scan):.1f}"] for scan in scans]
    print_table(["Cloud", "Open3D / ours"], rows)


def screen(folder: Path, scans: list[Path]) -> None:
    rows = []
    for name, path in {**generated(folder), **{scan.stem: scan for scan in scans}}.items():
        t = timed(path, 2, "screened", "unscreened")
        points, *stages = t["work"]
        if points:
            rows.append([name, *(f"{count / points:.1%}" for count in stages),
                         f"{t['unscreened'] / t['screened']:.2f}"])
    print_table(["Cloud", "Resampled", "Seeds", "Cells kept", "Time with no screen"], rows)


def scaling(folder: Path, plot: Path | None) -> None:
    sizes = [10**4, 10**5, MILLION, 10 * MILLION]
    runs = [timed(write_pcd(folder / "a.pcd", surface(n)), 5, "auto", "lodd") for n in sizes]
    path = write_pcd(folder / "a.pcd", surface(MILLION))
    t = timed(path, 9, "auto1", "auto2", "auto", "again", "files")
    lines = timed(write_pcd(folder / "a.pcd", scan_lines()), 1, "auto")
    rows = [["One thread's time over two threads'", f"{t['auto1'] / t['auto2']:.2f}"],
            *([f"Ten million points over one million, `{method}`",
               f"{runs[3][method] / runs[2][method]:.1f}"] for method in ("auto", "lodd")),
            ["A repeated call on one object, over the first", f"{t['again'] / t['auto']:.2f}"],
            ["Bytes a point beyond the cloud, at ten million", f"{runs[3]['bytes']:.0f}"],
            ["The same at one million", f"{runs[2]['bytes']:.0f}"],
            ["The same for scan lines", f"{lines['bytes']:.0f}"],
            ["Reading and writing PCD, over detecting", f"{t['files'] / t['auto']:.2f}"]]
    awkward = {"identical points": np.ones((MILLION, 3)),
               "points on a line": np.outer(np.linspace(0, 1, MILLION), np.array([1, 2, 3])),
               "points, one a billion units off": np.vstack([surface(MILLION), np.full(3, 1e9)])}
    for name, points in awkward.items():
        seconds = timed(write_pcd(folder / "a.pcd", points), 3, "auto")["auto"]
        rows.append([f"A million {name}, over an ordinary million", f"{seconds / t['auto']:.2f}"])
    print_table(["Measure", "Value"], rows)
    if plot is None:
        return
    import matplotlib.figure

    theirs = [timed(write_pcd(folder / "a.pcd", surface(n)), 1, "pcl")["pcl"] for n in sizes[:3]]
    figure = matplotlib.figure.Figure((6, 3.6), layout="tight")
    axes = figure.add_subplot(xlabel="points", ylabel="seconds", xscale="log", yscale="log")
    axes.plot(sizes[:3], theirs, "o-", color="grey", label="PCL normals and boundary")
    for method, colour in (("auto", "#d55e00"), ("lodd", "#0072b2")):
        axes.plot(sizes, [run[method] for run in runs], "o-", color=colour, label=method)
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(plot, dpi=110)


def dimensions() -> None:
    from sklearn.neighbors import NearestNeighbors
    from threadpoolctl import threadpool_info

    rows = []
    for shape in ((100_000, 10), (10_000, 784)):
        points = np.random.default_rng(1).normal(size=shape)
        ours, = best_of(2, lambda: pcl_lodd.detect(points, method="lodd"))

        def search(algorithm: str, queries: int) -> float:
            peer = NearestNeighbors(n_neighbors=21, algorithm=algorithm, n_jobs=-1)
            return best_of(1, lambda: peer.fit(points).kneighbors(points[:queries]))[0]

        # The trees take minutes here, so the fastest algorithm is picked on a few queries.
        name = min(("brute", "kd_tree", "ball_tree"), key=lambda each: search(each, shape[0] // 50))
        theirs = search(name, shape[0])
        rows.append([f"{shape[0]:,} x {shape[1]}", f"{ours:.2f}", f"{theirs:.2f} ({name})",
                     f"{theirs / ours:.1f}"])
    print("BLAS:", {(i["internal_api"], i.get("architecture")) for i in threadpool_info()}, "\n")
    print_table(["Gaussian rows", "`lodd` s", "scikit-learn kNN s", "Ratio"], rows)


def main() -> None:
    parts = ["peers", "open3d", "screen", "faces", "meshes", "commands", "scaling", "growth",
             "dimensions", "node", "survey"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scans", nargs="*", type=Path, help="real scans to time beside the peers")
    parser.add_argument("--only", action="append", choices=parts, help="one part; may be repeated")
    parser.add_argument("--plot", type=Path, help="save time against size as this picture")
    arguments = parser.parse_args()
    named = {scan.stem: scan for scan in arguments.scans}
    for part in arguments.only or parts:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            jobs: dict[str, Callable[[], None]] = {
                "peers": lambda: peers(folder, arguments.scans), "dimensions": dimensions,
                "open3d": lambda: beside_open3d(arguments.scans),
                "screen": lambda: screen(folder, arguments.scans),
                "faces": lambda: beside_pcl(named or generated(folder), "faces", "regions"),
                "meshes": lambda: beside_pcl({**generated(folder), **named}, "mesh", "greedy"),
                "commands": lambda: commands(folder), "growth": lambda: growth(folder),
                "scaling": lambda: scaling(folder, arguments.plot),
                "node": lambda: node(folder, arguments.scans), "survey": lambda: survey(folder),
            }
            jobs[part]()
            sys.stdout.flush()


if __name__ == "__main__":
    main()
