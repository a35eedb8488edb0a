"""What the command and the Python package choose to fill, and what they say of each patch."""

import json

import numpy as np
import pcl_lodd
import pytest
from support import ROOT, lodd, plate, write_pcd

NOISE = 0.001


@pytest.fixture
def noisy():
    points = plate()
    return points + np.random.default_rng(1).normal(0, NOISE, points.shape)


def test_the_report_gives_each_patchs_rows_and_error(tmp_path, noisy):
    scan, out = write_pcd(tmp_path / "a.pcd", noisy), tmp_path / "b.pcd"
    done = lodd("fill", scan, "-o", out, "--report", "-", "--max-diameter", 0.25)
    report, points = json.loads(done.stdout), pcl_lodd.read(out).points
    assert "The largest estimated error is 0.001" in done.stderr
    assert [hole["loop"] for hole in report["skipped"]] == [1]
    assert [patch["loop"] for patch in report["patches"]] == [2, 3]
    assert len(noisy) + sum(patch["points"] for patch in report["patches"]) == len(points)
    for patch in report["patches"]:
        loop, rows = report["loops"][patch["loop"]], points[patch["first_row"]:][:patch["points"]]
        assert np.linalg.norm(rows - loop["center"], axis=1).max() < 0.6 * loop["diameter"]
        assert patch["kind"] == "smooth" and patch["error"] == pytest.approx(NOISE, rel=0.3)


def test_a_patch_above_the_largest_error_stays_open(tmp_path, noisy):
    scan, out = write_pcd(tmp_path / "a.pcd", noisy), tmp_path / "b.pcd"
    lodd("fill", scan, "-o", out, "--max-error", -1, status=2)
    assert not out.exists()
    done = lodd("fill", scan, "-o", out, "--max-error", NOISE / 2)
    assert "Filled 0 holes" in done.stdout and done.stdout.count("above the limit") == 3
    assert set(pcl_lodd.fill(noisy, max_error=NOISE / 2).skipped) == {1, 2, 3}
    filling = pcl_lodd.fill(noisy, max_error=2 * NOISE)
    assert filling.kinds == {1: "smooth", 2: "smooth", 3: "smooth"}
    assert list(filling.errors.values()) == pytest.approx([NOISE] * 3, rel=0.3)


def test_a_cause_chooses_the_shadow_and_leaves_the_boards_openings():
    frame = pcl_lodd.read(ROOT / "data" / "board.pcd")
    filling = pcl_lodd.fill(frame, causes="shadow")
    added = filling.points[filling.filled]
    # The board is at x = 2 m, and the wall behind it at 4 m.
    assert len(added) > 1000 and added[:, 0].min() > 3.9
    assert len(pcl_lodd.fill(frame, shapes="circle", causes="opening").errors) == 4
