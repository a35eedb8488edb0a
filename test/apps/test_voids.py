"""The USGS's data voids."""

import json

import numpy as np
import pcl_lodd
import pytest
from osgeo import ogr
from support import grid, lodd, report_of, write_pcd
from support.las import read_las, wkt_record, write_las
from support.maps import (CORNER, features, in_utm, polygons, swept_by_squares, system, tiles_of,
                          turned)

SURVEY_FOOT = 1200 / 3937


def lattice_without(*boxes):
    """A point at each metre of 60 by 60, but none strictly inside the boxes."""
    places = (60 * grid(61, 61)).round()
    for left, bottom, right, top in boxes:
        places = places[~((places > (left, bottom)) & (places < (right, top))).all(1)]
    return np.column_stack([places, np.zeros(len(places))])


def test_a_void_is_an_empty_square_of_four_spacings_or_more(tmp_path):
    points = lattice_without((5, 5, 9, 9), (20, 5, 23, 50), (30, 5, 40, 11), (45, 45, 49, 48))
    path = in_utm(tmp_path / "a.las", points)
    report = report_of(path, "--usgs-voids", 1, "-o", tmp_path / "b.las")
    voids = [loop for loop in report["loops"] if loop["kind"] == "hole"]
    assert [void["area"] for void in voids] == pytest.approx([60, 16])
    assert voids[1]["center"] == pytest.approx(CORNER + [7, 7, 0])
    assert (report["covered_area"], report["void_area"]) == pytest.approx((3600 - 76, 76))
    ring = points[voids[1]["indices"], :2] - 7
    assert len(ring) == 16 and (np.abs(ring).max(1) == 2).all()
    assert (np.cross(ring, np.roll(ring, -1, 0)) > 0).all()
    assert set(read_las(tmp_path / "b.las").extra("lodd_loop")[voids[1]["indices"]]) == {2}
    assert report_of(path, "--usgs-voids", 1.01)["void_area"] == pytest.approx(60, rel=1e-4)
    assert report_of(path, "--usgs-voids", 1, "--max-diameter", 5)["void_area"] == pytest.approx(16)
    assert "0 USGS data voids" in lodd("detect", path, "--usgs-voids", 2).stdout


def test_later_returns_fill_no_void(tmp_path):
    points = lattice_without()
    later = (np.abs(points[:, :2] - 30) < 4).all(1)
    report = report_of(in_utm(tmp_path / "a.las", points, returns=1 + later), "--usgs-voids", 1)
    assert report["void_area"] == pytest.approx(64)
    assert report["density"] == pytest.approx((61**2 - 49) / (3600 - 64))


def test_a_gap_between_swaths_is_a_void_at_the_edge(tmp_path):
    path = in_utm(tmp_path / "a.las", lattice_without((25, -1, 35, 61), (5, 5, 10, 10)))
    report = report_of(path, "--usgs-voids", 1, "--loops", tmp_path / "a.gpkg")
    assert (report["void_area"], report["edge_void_area"]) == pytest.approx((625, 600))
    assert [columns["at_edge"] for _, columns in features(tmp_path / "a.gpkg", "holes")] == [1, 0]
    assert len(features(tmp_path / "a.gpkg", "coverage")) == 2


def voids_of(report):
    return [loop for loop in report["loops"] if loop["kind"] == "hole"]


@pytest.mark.parametrize("degrees", [45, 30, 7])
def test_a_turned_grid_has_the_same_voids(tmp_path, degrees):
    points = lattice_without((5, 5, 9, 9), (20, 5, 23, 50), (30, 5, 34, 45), (45, 20, 61, 24))
    report = report_of(in_utm(tmp_path / "a.las", turned(points, degrees)), "--usgs-voids", 0.99)
    areas = sorted(void["area"] for void in voids_of(report))
    assert areas == pytest.approx([16, 60, 160], rel=0.01)
    assert report["edge_void_area"] == pytest.approx(60, rel=0.01)


