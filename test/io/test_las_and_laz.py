"""LAS and LAZ through the command and the module, judged by a reader of the tests' own."""

import json
import resource
import shutil
import struct

import numpy as np
import pcl_lodd
import pytest
from support import BIN, call, lodd, plate, read_csv, write_pcd
from support.las import SIZES, extra_record, keys_record, read_las, wkt_record, write_las
from support.laz import joined_laz
from support.maps import CORNER, UTM, system

OWN = (b"a company", 17, b"its own record")
# Heights to the centimetre in two bytes, of which -9999 stands for none.
HEIGHT = struct.pack("<2xBB32s4xq64xd72x", 4, 9, b"height", -9999, 0.01)


def random_rest(rows, point_format, extra=0):
    """Any bytes, but for a time that is a number and no point withheld."""
    shape = rows, SIZES[point_format] - 12 + extra
    rest = np.random.default_rng(point_format).integers(0, 256, shape, np.uint8)
    rest[:, 3] &= 0x7F if point_format < 6 else 0xFB
    if point_format not in (0, 2):
        at = 8 if point_format < 6 else 10
        rest[:, at:at + 8] = (1e8 + np.arange(rows) / 7).view(np.uint8).reshape(-1, 8)
    return rest


@pytest.mark.parametrize("point_format, minor", enumerate([0, 1, 2, 2, 3, 4, 4, 4, 4, 5, 4]))
def test_a_trip_through_laz_keeps_every_byte_and_record(tmp_path, point_format, minor):
    points = 50 * plate(3000) + CORNER
    rest = random_rest(len(points), point_format, 5)
    rest[::3, -5:-3] = np.array([-9999], "<i2").view(np.uint8)
    if point_format in (9, 10):
        rest[:, 3] &= 0xCF  # LASzip's waveform layer is exact for one scanner channel.
    records = [wkt_record(system(UTM).ExportToWkt()), OWN, (b"LASF_Spec", 4, HEIGHT)]
    extended = [(b"a company", 18, b"x" * 70_000)] if minor >= 4 else []
    source = write_las(tmp_path / "a.las", points, records, minor=minor, rest=rest,
                       point_format=point_format, scale=(0.01, 0.002, 1.3e-4), offset=CORNER + 0.5,
                       extended=extended)
    lodd("detect", source, "-o", tmp_path / "b.laz")
    lodd("detect", tmp_path / "b.laz", "-o", tmp_path / "c.las")
    lodd("detect", source, "-o", tmp_path / "d.csv")
    old, new, table = read_las(source), read_las(tmp_path / "c.las"), read_csv(tmp_path / "d.csv")
    assert read_las(tmp_path / "b.laz").header[104] == 128 + point_format
    assert np.array_equal(new.rows[:, :-13], old.rows)  # The four results take 4, 1, 4 and 4 bytes.
    assert (new.header[:58], new.header[104]) == (old.header[:58], point_format)
    assert new.header[131:179] == old.header[131:179]
    assert new.records[:2] == records[:2] and new.records[2][2].startswith(HEIGHT)
    assert len(new.records) == 3 and new.extended == extended
    for name in ("lodd_class", "lodd_loop", "lodd_order"):
        assert np.array_equal(new.extra(name), table[name]) and table[name].max() > 1
    assert np.allclose(new.extra("lodd_score"), table["lodd_score"])


def test_the_header_counts_and_bounds_the_filled_points_which_are_synthetic(tmp_path):
    points = 50 * plate() + CORNER
    source = write_las(tmp_path / "a.las", points, offset=CORNER, point_format=1, classes=9,
                       returns=1 + np.arange(len(points)) % 2)
    lodd("fill", source, "-o", tmp_path / "b.las")
    new = read_las(tmp_path / "b.las")
    added = np.arange(len(new.rows)) >= len(points)
    assert added.sum() > 1000 and np.array_equal(new.extra("lodd_filled"), added)
    assert np.array_equal(new.rows[:, 15], np.where(added, 9 + 32, 9))
    counts = (len(added), *np.bincount(new.rows[:, 14] & 7)[1:], 0)
    assert struct.unpack_from("<4I", new.header, 107) == counts
    assert struct.unpack_from("<4Q", new.header, 247) == counts
    bounds = np.c_[new.points.max(0), new.points.min(0)].ravel()
    assert struct.unpack_from("<6d", new.header, 179) == pytest.approx(bounds, abs=1e-6)


