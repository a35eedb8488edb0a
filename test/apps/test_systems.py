"""Coordinate systems and units, and the choice of lidar points."""

import json

import numpy as np
import open3d
import pcl_lodd
import pytest
from osgeo import osr
from support import BIN, call, lodd, read_csv, report_of, write_pcd
from support.las import keys_record, read_las, wkt_record, write_las
from support.maps import CORNER, PONDS, UTM, features, lakeland, polygons, system, tiles_of

LAND = lakeland()
# A projection that is true to scale at the middle of the land.
LOCAL = osr.SpatialReference()
LOCAL.ImportFromProj4("+proj=tmerc +lat_0=61 +lon_0=-150 +x_0=100 +y_0=100 +datum=WGS84")
DEGREES = np.array(osr.CoordinateTransformation(LOCAL, system(4326)).TransformPoints(LAND))
IN_DEGREES = {"scale": (1e-8, 1e-8, 1e-3), "offset": (-150, 61, 0)}


def holes_of(report):
    return [loop for loop in report["loops"] if loop["kind"] == "hole"]


@pytest.fixture(scope="module")
def metres(tmp_path_factory):
    return report_of(write_las(tmp_path_factory.mktemp("metres") / "a.las", LAND))


def assert_same_holes(report, metres):
    assert len(holes_of(report)) == len(holes_of(metres)) == 4
    for key in ("diameter", "perimeter", "area"):
        expected = pytest.approx([hole[key] for hole in holes_of(metres)], rel=0.02)
        assert [hole[key] for hole in holes_of(report)] == expected


@pytest.mark.parametrize("record, code, unit", [
    (wkt_record(system(UTM).ExportToPrettyWkt()), UTM, "metre"),
    (wkt_record(system(2994).ExportToWkt(["FORMAT=WKT2"])), 2994, "foot"),
    (wkt_record(system(2903).ExportToWkt(["FORMAT=WKT1_ESRI"])), 2903, "US survey foot"),
    (keys_record({1024: 1, 3072: UTM}), UTM, "metre"),
    (keys_record({3072: 2994}), 2994, "foot"),
], ids=["WKT", "WKT 2", "ESRI", "keys", "bare keys"])
def test_the_system_reaches_the_report_and_every_output(tmp_path, record, code, unit):
    path = write_las(tmp_path / "a.las", LAND[:3000], [record], minor=2, point_format=0)
    for name in ("b.pcd", "c.ply", "d.laz"):
        lodd("detect", path, "-o", tmp_path / name, "--floats")
        path = tmp_path / name
        report = report_of(path)
        assert osr.SpatialReference(report["crs"]).GetName() == system(code).GetName()
        assert report["unit"] == unit
    for name in ("b.pcd", "c.ply"):
        assert len(open3d.io.read_point_cloud(str(tmp_path / name)).points) == 3000
        assert call(BIN / "pcl_lodd_load_in_pcl", tmp_path / name).stdout.count("\n") == 3001


@pytest.mark.parametrize("encoding, unit", [(16, "metre"), (0, "foot")])
def test_the_headers_bit_chooses_between_wkt_and_keys(tmp_path, encoding, unit):
    records = [wkt_record(system(UTM).ExportToWkt()), keys_record({1024: 1, 3072: 2994})]
    path = write_las(tmp_path / "a.las", LAND[:100], records, encoding=encoding)
    assert report_of(path)["unit"] == unit


