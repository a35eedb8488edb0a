"""Tables of several megabytes, which threads read in pieces."""

import numpy as np
import pcl_lodd
import pytest

ROWS = 120_000


def table(path, lines, end="\n"):
    path.write_bytes(end.join(["x;y;z;tag", *lines]).encode())
    return path


@pytest.fixture
def lines():
    return [f"{i}.5;{i % 7}.25;1;{i}" for i in range(ROWS)]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\n\n# note\n"])
def test_every_row_comes_in_order(tmp_path, lines, end):
    cloud = pcl_lodd.read(table(tmp_path / "a.csv", lines, end))
    assert np.array_equal(cloud.points[:, 0], np.arange(ROWS) + 0.5)
    assert cloud.fields["tag"].dtype == np.int32
    assert np.array_equal(cloud.fields["tag"], np.arange(ROWS))


def test_a_late_cell_decides_its_columns_type(tmp_path, lines):
    lines[-5] = "1;2;3;0.5"
    assert pcl_lodd.read(table(tmp_path / "a.csv", lines)).fields["tag"][-5:-3].tolist() == [
        0.5, ROWS - 4]
    lines[-5] = '1;2;3;"two\nlines"'
    assert len(pcl_lodd.read(table(tmp_path / "a.csv", lines)).points) == ROWS


@pytest.mark.parametrize("late, cause", [("1;2;3m;4", "not a plain number"),
                                         ("1,5;2,5;3;4", "ambiguous")])
def test_the_first_fault_is_named_with_its_line(tmp_path, lines, late, cause):
    lines[70_000:] = [late] * (ROWS - 70_000)
    with pytest.raises(ValueError, match=f"line 70002.*{cause}"):
        pcl_lodd.read(table(tmp_path / "a.csv", lines))