def test_extra_bytes_may_be_described_in_several_records(tmp_path):
    records = [(b"LASF_Spec", 4, HEIGHT), (b"LASF_Spec", 4, HEIGHT.replace(b"height", b"weight"))]
    rest = random_rest(4, 6, 4)
    source = write_las(tmp_path / "a.las", np.eye(4)[:, :3], records, rest=rest)
    lodd("detect", source, "-o", tmp_path / "b.las")
    new = read_las(tmp_path / "b.las")
    assert len(new.records) == 1 and new.extra("weight").tobytes() == rest[:, -2:].tobytes()


def test_an_index_is_dropped_and_waveforms_are_kept(tmp_path):
    waves = (b"LASF_Spec", 65535, b"waves")
    source = write_las(tmp_path / "a.las", plate(500), [(b"copc", 1, bytes(160)), OWN],
                       point_format=9, encoding=18,
                       extended=[(b"copc", 1000, bytes(32)), OWN, waves, (b"LAStools", 30, b"lax")])
    lodd("detect", source, "-o", tmp_path / "b.laz")
    new = read_las(tmp_path / "b.laz")
    assert new.records[0] == OWN and new.extended == [OWN, waves]
    start, = struct.unpack_from("<Q", new.header, 227)
    assert (tmp_path / "b.laz").read_bytes()[start + 60:] == b"waves"


def patch(path, at, layout, *values):
    data = bytearray(path.read_bytes())
    struct.pack_into(layout, data, at, *values)
    path.write_bytes(data)


@pytest.mark.parametrize("name, minor", [("a.las", 3), ("a.laz", 3), ("a.laz", 4)])
@pytest.mark.parametrize("pointer", [0, 1000, 10**6, 2**64 - 1])
def test_a_stale_pointer_to_waveforms_costs_no_point(tmp_path, name, minor, pointer):
    source = write_las(tmp_path / "source.las", plate(500), point_format=4, minor=minor)
    pcl_lodd.write(tmp_path / name, pcl_lodd.read(source))
    patch(tmp_path / name, 6, "<H", 2)
    patch(tmp_path / name, 227, "<Q", pointer)
    done = lodd("detect", tmp_path / name, "-o", tmp_path / "b.las")
    new = read_las(tmp_path / "b.las")
    assert "promises waveforms" in done.stderr and done.stderr.count("\n") == 1
    assert np.array_equal(new.rows[:, :57], read_las(source).rows)
    assert new.header[6] == 0 and new.header[227:235] == bytes(8)


def test_waveform_packets_may_have_the_version_that_lazrs_gives_them(tmp_path):
    source = write_las(tmp_path / "a.las", plate(2000)[:500], point_format=4,
                       rest=random_rest(500, 4))
    pcl_lodd.write(tmp_path / "a.laz", pcl_lodd.read(source))
    # The item's type and size, and then its version.
    at = (tmp_path / "a.laz").read_bytes().index(struct.pack("<3H", 9, 29, 1))
    patch(tmp_path / "a.laz", at + 4, "<H", 2)
    pcl_lodd.write(tmp_path / "b.las", pcl_lodd.read(tmp_path / "a.laz"))
    assert np.array_equal(read_las(tmp_path / "b.las").rows, read_las(source).rows)


def test_a_stale_pointer_to_the_last_records_of_a_laz_costs_no_point(tmp_path):
    source = write_las(tmp_path / "a.las", plate(500))
    pcl_lodd.write(tmp_path / "a.laz", pcl_lodd.read(source))
    patch(tmp_path / "a.laz", 235, "<QI", source.stat().st_size, 1)
    with pytest.warns(UserWarning, match="records after its points"):
        assert np.allclose(pcl_lodd.read(tmp_path / "a.laz").points, read_las(source).points)


