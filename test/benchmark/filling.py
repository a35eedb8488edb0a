"""Prints the accuracy tables of docs/filling.md, as a part of `./dev accuracy`."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import open3d
import pcl_lodd
from scipy.spatial import cKDTree
from support import Array
from tables import print_table

# In spacings, as all lengths of the generated bodies.
NOISE = 0.05
# Points that are cut for each hole in a real scan.
CUT = 200

Field = Callable[[Array], Array]


@dataclass
class Body:
    """A solid within 80 spacings of the origin, as a signed distance, and the part that is cut."""

    distance: Field
    cut: Field
    open_end: bool = False


def across(points: Array) -> Array:
    return np.asarray(np.linalg.norm(points[:, :2], axis=1))


def common(*parts: Array) -> Array:
    """The distance from the intersection of solids whose faces meet at right angles."""
    inside = np.minimum(np.max(parts, axis=0), 0)
    return np.asarray(inside + np.linalg.norm(np.maximum(parts, 0), axis=0))


def near(centre: list[float], radius: float) -> Field:
    return lambda p: np.asarray(np.linalg.norm(p - np.array(centre), axis=1) < radius)


def sphere(p: Array) -> Array:
    return np.asarray(np.linalg.norm(p, axis=1) - 55)


def torus(p: Array) -> Array:
    return np.asarray(np.hypot(across(p) - 50, p[:, 2]) - 20)


def box(p: Array) -> Array:
    return common(*(np.abs(p.T) - 40))


def can(p: Array) -> Array:
    return common(across(p) - 35, np.abs(p[:, 2]) - 65)


def cone(p: Array) -> Array:
    return np.maximum(0.8 * across(p) + 0.6 * (p[:, 2] - 50), -40 - p[:, 2])


def pebble(p: Array) -> Array:
    return np.asarray(sphere(p) - 2 * np.sin(p / 9 + 1).prod(axis=1))


def crack(p: Array) -> Array:
    return np.asarray((p[:, 2] > 0) & (across(p) < 42) & (np.abs(p[:, 0] - p[:, 1]) < 5))


BODIES = {
    "Sphere, a cap of 60°": Body(sphere, lambda p: p[:, 2] > 27.5),
    "Cylinder, its side": Body(can, near([35, 0, 0], 28)),
    "Cone, its tip": Body(cone, near([0, 0, 50], 25)),
    "Torus, its saddle": Body(torus, near([30, 0, 0], 22)),
    "Free form": Body(pebble, near([32, 32, 32], 14)),
    "Box, an edge": Body(box, near([40, 38, 0], 18)),
    "Box, a corner": Body(box, near([39, 39, 39], 20)),
    "Box, a diagonal crack": Body(box, crack),
    "Can, its base, named": Body(can, lambda p: p[:, 2] < -64.99, open_end=True),
}


def gradient(distance: Field, points: Array) -> Array:
    steps = [distance(points + 1e-4 * axis) - distance(points - 1e-4 * axis) for axis in np.eye(3)]
    return np.asarray(steps / np.linalg.norm(steps, axis=0)).T


def surface_of(body: Body, random: np.random.Generator) -> Array:
    """One random point for each unit of area: those of a thin shell, moved onto the surface."""
    points = random.uniform(-80, 80, (160**3, 3))
    points = points[np.abs(body.distance(points)) < 0.5]
    for _ in range(3):
        points -= body.distance(points)[:, None] * gradient(body.distance, points)
    return points


def rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2))) if len(values) else np.inf


def by_poisson(points: Array, normals: Array) -> Array:
    """Points on the parts of Open3D's screened Poisson surface that the scan does not cover."""
    cloud = open3d.geometry.PointCloud(open3d.utility.Vector3dVector(points))
    cloud.normals = open3d.utility.Vector3dVector(normals)
    mesh, _ = open3d.geometry.TriangleMesh.create_from_point_cloud_poisson(
        cloud, depth=8, scale=1.6, n_threads=1)
    open3d.utility.random.seed(1)
    samples = np.asarray(mesh.sample_points_uniformly(len(points)).points)
    return np.asarray(samples[cKDTree(points).query(samples)[0] > 2])


def against_poisson() -> None:
    rows = []
    for name, body in BODIES.items():
        random = np.random.default_rng(1)
        whole = surface_of(body, random)
        gone = body.cut(whole)
        scan = whole[~gone] + random.normal(0, NOISE, whole[~gone].shape)
        result = pcl_lodd.fill(scan, holes=[0] if body.open_end else None)
        ours = result.points[result.filled]
        theirs = by_poisson(scan, gradient(body.distance, whole[~gone]))
        errors = rms(body.distance(ours)), rms(body.distance(theirs))
        estimate = max(result.errors.values(), default=np.inf)
        rows.append([name, ", ".join(result.kinds.values()), f"{len(ours) / gone.sum():.2f}",
                     *(f"{e:.3f}" for e in (*errors, np.hypot(errors[0], NOISE), estimate))])
    print_table(["Hole", "Kind", "New points over cut", "Error", "Poisson's error",
                 "Error with noise", "Estimate"], rows)


def cut_and_fill(points: Array, seed: int) -> tuple[int, list[tuple[float, float, float]]]:
    """Cuts holes away from the scan's own edges. Gives their number, and for each that is filled
    the cut points' distance from the patch, the estimate of that, and the spacing."""
    tree = cKDTree(points)
    taken = points[pcl_lodd.detect(points).boundary]
    holes = []
    for centre in np.random.default_rng(seed).permutation(points)[:300]:
        distances, rows = tree.query(centre, CUT)
        if np.linalg.norm(taken - centre, axis=1).min(initial=np.inf) > 2.5 * distances[-1]:
            holes.append((rows, distances[-1] * np.sqrt(np.pi / CUT)))
            taken = np.vstack([taken, points[rows]])
    scan = np.delete(points, [row for rows, _ in holes for row in rows], axis=0)
    result = pcl_lodd.fill(scan, normals=np.ones_like(scan))
    assert result.normals is not None
    figures, filled = [], cKDTree(result.points)
    for rows, spacing in holes:
        nearest = filled.query(points[rows])[1]
        new = result.filled[nearest]
        if new.mean() > 0.5:
            offsets = (points[rows] - result.points[nearest]) * result.normals[nearest]
            loop = int(np.bincount(result.loop_ids[nearest[new]]).argmax())
            figures.append((rms(offsets[new].sum(axis=1)), result.errors[loop], spacing))
    return len(holes), figures


def filling_real_scans(scans: list[Path]) -> None:
    rows = []
    for scan in scans:
        points = pcl_lodd.read(scan).points
        rounds = [cut_and_fill(points[np.isfinite(points[:, 0])], seed) for seed in range(3)]
        figures = [hole for _, holes in rounds for hole in holes]
        if not figures:
            continue
        true, estimate, spacing = np.transpose(figures)
        honest = (estimate < 3 * true) & (true < 3 * estimate)
        rows.append([f"`{scan.name}`", str(sum(count for count, _ in rounds)), str(len(true)),
                     *(f"{value:.2f}" for value in np.quantile(true / spacing, [0.5, 1])),
                     str(honest.sum())])
    print_table(["Scan", "Holes cut", "Filled", "Median error", "Worst error",
                 "Estimates within a factor of 3"], rows)