def test_degrees_give_lengths_in_metres_and_positions_in_degrees(tmp_path, metres):
    path = write_las(tmp_path / "a.las", DEGREES, [keys_record({1024: 2, 2048: 4326})],
                     **IN_DEGREES)
    report = report_of(path, "--min-diameter", 5)
    assert_same_holes(report, metres)
    assert report["unit"] == "metre"
    assert report["covered_area"] == pytest.approx(metres["covered_area"], rel=1e-3)
    centres = [hole["center"] for hole in holes_of(report)]
    back = osr.CoordinateTransformation(system(4326), LOCAL).TransformPoints(centres)
    assert np.allclose(back, [hole["center"] for hole in holes_of(metres)], atol=0.2)
    assert [list(hole.center) for hole in pcl_lodd.detect(pcl_lodd.read(path)).holes] == centres
    printed = lodd("detect", path).stdout.split("centre")[1].splitlines()[1].split()[5:7]
    assert [float(text.strip(",")) for text in printed] == pytest.approx(centres[0][:2], abs=1e-5)

    lodd("fill", path, "-o", tmp_path / "filled.las")
    filled = read_las(tmp_path / "filled.las").points
    assert not holes_of(report_of(tmp_path / "filled.las"))
    assert np.allclose(pcl_lodd.fill(pcl_lodd.read(path)).points, filled, rtol=0, atol=1e-3)


@pytest.mark.parametrize("record", [
    wkt_record(system("32632+6360").ExportToWkt()), keys_record({1024: 1, 3072: UTM, 4099: 9003}),
    keys_record({1024: 1, 3072: UTM, 4096: 5703, 4099: 9003}),
    keys_record({1024: 1, 3072: UTM, 4096: 6360}),
], ids=["WKT", "keys", "a key against a code", "a code"])
def test_heights_in_another_unit_are_brought_to_the_horizontal_one(tmp_path, record):
    slope = LAND + np.outer(LAND[:, 0], [0, 0, 0.5])
    expected = report_of(write_las(tmp_path / "m.las", slope), "--view", "surface")
    feet = [1, 1, 3937 / 1200]
    lodd("detect", write_las(tmp_path / "a.las", slope * feet, [record]), "-o", tmp_path / "b.ply")
    for name in ("a.las", "b.ply"):
        report = report_of(tmp_path / name, "--view", "surface")
        assert_same_holes(report, expected)
        centre = np.multiply(holes_of(expected)[0]["center"], feet)
        assert holes_of(report)[0]["center"] == pytest.approx(centre, abs=0.2)


@pytest.mark.parametrize("keys, metres_in_z", [
    ({3072: 2903, 4096: 5703, 4099: 9003}, 1200 / 3937), ({3072: 2903, 4096: 6360, 4099: 9001}, 1),
    ({3072: 2994, 4096: 5103, 4099: 9002}, 0.3048),
])
def test_the_key_for_heights_wins_and_the_datum_stays(tmp_path, keys, metres_in_z):
    path = write_las(tmp_path / "a.las", LAND[:100], [keys_record(keys)], minor=2, point_format=0)
    found = osr.SpatialReference(pcl_lodd.read(path).crs)
    assert found.GetTargetLinearUnits("VERT_CS") == pytest.approx(metres_in_z, rel=1e-12)
    assert found.GetAuthorityCode("VERT_DATUM") == "5103"
    assert found.GetAuthorityCode("VERT_CS") is None
    assert found.GetAuthorityCode("PROJCS") == str(keys[3072])


def in_mercator(definition):
    made = osr.SpatialReference()
    made.SetFromUserInput(definition)
    made.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return made, np.array(osr.CoordinateTransformation(LOCAL, made).TransformPoints(LAND))


@pytest.mark.parametrize("definition, form", [
    ("EPSG:3857", "WKT1"), ("EPSG:3857", "WKT2"), ("EPSG:3857", "WKT1_ESRI"), ("EPSG:3857", "keys"),
    ("ESRI:102113", "WKT1_ESRI"), ("EPSG:3395", "WKT1"),
    ("+proj=merc +lat_ts=41 +lon_0=100 +y_0=-4e6 +datum=WGS84", "WKT2"),
    ("+proj=merc +k=0.9 +y_0=1e6 +datum=WGS84 +units=ft", "WKT1"),
])
def test_mercators_map_is_measured_on_the_ground(tmp_path, metres, definition, form):
    made, points = in_mercator(definition)
    unit = made.GetLinearUnits()
    points[:, 2] = LAND[:, 2] / unit
    record = (keys_record({1024: 1, 3072: 3857}) if form == "keys" else
              wkt_record(made.ExportToWkt([f"FORMAT={form}"])))
    report = report_of(write_las(tmp_path / "a.las", points, [record], offset=points[0].round()))
    # Taking the ellipsoid's latitudes for a sphere's, or the reverse, would be off by 0.01.
    assert report["covered_area"] * unit**2 == pytest.approx(metres["covered_area"], rel=5e-4)
    back = osr.CoordinateTransformation(made, LOCAL)
    for hole, true in zip(holes_of(report), holes_of(metres), strict=True):
        assert hole["diameter"] * unit == pytest.approx(true["diameter"], rel=0.01)
        assert back.TransformPoint(*hole["center"])[:2] == pytest.approx(true["center"][:2], abs=.2)


