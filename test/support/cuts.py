"""Tests a report's `smallest_hole` by cutting holes of that width all over the scan."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree
from support import Array
from support.labelled import INVALID, detect

INTERIOR, STRAY = 0, 4
CANDIDATES = 4000
MOST_CUTS = 200


@dataclass
class Trial:
    """One detection with many cuts. `centres` and `found` have a row for each cut."""

    view: str
    spacing: float
    width: float
    centres: Array
    found: Array


def tangent_frame(offsets: Array, width: float, due: float) -> Array | None:
    """The tangents of a ball as wide as two holes, if the figure's promise holds in it.

    It must be flat, be covered on all sides, and hold the points that are `due` or more.
    """
    # A count in a disc of a lattice is off by a few percent.
    if len(offsets) < max(0.95 * due, 8):
        return None
    variances, axes = np.linalg.eigh(np.cov(offsets.T))
    if variances[0] > (0.1 * width) ** 2:
        return None
    tangents: Array = axes[:, 1:]
    u, v = (offsets @ tangents).T
    around = np.hypot(u, v) > width / 2
    octants = np.histogram(np.arctan2(v, u)[around], 8, (-np.pi, np.pi))[0]
    # Three quarters of the disc lie around the cut. Each octant must hold half of its share.
    return tangents if octants.min() >= 0.5 * 0.75 * due / 8 else None


def cut_holes(
    program: Path, scan: Path, folder: Path, *options: object, seed: int = 1, scale: float = 1
) -> Trial:
    """Cuts round holes of `scale` times `smallest_hole`, three widths apart, and detects again."""
    random = np.random.default_rng(seed)
    before = detect(program, scan, folder, *options)
    view, spacing = before.report["view"], before.report["spacing"]
    width = scale * (before.report["smallest_hole"] or 0)
    axes = np.array([1, 1, view != "top"])
    points, classes = before.points * axes, before.records["lodd_class"]
    valid = np.flatnonzero(classes != INVALID)
    centres, removed = np.empty((0, 3)), np.zeros(len(points), bool)
    if width > 0 and (classes == INTERIOR).any():
        tree = cKDTree(points[valid])
        inside = classes[valid] == INTERIOR
        # Loops and unchecked parts stay a whole width away from the edge of a cut.
        others = cKDTree(tree.data[~inside & (classes[valid] != STRAY)])
        places = random.permutation(tree.data[inside])[:CANDIDATES]
        # The report's spacing may lie below the scan's, and must not excuse the median place.
        counts = [len(np.unique(tree.data[near], axis=0))
                  for near in tree.query_ball_point(places[:200], width)]
        due = min(np.pi * (width / spacing) ** 2, float(np.median(counts)))
        for place in places[others.query(places)[0] > 1.5 * width + spacing]:
            if len(centres) == MOST_CUTS:
                break
            if (np.linalg.norm(centres - place, axis=1) < 3 * width).any():
                continue
            rows = valid[tree.query_ball_point(place, width)]
            tangents = tangent_frame(np.unique(points[rows], axis=0) - place, width, due)
            if tangents is not None:
                # A hole's centre may lie anywhere between the points.
                centre = place + tangents @ random.uniform(-spacing / 2, spacing / 2, 2)
                across = np.linalg.norm((points[rows] - centre) @ tangents, axis=1)
                removed[rows[across < width / 2]] = True
                centres = np.vstack([centres, centre])
    if len(centres) == 0:
        return Trial(view, spacing, width, centres, np.zeros(0, bool))
    after = detect(program, before.write_without(removed, folder / "cut.pcd"), folder, *options)
    holes = [loop["center"] for loop in after.report["loops"] if loop["kind"] == "hole"]
    distances = cKDTree(np.reshape(holes, (-1, 3)) * axes).query(centres)[0]
    return Trial(view, spacing, width, centres, distances < width / 2)
