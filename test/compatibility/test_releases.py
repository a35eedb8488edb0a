"""What users stored or scripted with releases 1.0 (commit 4872c59) and 1.1 (f36bab7) keeps working.

Each release's own program wrote its folder in stored/, by the commands.sh there.
"""

import csv
import json
import re
import shutil
from pathlib import Path

import numpy as np
import pcl_lodd
import pytest
from support import BIN, ROOT, call, lodd, read_csv

STORED = Path(__file__).with_name("stored")
RELEASES = ("1.0", "1.1")
RESULT = ("lodd_score", "lodd_class", "lodd_loop")
# A detector may improve, and so move an edge by a point. It may not change what a number means.
LENGTHS = {"center", "x", "y", "z", "diameter", "length", "width"}
AMOUNTS = {"boundary_points", "spacing", "perimeter", "area", "missing", "density",
           "covered_area", "void_area", "edge_void_area"}


def stored(*patterns):
    paths = [path for pattern in patterns for path in sorted(STORED.glob(pattern))]
    assert paths
    return [str(path.relative_to(STORED)) for path in paths]


@pytest.fixture(scope="module")
def again(tmp_path_factory):
    """A folder like stored/, in which today's program has run the same commands."""
    folder = tmp_path_factory.mktemp("again")
    for release in RELEASES:
        (folder / release).mkdir()
        (folder / release / "data").symlink_to(ROOT / "data")
    for tile in ("west.csv", "east.csv"):
        shutil.copy(STORED / "1.0" / tile, folder / "1.0")
    for release in RELEASES:
        call("bash", "-e", STORED / release / "commands.sh", BIN / "pcl_lodd", cwd=folder / release)
    return folder


def agrees(key, new, old, slack):
    """Whether a user of the old value could rely on the new one. Lengths may differ by `slack`."""
    if key == "indices":
        return len(set(new) & set(old)) >= 0.8 * max(len(new), len(old))
    if key in LENGTHS:
        return new == pytest.approx(old, abs=slack)
    if key in AMOUNTS:
        return new == pytest.approx(old, rel=0.1)
    if key == "normal":
        return np.dot(new, old) > np.cos(np.radians(2))
    if key == "axis":
        return abs(np.dot(new, old)) > np.cos(np.radians(2))
    if key in ("uncertainty", "error"):
        return new == pytest.approx(old, rel=0.5, abs=slack / 100)
    return new == old


def assert_extends(new, old, slack, where=""):
    """Every old key is there, and its value agrees."""
    for key, value in old.items():
        place = f"{where}/{key}"
        assert key in new, f"{place} is gone"
        if isinstance(value, dict):
            assert_extends(new[key], value, slack, place)
        elif key in ("loops", "tiles", "patches"):
            assert len(new[key]) == len(value), place
            for i, (ours, theirs) in enumerate(zip(new[key], value)):
                assert_extends(ours, theirs, slack, f"{place}/{i}")
        elif key == "points" and "patches" in where:
            assert new[key] == pytest.approx(value, rel=0.1), place
        elif key == "axis" and old["length"] < 1.1 * old["width"]:
            assert np.linalg.norm(new[key]) == pytest.approx(1), place  # Nothing fixes its turn.
        else:
            assert agrees(key, new[key], value, slack), f"{place} is {new[key]}, not {value}"


@pytest.mark.parametrize("change", [
    {"diameter": 6.0}, {"area": 150.0}, {"center": [19, 14, 0]}, {"normal": [0, 0, -1]},
    {"indices": [253, 228]}, {"kind": "rim"}, {"id": 2}, {"shape": {}},
])
def test_the_comparison_tells_a_changed_value(change):
    hole = json.loads((STORED / "1.1" / "report.json").read_text())["loops"][1]
    assert_extends({**hole, "new_key": 1}, hole, 0.25)
    with pytest.raises(AssertionError):
        assert_extends({**hole, **change}, hole, 0.25)


