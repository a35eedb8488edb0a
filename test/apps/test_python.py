import json
import pickle
import sys
import threading

import numpy as np
import pcl_lodd
import pytest
from support import HOLES, call, depth_frame, lodd, plate, report_of, write_pcd


def test_detect_gives_what_the_command_gives(tmp_path):
    points = plate().astype(np.float32)
    result = pcl_lodd.detect(points)
    loops = report_of(write_pcd(tmp_path / "a.pcd", points))["loops"]
    assert [loop.indices.tolist() for loop in result.loops] == [loop["indices"] for loop in loops]
    assert np.allclose([hole.diameter / 2 for hole in result.holes], [r for _, r in HOLES], 0.05)
    assert np.array_equal(result.boundary, result.loop_ids >= 0)


@pytest.mark.parametrize("form", [
    np.asfortranarray, np.ndarray.tolist, lambda p: p.astype(">f8"), lambda p: p.astype(np.float16),
    lambda p: p.astype(np.longdouble), lambda p: np.repeat(p, 2, 1)[:, ::2], lambda p: p[:, ::-1],
])
def test_any_float_type_or_stride_gives_the_same_scores(form):
    points = plate(3000).astype(np.float16).astype(float)
    same = np.isclose(pcl_lodd.detect(form(points)).scores, pcl_lodd.detect(points).scores, 0, 1e-5)
    assert same.mean() > 0.99  # Mirroring breaks ties in distance the other way.


@pytest.mark.parametrize("points, options", [
    (np.zeros(9), {}), (np.zeros((9, 1)), {}), (np.zeros((3, 3, 4)), {}), ([["a", "b"]], {}),
    (np.zeros((9, 3), complex), {}), (None, {}), (np.eye(3), {"k": 0}), (np.eye(3), {"k": 2.5}),
    (np.eye(3), {"method": "magic"}), (np.eye(3), {"radius": 1}), (np.eye(3), {"width": 2}),
])
def test_bad_input_raises_value_error(points, options):
    with pytest.raises(ValueError):
        pcl_lodd.detect(points, **options)


