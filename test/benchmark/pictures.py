"""Draws the pictures of the README and the docs from real runs: `./dev pictures`."""

import json
import tempfile
from pathlib import Path
from typing import Any

import matplotlib.figure
import numpy as np
import pcl_lodd
from support import BIN, ROOT, Array, call, drilled, grid, write_pcd

ORANGE, BLUE = "#d55e00", "#0072b2"


def sample() -> Array:
    """Random points on the left and scan lines on the right, with two holes, a slit and a nick."""
    random = np.random.default_rng(3)
    lines = grid(600, 34) + np.array([1.003, 0]) + random.normal(0, 0.0004, (600 * 34, 2))
    places = np.vstack([random.random((2400, 2)), lines])
    places = places[(np.abs(places - (1, 0.22)) > (0.55, 0.045)).any(axis=1)]
    return drilled(places, [((0.55, 0.63), 0.17), ((1.5, 0.63), 0.15), ((0.2, 0.3), 0.045)])


def canvas(*titles: str) -> Any:
    figure = matplotlib.figure.Figure((7, 3.4), layout="tight")
    panels = figure.subplots(1, len(titles), squeeze=False)[0]
    for axes, title in zip(panels, titles):
        axes.set_title(title, fontsize=10)
        axes.set_aspect(1)
        axes.axis("off")
    return panels


def dots(axes: Any, places: Array, colour: Any = "lightgrey") -> None:
    axes.scatter(places[:, 0], places[:, 1], c=colour, s=3, linewidths=0)


def ring(axes: Any, places: Array, colour: str) -> None:
    axes.plot(*np.vstack([places, places[:1]])[:, :2].T, color=colour, linewidth=1.5)


def save(axes: Any, name: str) -> None:
    axes.figure.savefig(ROOT / "docs/pictures" / f"{name}.png", dpi=100)


def draw_view() -> None:
    points = pcl_lodd.read(ROOT / "data/board.pcd").points
    points = points[np.isfinite(points).all(axis=1)]
    ranges = np.linalg.norm(points, axis=1)
    angles = np.c_[-np.arctan2(points[:, 1], points[:, 0]), np.arcsin(points[:, 2] / ranges)]
    space, rays = canvas("A lidar frame, seen from one side", "The same frame in the sensor view")
    dots(space, points @ np.array([[0.6, 0.15], [-0.8, 0.1], [0, 1]]), ranges)
    dots(rays, angles, ranges)
    save(rays, "view")


def draw_stages() -> None:
    points = sample()
    with tempfile.TemporaryDirectory() as folder:
        path = write_pcd(Path(folder, "sample.pcd"), points)
        stages = json.loads(call(BIN / "pcl_lodd_show_stages", path).stdout)
    nodes = np.array(stages["nodes"])

    axes, = canvas("The points in grey, and those that are kept in black")
    dots(axes, points, "darkgrey")
    dots(axes, nodes, "black")
    save(axes, "thin")

    axes, = canvas("The triangles that stand")
    axes.tripcolor(*nodes.T, stages["triangles"], np.zeros(len(nodes)), cmap="Pastel1_r",
                   edgecolors="grey", linewidth=0.3)
    save(axes, "triangulate")

    axes, = canvas("The cycles of edges that have one triangle")
    dots(axes, nodes)
    for cycle in stages["cycles"]:
        ring(axes, np.array(cycle), "black")
    save(axes, "trace")

    axes, = canvas("The holes, with the points that each lacks, and the rim")
    dots(axes, points)
    for loop in pcl_lodd.detect(points).loops:
        ring(axes, points[loop.indices], ORANGE if loop.kind == "hole" else BLUE)
        if loop.kind == "hole":
            axes.text(*loop.center[:2], f"{loop.missing:.0f}", ha="center", va="center")
    save(axes, "judge")


def draw_viewer() -> None:
    for name, options in (("vase", list[str]()), ("part", ["--faces"])):
        call("xvfb-run", "-a", "-s", "-screen 0 1280x900x24", BIN / "pcl_lodd_viewer",
             ROOT / f"data/{name}.ply", *options, "--screenshot", ROOT / f"docs/{name}.png")


if __name__ == "__main__":
    draw_viewer()
    draw_view()
    draw_stages()
