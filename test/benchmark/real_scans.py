"""Measures detection on real scans, whose own holes nobody has listed."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pcl_lodd
from scipy.spatial import cKDTree
from scipy.spatial.transform import Rotation
from support import Array
from tables import print_table

CUT_POINTS = 200
MOST_CUTS = 12


def smooth_places(points: Array) -> list[tuple[Array, float]]:
    """Centres and radii of balls that hold CUT_POINTS, in the middle of flat and even parts."""
    tree = cKDTree(points)
    places: list[tuple[Array, float]] = []
    for centre in points[np.random.default_rng(1).integers(len(points), size=2000)]:
        distances, near = tree.query(centre, min(6 * CUT_POINTS, len(points)))
        radius, mean = distances[CUT_POINTS], points[near].mean(axis=0)
        spread = np.linalg.svd(points[near] - mean, compute_uv=False)
        flat = spread[2] < 0.15 * spread[1] and spread[1] > 0.85 * spread[0]
        inside = np.linalg.norm(mean - centre) < 0.15 * radius and distances[-1] > 2.2 * radius
        apart = all(np.linalg.norm(centre - c) > 3 * (r + radius) for c, r in places)
        if flat and inside and apart:
            places.append((centre, radius))
    return places[:MOST_CUTS]


def cuts_found(cloud: pcl_lodd.Cloud) -> str:
    """A cut is found if a hole's centre is within half its radius, and its size within a half."""
    points = np.array(cloud, np.float64)
    places = smooth_places(np.unique(points[np.isfinite(points).all(axis=1)], axis=0))
    for centre, radius in places:
        points[np.linalg.norm(points - centre, axis=1) < radius] = np.nan
    holes = pcl_lodd.detect(replace(cloud, points=points)).holes
    found = sum(any(np.linalg.norm(hole.center - centre) < radius / 2
                    and abs(hole.diameter - 2 * radius) < radius for hole in holes)
                for centre, radius in places)
    return f"{found} of {len(places)}" if places else "no smooth part"


def kept_when_turned(cloud: pcl_lodd.Cloud, result: pcl_lodd.Result) -> str:
    """Airborne data turn about the vertical, and any other scan about a skew axis."""
    points = np.array(cloud, np.float64)
    turn = Rotation.from_rotvec([0.0, 0.0, 1.0] if result.view == "top" else [0.9, -0.5, 1.3])
    pivot: Array = np.nanmean(points, axis=0) if result.view == "top" else np.array(cloud.viewpoint)
    turned = pcl_lodd.detect(replace(cloud, points=turn.apply(points - pivot) + pivot)).holes
    kept = sum(any(np.linalg.norm(turn.apply(hole.center - pivot) + pivot - other.center)
                   < hole.diameter / 2 for other in turned) for hole in result.holes)
    return f"{kept} of {len(result.holes)}"


def on_real_scans(scans: list[Path]) -> None:
    rows = []
    for scan in scans:
        cloud = pcl_lodd.read(scan)
        result = pcl_lodd.detect(cloud)
        valid = np.count_nonzero(result.classes != pcl_lodd.PointClass.INVALID)
        rows.append([f"`{scan.name}`", f"{valid:,}", result.view, cuts_found(cloud),
                     kept_when_turned(cloud, result)])
    print_table(["Scan", "Points", "View", "Cut holes found", "Own holes kept when turned"], rows)
