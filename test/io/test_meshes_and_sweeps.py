"""Meshes as Open3D writes them, and the sweeps of driving data sets."""

import numpy as np
import open3d
import pcl_lodd
import pytest
from scipy.spatial import ConvexHull, Delaunay, cKDTree
from support import HOLES, drilled, grid, lodd, plate, read_csv, report_of, write_pcd

MESHES = ["obj", "off", "stl", "ply"]


def write_mesh(path, points, holes=()):
    """The points, triangulated but for the holes."""
    faces = Delaunay(points[:, :2]).simplices
    for centre, radius in holes:
        faces = faces[np.linalg.norm(points[faces, :2].mean(1) - centre, axis=1) > radius]
    return write_faces(path, points, faces)


def write_faces(path, points, faces):
    mesh = open3d.geometry.TriangleMesh(
        open3d.utility.Vector3dVector(points), open3d.utility.Vector3iVector(faces))
    mesh.compute_vertex_normals()
    assert open3d.io.write_triangle_mesh(str(path), mesh)
    return path


def machined_plate():
    """As CAD exports it: vertices around the bores and at the corners, and none in between."""
    turn = np.linspace(0, 2 * np.pi, 64, endpoint=False)
    circle = np.column_stack([np.cos(turn), np.sin(turn)])
    return drilled(np.vstack([grid(2, 2), *(centre + r * circle for centre, r in HOLES)]), [])


@pytest.mark.parametrize("extension", MESHES)
@pytest.mark.parametrize("points", [plate(8000), drilled(grid(80, 80))], ids=["random", "grid"])
def test_a_dense_mesh_gives_its_distinct_vertices_and_its_holes(tmp_path, extension, points):
    path = write_mesh(tmp_path / f"a.{extension}", points, HOLES)
    done = lodd("detect", path)
    assert f"{len(points)} points" in done.stdout and "3 holes, 1 rim" in done.stdout
    assert done.stderr == ""


@pytest.mark.parametrize("extension", MESHES)
def test_a_sparse_mesh_is_named_so_and_gets_no_loops(tmp_path, extension):
    path = write_mesh(tmp_path / f"a.{extension}", machined_plate(), HOLES)
    report = report_of(path)
    assert report["loops"] == [] and "too sparse" in report["note"]
    assert "too sparse" in lodd("detect", path, "--fail-on-holes", status=4).stderr
    assert "Filled 0 holes" in lodd("fill", path, "-o", tmp_path / "out.csv").stdout
    assert "too sparse" in lodd("survey", path, "-o", tmp_path / "out", status=1).stderr
    with pytest.warns(UserWarning, match="too sparse"):
        result = pcl_lodd.detect(pcl_lodd.read(path))
    assert result.loops == [] and result.note == report["note"]


@pytest.mark.parametrize("extension", MESHES)
def test_what_large_faces_cover_is_no_hole_in_any_front_end(tmp_path, extension):
    path = write_mesh(tmp_path / f"a.{extension}", drilled(grid(80, 80)), HOLES[1:2])
    report = report_of(path, "-o", tmp_path / "out.csv")
    rim, hole = report["loops"]
    assert hole["center"][:2] == pytest.approx(HOLES[1][0], abs=0.01)
    marked = np.flatnonzero(read_csv(tmp_path / "out.csv")["lodd_class"])
    assert set(marked) == {*rim["indices"], *hole["indices"]}
    assert "1 hole, 1 rim" in lodd("survey", path, "-o", tmp_path / "out").stdout
    cloud = pcl_lodd.read(path)
    assert len(pcl_lodd.detect(cloud).holes) == len(pcl_lodd.fill(cloud).errors) == 1
    assert len(pcl_lodd.detect(cloud.points).holes) == 3


def ball(count=6000):
    """A closed mesh, with a cap that only large faces cover."""
    height, turn = np.linspace(-1, 1, count), np.arange(count) * np.pi * (3 - 5**0.5)
    points = np.c_[np.c_[np.cos(turn), np.sin(turn)] * np.sqrt(1 - height**2)[:, None], height]
    points = points[height < 0.93]
    return points, ConvexHull(points).simplices


@pytest.mark.parametrize("storage", ["shared", "soup", "two-sided"])
def test_a_closed_mesh_has_no_loop_until_one_triangle_is_missing(storage):
    points, faces = ball()
    assert len(pcl_lodd.detect(points).holes) == 1

    def loops(faces):
        rows = np.vstack([faces, faces[:, ::-1]]) if storage == "two-sided" else faces
        cloud = pcl_lodd.Cloud(points, faces=rows)
        if storage == "soup":
            cloud = pcl_lodd.Cloud(points[rows.ravel()], faces=np.arange(rows.size).reshape(-1, 3))
        return [(loop.kind, {*map(tuple, cloud.points[loop.indices])})
                for loop in pcl_lodd.detect(cloud).loops]

    assert loops(faces) == []
    gone = np.argmin(np.abs(points[faces, 2]).sum(1))
    assert loops(np.delete(faces, gone, 0)) == [("hole", {*map(tuple, points[faces[gone]])})]


