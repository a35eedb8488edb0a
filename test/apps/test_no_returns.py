"""Rows of 0 0 0: a driver's missing returns, or a point like any other."""

import numpy as np
import pcl_lodd
import pytest
from support import depth_frame, grid, lodd, plate, read_csv, report_of, write_pcd

WIDTH, HEIGHT = 120, 90
FRAME = depth_frame(WIDTH, HEIGHT)
ZEROS = np.nan_to_num(FRAME)
INVALID = pcl_lodd.PointClass.INVALID
SLOPE = np.c_[grid(40, 40), grid(40, 40) @ [0.2, 0.1]]


@pytest.mark.parametrize("height", [HEIGHT, 1], ids=["organised", "unorganised"])
@pytest.mark.parametrize("method", ["auto", "lodd", "alodd"])
def test_the_command_takes_them_as_it_takes_nan(tmp_path, height, method):
    zeros, nans = (report_of(write_pcd(tmp_path / f"{i}.pcd", rows, height=height), "--method",
                             method) for i, rows in enumerate((ZEROS, FRAME)))
    assert zeros == nans and zeros["boundary_points"] > 0


@pytest.mark.parametrize("width", [WIDTH, 0], ids=["organised", "unorganised"])
@pytest.mark.parametrize("options", [{}, {"ratio": 0.05}])
def test_an_array_has_them_too(width, options):
    zeros, nans = (pcl_lodd.detect(rows, width=width, **options) for rows in (ZEROS, FRAME))
    assert np.array_equal(zeros.classes == INVALID, np.isnan(FRAME[:, 0]))
    assert np.array_equal(zeros.classes, nans.classes)


def test_they_are_written_back_and_filled_around(tmp_path):
    path = write_pcd(tmp_path / "a.pcd", ZEROS, height=HEIGHT)
    assert "Filled 3 holes" in lodd("fill", path, "-o", tmp_path / "b.pcd").stdout
    assert np.array_equal(pcl_lodd.read(tmp_path / "b.pcd").points[:len(ZEROS)], ZEROS.astype("f4"))


def test_a_frame_may_lack_a_single_return():
    frame = np.c_[grid(WIDTH, HEIGHT) - 0.5, np.full(WIDTH * HEIGHT, 2)]
    frame[500] = 0
    assert list(np.flatnonzero(pcl_lodd.detect(frame, width=WIDTH).classes == INVALID)) == [500]


def test_many_are_invalid_even_where_the_surface_passes_through_the_origin():
    points = np.vstack([SLOPE[1:], np.zeros((200, 3))])
    assert (pcl_lodd.detect(points).classes == INVALID).sum() == 200


@pytest.mark.parametrize("points, width", [
    (SLOPE, 40), (SLOPE, 0), (SLOPE - SLOPE[820], 40), (np.tile(SLOPE, (20, 1)), 0),
    (np.vstack([1 + plate(2000)[:, :2], np.zeros((200, 2))]), 0),
    (np.vstack([[1, 1, 0] + plate(2000), np.zeros((200, 3))]), 0),
], ids=["corner", "unorganised", "middle", "repeated", "two columns", "flat"])
def test_a_true_point_at_the_origin_and_flat_data_are_kept(tmp_path, points, width):
    assert not (pcl_lodd.detect(points, width=width).classes == INVALID).any()
    if points.shape[1] == 3:
        path = write_pcd(tmp_path / "a.pcd", points, height=width or 1)
        assert "invalid" not in lodd("detect", path).stdout


def test_a_table_keeps_its_rows_of_zeros(tmp_path):
    rows = np.vstack([np.random.default_rng(1).normal(9, 1, (300, 3)), np.zeros((100, 3))])
    np.savetxt(tmp_path / "a.csv", rows, delimiter=",", header="a,b,c", comments="")
    lodd("cluster", tmp_path / "a.csv", "--clusters", 2, "-o", tmp_path / "b.csv")
    assert (read_csv(tmp_path / "b.csv")["lodd_cluster"] >= 0).all()
    assert (pcl_lodd.cluster(rows, clusters=2) >= 0).all()
    words = ["detect", tmp_path / "a.csv", "--method", "lodd"]
    assert "invalid" not in lodd(*words, "--columns", "all").stdout
    assert "100 invalid" in lodd(*words).stdout


def test_a_mesh_keeps_a_vertex_that_each_face_repeats(tmp_path):
    turns = np.linspace(0, 2 * np.pi, 41)
    rim = np.c_[np.cos(turns), np.sin(turns), np.ones(41)]
    corners = np.stack([np.zeros((40, 3)), rim[:-1], rim[1:]], 1).reshape(-1, 3)
    lines = [f"v {x} {y} {z}" for x, y, z in corners]
    lines += [f"f {i + 1} {i + 2} {i + 3}" for i in range(0, 120, 3)]
    (tmp_path / "cone.obj").write_text("\n".join(lines) + "\n")
    assert "invalid" not in lodd("detect", tmp_path / "cone.obj").stdout
