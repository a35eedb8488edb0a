"""A filled scan has no hole that it did not have before."""

import json

import numpy as np
import pcl_lodd
import pytest
from scipy import spatial
from support import grid, lodd, plate, report_of, write_pcd


def room_along(rays):
    """A round room with a window and a dark spot, and two plates that stand before its wall."""
    rays = rays / np.linalg.norm(rays, axis=1)[:, None]
    ranges = 4 + np.random.default_rng(1).normal(0, 0.002, len(rays))
    for centre, radius, distance in (((-0.3, 0), 0.09, 9), ((0, 0.05), 0.07, np.nan),
                                     ((0.3, 0), 0.08, 2.5), ((0.12, -0.14), 0.05, 3)):
        ranges[np.linalg.norm(rays[:, 1:] - centre, axis=1) < radius] = distance
    return rays * ranges[:, None]


def sweep():
    azimuth, elevation = ((grid(500, 48) - 0.5) * [3, 0.56]).T
    return room_along(np.c_[np.cos(azimuth), np.sin(azimuth), np.tan(elevation)])


def frame():
    return room_along(np.c_[np.ones(160 * 100), (grid(160, 100) - 0.5) * [1.1, 0.66]])


def holes_of(report):
    return {loop["id"]: loop for loop in report["loops"] if loop["kind"] == "hole"}


@pytest.mark.parametrize("extension", [".pcd", ".ply", ".las", ".laz", ".csv"])
@pytest.mark.parametrize("points, height", [(sweep(), 1), (sweep(), 48), (frame(), 100)],
                         ids=["sweep", "organised sweep", "frame"])
def test_the_holes_that_were_left_open_are_all_that_remain(tmp_path, points, height, extension):
    path, filled = write_pcd(tmp_path / "a.pcd", points, height=height), tmp_path / f"b{extension}"
    before = holes_of(report_of(path))
    assert len(before) == 4
    first, *others = before
    done = lodd("fill", path, "-o", filled, "--holes", ",".join(map(str, others)), "--report", "-")
    assert len(json.loads(done.stdout)["patches"]) == 3
    after = report_of(filled)
    [hole] = holes_of(after).values()
    assert after["view"] == "sensor"
    assert hole["center"] == pytest.approx(before[first]["center"], abs=0.02)
    assert hole["diameter"] == pytest.approx(before[first]["diameter"], rel=0.05)


@pytest.fixture()
def filled_frame(tmp_path):
    lodd("fill", write_pcd(tmp_path / "a.pcd", frame(), height=100), "-o", tmp_path / "b.pcd")
    return pcl_lodd.read(tmp_path / "b.pcd")


def part_of(cloud, rows):
    return pcl_lodd.Cloud(cloud.points[rows], {n: v[rows] for n, v in cloud.fields.items()})


def test_a_filled_frame_keeps_its_pixels_in_any_row_order(filled_frame):
    added = filled_frame.fields["lodd_filled"] == 1
    pixels = 160 * filled_frame.fields["lodd_row"] + filled_frame.fields["lodd_column"]
    assert np.array_equal(pixels[~added], np.arange(16_000)) and (pixels[added] < 0).all()
    order = np.random.default_rng(1).permutation(len(added))
    result, shuffled = pcl_lodd.detect(filled_frame), pcl_lodd.detect(part_of(filled_frame, order))
    assert not result.holes and np.array_equal(result.classes[order], shuffled.classes)
    assert np.median(result.scores[added]) > 0.8


def test_a_patch_that_has_lost_its_middle_closes_nothing(filled_frame):
    points = filled_frame.points
    middle = (np.linalg.norm(points[:, 1:] - [0, 0.2], axis=1) < 0.15) & (points[:, 0] > 3.5)
    [hole] = pcl_lodd.detect(part_of(filled_frame, ~middle)).holes
    assert hole.center == pytest.approx([4, 0, 0.2], abs=0.05)


def test_a_filled_surface_gains_no_hole_away_from_its_patches(tmp_path):
    rng = np.random.default_rng(1)
    points = plate(12_000, 0.05)
    points[:, 2] += rng.normal(0, 0.012, len(points))
    path, flags = write_pcd(tmp_path / "a.pcd", points), ["--sensitivity", 4]
    before = holes_of(report_of(path, *flags))
    lodd("fill", path, "-o", tmp_path / "b.pcd", "--min-diameter", 0.1)
    edges = spatial.cKDTree(points[[row for hole in before.values() for row in hole["indices"]]])
    after = holes_of(report_of(tmp_path / "b.pcd", *flags)).values()
    away = [hole["indices"] for hole in after if max(hole["indices"]) < len(points)]
    assert away and all(edges.query(points[rows])[0].min() < 0.05 for rows in away)


def test_filling_again_closes_the_rest(tmp_path):
    path = write_pcd(tmp_path / "a.pcd", frame(), height=100)
    lodd("fill", path, "-o", tmp_path / "b.ply", "--causes", "shadow")
    assert "Filled 2 holes" in lodd("fill", tmp_path / "b.ply", "-o", tmp_path / "c.ply").stdout
    assert not holes_of(report_of(tmp_path / "c.ply"))