def test_tiles_in_web_mercator_are_measured_and_filled_on_the_ground(tmp_path, metres):
    made, points = in_mercator("EPSG:3857")
    tiles = [write_las(tmp_path / f"{i}.las", part, [wkt_record(made.ExportToWkt())],
                       offset=points[0].round())
             for i, part in enumerate(np.array_split(points, 2))]
    lodd("survey", *tiles, "-o", tmp_path / "out")
    assert_same_holes(json.loads((tmp_path / "out" / "report.json").read_text()), metres)
    lodd("fill", tiles[1], "-o", tmp_path / "filled.las")
    assert holes_of(report_of(tiles[1])) and not holes_of(report_of(tmp_path / "filled.las"))


@pytest.mark.parametrize("east, warning", [(360, "beyond 180"), (-40, "beyond 180"), (300, "")])
def test_longitudes_beyond_180_are_pointed_out_and_measured(tmp_path, metres, east, warning):
    path = write_las(tmp_path / "a.las", DEGREES + [east, 0, 0],
                     [wkt_record(system(4326).ExportToWkt())], scale=IN_DEGREES["scale"],
                     offset=(east - 150, 61, 0))
    done = lodd("detect", path, "--report", "-", "--loops", tmp_path / "a.geojson")
    assert warning in done.stderr and ("warning" in done.stderr) == bool(warning)
    assert_same_holes(json.loads(done.stdout), metres)
    longitude = features(tmp_path / "a.geojson", "holes")[0][0].Centroid().GetX()
    assert longitude == pytest.approx((east + 30) % 360 - 180, abs=0.01)


def test_data_across_the_180th_meridian_is_pointed_out(tmp_path):
    points = DEGREES[::20] + [330, 0, 0]
    points[points[:, 0] > 180, 0] -= 360
    path = write_las(tmp_path / "a.las", points, [wkt_record(system(4326).ExportToWkt())],
                     scale=(1e-7, 1e-7, 1e-3))
    assert "180th meridian" in lodd("detect", path).stderr


def test_degrees_without_a_system_are_pointed_out(tmp_path):
    for path in (write_las(tmp_path / "a.las", DEGREES, **IN_DEGREES),
                 write_pcd(tmp_path / "flat.pcd", DEGREES * [1, 1, 0], 8)):
        assert "look like degrees" in lodd("detect", path).stderr
    assert lodd("detect", write_pcd(tmp_path / "small.pcd", LAND / 200 + 1, 8)).stderr == ""


def test_a_system_that_cannot_be_right_is_pointed_out(tmp_path):
    for wkt, warning in ((system(4326).ExportToWkt(), "ignored"), ("PROJCS[", "cannot be read")):
        path = write_las(tmp_path / "a.las", LAND + CORNER, [wkt_record(wkt)], offset=CORNER)
        done = lodd("detect", path, "--report", "-")
        assert warning in done.stderr and "crs" not in json.loads(done.stdout)