def test_the_waveforms_of_version_1_3_are_kept(tmp_path):
    source = write_las(tmp_path / "a.las", plate(500), point_format=4, minor=3, encoding=2,
                       extended=[(b"LAS_Spec", 65535, b"waves")])
    patch(source, 227, "<Q", source.stat().st_size - 65)
    assert lodd("detect", source, "-o", tmp_path / "b.laz").stderr == ""
    assert lodd("detect", tmp_path / "b.laz", "-o", tmp_path / "c.las").stderr == ""
    data = (tmp_path / "c.las").read_bytes()
    assert data[6] == 2 and data[struct.unpack_from("<Q", data, 227)[0] + 60:] == b"waves"


def test_waveforms_outside_are_promised_only_where_their_file_lies(tmp_path):
    source = write_las(tmp_path / "a.las", plate(500), point_format=9, encoding=16 + 4 + 1)
    (tmp_path / "a.wdp").write_bytes(b"waves")
    assert ".wdp" in lodd("detect", source, "-o", tmp_path / "b.las").stderr
    assert lodd("detect", source, "-o", tmp_path / "a.laz").stderr == ""
    assert [read_las(tmp_path / name).header[6] for name in ("b.las", "a.laz")] == [17, 21]


@pytest.mark.parametrize("point_format", [3, 7], ids=["pointwise", "layered"])
@pytest.mark.parametrize("sizes", [(700, 300, 0), (700, 0, 0, 300), (0, 1, 999)], ids=str)
def test_chunks_of_no_points_are_passed_over(tmp_path, point_format, sizes):
    points, rest, parts = plate(2000)[:1000], random_rest(1000, point_format), []
    for rows in np.split(np.arange(1000), np.cumsum(sizes)[:-1]):
        part = write_las(tmp_path / "a.las", points[rows], point_format=point_format,
                         rest=rest[rows])
        pcl_lodd.write(tmp_path / "a.laz", pcl_lodd.read(part))
        parts.append((tmp_path / "a.laz").read_bytes() if len(rows) else b"")
    data = joined_laz(parts)
    (tmp_path / "a.laz").write_bytes(data)
    pcl_lodd.write(tmp_path / "b.las", pcl_lodd.read(tmp_path / "a.laz"))
    whole = write_las(tmp_path / "a.las", points, point_format=point_format, rest=rest)
    assert np.array_equal(read_las(tmp_path / "b.las").rows, read_las(whole).rows)
    (tmp_path / "a.laz").write_bytes(data[:3000] + bytes(300) + data[3300:])
    with pytest.raises(ValueError, match="damaged"):
        pcl_lodd.read(tmp_path / "a.laz")


@pytest.mark.parametrize("point_format, older", [(6, 1), (7, 3), (8, 3), (9, 4), (10, 5)])
def test_the_compatibility_mode_gives_the_points_of_version_1_4_back(tmp_path, point_format, older):
    points = plate(500)
    rest = random_rest(len(points), point_format, 1)
    angle = np.random.default_rng(1).integers(-30_000, 30_001, len(points)).astype("<i2")
    rest[:, 6:8] = angle.view(np.uint8).reshape(-1, 2)
    number, count, flags, kind = rest[:, 2] & 15, rest[:, 2] >> 4, rest[:, 3], rest[:, 4]
    rank = np.clip(np.round(0.006 * angle), -128, 127).astype(np.int8)
    remainder = (angle - np.round(rank / 0.006)).astype("<i2").view(np.uint8).reshape(-1, 2)
    few, of_few = np.minimum(number, 7), np.minimum(count, 7)
    infrared = [24, 25] if point_format in (8, 10) else []
    old = np.column_stack([
        rest[:, :2], few | of_few << 3 | flags & 0xC0, kind * (kind < 32) | flags << 5,
        rank.view(np.uint8), rest[:, 5], np.delete(rest, [*range(8), *infrared], axis=1), remainder,
        number - few << 4 | count - of_few, kind * (kind >= 32), flags >> 3 & 7, rest[:, infrared]])
    extras = [(4, "scan angle"), (1, "extended returns"), (1, "classification"),
              (1, "flags and channel"), (3, "NIR band")][:5 if infrared else 4]
    records = [(b"lascompatible", 22204, bytes(156)), wkt_record(system(UTM).ExportToWkt()),
               extra_record((1, "own"), *[(code, f"LAS 1.4 {name}") for code, name in extras])]
    source = write_las(tmp_path / "a.las", points, records, minor=3, point_format=older, rest=old)
    cloud = pcl_lodd.read(source)
    assert np.array_equal(cloud.fields["classification"], kind)
    pcl_lodd.write(tmp_path / "b.las", cloud)
    new = read_las(tmp_path / "b.las")
    assert (new.header[6], new.header[25], new.header[104]) == (16, 4, point_format)
    assert np.array_equal(new.rows[:, 12:], rest)
    assert new.records == [records[1], extra_record((1, "own"))]


