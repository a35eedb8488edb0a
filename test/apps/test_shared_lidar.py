"""Extra tests on other projects' lidar files, which are not part of this one."""

import numpy as np
import pcl_lodd
import pytest
from support import ROOT, call, lodd, report_of, write_pcd
from support.las import read_las, write_las
from support.maps import features, polygons, raster_void_area, tiles_of

SHARED = ROOT.parent / "shared"
RIVER = SHARED / "public" / "river.las"
pytestmark = pytest.mark.skipif(not SHARED.is_dir(), reason=f"there is no {SHARED}")


@pytest.mark.parametrize("plain, packed", [
    ("formats/simple.las", "simple.laz"), ("formats/1_4_w_evlr.las", "1_4_w_evlr.laz"),
    ("formats/extrabytes.las", "extra.laz"), ("public/river.las", "autzen_trim.laz"),
])
def test_twins_give_the_same_points_and_loops(tmp_path, plain, packed):
    reports = [lodd("detect", path, "--report", "-", "-o", tmp_path / f"{i}.las").stdout
               for i, path in enumerate((SHARED / plain, SHARED / "formats" / packed))]
    old = read_las(SHARED / plain).rows
    assert reports[0] == reports[1]
    assert np.array_equal(read_las(tmp_path / "1.las").rows[:, :old.shape[1]], old)


def test_copc_holds_its_twins_points_in_another_order():
    clouds = [pcl_lodd.read(SHARED / "formats" / f"simple.{end}") for end in ("las", "copc.laz")]
    rows = [np.c_[cloud.fields["gps_time"], cloud.points.round(2), cloud.fields["red"]]
            for cloud in clouds]
    assert sorted(rows[0].tolist()) == sorted(rows[1].tolist())


@pytest.mark.parametrize("name, unit", [
    ("public/river.las", "foot"), ("public/degrees.las", "metre"),
    ("formats/1_4_w_evlr.laz", "US survey foot"), ("formats/simple.copc.laz", "metre"),
    ("formats/file_with_both_wkt_and_geotiff_vlrs.las", "US survey foot"),
])
@pytest.mark.parametrize("extension", [".gpkg", ".geojson", ".shp"])
def test_each_layer_opens_with_its_system(tmp_path, name, unit, extension):
    path = tmp_path / f"a{extension}"
    report = lodd("detect", SHARED / name, "--loops", path, "--report", "-").stdout
    assert f'"unit":"{unit}"' in report
    assert features(path, "coverage") and "CRS[" in call("ogrinfo", "-so", "-al", path).stdout


@pytest.mark.parametrize("spacing", [1.5, 2.3, 4])
def test_the_rivers_voids_are_a_fine_rasters(tmp_path, spacing):
    river = read_las(RIVER)
    first = river.points[river.rows[:, 14] & 7 == 1]
    # A raster for each angle is slow, so this takes one stretch of the river.
    stretch = first[np.abs(first[:, 0] - np.median(first[:, 0])) < 75]
    expected = raster_void_area(stretch, spacing, 21, 9)
    path = write_pcd(tmp_path / "a.pcd", stretch, 8)
    found = report_of(path, "--usgs-voids", spacing)["void_area"]
    assert found == pytest.approx(expected, rel=0.1)


@pytest.mark.parametrize("flags", [[], ["--usgs-voids", 2.3]], ids=["holes", "voids"])
def test_sixteen_tiles_change_none_of_the_rivers_polygons(tmp_path, flags):
    river = read_las(RIVER)
    tiles = [write_las(tmp_path / f"{i}.las", river.points[rows], river.records, minor=2,
                       point_format=3, scale=0.01, rest=river.rows[rows, 12:])
             for i, rows in enumerate(tiles_of(river.points))]
    lodd("detect", RIVER, "--loops", tmp_path / "whole.gpkg", *flags)
    lodd("survey", *tiles, "-o", tmp_path / "out", "--loops", tmp_path / "tiles.gpkg", *flags)
    assert features(tmp_path / "whole.gpkg", "holes")
    assert polygons(tmp_path / "tiles.gpkg") == polygons(tmp_path / "whole.gpkg")