@pytest.mark.parametrize("flags", [[], ["--usgs-voids", 0.7]], ids=["holes", "voids"])
def test_tiles_in_degrees_give_the_polygons_of_the_whole(tmp_path, flags):
    records = [wkt_record(system(4326).ExportToWkt())]
    tiles = [write_las(tmp_path / f"{i}.las", DEGREES[rows], records, **IN_DEGREES)
             for i, rows in enumerate(tiles_of(LAND))]
    whole = write_las(tmp_path / "whole.las", DEGREES, records, **IN_DEGREES)
    lodd("detect", whole, "--loops", tmp_path / "whole.gpkg", *flags)
    lodd("survey", *tiles, "-o", tmp_path / "out", "--loops", tmp_path / "tiles.gpkg", *flags)
    assert polygons(tmp_path / "tiles.gpkg") == polygons(tmp_path / "whole.gpkg")
    shape, pond = features(tmp_path / "tiles.gpkg", "holes")[1]
    assert (pond["x"], pond["y"]) == pytest.approx(shape.Centroid().GetPoint_2D(), abs=1e-5)
    shape.Transform(osr.CoordinateTransformation(system(4326), LOCAL))
    assert pond["area"] == pytest.approx(shape.GetArea(), rel=1e-6)


def test_tiles_in_different_systems_are_refused_by_name(tmp_path):
    def tile(name, *records):
        return write_las(tmp_path / name, LAND[:2000], records)

    first = tile("first.las", wkt_record(system("2193+7839").ExportToWkt()))
    same = [tile("keys.las", keys_record({1024: 1, 3072: 2193})), tile("none.las"),
            tile("esri.las", wkt_record(system(2193).ExportToWkt(["FORMAT=WKT1_ESRI"])))]
    done = lodd("survey", first, *same, "-o", tmp_path / "same")
    assert "none.las: it names no coordinate system" in done.stderr
    for code in (2105, "2193+5759", 4326):
        other = write_las(tmp_path / "other.las", LAND[:2000] / 10,
                          [wkt_record(system(code).ExportToWkt())])
        error = lodd("survey", first, other, "-o", tmp_path / "out", status=1).stderr
        assert "other.las: its coordinate system" in error and f"that of {first}" in error
        assert not list((tmp_path / "out").glob("[!.]*"))


@pytest.mark.parametrize("flags, keywords, ponds", [
    (["--classes", "2,9"], {"classes": [2, 9]}, [0]),
    (["--first-returns"], {"first_returns": True}, [1]),
    (["--classes", "2, 9", "--first-returns"], {"classes": [2, 9], "first_returns": True}, [0, 1]),
])
def test_points_that_are_not_chosen_stay_and_are_invalid(tmp_path, flags, keywords, ponds):
    points = LAND[LAND[:, 1] > 170]
    discs = [np.linalg.norm(points[:, :2] - (x, 185), axis=1) < PONDS[1][1] for x in (50, 150)]
    classes = np.where(discs[0], 6, np.where(points[:, 0] < 100, 2, 9))
    path = write_las(tmp_path / "a.las", points, classes=classes, returns=1 + discs[1])
    unused = np.any([discs[pond] for pond in ponds], axis=0)
    done = lodd("detect", path, "-o", tmp_path / "b.las", *flags)
    lodd("survey", path, "-o", tmp_path / "out", "--format", "las", *flags)
    assert f"\n{len(ponds)} hole" in done.stdout
    for new in map(read_las, (tmp_path / "b.las", tmp_path / "out" / "a.las")):
        assert np.array_equal(new.extra("lodd_class") == 5, unused)
        assert np.array_equal(new.rows[:, :30], read_las(path).rows)
    assert np.array_equal(pcl_lodd.detect(pcl_lodd.read(path, **keywords)).classes == 5, unused)
    lodd("fill", path, "-o", tmp_path / "c.csv", *flags)
    rows = read_csv(tmp_path / "c.csv")
    assert set(rows["classification"][rows["lodd_filled"] == 1]) == {(2, 9)[i] for i in ponds}


def test_a_choice_that_cannot_be_made_is_named(tmp_path):
    path = write_pcd(tmp_path / "a.pcd", LAND[:100])
    assert "no field classification" in lodd("detect", path, "--classes", 2, status=1).stderr
    assert "no field return_number" in lodd("detect", path, "--first-returns", status=1).stderr
    for text in ("", "2,", "ground", "256", "-1"):
        assert "--classes must" in lodd("detect", path, "--classes", text, status=2).stderr
    path = write_las(tmp_path / "a.las", LAND[:100])
    assert "none of its points" in lodd("detect", path, "--classes", 7).stderr
