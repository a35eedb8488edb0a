"""Prints the accuracy tables of docs/method.md and docs/measuring.md: `./dev accuracy [SCAN]`."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pcl_lodd
from gauging import against_pcl_circles
from scipy.spatial import cKDTree
from support import BIN, HOLES, Array, call, drilled, grid, plate, write_pcd
from tables import print_table

SPACING = 0.005


def clouds() -> dict[str, tuple[Array, float]]:
    """Each sampling of the drilled square, and its spacing."""
    random = np.random.default_rng(1)
    wavy = plate(40_000, 0.05)
    stepped = np.vstack([random.random((40_000, 2)), random.random((60_000, 2)) * [0.5, 1]])
    terraces = drilled(grid(201, 201))
    depth = terraces[:, :2] @ [0.4, 0.3] / (4 * SPACING) + random.normal(0, 0.15, len(terraces))
    terraces[:, 2] = 4 * SPACING * np.round(depth)
    return {
        "Random": (wavy, SPACING), "Grid": (drilled(grid(201, 201)), SPACING),
        "Scan lines, 8 to 1": (drilled(grid(800, 100)), 0.01),
        "Density steps fourfold": (drilled(stepped), SPACING),
        "Noise of 1.3 spacings": (wavy + random.normal(0, 1.3 * SPACING, wavy.shape), 2 * SPACING),
        "Depth terraces": (terraces, 1.5 * SPACING),
    }


def f1(marked: Array, spacing: float) -> float:
    """Of precision and coverage, each within three spacings of the true edges."""
    along = np.linspace(0, 1, 2000)
    edges = [np.c_[along, 0 * along + side][:, ::way] for side in (0, 1) for way in (1, -1)]
    for centre, radius in HOLES:
        turn = np.linspace(0, 2 * np.pi, round(4000 * np.pi * radius))
        edges.append(centre + radius * np.c_[np.cos(turn), np.sin(turn)])
    truth = np.vstack(edges)
    if len(marked) == 0:
        return 0
    precision = (cKDTree(truth).query(marked[:, :2])[0] < 3 * spacing).mean()
    coverage = (cKDTree(marked[:, :2]).query(truth)[0] < 3 * spacing).mean()
    return float(2 * precision * coverage / max(precision + coverage, 1e-9))


def against_pcl(folder: Path) -> None:
    settings = [(k, angle) for k in (20, 40, 80, 160) for angle in (90, 120, 150)]
    scores, ours = [], []
    for points, spacing in clouds().values():
        path = write_pcd(folder / "a.pcd", points)
        marks = [call(BIN / "pcl_lodd_timer", path, "marks", *pair).stdout for pair in settings]
        scores.append([f1(points[np.array(list(text)) == "1"], spacing) for text in marks])
        ours.append(f1(points[pcl_lodd.detect(points).boundary], spacing))
    overall = int(np.argmax(np.mean(scores, axis=0)))
    print_table(
        ["Cloud", "`auto`", "PCL, k 20 and 90°", "PCL, best overall: k {} and {}°".format(
            *settings[overall]), "PCL, best for the cloud"],
        [[name, *(f"{value:.3f}" for value in (own, row[0], row[overall], max(row)))]
         for name, own, row in zip(clouds(), ours, scores)],
    )


def limits() -> None:
    centres = 0.1 + 0.8 * grid(5, 5)
    rows = []
    for name in ("Grid", "Random"):
        row = [name]
        for width in (3, 4, 5, 6, 7, 8, 10):
            random = np.random.default_rng(width)
            places = grid(201, 201) if name == "Grid" else random.random((40_000, 2))
            holes = [(c + random.uniform(-0.01, 0.01, 2), width * SPACING / 2) for c in centres]
            row.append(str(len(pcl_lodd.detect(drilled(places, holes)).holes)))
        rows.append(row)
    print_table(["Of 25 holes, by width in spacings", "3", "4", "5", "6", "7", "8", "10"], rows)
    levels, right, errors = (0.25, 0.5, 1, 1.5, 2, 2.5, 3, 4), [], []
    diameter = np.mean([2 * radius for _, radius in HOLES])
    for level in levels:
        plates = [plate(40_000, 0.05, seed) for seed in range(10)]
        noise = np.random.default_rng(0).normal
        results = [pcl_lodd.detect(p + noise(0, level * SPACING, p.shape)) for p in plates]
        results = [r for r in results if len(r.holes) == 3 and len(r.loops) == 4]
        right.append(str(len(results)))
        found = [hole.diameter for r in results for hole in r.holes]
        errors.append(f"{(np.mean(found) - diameter) / SPACING:.1f}" if found else "")
    print_table(["Noise in spacings", *map(str, levels)],
                [["Right of 10 clouds", *right],
                 ["Mean error of a diameter, in spacings", *errors]])


def filling(scan: Path, cut: int = 200) -> None:
    """Cuts holes from the smooth places of a scan, and compares the patches with what was cut."""
    import open3d

    points = np.asarray(open3d.io.read_point_cloud(str(scan), remove_nan_points=True).points)
    tree = cKDTree(points)
    places: list[tuple[Array, float]] = []
    for centre in np.random.default_rng(1).permutation(points)[:500]:
        distances, near = tree.query(centre, 5 * cut)
        spread = np.linalg.svd(points[near] - points[near].mean(axis=0), compute_uv=False)
        apart = all(np.linalg.norm(centre - c) > 5 * r for c, r in places)
        if apart and spread[2] < 0.15 * spread[1] and spread[1] > 0.85 * spread[0]:
            places.append((centre, distances[cut]))
    kept = points[np.all([np.linalg.norm(points - c, axis=1) > r for c, r in places], axis=0)]
    result = pcl_lodd.fill(kept)
    added, left = result.points[result.filled], pcl_lodd.detect(result.points).holes
    errors, shares = [], []
    for centre, radius in places:
        patch = added[np.linalg.norm(added - centre, axis=1) < radius]
        around = points[tree.query(patch, 10)[1]]
        normals = np.linalg.svd(around - around.mean(axis=1, keepdims=True))[2][:, 2]
        heights = ((patch - around.mean(axis=1)) * normals).sum(axis=1)
        errors.append(np.sqrt((heights**2).mean()) / (radius * np.sqrt(np.pi / cut)))
        shares.append(len(patch) / cut)
    still = sum(any(np.linalg.norm(h.center - c) < r for h in left) for c, r in places)
    print_table(
        ["Holes cut", "Still open", "Worst RMS error, in spacings", "New points over those cut"],
        [[str(len(places)), str(still), f"{max(errors):.2f}",
          f"{min(shares):.2f} to {max(shares):.2f}"]],
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        against_pcl(Path(scratch))
        against_pcl_circles(Path(scratch))
    limits()
    for argument in sys.argv[1:]:
        filling(Path(argument))