def test_a_name_that_promises_copc_is_refused(tmp_path):
    source = write_las(tmp_path / "a.las", plate(500))
    for name in ("b.copc.laz", "b.COPC.LAZ"):
        assert "COPC" in lodd("detect", source, "-o", tmp_path / name, status=2).stderr
    with pytest.raises(ValueError, match="COPC"):
        pcl_lodd.write(tmp_path / "b.copc.laz", plate(500))
    assert list(tmp_path.iterdir()) == [source]


def test_another_format_becomes_las_without_loss(tmp_path):
    (tmp_path / "a.csv").write_text(
        "x,y,z,intensity,classification,red,green,blue,note\n"
        "500000.123,5400000.5,-3,0.25,2,0.0,0.2,1.0,first\n"
        "500900.001,5400700.25,8,0.5,200,1.0,0.0,0.0,second\n"
        "nan,nan,nan,0,0,0,0,0,third\n")
    lodd("detect", tmp_path / "a.csv", "-o", tmp_path / "a.las")
    new, cloud = read_las(tmp_path / "a.las"), pcl_lodd.read(tmp_path / "a.las")
    assert (new.header[25], new.header[104]) == (4, 7)
    assert cloud.points[:2].tolist() == [[500000.123, 5400000.5, -3], [500900.001, 5400700.25, 8]]
    assert new.rows[:, 14:17].tolist() == [[17, 0, 2], [17, 0, 200], [17, 4, 0]]
    assert new.rows[0, 30:36].view("<u2").tolist() == [0, 51 * 257, 65535]
    assert new.rows[:, 12:14].copy().view("<u2").ravel().tolist() == [16384, 32768, 0]
    assert new.extra("original_intensity").tolist() == [0.25, 0.5, 0]
    assert cloud.fields["note"][1].tobytes() == b"second"


