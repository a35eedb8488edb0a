import os
import pty
import resource
import signal
import subprocess
import time

import numpy as np
import pytest
from support import BIN, HOLES, ROOT, call, depth_frame, lodd, plate, read_csv, report_of, write_pcd


@pytest.fixture
def scan(tmp_path):
    return write_pcd(tmp_path / "scan ä.pcd", plate())


def limited(kind, size):
    return lambda: resource.setrlimit(kind, (size, size))


def test_the_report_and_the_cloud_agree_with_the_geometry(scan, tmp_path):
    report = report_of(scan, "-o", tmp_path / "out.csv")
    rows = read_csv(tmp_path / "out.csv")
    assert (report["format"], report["method"], report["points"]) == (1, "auto", len(rows))
    assert report["boundary_points"] == np.isin(rows["lodd_class"], (1, 2, 3)).sum()
    assert [loop["kind"] for loop in report["loops"]] == ["rim", "hole", "hole", "hole"]
    for loop, (centre, radius) in zip(report["loops"][1:], HOLES):
        assert loop["center"][:2] == pytest.approx(centre, abs=0.01)
        assert loop["diameter"] == pytest.approx(2 * radius, abs=0.01)
        assert set(np.flatnonzero(rows["lodd_loop"] == loop["id"])) == set(loop["indices"])
        assert rows["lodd_order"][loop["indices"]].tolist() == [*range(1, len(loop["indices"]) + 1)]


def test_the_summary_writes_a_large_area_out_in_full(tmp_path):
    scan = write_pcd(tmp_path / "millimetres.pcd", 5000 * plate())
    row = lodd("detect", scan).stdout.splitlines()[4].split()
    assert row[3].isdigit()
    assert int(row[3]) == pytest.approx(np.pi * (5000 * HOLES[0][1]) ** 2, rel=0.02)


@pytest.mark.parametrize("extension", ["pcd", "ply", "csv"])
def test_detecting_on_an_output_replaces_its_fields(scan, tmp_path, extension):
    first, second = tmp_path / f"a.{extension}", tmp_path / f"b.{extension}"
    lodd("detect", scan, "-o", first, "--color")
    lodd("detect", first, "-o", second, "--ratio", 0.2)
    assert report_of(second)["loops"][1]["indices"] == report_of(scan)["loops"][1]["indices"]
    assert second.read_bytes().count(b"lodd_class") == 1


def test_files_go_through_open3d_and_back(tmp_path):
    open3d = pytest.importorskip("open3d")
    cloud = open3d.geometry.PointCloud(open3d.utility.Vector3dVector(plate() + [5e5, 54e5, 0]))
    cloud.colors = open3d.utility.Vector3dVector(plate())
    cloud.estimate_normals()
    open3d.io.write_point_cloud(str(tmp_path / "in.ply"), cloud)
    for name in ("out.ply", "out.pcd"):
        assert "3 holes, 1 rim" in lodd("detect", tmp_path / "in.ply", "-o", tmp_path / name).stdout
    back = open3d.io.read_point_cloud(str(tmp_path / "out.ply"))
    assert np.array_equal(back.points, cloud.points)
    assert np.array_equal(back.normals, cloud.normals)
    packed = open3d.io.read_point_cloud(str(tmp_path / "out.pcd"))
    assert np.allclose(packed.colors, cloud.colors, atol=1 / 255)


def test_an_organised_frame_goes_through_pcls_tools_and_back(tmp_path):
    frame = write_pcd(tmp_path / "frame.pcd", depth_frame(160, 120), height=120)
    expected = report_of(frame, "-o", tmp_path / "ours.pcd")
    for mode in (0, 2):
        call("pcl_convert_pcd_ascii_binary", tmp_path / "ours.pcd", tmp_path / "pcl.pcd", mode, 9)
        assert b"lodd_loop" in (tmp_path / "pcl.pcd").read_bytes()
        assert report_of(tmp_path / "pcl.pcd") == expected
    call("pcl_pcd2ply", tmp_path / "ours.pcd", tmp_path / "pcl.ply")
    assert report_of(tmp_path / "pcl.ply", "-o", tmp_path / "ours.ply") == expected
    call("pcl_ply2pcd", tmp_path / "ours.ply", tmp_path / "back.pcd")
    assert report_of(tmp_path / "back.pcd") == expected


def test_colours_and_polylines_open_in_another_viewer(scan, tmp_path):
    open3d = pytest.importorskip("open3d")
    report = report_of(scan, "-o", tmp_path / "c.ply", "--color", "--loops", tmp_path / "l.ply")
    colours = np.asarray(open3d.io.read_point_cloud(str(tmp_path / "c.ply")).colors)
    assert (np.round(255 * colours[report["loops"][1]["indices"]]) == (213, 94, 0)).all()
    lines = open3d.io.read_line_set(str(tmp_path / "l.ply")).lines
    assert len(lines) == sum(len(loop["indices"]) for loop in report["loops"])
    lodd("detect", scan, "--loops", tmp_path / "l.obj")
    assert (tmp_path / "l.obj").read_text().count("\nl ") == 4


