"""What users stored or scripted with release 1.0 (commit 4872c59) keeps working.

That release's program wrote the files in stored/, by the commands in stored/commands.sh.
"""

import json
import re
import shutil
from pathlib import Path

import numpy as np
import pcl_lodd
import pytest
from support import BIN, call, lodd, read_csv

STORED = Path(__file__).with_name("stored")
RESULT = ("lodd_score", "lodd_class", "lodd_loop")


@pytest.fixture
def again(tmp_path):
    """A copy of the stored folder, in which today's program has run the same commands."""
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)
    call("bash", "-e", "commands.sh", BIN / "pcl_lodd", cwd=tmp_path)
    return tmp_path


def assert_extends(new, old, where=""):
    """Every old key is there, with a value of the same kind."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert_extends(new[key], value, f"{where}/{key}")
    elif isinstance(old, list):
        assert isinstance(new, list), where
        for ours, theirs in zip(new, old):
            assert_extends(ours, theirs, where)
    elif isinstance(old, (str, bool)):
        assert new == old, where
    else:
        assert isinstance(new, (int, float)), where


@pytest.mark.parametrize("name", ["result.pcd", "result.ply", "result.csv"])
def test_a_stored_result_opens_whole(name):
    cloud, table = pcl_lodd.read(STORED / name), read_csv(STORED / "result.csv")
    assert np.array_equal(cloud.points, np.c_[table["x"], table["y"], table["z"]])
    assert set(cloud.fields) == {"tag", *RESULT}
    for field, values in cloud.fields.items():
        assert np.array_equal(values.astype(np.float32), table[field].astype(np.float32))


def test_a_stored_surveys_tiles_open_with_the_loops_of_its_report():
    report = json.loads((STORED / "survey" / "report.json").read_text())
    ids = np.concatenate([pcl_lodd.read(STORED / "survey" / tile["output"]).fields["lodd_loop"]
                          for tile in report["tiles"]])
    assert len(report["loops"]) == 2
    for loop in report["loops"]:
        assert set(np.flatnonzero(ids == loop["id"])) == set(loop["indices"])


def test_the_same_commands_write_the_same_keys_and_fields(again):
    for name in ("report.json", "survey/report.json"):
        new, old = (json.loads((folder / name).read_text()) for folder in (again, STORED))
        assert_extends(new, old, name)
        assert new["format"] == 1 and len(new["loops"]) == len(old["loops"])
    for name in ("result.pcd", "result.ply", "result.csv", "filled.pcd", "survey/west.ply"):
        new, old = (pcl_lodd.read(folder / name).fields for folder in (again, STORED))
        assert [(n, v.dtype) for n, v in new.items()] == [(n, v.dtype) for n, v in old.items()]


def test_the_papers_method_marks_the_same_points_with_the_same_scores(again):
    new, old = (pcl_lodd.read(folder / "paper.pcd").fields for folder in (again, STORED))
    assert np.array_equal(new["lodd_score"], old["lodd_score"])
    assert np.array_equal(new["lodd_class"] > 0, old["lodd_class"] > 0)


def test_every_flag_is_still_offered():
    for command in ("detect", "fill", "survey", "cluster", "split"):
        old = set((STORED / f"{command}.flags").read_text().split())
        assert len(old) > 5
        assert old <= set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", lodd(command, "--help").stdout))


def test_python_results_keep_their_members():
    points = pcl_lodd.read(STORED / "result.pcd").points
    result = pcl_lodd.detect(points, viewpoint=(0, 0, 0), width=0, min_diameter=1)
    hole, = result.holes
    assert (hole.id, hole.kind, hole.closed) == (1, "hole", True)
    assert hole.center[:2] == pytest.approx([18, 14], abs=0.3) and abs(hole.normal[2]) > 0.99
    assert hole.diameter == pytest.approx(12, abs=1) and hole.area < hole.perimeter**2 / 4 / np.pi
    assert result.boundary[hole.indices].all() and (result.loop_ids[hole.indices] == 1).all()
    assert (result.ratio, result.note, result.scores.dtype) == (0, "", np.float32)
    filled = pcl_lodd.fill(points, holes=[1], colors=None, normals=None)
    assert set(filled.loop_ids[filled.filled]) == {1} and filled.skipped == {}
