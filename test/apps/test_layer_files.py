"""The systems and units that GIS and CAD files declare, and a GeoPackage that is there already."""

import sqlite3
from contextlib import closing

import pytest
from osgeo import gdal, ogr, osr
from support import HOLES, lodd, plate
from support.las import keys_record, wkt_record, write_las
from support.maps import CORNER, UTM, features, system

FOOT, SURVEY_FOOT = 0.3048, 1200 / 3937


def site(folder, *records, unit=1):
    return write_las(folder / "a.las", (50 * plate(5000) + CORNER) / unit, records, minor=2,
                     point_format=0, offset=CORNER / unit)


def utm_in_feet_with_the_code_of_metres():
    made = system(26910)
    made.SetLinearUnitsAndUpdateParameters("foot", FOOT)
    made.SetAuthority("PROJCS", "EPSG", 26910)
    return wkt_record(made.ExportToWkt())


@pytest.mark.parametrize("record, code, unit, name", [
    (keys_record({1024: 1, 3072: 26910, 3076: 9003}), 26910, SURVEY_FOOT, "a.gpkg"),
    (keys_record({1024: 1, 3072: 32733, 3076: 9002}), 32733, FOOT, "a.gpkg"),
    (keys_record({1024: 1, 3072: 26910, 3076: 9003}), 26910, SURVEY_FOOT, "a.shp"),
    (keys_record({1024: 1, 3072: 26910, 3076: 9003}), 26910, SURVEY_FOOT, "a.geojson"),
    (utm_in_feet_with_the_code_of_metres(), 26910, FOOT, "a.gpkg"),
    (keys_record({1024: 1, 3072: 2193}), 2193, 1, "a.gpkg"),
], ids=["US feet", "feet", "shp", "geojson", "stale code", "metres"])
def test_a_layer_puts_the_pond_where_it_is(tmp_path, record, code, unit, name):
    lodd("detect", site(tmp_path, record, unit=unit), "--loops", tmp_path / name)
    pond = features(tmp_path / name, "holes")[0][0]
    declared = pond.GetSpatialReference()
    if name == "a.gpkg":
        assert (declared.GetAuthorityCode(None) == str(code)) == (unit == 1)
    pond.Transform(osr.CoordinateTransformation(declared, system(code)))
    centre = CORNER[:2] + [50 * at for at in HOLES[0][0]]
    assert pond.Centroid().GetPoint_2D() == pytest.approx(centre, abs=0.5)


@pytest.mark.parametrize("code, units, metric", [
    (UTM, 6, 1), (2994, 2, 0), (2903, 21, 0), (4326, 0, 1), (None, 0, 1),
])
def test_a_drawing_declares_the_unit_of_its_coordinates(tmp_path, code, units, metric):
    records = [wkt_record(system(code).ExportToWkt())] if code else []
    source = write_las(tmp_path / "a.las", plate(5000), records)
    lodd("detect", source, "--loops", tmp_path / "a.dxf")
    words = (tmp_path / "a.dxf").read_text().split()
    assert [int(words[words.index(name) + 2]) for name in ("$INSUNITS", "$MEASUREMENT")] == [
        units, metric]
    assert len(features(tmp_path / "a.dxf", "holes")) == 3


@pytest.fixture
def project(tmp_path):
    """A GeoPackage with a raster and a road, in the mode that QGIS leaves it in."""
    path = tmp_path / "project.gpkg"
    made = gdal.GetDriverByName("GPKG").Create(str(path), 4, 4, 1)
    made.SetGeoTransform([0, 1, 0, 4, 0, -1])
    made.GetRasterBand(1).Fill(7)
    roads = made.CreateLayer("roads", system(4326), ogr.wkbLineString)
    road = ogr.Feature(roads.GetLayerDefn())
    road.SetGeometry(ogr.CreateGeometryFromWkt("LINESTRING (1 2,3 4)"))
    roads.CreateFeature(road)
    del road, roads, made
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA journal_mode=WAL")
    return path


def test_a_geopackage_keeps_its_other_layers(tmp_path, project):
    source = site(tmp_path, keys_record({1024: 1, 3072: 26910, 3076: 9002}), unit=FOOT)
    for flags, holes in (([], 3), (["--min-diameter", 12 / FOOT], 1)):
        lodd("detect", source, "--loops", project, *flags)
        assert len(features(project, "holes")) == holes
    opened = gdal.OpenEx(str(project))
    assert opened.GetLayerCount() == 3 and (opened.ReadAsArray(band_list=[1]) == 7).all()
    road = opened.GetLayerByName("roads").GetNextFeature()
    assert road.GetGeometryRef().ExportToWkt() == "LINESTRING (1 2,3 4)"
    assert opened.GetLayerByName("holes").GetSpatialRef().GetLinearUnits() == FOOT


def test_a_geopackage_that_cannot_be_added_to_is_left_alone(tmp_path, project):
    with closing(sqlite3.connect(project)) as database:
        database.execute("CREATE TABLE notes (text)")
        error = lodd("detect", site(tmp_path), "--loops", project, status=1).stderr
        assert "project.gpkg-wal; close it" in error
    damaged = project.read_bytes()[:5000]
    project.write_bytes(damaged)
    assert "would be lost" in lodd("detect", site(tmp_path), "--loops", project, status=1).stderr
    assert project.read_bytes() == damaged
