"""Scores crease points against labelled CAD models, in which the points on sharp edges are red."""

from pathlib import Path

import numpy as np
import open3d
import pcl_lodd
from scipy.spatial import cKDTree
from support import BIN, Array, call, write_pcd
from tables import print_table

NOISE = 0.3


def f1(points: Array, sharp: Array, marked: Array, within: float) -> float:
    if not marked.any():
        return 0
    precision, recall = ((cKDTree(points[a]).query(points[b])[0] < within).mean()
                         for a, b in ((sharp, marked), (marked, sharp)))
    return float(2 * precision * recall / max(precision + recall, 1e-9))


def on_labelled_models(models: list[Path], folder: Path) -> None:
    """A point counts within 1.5 spacings. PCL's boundary points are what many people try first."""
    scores = []
    for path in models:
        model = open3d.io.read_point_cloud(str(path))
        points, sharp = np.asarray(model.points), np.asarray(model.colors)[:, 1] < 0.5
        spacing = np.median(cKDTree(points).query(points[::20], 21)[0][:, -1]) * (np.pi / 20) ** 0.5
        shaken = points + np.random.default_rng(1).normal(0, NOISE * spacing, points.shape)
        marks = [pcl_lodd.detect(cloud, faces=True).classes == pcl_lodd.PointClass.CREASE
                 for cloud in (points, shaken)]
        theirs = call(BIN / "pcl_lodd_timer", write_pcd(folder / "a.pcd", points), "marks", 20, 90)
        marks.append(np.array(list(theirs.stdout)) == "1")
        scores.append([f1(points, sharp, marked, 1.5 * spacing) for marked in marks])
    names = [*(f"`{path.name}`" for path in models), "**Mean**"]
    print_table(["Model", "F1", f"With noise of {NOISE} spacings", "PCL's `BoundaryEstimation`"],
                [[name, *(f"{score:.3f}" for score in row)]
                 for name, row in zip(names, [*scores, np.mean(scores, axis=0)])])