def test_an_image_of_points_is_an_organised_cloud(tmp_path):
    rows = depth_frame(160, 120)
    image = rows.reshape(120, 160, 3)
    result = pcl_lodd.detect(image)
    assert np.array_equal(result.scores, pcl_lodd.detect(rows, width=160).scores, equal_nan=True)
    assert result.view == "sensor" and len(result.holes) == len(HOLES)
    for hole in result.holes:
        assert np.array_equal(hole.points, image[hole.indices // 160, hole.indices % 160])
    pcl_lodd.write(tmp_path / "a.pcd", image)
    assert pcl_lodd.read(tmp_path / "a.pcd").width == 160


def test_open3ds_clouds_and_tensors_are_points():
    open3d = pytest.importorskip("open3d")
    points = plate(3000)
    legacy = open3d.geometry.PointCloud(open3d.utility.Vector3dVector(points))
    tensor = open3d.core.Tensor(points)
    for held in (legacy, legacy.points, tensor, open3d.t.geometry.PointCloud(tensor)):
        assert np.array_equal(pcl_lodd.detect(held).scores, pcl_lodd.detect(points).scores)
    assert len(pcl_lodd.detect(open3d.t.geometry.PointCloud()).scores) == 0


def test_numpy_2_is_refused_by_a_module_that_would_misread_it():
    program = "import numpy; numpy.__version__ = '2.1.0'; import pcl_lodd"
    is_old = pcl_lodd._core.pybind11_version < (2, 12)
    done = call(sys.executable, "-c", program, status=int(is_old))
    assert ("ImportError" in done.stderr and "'numpy<2'" in done.stderr) == is_old


def test_other_threads_run_during_a_call():
    points, ticks, done = plate(300_000), [], threading.Event()

    def tick():
        while not done.wait(0.001):
            ticks.append(1)

    # With so long an interval, the ticker runs only where this thread gives the GIL up.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(60)
    threading.Thread(target=tick).start()
    pcl_lodd.detect(points, threads=1)
    during = len(ticks)
    done.set()
    sys.setswitchinterval(interval)
    assert during > 5


def test_a_depth_image_has_its_holes():
    assert len(pcl_lodd.detect(depth_frame(160, 120), width=160).holes) == 3


def test_fill_interpolates_colours_and_normals():
    points = plate()
    either_way = np.outer((-1) ** np.arange(len(points)), [0, 0, 1])
    filling = pcl_lodd.fill(points, holes=[2], colors=points, normals=either_way)
    assert np.array_equal(filling.points[~filling.filled], points)
    assert set(filling.loop_ids) == {-1, 2}
    assert np.abs(filling.colors - filling.points).max() < 0.01
    assert np.allclose(np.abs(filling.normals), [0, 0, 1])
    assert not pcl_lodd.fill(points, holes=[], colors=points).filled.any()
    assert len(pcl_lodd.detect(pcl_lodd.fill(points[:, :2]).points).holes) == 0


def test_indices_choose_the_surface_and_loops_keep_the_rows_of_the_whole():
    floor = 3 * plate(5000, seed=2) - [1, 1, 1]
    points, rows = np.vstack([floor, plate()]), np.arange(len(plate())) + len(floor)
    alone = pcl_lodd.detect(plate(), view="surface")
    for given in (points, pcl_lodd.Cloud(points)):
        result = pcl_lodd.detect(given, indices=rows, view="surface")
        assert [set(a.indices) for a in result.loops] == [set(rows[b.indices]) for b in alone.loops]
        assert (result.classes[:len(floor)] == pcl_lodd.PointClass.INVALID).all()
    for wrong in ([-1], [len(points)], [0.5], [[1]], points[:, 2] > -1):
        with pytest.raises(ValueError, match="indices"):
            pcl_lodd.detect(points, indices=wrong)


def test_a_results_report_writes_the_commands_files(tmp_path):
    scan = write_pcd(tmp_path / "scan.pcd", plate())
    names = {"report": "json", "holes_table": "csv", "loops": "obj"}
    flags = [w for n, e in names.items() for w in (f"--{n.replace('_', '-')}", tmp_path / f"a.{e}")]
    summary = lodd("detect", scan, *flags).stdout
    report = pickle.loads(pickle.dumps(pcl_lodd.detect(pcl_lodd.read(scan)))).report()
    report.save(**{name: tmp_path / f"b.{extension}" for name, extension in names.items()})
    assert report.summary() == summary and report.why_inconclusive() == ""
    for ours in tmp_path.glob("b.*"):
        assert ours.read_text() == ours.with_stem("a").read_text()
    assert len(list(tmp_path.glob("b.*"))) == 3
    with pytest.raises(OSError):
        report.save(report=tmp_path / "c.json", loops=tmp_path / "absent" / "c.obj")
    assert not (tmp_path / "c.json").exists()


def test_a_survey_gives_the_polygons_of_a_plate_in_two_tiles(tmp_path):
    tiles = [write_pcd(tmp_path / f"{i}.pcd", plate()[(plate()[:, 0] > 0.3) == i]) for i in (0, 1)]
    report = pcl_lodd.survey(tiles, tmp_path / "out", format="csv")
    assert report.as_dict() == json.loads((tmp_path / "out" / "report.json").read_text())
    for coverage in (report.coverage(), pcl_lodd.detect(plate()).report().coverage()):
        areas = [np.pi * radius**2 for _, radius in HOLES]
        assert [hole.area for hole in coverage.holes] == pytest.approx(areas, rel=0.12)
        land, = coverage.land
        assert len(land.rings) == 4 and land.area == pytest.approx(1 - sum(areas), rel=0.05)
    report.save(html=tmp_path / "a.html")
    assert "0.pcd and 1 more tile" in (tmp_path / "a.html").read_text()
    voids = pcl_lodd.survey(tiles, tmp_path / "voids", usgs_voids=0.02).as_dict()["void_area"]
    assert pcl_lodd.detect(plate(), usgs_voids=0.02).report().as_dict()["void_area"] == (
        pytest.approx(voids, rel=1e-4))
    with pytest.raises(ValueError, match="method"):
        pcl_lodd.survey(tiles, tmp_path / "out", ratio=0.1)


def test_cluster_and_split():
    points = np.random.default_rng(1).normal(size=(400, 5)) + 9 * (np.arange(400) % 2)[:, None]
    labels = pcl_lodd.cluster(points, 2)
    assert len(set(labels[::2])) == len(set(labels[1::2])) == 1 and labels[0] != labels[1]
    assert pcl_lodd.cluster(points, algorithm="dbscan", method="none").max() == 1
    train, test = pcl_lodd.split(points)
    assert len(test) == 40 and sorted([*train, *test]) == list(range(400))


def test_a_cloud_that_is_read_gives_what_the_command_gives(tmp_path):
    path = write_pcd(tmp_path / "a.pcd", depth_frame(160, 120), height=120)
    cloud = pcl_lodd.read(path)
    result = pcl_lodd.detect(cloud)
    assert (cloud.points.dtype, cloud.width, len(result.holes)) == (np.float32, 160, 3)
    pcl_lodd.write(tmp_path / "module.pcd", cloud, result)
    report_of(path, "-o", tmp_path / "command.pcd")
    assert (tmp_path / "module.pcd").read_bytes() == (tmp_path / "command.pcd").read_bytes()


@pytest.mark.parametrize("extension", ["pcd", "ply", "csv"])
def test_fields_of_any_type_are_written_and_read_back(tmp_path, extension):
    points = plate(300).astype(np.float32)
    ids = np.arange(len(points))
    fields = {"id": ids.astype(">i2"), "even": ids % 2 == 0, "time": (ids / 7)[::-1],
              **{name: (ids % 200).astype(np.uint8) for name in ("red", "green", "blue")}}
    if extension == "csv":
        fields["note"] = np.where(ids % 2, "=größer", "a,b")
    else:
        fields["pair"] = np.c_[ids, ids / 2]
    pcl_lodd.write(tmp_path / f"a.{extension}", pcl_lodd.Cloud(points, fields))
    back = pcl_lodd.read(tmp_path / f"a.{extension}")
    assert np.array_equal(back.points.astype(np.float32), points)
    assert back.fields.keys() == fields.keys()
    for name, values in fields.items():
        assert np.array_equal(back.fields[name], values), name


def test_doubles_are_written_with_a_warning_or_as_floats(tmp_path):
    points, path = plate(300) + [5e5, 54e5, 0], tmp_path / "a.ply"
    with pytest.warns(UserWarning, match="floats=True"):
        pcl_lodd.write(path, points)
    assert np.array_equal(pcl_lodd.read(path).points, points)
    pcl_lodd.write(path, points, floats=True)
    assert b"float x" in path.read_bytes()
    assert np.abs(pcl_lodd.read(path).points - points).max() < 1e-6


def test_withheld_points_keep_their_place_and_are_invalid():
    points = plate(3000)
    flags = 4 * (np.arange(len(points)) < 10)
    cloud = pcl_lodd.Cloud(points, {"classification_flags": flags, "return_number": flags * 0})
    assert np.array_equal(pcl_lodd.detect(cloud).classes == pcl_lodd.PointClass.INVALID, flags > 0)
    assert np.array_equal(pcl_lodd.fill(cloud).points[:len(points)], plate(3000))


def test_file_errors_are_pythons_own_and_leave_nothing(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent.ply"):
        pcl_lodd.read(tmp_path / "absent.ply")
    (tmp_path / "bad.off").write_text("OFF\n3 0 0\n1 2 3\n")
    with pytest.raises(ValueError, match="bad.off: line 3: .*truncated"):
        pcl_lodd.read(tmp_path / "bad.off")
    for name, fields in (("a.xls", {}), ("a.ply", {"short": [1]}), ("a.ply", {"o": [None] * 3})):
        with pytest.raises(ValueError):
            pcl_lodd.write(tmp_path / name, pcl_lodd.Cloud(np.eye(3), fields))
    assert [path.name for path in tmp_path.iterdir()] == ["bad.off"]


def test_a_box_crops_and_the_tracker_follows_a_moving_sensor():
    tracker = pcl_lodd.HoleTracker()
    for frame in range(3):
        pose = np.eye(4)
        pose[0, 3] = frame
        box = np.array([[-frame, 0, -1], [0.5 - frame, 1, 1]])
        result = pcl_lodd.detect(plate() - [frame, 0, 0], box=box)
        tracks = tracker.update(result, pose)
        assert [(t.id, t.loop, t.frames) for t in tracks] == [(0, 1, frame + 1), (1, 2, frame + 1)]
    assert np.allclose([t.center[0] for t in tracks], 0.3, atol=0.01)
    with pytest.raises(ValueError, match="4 x 4"):
        tracker.update(result, np.eye(3))
