"""Prints the accuracy tables of the docs: `./dev accuracy [SCAN...] [--edges MODEL...]`."""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import pcl_lodd
from creases import on_labelled_models
from filling import against_poisson, filling_real_scans
from gauging import against_pcl_circles
from real_scans import on_real_scans
from scipy.spatial import cKDTree
from support import BIN, HOLES, Array, call, drilled, grid, plate, write_pcd
from tables import print_table
from verdict import smallest_holes_found

SPACING = 0.005


def clouds() -> dict[str, Array]:
    """Samplings of the drilled square, from easy to too hard, each of about 40,000 points."""
    random = np.random.default_rng(1)
    wavy = plate(40_000, 0.05)
    terraces = drilled(grid(201, 201))
    depth = terraces[:, :2] @ [0.4, 0.3] / (4 * SPACING) + random.normal(0, 0.15, len(terraces))
    terraces[:, 2] = 4 * SPACING * np.round(depth)
    dense_half = random.random((60_000, 2)) * [0.5, 1]
    strays = random.random((4000, 3)) * [1, 1, 0.4] - [0, 0, 0.2]
    return {
        "Random": wavy, "Depth terraces": terraces,
        "Scan lines, 25 to 1": drilled(grid(1000, 40)),
        "Density steps 16-fold": drilled(np.vstack([random.random((8000, 2)), dense_half])),
        "A tenth are strays": np.vstack([wavy, strays]),
        **{f"Noise of {level} spacings": wavy + random.normal(0, level * SPACING, wavy.shape)
           for level in (2, 3, 4)},
    }


def f1(marked: Array) -> float:
    """Of precision and coverage, each within three spacings of the true edges, seen from above."""
    along = np.linspace(0, 1, 2000)
    edges = [np.c_[along, 0 * along + side][:, ::way] for side in (0, 1) for way in (1, -1)]
    for centre, radius in HOLES:
        turn = np.linspace(0, 2 * np.pi, round(4000 * np.pi * radius))
        edges.append(centre + radius * np.c_[np.cos(turn), np.sin(turn)])
    truth = np.vstack(edges)
    if len(marked) == 0:
        return 0
    precision = (cKDTree(truth).query(marked[:, :2])[0] < 3 * SPACING).mean()
    coverage = (cKDTree(marked[:, :2]).query(truth)[0] < 3 * SPACING).mean()
    return float(2 * precision * coverage / max(precision + coverage, 1e-9))


def against_pcl(folder: Path) -> None:
    settings = [(k, angle) for k in (20, 40, 80, 160) for angle in (90, 120, 150)]
    scores, ours = [], []
    for points in clouds().values():
        path = write_pcd(folder / "a.pcd", points)
        marks = [call(BIN / "pcl_lodd_timer", path, "marks", *pair).stdout for pair in settings]
        scores.append([f1(points[np.array(list(text)) == "1"]) for text in marks])
        ours.append(f1(points[pcl_lodd.detect(points).boundary]))
    overall = int(np.argmax(np.mean(scores, axis=0)))
    print_table(
        ["Cloud", "`auto`", "PCL, k 20 and 90°", "PCL, best overall: k {} and {}°".format(
            *settings[overall]), "PCL, best for the cloud"],
        [[name, *(f"{value:.2f}" for value in (own, row[0], row[overall], max(row)))]
         for name, own, row in zip(clouds(), ours, scores)],
    )


def smallest_hole(in_grid: bool, noise: float) -> str:
    """The least width, in spacings, at which 23 of 25 holes are found, and no false one."""
    for width in (3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20, 24, 28, 32, 36, 40):
        random = np.random.default_rng(width)
        # The square is 400 spacings wide, so that the widest holes stay 40 spacings apart.
        places = grid(401, 401) if in_grid else random.random((160_000, 2))
        centres = 0.1 + 0.8 * grid(5, 5) + random.uniform(-0.01, 0.01, (25, 2))
        points = 400 * drilled(places, [(centre, width / 800) for centre in centres])
        holes = pcl_lodd.detect(points + random.normal(0, noise, points.shape)).holes
        off, nearest = cKDTree(400 * centres).query(
            np.reshape([hole.center[:2] for hole in holes], (-1, 2)))
        if len(set(nearest)) >= 23 and (off < width / 2).all():
            return str(width)
    return "none"


def limits() -> None:
    levels = (0, 0.25, 0.5, 1, 1.5, 2, 2.5, 3, 4)
    print_table(["Noise, in spacings", *map(str, levels)],
                [[name, *(smallest_hole(name == "Grid", level) for level in levels)]
                 for name in ("Grid", "Random")])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scans", nargs="*", type=Path, help="real scans to cut holes into")
    parser.add_argument("--edges", nargs="+", type=Path, default=[],
                        help="PLY files whose points on sharp edges are red")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.edges:
            on_labelled_models(arguments.edges, Path(scratch))
        against_pcl(Path(scratch))
        against_pcl_circles(Path(scratch))
    limits()
    against_poisson()
    if arguments.scans:
        on_real_scans(arguments.scans)
        smallest_holes_found(BIN / "pcl_lodd", arguments.scans)
        filling_real_scans(arguments.scans)


if __name__ == "__main__":
    main()