@pytest.mark.parametrize("name", stored("*/result.*"))
def test_a_stored_result_opens_whole(name):
    cloud, table = pcl_lodd.read(STORED / name), read_csv((STORED / name).with_suffix(".csv"))
    # Floats and LAS's integers round the coordinates.
    rounded = name in ("1.1/result.ply", "1.1/result.las", "1.1/result.laz")
    points = np.c_[table["x"], table["y"], table["z"]]
    assert np.abs(cloud.points - points).max() <= (1e-5 if rounded else 0)
    for field in ("tag", *RESULT):
        assert np.array_equal(cloud.fields[field].astype("f4"), table[field].astype("f4")), field
    assert rounded or set(cloud.fields) == {"tag", *RESULT}


@pytest.mark.parametrize("release", RELEASES)
def test_a_stored_surveys_tiles_open_with_the_loops_of_its_report(release):
    folder = STORED / release / "survey"
    report = json.loads((folder / "report.json").read_text())
    ids = np.concatenate([pcl_lodd.read(folder / tile["output"]).fields["lodd_loop"]
                          for tile in report["tiles"]])
    assert len(report["loops"]) == 2
    for loop in report["loops"]:
        assert set(np.flatnonzero(ids == loop["id"])) == set(loop["indices"])


def assert_same_voids(new, old):
    """Release 1.1 drew a void in north-aligned steps, which few returns touched. It now runs
    through the returns, so its ring is another, within half the smallest void's side of 8."""
    def less_ring(values):
        of_ring = {"boundary_points", "indices", "perimeter", "shape"}
        return {key: values[key] for key in values.keys() - of_ring}

    for ours, theirs in zip(new["loops"], old["loops"]):
        assert ours.keys() >= theirs.keys()
        if isinstance(theirs.get("shape"), dict):
            assert ours["shape"].keys() >= theirs["shape"].keys()
    assert_extends(new, {**less_ring(old), "loops": [less_ring(loop) for loop in old["loops"]]}, 4)


@pytest.mark.parametrize("name", stored("**/*.json"))
def test_the_same_commands_report_the_same_values(again, name):
    new, old = (json.loads((folder / name).read_text()) for folder in (again, STORED))
    if "pulse_spacing" in old:
        return assert_same_voids(new, old)
    # Release 1.0 measured to the last points. An edge now lies half a spacing from them, on each
    # side of a loop, and that plate's spacing is 1.
    assert_extends(new, old, 1 if name.startswith("1.0") else old["spacing"] / 4, name)


@pytest.mark.parametrize("name", stored("*/result.*", "*/filled.pcd", "*/survey/*.ply"))
def test_the_same_commands_write_the_old_fields_in_their_order(again, name):
    new, old = (pcl_lodd.read(folder / name) for folder in (again, STORED))
    assert new.points.dtype == old.points.dtype
    assert [(field, values.dtype) for field, values in new.fields.items() if field in old.fields] \
        == [(field, values.dtype) for field, values in old.fields.items()]
    scanned = np.count_nonzero(old.fields.get("lodd_filled", np.zeros(len(old))) == 0)
    assert np.array_equal(new.points[:scanned], old.points[:scanned])
    for field, values in old.fields.items():
        same = np.mean(new.fields[field][:scanned] == values[:scanned])
        # A few points may join a loop or leave it, and so change their colour.
        assert same >= (0.97 if field in ("lodd_class", "lodd_loop", "red", "green", "blue") else 1)


def read_holes(path):
    """The columns of a table of holes, and its rows with a report's keys, from left to right."""
    with path.open() as file:
        table = csv.DictReader(file)
        rows = [{key: text if key in ("shape", "cause") else float(text or "nan")
                 for key, text in row.items()} for row in table]
    for row in rows:
        del row["id"]  # It counts the rims too, and holes of one size have no order.
        for vector in ("axis", "normal"):
            row[vector] = [row.pop(f"{vector}_{axis}") for axis in "xyz"]
    return table.fieldnames, sorted(rows, key=lambda row: (row["y"] > 0, row["z"] > 0))


# The board's rays are 7 mm apart along a ring.
@pytest.mark.parametrize("name, spacing", [("1.1/holes.csv", 1), ("1.1/board.csv", 0.007)])
def test_a_table_of_holes_keeps_its_columns_and_values(again, name, spacing):
    (new_columns, new), (old_columns, old) = (read_holes(f / name) for f in (again, STORED))
    assert new_columns[:len(old_columns)] == old_columns
    assert_extends({"loops": new}, {"loops": old}, spacing / 4, name)


