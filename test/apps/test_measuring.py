"""Shapes and causes through the command and the module."""

import csv
import json
import re
import sys

import numpy as np
import pcl_lodd
import pytest
from support import ROOT, call, drilled, grid, lodd, plate, report_of, write_pcd

BOARD = ROOT / "data" / "board.pcd"
# As data/generate.py places them.
BOARD_CENTRES = [(2 + 0.2 * a, a * 0.96**0.5, b) for a in (-0.25, 0.25) for b in (-0.2, 0.2)]


@pytest.fixture
def part(tmp_path):
    """A plate with a round hole 0.2 wide, and a rectangular one of 0.3 by 0.12."""
    places = grid(161, 161)
    places = places[(np.abs(places - [0.602, 0.752]) > [0.15, 0.06]).any(axis=1)]
    return write_pcd(tmp_path / "part.pcd", drilled(places, [((0.3, 0.3), 0.1)]))


def rows_of(table):
    with table.open(newline="") as file:
        return list(csv.DictReader(file))


def test_a_lidar_frame_gives_four_centres(tmp_path):
    done = lodd("detect", BOARD, "--shapes", "circle", "--causes", "opening",
                "--holes-table", tmp_path / "holes.csv")
    assert len(re.findall(r"circle, diameter 0\.2[34]\d ± 0\.00\d, opening\n", done.stdout)) == 4
    centres = np.array([[float(row[a]) for a in "xyz"] for row in rows_of(tmp_path / "holes.csv")])
    assert len(centres) == 4
    for truth in BOARD_CENTRES:
        assert np.linalg.norm(centres - truth, axis=1).min() < 0.005


def test_the_manuals_python_prints_four_holes():
    code, = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "measuring.md").read_text(), re.S)
    lines = call(sys.executable, "-c", code, cwd=ROOT).stdout.splitlines()
    assert [float(line.split()[-1]) for line in lines] == pytest.approx([0.24] * 4, abs=0.005)


def test_the_table_the_report_and_the_module_agree(part, tmp_path):
    loops = report_of(part, "--holes-table", tmp_path / "holes.csv")["loops"]
    assert [loop["shape"]["type"] for loop in loops] == ["rectangle", "circle", "rectangle"]
    assert loops[2]["shape"]["length"] == pytest.approx(0.3, abs=0.006)
    assert loops[2]["shape"]["axis"] == pytest.approx([1, 0, 0], abs=0.01)
    rows, holes = rows_of(tmp_path / "holes.csv"), pcl_lodd.detect(pcl_lodd.read(part)).holes
    assert len(rows) == len(holes) == 2
    for row, hole, loop in zip(rows, holes, loops[1:]):
        shape = loop["shape"]
        assert int(row["id"]) == hole.id == loop["id"]
        assert row["shape"] == hole.shape.type == shape["type"]
        assert row["cause"] == hole.cause == loop["cause"] == "unknown"
        for key in ("length", "width", "uncertainty"):
            assert float(row[key]) == getattr(hole.shape, key) == shape[key]
        for key in ("area", "perimeter"):
            assert float(row["shape_" + key]) == getattr(hole.shape, key) == shape[key]
        assert row["depth_step"] == "0" and hole.depth_step is loop["depth_step"] is False
        assert hole.outline.tolist() == loop["outline"] and hole.evidence > 1
        for prefix, key in (("", "center"), ("axis_", "axis"), ("normal_", "normal")):
            cells = [float(row[prefix + axis]) for axis in "xyz"]
            assert cells == list(getattr(hole.shape, key)) == shape[key]


@pytest.mark.parametrize("shapes, kept", [
    ("circle", ["circle"]), ("slot, rectangle", ["rectangle"]), (["free", "circle"], ["circle"]),
])
def test_the_module_takes_names_as_a_text_or_a_list(part, shapes, kept):
    holes = pcl_lodd.detect(pcl_lodd.read(part), shapes=shapes).holes
    assert [hole.shape.type for hole in holes] == kept


@pytest.mark.parametrize("name, value, choices", [
    ("shapes", "circle,oval", "free, circle, slot, rectangle, not 'oval'"),
    ("shapes", "circle,", "free, circle, slot, rectangle, not ''"),
    ("causes", "", "unknown, opening, shadow, no_return, mixed, not ''"),
    ("causes", "glass", "unknown, opening, shadow, no_return, mixed, not 'glass'"),
])
def test_an_unknown_name_is_wrong_usage_and_names_the_choices(part, name, value, choices):
    assert choices in lodd("detect", part, f"--{name}", value, status=2).stderr
    with pytest.raises(ValueError, match=choices):
        pcl_lodd.detect(plate(100), **{name: value})


def test_fail_on_holes_counts_the_reported_holes_and_still_writes(part, tmp_path):
    words = ["detect", part, "--fail-on-holes", "--holes-table", tmp_path / "holes.csv"]
    done = lodd(*words, status=3)
    assert "2 holes, 1 rim" in done.stdout and "part.pcd: found 2 holes" in done.stderr
    assert len(rows_of(tmp_path / "holes.csv")) == 2
    lodd(*words, "--shapes", "slot")
    assert rows_of(tmp_path / "holes.csv") == []


def test_a_table_needs_its_extension_and_a_failure_leaves_none(part, tmp_path):
    assert ".csv" in lodd("detect", part, "--holes-table", tmp_path / "a.xlsx", status=2).stderr
    part.write_text("<html>")
    lodd("detect", part, "--holes-table", tmp_path / "a.csv", "--fail-on-holes", status=1)
    assert list(tmp_path.iterdir()) == [part]


def test_a_survey_measures_a_hole_that_lies_in_four_tiles(tmp_path):
    points = drilled(np.random.default_rng(1).random((40_000, 2)), [((0.5, 0.5), 0.1)])
    tile = (2 * points[:, :2]).astype(int) @ [1, 2]
    tiles = [tmp_path / f"{i}.csv" for i in range(4)]
    for i, path in enumerate(tiles):
        np.savetxt(path, points[tile == i], delimiter=",", header="x,y,z", comments="")
    out = tmp_path / "out"
    survey = ["survey", *tiles, "-o", out, "--fail-on-holes"]
    lodd(*survey, "--holes-table", out / "holes.csv", status=3)
    row, = rows_of(out / "holes.csv")
    assert row["shape"] == "circle"
    measured = [float(row[key]) for key in ("x", "y", "width")]
    assert measured == pytest.approx([0.5, 0.5, 0.2], abs=0.002)
    lodd(*survey, "--shapes", "slot")
    loops = json.loads((out / "report.json").read_text())["loops"]
    assert [loop["kind"] for loop in loops] == ["rim"]
    for taken in (tiles[2], out / "2.csv"):
        assert "would overwrite a tile" in lodd(*survey, "--holes-table", taken, status=2).stderr