@pytest.mark.parametrize("density, side, count", [(2, 4.1, 36), (12, 3.5, 0)])
def test_a_square_counts_by_its_size_at_any_angle(tmp_path, density, side, count):
    rng = np.random.default_rng(3)
    points = rng.uniform(0, [66, 66, 0], (density * 66**2, 3))
    for i, centre in enumerate(8 + 50 * grid(6, 6)):
        points = points[np.abs(turned(points - [*centre, 0], 2.5 * i)).max(1) > side / 2]
    voids = voids_of(report_of(in_utm(tmp_path / "a.las", points), "--usgs-voids", 1))
    assert len(voids) == count and all(void["area"] > 16 for void in voids)


def test_the_voids_of_a_random_sampling_are_a_rasters_in_any_row_order_and_tiling(tmp_path):
    rng = np.random.default_rng(2)
    places = rng.uniform(-60, 60, (6000, 2))
    points = np.c_[places[np.abs(places).sum(1) < 60], np.zeros((np.abs(places).sum(1) < 60).sum())]
    for name, threads in (("a", 1), ("b", 2)):
        report_of(write_pcd(tmp_path / f"{name}.pcd", rng.permutation(points), 8),
                  "--usgs-voids", 0.9, "--threads", threads, "--loops", tmp_path / f"{name}.gpkg")
    tiles = [write_pcd(tmp_path / f"{i}.pcd", points[rows], 8)
             for i, rows in enumerate(tiles_of(points))]
    lodd("survey", *tiles, "-o", tmp_path / "c", "--usgs-voids=0.9", "--loops", tmp_path / "c.gpkg")
    assert polygons(tmp_path / "a.gpkg") == polygons(tmp_path / "b.gpkg")
    assert polygons(tmp_path / "a.gpkg") == polygons(tmp_path / "c.gpkg")
    voids = [shape for shape, _ in features(tmp_path / "a.gpkg", "holes")]
    cloud = ogr.CreateGeometryFromJson(json.dumps({"type": "MultiPoint",
                                                   "coordinates": points[:, :2].tolist()}))
    assert len(voids) > 30 and not any(void.Buffer(-1e-3).Intersects(cloud) for void in voids)
    # A void's ring runs through the returns, and so lies between what squares a tenth wider and a
    # tenth narrower sweep.
    probes = rng.uniform([-60, -60, 0], [60, 60, 0], (20_000, 3))
    wider, narrower = (swept_by_squares(points, spacing, probes, 21) for spacing in (0.99, 0.81))
    area = sum(void.GetArea() for void in voids)
    assert wider.mean() < area / 120**2 < narrower.mean()
    sure = [ogr.CreateGeometryFromWkt(f"POINT ({x} {y})") for x, y, _ in probes[wider][:200]]
    assert np.mean([any(void.Contains(point) for void in voids) for point in sure]) > 0.95


@pytest.fixture()
def in_feet(tmp_path):
    """A return at each metre, and a gap of 10 by 6 metres."""
    corner = [2e6, 2e5, 0]
    return write_las(tmp_path / "feet.las", lattice_without((30, 5, 40, 11)) / SURVEY_FOOT + corner,
                     [wkt_record(system(2263).ExportToWkt())], offset=corner)


@pytest.mark.parametrize("spacing", ["1m", "100 cm", "3.28ft", "3.28us-ft", "3.28"])
def test_a_spacing_may_have_a_unit(tmp_path, in_feet, spacing):
    alone = lodd("detect", in_feet, "--usgs-voids", spacing, "--report", tmp_path / "a.json")
    tiled = lodd("survey", in_feet, "-o", tmp_path / "out", "--usgs-voids", spacing)
    assert "far below" not in alone.stderr + tiled.stderr
    for report in (json.loads((tmp_path / "a.json").read_text()),
                   json.loads((tmp_path / "out" / "report.json").read_text()),
                   pcl_lodd.detect(pcl_lodd.read(in_feet), usgs_voids=spacing).report().as_dict(),
                   pcl_lodd.survey([in_feet], tmp_path / "py", format="las",
                                   usgs_voids=spacing).as_dict()):
        assert report["pulse_spacing"] == pytest.approx(1 / SURVEY_FOOT, rel=1e-3)
        assert report["void_area"] == pytest.approx(60 / SURVEY_FOOT**2, rel=1e-3)