def test_floats_keep_their_precision_and_a_colour_gets_a_format_that_has_one(tmp_path):
    points = plate().astype(np.float32)
    lodd("detect", write_pcd(tmp_path / "a.pcd", points), "-o", tmp_path / "a.las")
    assert np.abs(read_las(tmp_path / "a.las").points - points).max() < 2**-24
    lodd("detect", tmp_path / "a.las", "-o", tmp_path / "b.las", "--color")
    new = read_las(tmp_path / "b.las")
    on_hole = new.rows[new.extra("lodd_class") == 2, 30:36].copy().view("<u2")
    assert new.header[104] == 7 and np.unique(on_hole // 257, axis=0).tolist() == [[213, 94, 0]]


@pytest.fixture(scope="module", params=[3, 7], ids=["pointwise", "layered"])
def chunked(request, tmp_path_factory):
    """A LAZ file of three chunks, and its points."""
    folder = tmp_path_factory.mktemp("chunked")
    source = write_las(folder / "a.las", 300 * plate(125_000, 0.1), point_format=request.param)
    lodd("detect", source, "-o", folder / "a.laz")
    return folder / "a.laz", read_las(source).points


def test_chunks_decode_alike_on_any_number_of_threads(chunked, tmp_path):
    for threads in (1, 3):
        lodd("detect", chunked[0], "--threads", threads, "-o", tmp_path / "a.las")
        assert np.array_equal(read_las(tmp_path / "a.las").points, chunked[1])


def damages(data):
    start, = struct.unpack_from("<I", data, 96)
    table, = struct.unpack_from("<Q", data, start)

    def put(at, new):
        return data[:at] + new + data[at + len(new):]

    def counted(count):
        return put(107, bytes(4))[:247] + struct.pack("<Q", count) + data[255:]

    yield from (data[:end] for end in (300, start, start + 5, len(data) // 2, table, -1))
    for at in np.linspace(start + 200, table - 2000, 5).astype(int):
        yield from (put(at, fill * 300) for fill in (b"\0", b"\xff"))
    yield from (put(at, b"\xff" * 8) for at in (start, table + 4, table + 8))
    yield put(start + 8 + data[105], b"\xff" * 200)
    yield put(data.index(b"laszip encoded") + 52, b"\x09")
    count, = struct.unpack_from("<Q", data, 247)
    yield from map(counted, (0, 50_000, count - 100, count + 100, 2_000_000_000))


def test_a_damaged_laz_is_refused_by_name_and_leaves_no_output(chunked, tmp_path):
    for content in damages(chunked[0].read_bytes()):
        (tmp_path / "bad.laz").write_bytes(content)
        done = lodd("detect", tmp_path / "bad.laz", "-o", tmp_path / "out.laz", "--threads", 2,
                    status=1, timeout=60,
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30)))
        assert "bad.laz: offset " in done.stderr and done.stderr.count("\n") == 1
        assert [path.name for path in tmp_path.iterdir()] == ["bad.laz"]


def test_a_laz_of_no_points_and_one_on_a_pipe_are_whole(tmp_path):
    lodd("detect", write_las(tmp_path / "a.las", np.empty((0, 3))), "-o", tmp_path / "a.laz")
    call("sh", "-c", f"{BIN}/pcl_lodd detect a.laz -o - | cat > b.laz", cwd=tmp_path)
    assert (tmp_path / "b.laz").read_bytes() == (tmp_path / "a.laz").read_bytes()
    assert lodd("detect", tmp_path / "b.laz").stdout.startswith("0 points")


def test_a_build_without_laszip_and_gdal_says_what_to_install(chunked, tmp_path):
    for library in (BIN.parent / "lib").glob("libpcl_lodd*.so*"):
        shutil.copy(library, tmp_path)
    bare = {"env": {"LD_LIBRARY_PATH": str(tmp_path)}}
    assert "install LASzip" in lodd("detect", chunked[0], status=1, **bare).stderr
    source = write_las(tmp_path / "a.las", 50 * plate(), [keys_record({3072: 2994, 3076: 9002})])
    done = lodd("detect", source, "--report", "-", **bare)
    assert "install libgdal-dev" in done.stderr and json.loads(done.stdout)["unit"] == "foot"
    done = lodd("detect", source, "--loops", tmp_path / "a.gpkg", status=1, **bare)
    assert "a.gpkg: cannot be written: this build has no GDAL" in done.stderr


def test_gdal_is_loaded_only_for_layers_and_keys(tmp_path):
    source = write_las(tmp_path / "a.las", plate(), [wkt_record(system(UTM).ExportToWkt())])
    traced = {"env": {"LD_DEBUG": "files"}}
    loaded = lodd("detect", source, **traced).stderr
    assert "libpcl_lodd" in loaded and "libgdal" not in loaded and "liblaszip" not in loaded
    assert "libgdal" in lodd("detect", source, "--loops", tmp_path / "a.gpkg", **traced).stderr


def test_python_keeps_the_header_and_the_system(tmp_path):
    wkt = system(UTM).ExportToWkt()
    source = write_las(tmp_path / "a.las", 50 * plate() + CORNER, [wkt_record(wkt), OWN], minor=2,
                       point_format=1, offset=CORNER)
    cloud = pcl_lodd.read(source)
    pcl_lodd.write(tmp_path / "b.laz", cloud, pcl_lodd.detect(cloud))
    lodd("detect", source, "-o", tmp_path / "c.laz")
    assert cloud.crs == wkt
    assert (tmp_path / "b.laz").read_bytes() == (tmp_path / "c.laz").read_bytes()
    cloud.crs = system(25832).ExportToWkt()
    pcl_lodd.write(tmp_path / "d.las", cloud)
    assert read_las(tmp_path / "d.las").records[0] == wkt_record(cloud.crs)
    far = pcl_lodd.read(source)
    far.points[0, 0] = 1e9
    with pytest.raises(ValueError, match="e.las: .* x does not fit in 32 bits"):
        pcl_lodd.write(tmp_path / "e.las", far)
    assert not (tmp_path / "e.las").exists()
