"""Meshes as Open3D writes them, and the sweeps of driving data sets."""

import numpy as np
import open3d
import pcl_lodd
import pytest
from scipy.spatial import Delaunay
from support import HOLES, drilled, grid, lodd, plate, report_of

MESHES = ["obj", "off", "stl", "ply"]


def write_mesh(path, points, holes=()):
    """The points, triangulated but for the holes."""
    faces = Delaunay(points[:, :2]).simplices
    for centre, radius in holes:
        faces = faces[np.linalg.norm(points[faces, :2].mean(1) - centre, axis=1) > radius]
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
    assert "Filled 0 holes" in lodd("fill", path, "-o", tmp_path / "out.csv").stdout
    assert "too sparse" in lodd("survey", path, "-o", tmp_path / "out", status=1).stderr
    with pytest.warns(UserWarning, match="too sparse"):
        result = pcl_lodd.detect(pcl_lodd.read(path))
    assert result.loops == [] and result.note == report["note"]


def test_a_few_large_faces_get_a_warning(tmp_path):
    path = write_mesh(tmp_path / "a.off", drilled(grid(80, 80), HOLES[1:2]))
    assert "a hole there may be false" in lodd("detect", path).stderr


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
