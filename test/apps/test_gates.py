"""The --fail-on flags, and what the outputs say of the parts that could not be checked."""

import json

import numpy as np
import pcl_lodd
import pytest
from support import depth_frame, drilled, grid, lodd, plate, read_csv, report_of, write_pcd

GATES = ["--fail-on-holes", "--fail-on-rims"]
UNCHECKED, VIOLET = 7, (120, 94, 240)


def sphere(count=8000):
    directions = np.random.default_rng(1).normal(size=(count, 3))
    return directions / np.linalg.norm(directions, axis=1)[:, None] + 5


def with_foliage(count):
    """A closed surface of 8,000 points, beside a cube that `count` points fill."""
    return np.vstack([sphere(), 7 + np.random.default_rng(2).random((count, 3))])


@pytest.fixture(params=["detect", "survey"])
def check(request, tmp_path):
    def run(points, *flags, status):
        scan = write_pcd(tmp_path / "scan.pcd", points)
        output = tmp_path / ("out.pcd" if request.param == "detect" else "out")
        done = lodd(request.param, scan, "-o", output, "--view", "surface", *flags, status=status)
        assert output.exists()
        return done.stderr

    return run


def test_a_closed_object_passes_both_gates(check):
    check(sphere(), *GATES, status=0)


def test_an_object_without_its_back_fails_on_rims_alone(check):
    front = sphere()[sphere()[:, 0] > 5.3]
    check(front, "--fail-on-holes", status=0)
    assert "found 0 holes and 1 rim" in check(front, "--fail-on-rims", status=3)


def test_a_hole_fails_on_rims_too(check):
    assert "found 1 hole" in check(sphere()[sphere()[:, 0] > 4.1], "--fail-on-rims", status=3)


@pytest.mark.parametrize("gate", GATES)
@pytest.mark.parametrize("points, reason", [
    (np.full((50, 3), np.nan), "no valid point"),
    (np.eye(3), "no surface"),
    (np.random.default_rng(1).random((8000, 3)), "no surface"),
], ids=["invalid", "three points", "solid"])
def test_points_that_cannot_be_checked_do_not_pass(check, gate, points, reason):
    assert reason in check(points, gate, status=4)
    check(points, status=0)


def test_a_gate_needs_half_of_the_cloud(check):
    check(with_foliage(4000), "--fail-on-holes", status=0)
    assert "less than half" in check(with_foliage(16_000), "--fail-on-holes", status=4)


def test_a_hole_that_is_found_outranks_what_could_not_be_checked(check):
    check(with_foliage(16_000)[with_foliage(16_000)[:, 0] > 4.1], "--fail-on-holes", status=3)


def test_a_filter_on_causes_that_cannot_be_known_does_not_pass(check):
    reason = check(plate(8000), "--fail-on-holes", "--causes", "opening", status=4)
    assert "no cause can be known" in reason
    check(drilled(grid(60, 60), []), "--fail-on-holes", "--causes", "opening,unknown", status=0)


def test_a_filter_on_known_causes_passes(tmp_path):
    frame = write_pcd(tmp_path / "frame.pcd", depth_frame(160, 120), height=120)
    lodd("detect", frame, "--fail-on-holes", "--causes", "shadow")
    lodd("detect", frame, "--fail-on-holes", "--causes", "no_return", status=3)


def test_a_table_of_many_columns_does_not_pass(tmp_path):
    np.savetxt(tmp_path / "a.csv", np.random.default_rng(1).random((300, 5)), delimiter=",")
    done = lodd("detect", tmp_path / "a.csv", "--columns", "all", "--fail-on-holes", status=4)
    assert "two or three coordinates" in done.stderr


def test_every_front_end_gives_the_smallest_hole_and_the_unchecked_points(tmp_path):
    points = with_foliage(4000).astype(np.float32)
    scan = write_pcd(tmp_path / "scan.pcd", points)
    report, result = report_of(scan, "--view", "surface"), pcl_lodd.detect(points, view="surface")
    summary = lodd("survey", scan, "-o", tmp_path / "out", "--view", "surface").stdout
    surveyed = json.loads((tmp_path / "out" / "report.json").read_text())
    assert report["unchecked"] == result.unchecked == pytest.approx(4000, rel=0.25)
    assert report["smallest_hole"] == result.smallest_hole > report["spacing"]
    assert surveyed["unchecked"] == pytest.approx(4000, rel=0.25)
    assert surveyed["smallest_hole"] == pytest.approx(result.smallest_hole, rel=0.05)
    assert f"{surveyed['unchecked']} unchecked" in summary


def test_unchecked_points_have_their_own_colour_and_legend(tmp_path):
    points = plate(3000)
    result = pcl_lodd.detect(points)
    assert "unchecked point" not in result._repr_html_()
    row = np.flatnonzero(result.classes == 0)[0]
    result.classes[row] = pcl_lodd.PointClass.UNCHECKED
    assert "unchecked point" in result._repr_html_()
    pcl_lodd.write(tmp_path / "a.csv", points, result, color=True)
    rows = read_csv(tmp_path / "a.csv")
    violet = (np.c_[rows["red"], rows["green"], rows["blue"]] == VIOLET).all(1)
    assert np.array_equal(violet, rows["lodd_class"] == UNCHECKED) and violet[row]


def test_a_cut_fails_no_gate_and_a_crop_of_everything_passes_none(tmp_path):
    cloud = write_pcd(tmp_path / "wall.pcd", drilled(grid(100, 100), []) + [-0.5, -0.5, 1])
    assert "0 holes, 2 rims" in lodd("detect", cloud, "--min-range", 1.02, "--fail-on-holes").stdout
    assert "no valid point" in lodd("detect", cloud, "--box", "-3,-3,-3,-2,-2,-2",
                                    "--fail-on-holes", status=4).stderr
    refused = lodd("survey", cloud, "-o", tmp_path / "out", "--max-range", 5, status=2)
    assert "does not take --min-range" in refused.stderr