def test_a_spacing_far_below_the_datas_gets_a_warning(tmp_path, in_feet):
    for words in (["detect"], ["survey", "-o", tmp_path / "out"]):
        error = lodd(*words, in_feet, "--usgs-voids", 1).stderr
        assert "warning: --usgs-voids: the pulse spacing of 1 is far below" in error
        assert "US survey foot" in error
    with pytest.warns(UserWarning, match="far below"):
        pcl_lodd.detect(pcl_lodd.read(in_feet), usgs_voids=1)


def test_a_unit_needs_a_coordinate_system(tmp_path):
    path = write_pcd(tmp_path / "a.pcd", lattice_without())
    for words in (["detect"], ["survey", "-o", tmp_path / "out"]):
        assert "no coordinate system" in lodd(*words, path, "--usgs-voids=1m", status=2).stderr


@pytest.mark.parametrize("extension", [".las", ".laz", ".ply", ".csv"])
def test_filling_cures_no_void(tmp_path, extension):
    filled = tmp_path / f"b{extension}"
    lodd("fill", in_utm(tmp_path / "a.las", lattice_without((30, 25, 40, 35))), "-o", filled)
    assert not voids_of(report_of(filled))
    assert report_of(filled, "--usgs-voids", 1)["void_area"] == pytest.approx(100)
    done = lodd("survey", filled, "-o", tmp_path / "c", "--usgs-voids=1")
    assert "1 USGS data void" in done.stdout


@pytest.mark.parametrize("point_format, flag", [(1, 32), (6, 1)])
def test_another_programs_synthetic_points_cure_none(tmp_path, point_format, flag):
    points = lattice_without()
    plain = read_las(in_utm(tmp_path / "a.las", points, point_format=point_format))
    rest = plain.rows[:, 12:].copy()
    rest[(np.abs(points[:, :2] - 30) < 4).all(1), 3] |= flag
    path = in_utm(tmp_path / "b.las", points, point_format=point_format, rest=rest)
    assert report_of(path, "--usgs-voids", 1)["void_area"] == pytest.approx(64)


@pytest.mark.parametrize("stray", [CORNER + [4e5, 3e5, 0], [0, 0, 0], [1e30, 1e30, 0]])
def test_a_stray_far_off_is_no_part_of_the_survey(tmp_path, stray):
    points = np.vstack([lattice_without((30, 5, 40, 11)) + CORNER, stray])
    path = write_pcd(tmp_path / "a.pcd", points, 8)
    lodd("survey", path, "-o", tmp_path / "out", "--usgs-voids", 0.9)
    for report in (report_of(path, "--usgs-voids", 0.9),
                   json.loads((tmp_path / "out" / "report.json").read_text())):
        assert (report["covered_area"], report["void_area"]) == pytest.approx((3540, 60))
        assert "far outside the survey" in report["note"]


def test_the_void_between_two_far_sites_takes_no_more_corners_than_they_have_points(tmp_path):
    site = lattice_without()
    path = in_utm(tmp_path / "a.las", np.vstack([site, site + [4e5, 3e5, 0]]))
    report = report_of(path, "--usgs-voids", 1, "--loops", tmp_path / "a.gpkg")
    assert report["edge_void_area"] == pytest.approx(60 * 7e5 - 3600, rel=0.01)
    [(void, _)] = features(tmp_path / "a.gpkg", "holes")
    assert void.Boundary().GetGeometryRef(0).GetPointCount() <= 4 * 61


@pytest.mark.parametrize("flags, status", [
    (["0"], 2), (["-1"], 2), (["nan"], 2), (["wide"], 2), (["1", "--view", "surface"], 2),
    (["1", "--ratio", "0.1"], 2), (["1e-9"], 1), (["1yd"], 2), (["m"], 2),
])
def test_a_spacing_that_cannot_serve_is_refused(in_feet, flags, status):
    error = lodd("detect", in_feet, "--usgs-voids", *flags, status=status, timeout=60).stderr
    assert ("--usgs-voids" if status == 2 else "spacing is too small") in error