def test_a_german_locale_changes_nothing(scan, tmp_path):
    call("localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8")
    german = {**os.environ, "LOCPATH": str(tmp_path), "LC_ALL": "de_DE.UTF-8"}
    assert call("locale", "decimal_point", env=german).stdout == ",\n"
    words = ("detect", scan, "--min-diameter", 0.17)
    assert lodd(*words, env=german).stdout == lodd(*words).stdout


@pytest.mark.parametrize("words", [
    ["--ratio", "2"], ["-k", "x"], ["--method", "magic"], ["--nonsense"], ["-o", "out.xls"],
    ["second.pcd"], ["--threads", "-1"], ["-o", "a.csv", "--report", "a.csv"], ["--color"],
])
def test_wrong_usage_exits_2_and_writes_nothing(scan, tmp_path, words):
    assert lodd("detect", scan, *words, status=2, cwd=tmp_path).stderr
    assert list(tmp_path.iterdir()) == [scan]


def test_a_huge_promise_is_refused_under_a_memory_cap(tmp_path):
    path = write_pcd(tmp_path / "liar.pcd", np.zeros((7, 3)))
    path.write_bytes(path.read_bytes().replace(b" 7\n", b" 2000000000\n"))
    done = lodd("detect", path, status=1, preexec_fn=limited(resource.RLIMIT_AS, 2**30))
    assert "liar.pcd" in done.stderr and "truncated" in done.stderr


def test_an_unwritable_target_is_refused_before_the_input_is_read(tmp_path):
    done = lodd("detect", tmp_path / "absent.pcd", "-o", tmp_path / "no" / "a.pcd", status=1)
    assert "a.pcd: cannot be written" in done.stderr


def test_a_full_disk_or_an_interrupt_leaves_the_old_file(tmp_path):
    scan, old = write_pcd(tmp_path / "scan.pcd", plate(400_000)), tmp_path / "old.csv"
    old.write_text("old")
    lodd("detect", scan, "-o", old, status=1, preexec_fn=limited(resource.RLIMIT_FSIZE, 10_000))
    process = subprocess.Popen(
        [BIN / "pcl_lodd", "detect", scan, "-o", old, "--method", "dcm"],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while len(list(tmp_path.iterdir())) < 3 and process.poll() is None:
        time.sleep(0.01)
    time.sleep(0.1)
    process.send_signal(signal.SIGINT)
    assert process.wait() == -signal.SIGINT
    assert old.read_text() == "old" and len(list(tmp_path.iterdir())) == 2


def test_progress_shows_only_on_a_terminal(scan):
    reader, terminal = pty.openpty()
    subprocess.run([BIN / "pcl_lodd", "detect", scan], stderr=terminal, check=True)
    assert b"Detecting [" in os.read(reader, 4096)
    assert lodd("detect", scan).stderr == ""


def test_fill_keeps_the_original_rows_first_and_interpolates(tmp_path):
    points = plate()
    table = np.c_[points, np.round(200 * points[:, 0]), np.arange(len(points))]
    np.savetxt(tmp_path / "in.csv", table, "%.17g", ",", header="x,y,z,red,id", comments="")
    done = lodd("fill", tmp_path / "in.csv", "-o", tmp_path / "out.csv", "--max-diameter", 0.25)
    assert "Filled 2 holes" in done.stdout and "Hole 1 is left open" in done.stdout
    rows = read_csv(tmp_path / "out.csv")
    assert np.array_equal(rows["x"][:len(points)], points[:, 0])
    assert np.array_equal(rows["lodd_filled"], np.arange(len(rows)) >= len(points))
    assert np.abs(rows["red"] - 200 * rows["x"]).max() < 3
    assert len(report_of(tmp_path / "out.csv")["loops"]) == 2


def test_cluster_and_split_work_on_a_labelled_table(tmp_path):
    table = (ROOT / "data" / "blobs.csv", "--label-column", "last")
    done = lodd("cluster", *table, "--clusters", 3, "-o", tmp_path / "c.csv")
    assert float(done.stdout.split("ACC")[1].split()[0]) > 99 and "NMI " in done.stdout
    assert set(read_csv(tmp_path / "c.csv")["lodd_cluster"]) == {0, 1, 2}
    lodd("split", *table, "--train", tmp_path / "a.csv", "--test", tmp_path / "b.csv")
    assert [len(read_csv(tmp_path / name)) for name in ("a.csv", "b.csv")] == [405, 45]
