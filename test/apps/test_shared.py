"""Extra tests on the paper's data and on real scans, which are not part of the project."""

import csv
import re

import numpy as np
import pcl_lodd
import pytest
from support import ROOT, lodd

SHARED = ROOT.parent / "shared"
pytestmark = pytest.mark.skipif(not SHARED.is_dir(), reason=f"there is no {SHARED}")


@pytest.mark.parametrize("name, k, wrong", [
    ("DS1", 9, 4), ("DS2", 8, 46), ("DS3", 20, 2), ("sphere", 40, 0), ("surf", 50, 332),
])
def test_the_labelled_sets_give_the_papers_errors(name, k, wrong):
    table = np.loadtxt(SHARED / "paper" / "labelled" / f"{name}.txt")
    result = pcl_lodd.detect(table[:, :-1], k=k, ratio=table[:, -1].mean())
    assert (result.boundary != table[:, -1]).sum() == wrong


@pytest.mark.parametrize("name, rims", [("sphere", 0), ("surf", 1)])
def test_auto_finds_the_papers_holes(name, rims):
    result = pcl_lodd.detect(np.loadtxt(SHARED / "paper" / "labelled" / f"{name}.txt")[:, :3])
    assert (len(result.holes), len(result.loops)) == (3, 3 + rims)


def test_a_real_boards_four_holes_are_circles_of_one_size():
    holes = pcl_lodd.detect(pcl_lodd.read(SHARED / "public" / "board.pcd"), shapes="circle").holes
    sizes = [h.diameter for h in holes if np.linalg.norm(h.center - [3.34, 0.68, -0.34]) < 0.6]
    assert len(sizes) == 4 and 0.2 <= min(sizes) and max(sizes) <= min(0.23, min(sizes) + 0.015)


def test_the_summary_lists_them_among_its_ten_holes():
    rows = lodd("detect", SHARED / "public" / "board.pcd").stdout.split("\n\n")[1]
    assert len(re.findall(r" 3\.3\d+, 0\.\d+, -0\.\d+ +circle", rows)) == 4


@pytest.mark.parametrize("along_rays", [True, False])
def test_they_keep_four_tracks_over_fifty_noisy_frames(along_rays):
    points = np.array(pcl_lodd.read(SHARED / "public" / "board.pcd"), np.float64)
    points = points[points[:, 0] > np.abs(points[:, 1])]
    rays = points / np.linalg.norm(points, axis=1, keepdims=True)
    random, tracker = np.random.default_rng(1), pcl_lodd.HoleTracker()
    for _ in range(50):
        noise = random.normal(0, 0.002, points.shape)
        frame = points + (noise[:, :1] * rays if along_rays else noise)
        tracks = tracker.update(pcl_lodd.detect(frame))
    circles = [t for t in tracks if np.linalg.norm(t.center - [3.34, 0.68, -0.34]) < 0.6]
    assert [t.frames for t in circles] == [50] * 4
    assert [t.width for t in circles] == pytest.approx([0.215] * 4, abs=0.015)


@pytest.mark.parametrize("name", ["capture0001", "table_scene_mug_stereo_textured"])
def test_a_real_frame_has_the_same_labels_without_its_grid(name):
    cloud = pcl_lodd.read(SHARED / "scans" / f"{name}.pcd")
    assert np.array_equal(pcl_lodd.detect(cloud).classes, pcl_lodd.detect(cloud, width=0).classes)


def test_the_bunnys_five_holes_are_filled_and_none_is_left():
    filling = pcl_lodd.fill(pcl_lodd.read(SHARED / "public" / "bunny.ply"))
    assert len(filling.errors) == 5 and not pcl_lodd.detect(filling.points).loops


def test_kmeans_gives_the_published_accuracies():
    with (SHARED / "paper" / "published.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["metric"] == "acc"]
    assert len(rows) == 11
    for row in rows:
        path = SHARED / "paper" / "clustering" / f"{row['dataset']}.csv"
        clusters = len(set(np.loadtxt(path, delimiter=",")[:, -1]))
        done = lodd("cluster", path, "--clusters", clusters, "--method", "none",
                    "--label-column", "last")
        assert f"ACC {row['kmeans']}\n" in done.stdout
