"""Extra tests on other projects' files, which are not part of this one."""

import numpy as np
import pcl_lodd
import pytest
from support import BIN, ROOT, call, lodd, read_csv

SHARED = ROOT.parent / "shared"
pytestmark = pytest.mark.skipif(not SHARED.is_dir(), reason=f"there is no {SHARED}")


@pytest.mark.parametrize("name", ["pcl.ply", "org.pcd"])
def test_pcl_loads_the_filled_points(tmp_path, name):
    lodd("detect", SHARED / "faults" / name, "-o", tmp_path / "scan.ply")
    lodd("fill", tmp_path / "scan.ply", "-o", tmp_path / "filled.ply")
    filled = pcl_lodd.read(tmp_path / "filled.ply")
    loaded = call(BIN / "pcl_lodd_load_in_pcl", tmp_path / "filled.ply").stdout.splitlines()
    assert filled.fields["lodd_filled"].any() and len(loaded) - 1 == len(filled)


def test_withheld_points_leave_a_hole(tmp_path):
    done = lodd("detect", SHARED / "faults" / "withheld.las", "-o", tmp_path / "out.csv")
    rows = read_csv(tmp_path / "out.csv")
    assert "1 hole," in done.stdout
    assert np.array_equal(rows["lodd_class"] == 5, rows["classification_flags"] == 4)


@pytest.mark.parametrize("name, message", [
    ("faults/legacy.las", "counts disagree"), ("formats/fuze_ascii.ply", "is dropped"),
    ("formats/plate_holes.STL", "too sparse"),
])
def test_a_doubtful_file_is_read_with_a_warning(name, message):
    assert message in lodd("detect", SHARED / name).stderr


def test_the_bunny_has_the_size_that_its_header_states():
    path = SHARED / "formats" / "bunnyInt32.e57"
    pages = np.fromfile(path, np.uint8).reshape(-1, 1024)[:, :1020].tobytes()
    points = pcl_lodd.read(path).points
    assert f'recordCount="{len(points)}"'.encode() in pages
    for axis, values in zip("xyz", points.T):
        for end, value in (("Minimum", values.min()), ("Maximum", values.max())):
            stated = pages.split(f"<{axis}{end}".encode())[1].split(b">")[1].split(b"<")[0]
            assert value == pytest.approx(float(stated), abs=1e-6)
