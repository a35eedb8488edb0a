"""Prints the accuracy table of docs/measuring.md, as a part of `./dev accuracy`."""

from pathlib import Path

import numpy as np
import pcl_lodd
from scipy.optimize import least_squares
from support import BIN, Array, call, drilled, grid, write_pcd
from tables import print_table

# In spacings, as all lengths here.
SIDE, DIAMETER = 300, 30


def sampled(pattern: str, random: np.random.Generator) -> Array:
    if pattern == "Random":
        return SIDE * random.random((SIDE**2, 2))
    return SIDE * (grid(SIDE, SIDE) if pattern == "Grid" else grid(3 * SIDE, SIDE // 3))


def circle_through(marked: Array, centre: Array) -> Array:
    """Of the marked points within six spacings of the true edge, as a crop by hand would give."""
    near = marked[np.abs(np.linalg.norm(marked - centre, axis=1) - DIAMETER / 2) < 6]
    if len(near) < 3:
        return np.full(3, np.nan)
    fit = least_squares(lambda c: np.linalg.norm(near - c[:2], axis=1) - c[2] / 2,
                        [*centre, DIAMETER])
    return np.asarray(fit.x)


def errors(circles: list[Array], centres: Array) -> tuple[float, float]:
    """The root mean square errors of the diameters and of the centres."""
    off = np.array(circles) - np.c_[centres, np.full(len(centres), DIAMETER)]
    return float(np.sqrt(np.mean(off[:, 2] ** 2))), float(np.sqrt(2 * np.mean(off[:, :2] ** 2)))


def against_pcl_circles(folder: Path) -> None:
    rows = []
    for pattern in ("Grid", "Lines", "Random"):
        for noise in (0, 0.5, 1, 2):
            random = np.random.default_rng(1)
            centres = SIDE * (0.1 + 0.8 * grid(5, 5)) + random.uniform(-2, 2, (25, 2))
            points = drilled(sampled(pattern, random), [(c, DIAMETER / 2) for c in centres])
            points += random.normal(0, noise, points.shape)
            holes = pcl_lodd.detect(points, view="surface").holes
            shapes = [hole.shape for hole in holes if hole.shape and hole.shape.type == "circle"]
            own = [np.r_[shape.center[:2], shape.width] for shape in shapes]
            truth = centres[[np.linalg.norm(centres - c[:2], axis=1).argmin() for c in own]]
            honest = sum(abs(shape.width - DIAMETER) <= 2 * shape.uncertainty for shape in shapes)
            path, theirs = write_pcd(folder / "a.pcd", points), []
            for k in (20, 40, 80, 160):
                marks = call(BIN / "pcl_lodd_timer", path, "marks", k, 90).stdout
                marked = points[np.array(list(marks)) == "1", :2]
                theirs.append(errors([circle_through(marked, c) for c in centres], centres))
            best = theirs[int(np.nanargmin([diameter for diameter, _ in theirs]))]
            rows.append([pattern, str(noise), str(len(shapes)), str(honest),
                         *(f"{error:.2f}" for error in (*errors(own, truth), *best))])
    print_table(["Sampling", "Noise", "Circles", "Within 2σ", "Diameter", "Centre",
                 "PCL: diameter", "PCL: centre"], rows)