def test_a_map_keeps_its_attributes(again):
    new, old = ([feature["properties"] for feature in json.loads(text)["features"]]
                for text in ((f / "1.1" / "voids.geojson").read_text() for f in (again, STORED)))
    assert_same_voids({"loops": new}, {"loops": old})


def test_polylines_keep_their_names(again):
    for folder in (again, STORED):
        text = (folder / "1.1" / "loops.obj").read_text()
        assert re.findall(r"^o (.*)", text, re.M) == ["rim_0", "hole_1"]


@pytest.mark.parametrize("name", stored("*/paper.pcd"))
def test_the_papers_method_marks_the_same_points_with_the_same_scores(again, name):
    new, old = (pcl_lodd.read(folder / name).fields for folder in (again, STORED))
    assert np.array_equal(new["lodd_score"], old["lodd_score"])
    assert np.array_equal(new["lodd_class"] > 0, old["lodd_class"] > 0)


@pytest.mark.parametrize("name", stored("*/*.flags"))
def test_every_flag_is_still_offered(name):
    old = set((STORED / name).read_text().split())
    assert len(old) > 5
    offered = lodd(Path(name).stem, "--help").stdout
    assert old <= set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", offered))


def test_the_gate_of_release_1_1_keeps_its_status():
    scan = STORED / "1.1" / "result.pcd"
    lodd("detect", scan, "--fail-on-holes", status=3)
    lodd("detect", scan, "--fail-on-holes", "--min-diameter", 20, status=0)


def test_python_results_keep_the_members_of_release_1_0():
    points = pcl_lodd.read(STORED / "1.0" / "result.pcd").points
    result = pcl_lodd.detect(points, viewpoint=(0, 0, 0), width=0, min_diameter=1)
    hole, = result.holes
    assert (hole.id, hole.kind, hole.closed) == (1, "hole", True)
    assert hole.center[:2] == pytest.approx([18, 14], abs=0.3) and abs(hole.normal[2]) > 0.99
    assert hole.diameter == pytest.approx(12, abs=1) and hole.area < hole.perimeter**2 / 4 / np.pi
    assert result.boundary[hole.indices].all() and (result.loop_ids[hole.indices] == 1).all()
    assert (result.ratio, result.note, result.scores.dtype) == (0, "", np.float32)
    filled = pcl_lodd.fill(points, holes=[1], colors=None, normals=None)
    assert set(filled.loop_ids[filled.filled]) == {1} and filled.skipped == {}


def test_python_keeps_the_members_of_release_1_1(tmp_path):
    cloud = pcl_lodd.read(STORED / "1.1" / "result.laz", classes=(), first_returns=False)
    assert (cloud.crs, cloud.too_sparse, cloud.width) == ("", "", 0) and cloud.las_header
    result = pcl_lodd.detect(cloud, view="top", shapes=["circle"], causes="unknown")
    hole, = result.holes
    assert (result.view, hole.cause, hole.shape.type) == ("top", "unknown", "circle")
    assert result.spacing == pytest.approx(1, abs=0.1)
    assert hole.missing == pytest.approx(np.pi * 6**2, rel=0.1)
    assert hole.shape.length == hole.shape.width == pytest.approx(12, abs=hole.shape.uncertainty)
    assert hole.shape.center == pytest.approx([18, 14, 0], abs=0.3)
    assert hole.shape.axis @ hole.shape.normal == pytest.approx(0)
    filled = pcl_lodd.fill(cloud, max_error=1)
    assert filled.kinds == {1: "smooth"} and filled.errors[1] < 0.01
    pcl_lodd.write(tmp_path / "a.pcd", cloud, result, floats=True)
    assert pcl_lodd.read(tmp_path / "a.pcd").points.dtype == np.float32
    result.save_html(tmp_path / "a.html", title="A plate")
    assert "A plate" in (tmp_path / "a.html").read_text()