def test_the_tiles_of_a_closed_mesh_close_each_other(tmp_path):
    points, faces = ball()
    east = points[faces, 0].mean(1) > 0
    tiles = [write_faces(tmp_path / f"{i}.stl", points, faces[east == i]) for i in (0, 1)]
    lodd("survey", *tiles, "-o", tmp_path / "out", "--fail-on-rims")
    lodd("survey", tiles[0], "-o", tmp_path / "half", "--fail-on-rims", status=3)


def test_a_filled_mesh_has_no_hole_though_its_edges_stay_open(tmp_path):
    lodd("fill", write_mesh(tmp_path / "a.ply", plate(8000), HOLES), "-o", tmp_path / "b.ply")
    assert len(pcl_lodd.read(tmp_path / "b.ply").faces) > 0
    assert "0 holes, 1 rim" in lodd("detect", tmp_path / "b.ply").stdout


def test_faces_must_be_rows_and_do_not_outlast_a_crop(tmp_path):
    with pytest.raises(ValueError, match="faces"):
        pcl_lodd.detect(pcl_lodd.Cloud(np.eye(3), faces=np.array([[0, 1, 3]])))
    cloud = pcl_lodd.read(write_mesh(tmp_path / "a.off", plate(8000), HOLES))
    cloud.points = cloud.points[cloud.points[:, 0] < 0.55]
    assert len(pcl_lodd.detect(cloud).holes) == 2


@pytest.mark.parametrize("extension", MESHES)
def test_points_drawn_from_a_sparse_mesh_are_even_and_show_its_holes(tmp_path, extension):
    path = write_mesh(tmp_path / f"a.{extension}", machined_plate(), HOLES)
    report = report_of(path, "--sample", 20_000, "-o", tmp_path / "out.csv")
    assert [loop["kind"] for loop in report["loops"]] == ["rim", "hole", "hole", "hole"]
    for loop, (_, radius) in zip(report["loops"][1:], HOLES):
        assert loop["shape"]["width"] == pytest.approx(2 * radius, rel=0.02)
    assert "overwrite" in lodd("detect", path, "--sample", 9, "-o", path, status=2).stderr
    points, rows = pcl_lodd.read(path, sample=20_000).points, read_csv(tmp_path / "out.csv")
    assert np.array_equal(points[:, 0], rows["x"].astype(points.dtype))
    # Random points leave gaps with a radius of about two spacings.
    inside = drilled(grid(300, 300), [(centre, 1.01 * radius) for centre, radius in HOLES])
    spacing = ((1 - sum(np.pi * radius**2 for _, radius in HOLES)) / len(points)) ** 0.5
    assert np.quantile(cKDTree(points).query(inside)[0], 0.999) < 1.4 * spacing


def test_a_file_with_no_faces_cannot_be_sampled(tmp_path):
    path = write_pcd(tmp_path / "a.pcd", plate(300))
    assert "a.pcd: --sample draws" in lodd("detect", path, "--sample", 100, status=1).stderr
    assert "at least 1" in lodd("detect", path, "--sample", 0, status=2).stderr
    with pytest.raises(ValueError, match="faces"):
        pcl_lodd.read(path, sample=100)


def sweep(columns, shuffled):
    """32 lasers over level ground. 3,840 points are whole records of both 16 and 20 bytes."""
    ring, turn = np.meshgrid(np.arange(32), np.linspace(0, 2 * np.pi, 120, endpoint=False))
    reach, random = 4 + ring, np.random.default_rng(1)
    level = random.random(ring.shape) * (1 if columns == 4 else 255)
    values = [reach * np.cos(turn), reach * np.sin(turn), 0 * ring + 1.7, level, ring, ring]
    rows = np.stack(values[:columns], -1).reshape(-1, columns).astype("<f4")
    return random.permutation(rows) if shuffled else rows


@pytest.mark.parametrize("shuffled", [False, True])
@pytest.mark.parametrize("names", [["intensity"], ["intensity", "ring"]])
def test_the_values_of_a_sweep_tell_its_record(tmp_path, names, shuffled):
    rows = sweep(3 + len(names), shuffled)
    rows.tofile(tmp_path / "a.bin")
    cloud = pcl_lodd.read(tmp_path / "a.bin")
    assert list(cloud.fields) == names
    assert np.array_equal(np.column_stack([cloud.points, *cloud.fields.values()]), rows)


@pytest.mark.parametrize("shuffled", [False, True])
@pytest.mark.parametrize("columns", [3, 6])
def test_records_of_another_size_are_refused(tmp_path, columns, shuffled):
    np.abs(sweep(columns, shuffled)).tofile(tmp_path / "a.bin")
    assert "cannot be told" in lodd("detect", tmp_path / "a.bin", status=1).stderr
