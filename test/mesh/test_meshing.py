"""Meshes of scans, and the filling of meshes, against the geometry that the points are from."""

import json
from dataclasses import replace

import numpy as np
import open3d
import pcl_lodd
import pytest
from support import HOLES, depth_frame, grid, lodd, plate, write_pcd

PLATE_AREA = 1 - sum(np.pi * radius**2 for _, radius in HOLES)


def rng(seed=1):
    return np.random.default_rng(seed)


def ball(count=6000, top=2.0):
    points = rng().normal(size=(count, 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    return points[points[:, 2] < top]


def cube(count=15_000):
    points = rng().random((count, 3))
    points[np.arange(count), rng(2).integers(0, 3, count)] = rng(3).integers(0, 2, count)
    return points


def tube(count=6000):
    angle, height = rng().random((2, count))
    angle *= 2 * np.pi
    return np.column_stack([0.3 * np.cos(angle), 0.3 * np.sin(angle), height])


def in_open3d(vertices, triangles):
    return open3d.geometry.TriangleMesh(
        open3d.utility.Vector3dVector(vertices), open3d.utility.Vector3iVector(triangles))


def open_edges(triangles):
    """Requires an oriented manifold, whose open edges do not touch."""
    sides = np.asarray(triangles, np.int64)[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
    keys = sides @ [1 << 32, 1]
    assert len(np.unique(keys)) == len(keys)
    edges = sides[~np.isin(keys, sides @ [1, 1 << 32])]
    assert len(np.unique(edges[:, 0])) == len(edges)
    return edges


def euler(mesh):
    edges = (3 * len(mesh.triangles) + len(open_edges(mesh.triangles))) // 2
    return len(mesh.vertices) - edges + len(mesh.triangles)


def normals(mesh):
    a, b, c = np.asarray(mesh.vertices)[np.asarray(mesh.triangles).T]
    return np.cross(b - a, c - a)


def signed_volume(mesh):
    return (np.asarray(mesh.vertices)[np.asarray(mesh.triangles)[:, 0]] * normals(mesh)).sum() / 6


def test_a_clean_scan_keeps_its_points_and_is_open_at_its_loops():
    points = plate(8000)
    mesh = pcl_lodd.mesh(points)
    assert np.array_equal(mesh.vertices, points)
    loops = {frozenset(edge) for loop in pcl_lodd.detect(points).loops
             for edge in zip(loop.indices, np.roll(loop.indices, 1))}
    assert set(map(frozenset, open_edges(mesh.triangles))) == loops
    assert (mesh.pieces, mesh.open_loops, euler(mesh), mesh.volume) == (1, 4, -2, None)
    assert (normals(mesh)[:, 2] > 0).all()
    assert mesh.area == pytest.approx(PLATE_AREA, rel=0.04)


def test_a_curled_sheet_has_its_area_along_the_surface():
    u, v = grid(70, 70).T
    curled = np.column_stack([np.cos(4 * u) / 4, v, np.sin(4 * u) / 4])
    # The rim's loop may cut a few of the grid's 9522 triangles off.
    assert pcl_lodd.mesh(curled).area == pytest.approx(1, rel=0.005)


@pytest.mark.parametrize("noise", [0, 0.1, 0.2, 0.5])
def test_a_cube_is_closed_and_outward_and_noise_adds_no_area(noise):
    points = cube()
    mesh = pcl_lodd.mesh(points + rng(4).normal(0, noise * (6 / len(points))**0.5, points.shape))
    assert (mesh.pieces, mesh.open_loops, euler(mesh)) == (1, 0, 2)
    assert mesh.volume == pytest.approx(signed_volume(mesh))
    assert (mesh.area, mesh.volume) == pytest.approx((6, 1), rel=0.03)


def test_a_ring_keeps_its_handle():
    around, through = 2 * np.pi * rng().random((2, 10_000))
    reach = 1 + 0.4 * np.cos(through)
    ring = np.column_stack([reach * np.cos(around), reach * np.sin(around), 0.4 * np.sin(through)])
    mesh = pcl_lodd.mesh(ring)
    assert euler(mesh) == 0 and in_open3d(mesh.vertices, mesh.triangles).is_vertex_manifold()
    assert mesh.volume == pytest.approx(0.32 * np.pi**2, rel=0.02)


def test_a_cavity_is_taken_off_the_volume_and_a_second_body_is_added():
    mesh = pcl_lodd.mesh(np.vstack([ball(), ball(2000) / 2, ball(3000) * 0.75 + [3, 0, 0]]))
    assert mesh.pieces == 3
    assert signed_volume(mesh) == pytest.approx(4 / 3 * np.pi * (1 - 0.5**3 + 0.75**3), rel=0.01)


@pytest.mark.parametrize("side", [1, -1])
def test_an_open_sheet_faces_its_sensor_or_else_its_normals(side):
    points = plate(4000)
    seen = pcl_lodd.mesh(points, viewpoint=(0.5, 0.5, 3 * side), view="surface")
    assert (side * normals(seen)[:, 2] > 0).all()
    fields = {"nx": np.zeros(len(points)), "ny": np.zeros(len(points)),
              "nz": np.full(len(points), float(side))}
    assert (side * normals(pcl_lodd.mesh(pcl_lodd.Cloud(points, fields)))[:, 2] > 0).all()


def test_the_mesh_depends_on_neither_threads_nor_the_order_of_the_rows():
    points = ball(top=0.9) + rng(2).normal(0, 0.008, ball(top=0.9).shape)
    one = pcl_lodd.mesh(points, fill=True, threads=1)
    other = pcl_lodd.mesh(rng().permutation(points), fill=True, threads=2)
    assert np.array_equal(one.vertices[one.triangles], other.vertices[other.triangles])


@pytest.mark.parametrize("organised", [True, False])
def test_a_depth_frame_is_not_bridged_across_its_steps(organised):
    frame = depth_frame(120, 90)
    near = (np.abs(grid(120, 90) - [0.75, 0.15]) < 0.1).all(axis=1)
    frame[near] /= 2
    mesh = pcl_lodd.mesh(frame, width=120 * organised, view="sensor")
    corners = near[mesh.rows][mesh.triangles]
    assert (corners.all(axis=1) == corners.any(axis=1)).all()
    assert (mesh.pieces, mesh.open_loops, euler(mesh)) == (2, 6, -2)
    assert ((normals(mesh) * mesh.vertices[mesh.triangles[:, 0]]).sum(axis=1) < 0).all()


@pytest.mark.parametrize("fill", [False, True])
def test_terrain_is_a_height_field_under_its_trees(fill):
    points = plate(8000, 0.03)
    crown = np.linalg.norm(points[:, :2] - [0.75, 0.15], axis=1) < 0.1
    points[crown, 2] += rng().uniform(0, 0.3, crown.sum())
    mesh = pcl_lodd.mesh(points, view="top", fill=fill)
    assert (normals(mesh)[:, 2] > 0).all()
    assert (mesh.open_loops, euler(mesh)) == ((1, 1) if fill else (4, -2))


@pytest.mark.parametrize("seed", range(3))
def test_sparse_returns_in_a_lake_are_not_meshed(seed):
    places = rng(seed).random((12_000, 2))
    from_shore = np.linalg.norm(places - 0.5, axis=1) - 0.4
    clumps = np.repeat(places[from_shore < -0.03][:40], 3, axis=0)
    clumps += rng(seed).normal(0, 0.004, clumps.shape)
    land = places[from_shore > 0]
    mesh = pcl_lodd.mesh(np.insert(np.vstack([land, clumps]), 2, 0, axis=1), view="top")
    assert mesh.open_loops == 2
    assert mesh.area == pytest.approx(1 - np.pi * 0.4**2, rel=0.1)


def test_a_shallow_valley_faces_up():
    u, v = grid(50, 50).T
    assert (normals(pcl_lodd.mesh(np.column_stack([u, v, (u - 0.5)**2])))[:, 2] > 0).all()


def test_holes_below_the_least_diameter_are_surface_and_wider_ones_can_stay_unfilled():
    assert pcl_lodd.mesh(plate(8000), min_diameter=0.17).open_loops == 3
    mesh = pcl_lodd.mesh(plate(8000), fill=True, max_diameter=0.24)
    assert mesh.open_loops == 2 and list(mesh.skipped) == [1]


@pytest.mark.parametrize("seed", range(4))
def test_a_patch_joins_the_island_in_its_hole(seed):
    places = rng(seed).random((8000, 2))
    radius = np.linalg.norm(places - 0.5, axis=1)
    mesh = pcl_lodd.mesh(places[(radius > 0.3) | (radius < 0.15)], fill=True)
    assert (mesh.pieces, mesh.open_loops, euler(mesh)) == (1, 1, 1)
    assert (normals(mesh)[:, 2] > 0).all()


def test_named_rims_are_capped_and_the_command_says_why_a_mesh_is_open(tmp_path):
    scan, out = write_pcd(tmp_path / "tube.pcd", tube()), tmp_path / "can.ply"
    assert "not closed, since it has 2 rims" in lodd("mesh", scan, "-o", out, "--fill").stdout
    report = json.loads(lodd("mesh", scan, "-o", out, "--holes", "0,1", "--report", "-").stdout)
    assert (report["mesh"]["pieces"], report["mesh"]["open_loops"]) == (1, 0)
    assert report["mesh"]["volume"] == pytest.approx(0.09 * np.pi, rel=0.02)
    refused = lodd("mesh", scan, "-o", out, "--holes", "0,1", "--max-error", "1e-9").stdout
    assert "above the limit" in refused and "2 holes that could not be filled" in refused


@pytest.mark.parametrize("extension", ["ply", "obj", "stl"])
def test_open3d_reads_each_format_with_its_colours(tmp_path, extension):
    points, out = ball(3000, 0.9), tmp_path / f"ball.{extension}"
    orange = np.tile(np.uint8([255, 51, 0]), (len(points), 1))
    mesh = pcl_lodd.mesh(points, fill=True, colors=orange)
    assert np.allclose(open3d.utility.Vector3dVector(mesh.colors), [1, 0.2, 0])
    mesh.save(out, floats=True)
    read = open3d.io.read_triangle_mesh(str(out))
    assert len(read.triangles) == len(mesh.triangles) == 2 * len(mesh.vertices) - 4
    assert signed_volume(read) == pytest.approx(4 / 3 * np.pi, rel=0.01)
    if extension != "stl":
        assert np.allclose(read.vertex_colors[0], [1, 0.2, 0])


def test_far_from_the_origin_stl_needs_floats_and_then_reads_back_in_place(tmp_path):
    points = 20 * plate(4000, 0.05) + [512_000, 5_403_000, 300]
    scan = write_pcd(tmp_path / "far.pcd", points, 8)
    assert "--floats" in lodd("mesh", scan, "-o", tmp_path / "far.stl", status=1).stderr
    assert not (tmp_path / "far.stl").exists()
    for name, flags in ("a.stl", ["--floats"]), ("b.obj", ["--floats"]), ("c.obj", []):
        lodd("mesh", scan, "-o", tmp_path / name, *flags)
        read = pcl_lodd.read(tmp_path / name).points
        assert np.abs(np.sort(read, axis=0) - np.sort(points, axis=0)).max() < 1e-4


@pytest.mark.parametrize("points", [
    np.outer(np.linspace(0, 1, 500), [1, 2, 3]), rng().random((5000, 3)), np.eye(3),
    np.full((50, 3), np.nan)], ids=["line", "solid", "three", "invalid"])
def test_points_that_form_no_surface_give_an_error_and_no_file(tmp_path, points):
    scan = write_pcd(tmp_path / "scan.pcd", points)
    error = lodd("mesh", scan, "-o", tmp_path / "out.ply", status=1).stderr
    assert "scan.pcd" in error and "surface" in error
    assert [path.name for path in tmp_path.iterdir()] == ["scan.pcd"]


def test_wrong_usage_writes_nothing(tmp_path):
    scan = write_pcd(tmp_path / "scan.pcd", plate(2000))
    lodd("mesh", scan, "-o", tmp_path / "out.pcd", status=2)
    lodd("mesh", scan, "-o", tmp_path / "out.ply", "--max-error", "1", status=2)
    assert "no faces" in lodd("fill", scan, "-o", tmp_path / "out.stl", status=2).stderr
    assert len(list(tmp_path.iterdir())) == 1


@pytest.fixture(scope="module")
def torn():
    """A ball's mesh that lacks a cap, and one triangle elsewhere."""
    mesh = pcl_lodd.mesh(ball(3000, 0.9))
    lowest = mesh.vertices[mesh.triangles, 2].mean(axis=1).argmin()
    return replace(mesh, triangles=np.delete(mesh.triangles, lowest, axis=0))


def test_fill_keeps_a_meshs_triangles_and_closes_it(torn):
    filled = pcl_lodd.fill(pcl_lodd.Cloud(torn.vertices, faces=torn.triangles))
    assert np.array_equal(filled.triangles[:len(torn.triangles)], torn.triangles)
    assert len(open_edges(filled.triangles)) == 0 and not filled.skipped
    assert len(np.unique(filled.triangles)) == len(filled.points)
    closed = in_open3d(filled.points, filled.triangles)
    assert signed_volume(closed) == pytest.approx(4 / 3 * np.pi, rel=0.01)


@pytest.mark.parametrize("extension", ["ply", "stl"])
def test_fill_closes_a_file_whose_triangles_share_no_vertices(tmp_path, torn, extension):
    corners = torn.vertices[torn.triangles].reshape(-1, 3)
    (tmp_path / "soup.ply").write_text(
        f"ply\nformat ascii 1.0\nelement vertex {len(corners)}\n"
        + "".join(f"property float {axis}\n" for axis in "xyz")
        + f"element face {len(corners) // 3}\nproperty short label\n"
        "property list uchar uint vertex_indices\nend_header\n"
        + "".join(f"{x} {y} {z}\n" for x, y, z in corners)
        + "".join(f"7 3 {i} {i + 1} {i + 2}\n" for i in range(0, len(corners), 3)))
    out = tmp_path / f"closed.{extension}"
    assert "0 open loops" in lodd("fill", tmp_path / "soup.ply", "-o", out).stdout
    closed = open3d.io.read_triangle_mesh(str(out))
    assert signed_volume(closed) == pytest.approx(4 / 3 * np.pi, rel=0.01)
    assert "0 holes, 0 rims" in lodd("detect", out).stdout
