"""What a table's columns mean, and what must survive on the way to LAS."""

import datetime
import struct

import numpy as np
import pcl_lodd
import pytest
from osgeo import osr
from support import lodd, plate
from support.las import read_las, wkt_record, write_las
from support.maps import system

POINTS = plate(200)[:3]
pytestmark = pytest.mark.filterwarnings("ignore:.*not floats")


def table(path, header, *rows):
    lines = [" ".join(map(str, [*point, *row])) for point, row in zip(POINTS, rows)]
    path.write_text("\n".join([header, *lines, ""]), "utf-8")
    return path


def converted(path, *extensions):
    """The LAS file at the end of a trip through other formats."""
    for extension in (*extensions, ".las"):
        lodd("detect", path, "-o", path.with_name("out" + extension))
        path = path.with_name("out" + extension)
    return read_las(path)


def shorts(las, at, count=1):
    return las.rows[:, at:at + 2 * count].copy().view("<u2").squeeze().tolist()


@pytest.mark.parametrize("kind", ["u1", "u2", "i4", "f4"])
def test_colours_of_8_bits_are_stretched_to_16_whatever_their_type(tmp_path, kind):
    levels = np.array([[255, 0, 7, 9], [1, 2, 3, 4], [0, 128, 0, 255]])
    fields = dict(zip(["red", "green", "blue", "nir"], levels.T.astype(kind)))
    for way in (".ply", ".pcd", ".csv"):
        pcl_lodd.write(tmp_path / f"a{way}", pcl_lodd.Cloud(POINTS, fields))
        assert shorts(converted(tmp_path / f"a{way}"), 30, 4) == (257 * levels).tolist()


def test_colours_of_16_bits_stay_and_so_do_dark_ones_from_las(tmp_path):
    rows = [256, 0, 7], [1, 2, 3], [0, 0, 0]
    assert shorts(converted(table(tmp_path / "a.csv", "x y z red green blue", *rows)), 30, 3) == [
        *rows]
    rest = np.zeros((3, 24), np.uint8)
    rest[:, 18] = 200
    source = write_las(tmp_path / "a.las", POINTS, point_format=7, rest=rest)
    for ways in ([], [".ply"], [".pcd"]):
        assert shorts(converted(source, *ways), 30) == [200] * 3


def test_extra_fields_get_names_that_differ_within_32_bytes(tmp_path):
    long = "scalar_Surface_variation_(0.0500)"
    names = [long + "_a", long + "_b", long[:32], "a" + "\u00e9" * 20, "X", "bit_fields", "n(1)",
             "N[1]"]
    rows = [range(start, start + len(names)) for start in (0, 10, 20)]
    source = table(tmp_path / "a.csv", " ".join(["x y z", *names]), *rows)
    assert "renamed" in lodd("detect", source, "-o", tmp_path / "a.las").stderr
    new = read_las(tmp_path / "a.las")
    given = [name.rstrip(b"\0").decode() for name, in struct.iter_unpack("4x32s156x",
                                                                         new.records[0][2])]
    assert given[:8] == [long[:30] + "_2", long[:30] + "_3", long[:32], "a" + "\u00e9" * 15, "X_4",
                         "bit_fields_5", "n(1)", "N[1]_6"]
    assert [new.extra(name)[1] for name in given[:8]] == list(rows[1])


def timed(path, times, encoding, minor=2):
    rest = np.zeros((3, 16), np.uint8)
    rest[:, 4] = 256 - 30
    rest[:, 8:] = np.array(times, "<f8").view(np.uint8).reshape(3, 8)
    return write_las(path, POINTS, minor=minor, point_format=1, rest=rest, encoding=encoding)


@pytest.mark.parametrize("way, times, standard", [
    (".ply", [5, 6, 7], 1), (".pcd", [5, 6, 7], 1), (".ply", [5, 6, 3e8], 0),
    (".csv", [3e8, 3e8, 3e8], 1), (".csv", [-2e7, -2e7, -2e7], 1), (".csv", [5, 6, 604_900], 0),
])
def test_the_kind_of_gps_time_and_the_scan_angle_survive(tmp_path, way, times, standard):
    new = converted(timed(tmp_path / "a.las", times, standard), way)
    assert new.header[6] == 16 + standard
    assert new.rows[:, 22:30].copy().view("<f8").ravel().tolist() == times
    assert shorts(new, 18) == [2**16 - 5000] * 3


def test_a_time_with_another_origin_is_brought_to_that_of_las_1_4(tmp_path):
    source = timed(tmp_path / "a.las", [5, 6, 7], 64 + 1, minor=5)
    source.write_bytes(source.read_bytes()[:391] + struct.pack("<H", 1400) +
                       source.read_bytes()[393:])
    new = converted(source, ".ply")
    assert new.header[6] == 17 and new.rows[0, 22:30].view("<f8") == 4e8 + 5


