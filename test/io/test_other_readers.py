"""What the commands write, as PCL and Open3D load it."""

import numpy as np
import open3d
import pytest
from support import BIN, HOLES, call, grid, lodd, plate, read_csv, write_pcd

UTM = np.array([500_000, 5_400_000, 300])
COMMANDS = ["detect", "fill", "survey"]


def in_pcl(path):
    lines = call(BIN / "pcl_lodd_load_in_pcl", path).stdout.splitlines()
    return [int(word) for word in lines[0].split()], np.loadtxt(lines[1:])


def in_open3d(path):
    return open3d.io.read_point_cloud(str(path))


def written(command, scan, extension, *options):
    if command == "survey":
        done = lodd("survey", scan, "-o", scan.parent / "out", "--format", extension, *options)
        return scan.parent / "out" / f"{scan.stem}.{extension}", done.stderr
    path = scan.with_name(f"out.{extension}")
    return path, lodd(command, scan, "-o", path, *options).stderr


def positions(rows):
    return np.column_stack([rows[axis] for axis in "xyz"])


def origin_of(path):
    return np.array(path.read_bytes().split(b"lodd_origin")[1].split()[:3], float)


def frame():
    places = grid(60, 50)
    points = np.column_stack([places, np.ones(len(places))])
    points[np.linalg.norm(places - HOLES[0][0], axis=1) < HOLES[0][1]] = np.nan
    return points


def write_table(path, names, *columns):
    np.savetxt(path, np.column_stack(columns), "%.17g", ",", header=names, comments="")
    return path


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("extension", ["pcd", "ply"])
@pytest.mark.parametrize("source", ["camera", "organised camera", "obj_info", "range_grid"])
def test_every_point_loads_whatever_shape_the_input_had(tmp_path, command, extension, source):
    points, height = (plate(3000), 1) if source == "camera" else (frame(), 50)
    pcd, scan = write_pcd(tmp_path / "a.pcd", points, height=height), tmp_path / "scan.ply"
    if source == "obj_info":
        lodd("detect", pcd, "-o", scan)
    else:
        call("pcl_pcd2ply", "-format", 0, "-use_camera", int(source != "range_grid"), pcd, scan)
    expected = positions(read_csv(written(command, scan, "csv")[0]))
    expected = expected[np.isfinite(expected[:, 0])]
    assert (len(expected) > np.isfinite(points[:, 0]).sum()) == (command == "fill")
    path, _ = written(command, scan, extension)
    shape, rows = in_pcl(path)
    for loaded in (rows[:, :3], np.asarray(in_open3d(path).points)):
        assert loaded[np.isfinite(loaded[:, 0])] == pytest.approx(expected, abs=1e-6)
    keeps_grid = command != "fill" and (source, extension) != ("range_grid", "pcd")
    assert shape[1] == (height if keeps_grid else 1)


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("extension", ["pcd", "ply"])
def test_floats_load_about_their_origin_with_their_colour(tmp_path, command, extension):
    points = 100 * plate(3000) + UTM
    count = len(points)
    colours = np.random.default_rng(1).integers(0, 65536, (count, 3))
    scan = write_table(tmp_path / "scan.csv", "x,y,z,blue,green,red,nx,ny,nz,intensity",
                       points, colours[:, ::-1], np.full((count, 3), 0.5), np.arange(count))
    assert "--floats" in written(command, scan, extension)[1]
    path, messages = written(command, scan, extension, "--floats")
    assert "warning" not in messages
    rows, theirs = in_pcl(path)[1][:count], in_open3d(path)
    for loaded in (rows[:, :3], np.asarray(theirs.points)[:count]):
        assert np.abs(loaded + origin_of(path) - points).max() < 1e-5
    assert np.array_equal(rows[:, 3:], np.c_[colours // 256, np.full(count, 0.5), np.arange(count)])
    assert np.array_equal(np.round(255 * np.asarray(theirs.colors)[:count]), colours // 256)

    back = read_csv(written("detect", path, "csv")[0])[:count]
    assert np.abs(positions(back) - points).max() < 1e-5
    assert np.array_equal(np.c_[back["red"], back["green"], back["blue"]], colours)


def test_the_tiles_of_a_survey_share_one_origin(tmp_path):
    points = 100 * plate(6000) + UTM
    west = points[:, 0] < UTM[0] + 50
    tiles = [write_pcd(tmp_path / "a.pcd", points[west], 8),
             write_pcd(tmp_path / "b.pcd", points[~west], 8)]
    lodd("survey", *tiles, "-o", tmp_path / "out", "--floats")
    first, second = (origin_of(tmp_path / "out" / tile.name) for tile in tiles)
    assert np.array_equal(first, second) and np.abs(first - UTM).max() < 100


def test_floats_that_cannot_hold_the_detail_get_a_warning(tmp_path):
    strip = plate(3000) * [1e9, 1e-3, 1]
    path = write_pcd(tmp_path / "strip.pcd", strip, 8)
    assert "rounded to steps" in written("detect", path, "pcd", "--floats")[1]


@pytest.mark.parametrize("names", ["blue green red", "alpha red green blue", "alpha", "red"])
def test_byte_channels_and_lists_in_any_order_load(tmp_path, names):
    points, levels = plate(500), {"red": 10, "green": 20, "blue": 30, "alpha": 40}
    properties = ["list uchar int tags", *(f"uchar {name}" for name in names.split()),
                  "float x", "float y", "float z"]
    start = "2 7 8 " + " ".join(str(levels[name]) for name in names.split())
    scan = tmp_path / "scan.ply"
    scan.write_text(
        f"ply\nformat ascii 1.0\nelement vertex {len(points)}\n"
        + "".join(f"property {text}\n" for text in properties) + "end_header\n"
        + "".join(f"{start} {x} {y} {z}\n" for x, y, z in points))
    rows = in_pcl(written("detect", scan, "ply")[0])[1]
    assert rows[:, :3] == pytest.approx(points, abs=1e-6)
    assert (rows[:, 3:6] == ((10, 20, 30) if "green" in names else 0)).all()