def test_the_header_has_a_date_and_a_system_identifier(tmp_path):
    blank = write_las(tmp_path / "blank.las", POINTS)
    blank.write_bytes(blank.read_bytes()[:26] + bytes(68) + blank.read_bytes()[94:])
    for source, name in ((blank, b"MODIFICATION"), (table(tmp_path / "a.xyz", "", *[[]] * 3),
                                                    b"OTHER")):
        days = [datetime.datetime.now(datetime.timezone.utc).timetuple()]
        own, day, year = struct.unpack_from("<32s32xHH", converted(source).header, 26)
        days.append(datetime.datetime.now(datetime.timezone.utc).timetuple())
        assert own.rstrip(b"\0") == name
        assert (day, year) in [(date.tm_yday, date.tm_year) for date in days]
    kept = write_las(tmp_path / "a.las", POINTS)
    assert converted(kept).header[90:94] == read_las(kept).header[90:94]


def test_the_newer_point_formats_have_the_bit_for_wkt_even_without_a_system(tmp_path):
    assert converted(write_las(tmp_path / "a.las", POINTS, encoding=0)).header[6] == 16


@pytest.mark.parametrize("code, ways", [(2994, []), ("32632+6360", [".ply"]), (4979, [".pcd"])])
def test_las_gets_wkt_1(tmp_path, code, ways):
    wkt = system(code).ExportToWkt(["FORMAT=WKT2"])
    new = converted(write_las(tmp_path / "a.las", POINTS, [wkt_record(wkt)]), *ways)
    written = new.records[0][2].decode().rstrip("\0")
    assert written.startswith(("PROJCS[", "COMPD_CS["))
    assert osr.SpatialReference(written).ExportToProj4() == system(code).ExportToProj4()


COLOUR = {"red": [217, 0, 1], "green": [163, 255, 2], "blue": [130, 0, 3]}
NORMAL = {"normal_x": [0, 0.6, 0], "normal_y": [0, 0.8, 0], "normal_z": [1, 0, -1]}
INTENSITY = {"intensity": [-2048, 0, 2047]}


@pytest.mark.parametrize("name, columns", [
    ("a.pts", INTENSITY), ("a.pts", COLOUR), ("a.pts", NORMAL), ("a.pts", INTENSITY | COLOUR),
    ("a.pts", COLOUR | {"intensity": [-5, 0, 5]}), ("a.pts", INTENSITY | COLOUR | NORMAL),
    ("a.xyzn", NORMAL), ("a.xyzrgb", {"red": [0.5] * 3, "green": [1] * 3, "blue": [0] * 3}),
    ("a.pts", {"column4": [-7] * 3, "column5": [2] * 3, "column6": [3] * 3}),
    ("a.xyz", {"column4": [7] * 3}),
], ids=lambda value: value if isinstance(value, str) else "-".join(value))
def test_columns_without_a_header_have_their_customary_names(tmp_path, name, columns):
    source = table(tmp_path / name, "3" if name == "a.pts" else "", *zip(*columns.values()))
    assert {n: v.tolist() for n, v in pcl_lodd.read(source).fields.items()} == columns


@pytest.mark.parametrize("ways", [[], [".ply"], [".pcd"]])
def test_the_intensity_and_colour_of_pts_reach_las(tmp_path, ways):
    new = converted(table(tmp_path / "a.pts", "3", *zip(*(INTENSITY | COLOUR).values())), *ways)
    assert shorts(new, 12) == [0, round(2048 / 4095 * 65535), 65535]
    assert shorts(new, 30) == [257 * level for level in COLOUR["red"]]
    assert new.extra("original_intensity").tolist() == INTENSITY["intensity"]


@pytest.mark.parametrize("cells, kind", [
    ([1700000000123456789, 5, -3], "i8"), ([-1700000000123456789, 0, 1], "i8"),
    ([2**64 - 1, 0, 1], "u8"), ([str(2**64), "0", "1"], "U"), ([str(2**60), "007", "1"], "U"),
    ([str(2**60), "none", "1"], "U"),
])
def test_long_integers_in_a_table_keep_every_digit(tmp_path, cells, kind):
    source = table(tmp_path / "a.csv", "x y z gps_time", *[[cell] for cell in cells])
    values = pcl_lodd.read(source).fields["gps_time"]
    assert values.dtype.str[1:].startswith(kind) and values.tolist() == cells
    if kind != "U":
        assert converted(source, ".pcd", ".csv").extra("original_gps_time").tolist() == cells


def test_a_compressed_splat_is_named(tmp_path):
    (tmp_path / "a.ply").write_bytes(
        b"ply\nformat binary_little_endian 1.0\nelement chunk 1\nproperty float min_x\n"
        b"element vertex 1\nproperty uint packed_position\nproperty uint packed_color\n"
        b"end_header\n" + bytes(12))
    error = lodd("detect", tmp_path / "a.ply", status=1).stderr
    assert "compressed Gaussian splat" in error and "--columns" not in error
