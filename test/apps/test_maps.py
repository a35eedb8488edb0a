"""From tiles to layers: the polygons and the verdict."""

import json
import os
import subprocess

import numpy as np
import pytest
from osgeo import osr
from support import BIN, ROOT, call, lodd, report_of, write_pcd
from support.maps import (CORNER, ISLAND, LAKE, POND, PONDS, UTM, features, in_utm, lakeland,
                          polygons, system, tiles_of)

MPIRUN = ["mpirun", "--oversubscribe", "--mca", "btl", "self,vader", "-np", 2]
MPIRUN += ["--allow-run-as-root"] if os.geteuid() == 0 else []
LAND = lakeland()
WATER = [np.pi * area for area in
         (LAKE[1]**2 - ISLAND[1]**2, PONDS[0][1]**2, POND[1]**2, PONDS[1][1]**2)]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The lakeland as one LAS file, and as 16 LAZ tiles."""
    folder = tmp_path_factory.mktemp("site")
    tiles = [in_utm(folder / f"t{i}.las", LAND[rows]) for i, rows in enumerate(tiles_of(LAND))]
    lodd("survey", *tiles, "-o", folder / "tiles", "--format", "laz")
    return in_utm(folder / "whole.las", LAND), sorted(folder.glob("tiles/*.laz"))


@pytest.mark.parametrize("extension", [".gpkg", ".geojson", ".shp", ".dxf"])
def test_land_has_its_holes_as_inner_rings_and_an_island_is_a_piece(site, tmp_path, extension):
    path = tmp_path / f"voids{extension}"
    report = report_of(site[0], "--loops", path)
    land, holes = features(path, "coverage"), features(path, "holes")
    if extension == ".geojson":
        for shape, _ in land + holes:
            shape.Transform(osr.CoordinateTransformation(system(4326), system(UTM)))
    assert [shape.GetGeometryCount() - 1 for shape, _ in land] == [3, 1]
    # A loop runs through the points beside the water, about a third of a spacing from it.
    assert [shape.GetArea() for shape, _ in holes] == pytest.approx(WATER, rel=0.1)
    assert sum(shape.GetArea() for shape, _ in land) == pytest.approx(report["covered_area"])
    assert sum(shape.GetArea() for shape, _ in holes) == pytest.approx(report["void_area"])
    assert report["covered_area"] + report["void_area"] == pytest.approx(200**2, rel=0.005)
    assert report["density"] == pytest.approx((286 / 200)**2, rel=0.02)
    assert not any(a.Intersection(b).GetArea() > 1e-3 for a, _ in land for b, _ in holes)
    assert holes[1][0].Centroid().GetPoint_2D() == pytest.approx(CORNER[:2] + PONDS[0][0], abs=0.2)
    listing = call("ogrinfo", "-so", "-al", path).stdout
    if extension == ".dxf":
        return
    assert f'ID["EPSG",{4326 if extension == ".geojson" else UTM}]]' in listing
    for shape, columns in holes:
        loop = report["loops"][columns["id"]]
        assert columns["area"] == pytest.approx(shape.GetArea())
        for key in ("diameter", "perimeter", "missing"):
            assert columns[key] == pytest.approx(loop[key])


def test_a_map_of_no_system_claims_none(site, tmp_path):
    path = write_pcd(tmp_path / "a.pcd", LAND, 8)
    error = lodd("detect", path, "--loops", tmp_path / "a.geojson", status=1).stderr
    assert "a.geojson" in error and "coordinate system is unknown" in error
    done = lodd("survey", path, "-o", tmp_path / "out", "--loops", tmp_path / "a.geojson", status=1)
    assert "is unknown" in done.stderr and "Detecting" not in done.stderr
    assert not list(tmp_path.glob("*.geojson"))
    for source in (site[0], path):
        lodd("detect", source, "--loops", tmp_path / "a.shp")
    assert len(features(tmp_path / "a.shp", "holes")) == 4 and not list(tmp_path.glob("*.prj"))
    lodd("detect", path, "--loops", tmp_path / "a.gpkg")
    assert "GEOGCRS" not in call("ogrinfo", "-so", "-al", tmp_path / "a.gpkg").stdout


@pytest.mark.parametrize("extension", [".gpkg", ".shp", ".dxf"])
def test_loops_that_cross_from_above_still_give_valid_polygons(tmp_path, extension):
    done = lodd("detect", ROOT / "data" / "vase.ply", "--loops", tmp_path / f"a{extension}")
    assert "add --view top" in done.stderr
    assert features(tmp_path / f"a{extension}", "coverage")
    assert len(features(tmp_path / f"a{extension}", "holes")) == 5


@pytest.mark.parametrize("flags", [[], ["--usgs-voids", 0.7]], ids=["holes", "voids"])
@pytest.mark.parametrize("launcher", [[], MPIRUN], ids=["alone", "two ranks"])
def test_tiles_change_no_polygon(site, tmp_path, flags, launcher):
    whole = report_of(site[0], "--loops", tmp_path / "whole.gpkg", *flags)
    out = tmp_path / "out"
    done = call(*launcher, BIN / "pcl_lodd", "survey", *site[1], "-o", out,
                "--loops", out / "tiles.gpkg", *flags)
    assert polygons(out / "tiles.gpkg") == polygons(tmp_path / "whole.gpkg")
    report = json.loads((out / "report.json").read_text())
    for key in ("crs", "unit", "covered_area", "void_area", "density", "boundary_points"):
        assert report[key] == whole[key]
    assert f"Covered area {whole['covered_area']:.0f} in 2 pieces" in done.stdout
    assert sorted(path.name for path in out.glob("t*.laz")) == [path.name for path in site[1]]


def test_las_tiles_give_ply_and_a_copc_tile_gives_plain_laz(site, tmp_path):
    (tmp_path / "a.copc.laz").write_bytes(site[1][0].read_bytes())
    out = tmp_path / "out"
    lodd("survey", site[0], tmp_path / "a.copc.laz", "-o", out, "--loops", tmp_path / "a.obj")
    assert {path.name for path in out.glob("[!.]*")} == {"whole.ply", "a.laz", "report.json"}
    assert (tmp_path / "a.obj").read_text().count("\no hole_") == 4
    done = lodd("survey", site[0], "-o", out, "--loops", out / "whole.ply", status=2)
    assert "would overwrite a tile" in done.stderr


@pytest.mark.parametrize("step", ["Reading", "Detecting", "Writing"])
def test_a_killed_survey_of_laz_resumes_to_the_same_files(site, tmp_path, step):
    def words(folder):
        return ["survey", *site[1], "-o", folder, "--loops", folder / "v.shp", "--usgs-voids=0.7"]

    command = [BIN / "pcl_lodd", *words(tmp_path / "a")]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as first:
        next(line for line in first.stderr if line.startswith(f"{step} tile 6"))
        first.kill()
    assert lodd(*words(tmp_path / "a")).stderr.count(f"{step} tile") <= 11
    lodd(*words(tmp_path / "b"))
    files = [{path.name: path.read_bytes() for path in (tmp_path / name).glob("[!.]*")
              if path.suffix != ".dbf"} for name in "ab"]
    assert len(files[0]) == 23 and files[0] == files[1]


def test_a_damaged_tile_stops_the_survey_before_any_output(site, tmp_path):
    (tmp_path / "bad.laz").write_bytes(site[1][0].read_bytes()[:-500])
    done = lodd("survey", *site[1][1:], tmp_path / "bad.laz", "-o", tmp_path / "out",
                "--loops", tmp_path / "out" / "v.gpkg", status=1)
    assert "bad.laz: offset" in done.stderr and not list(tmp_path.glob("out/[!.]*"))


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="binding needs two cores")
def test_a_rank_that_is_bound_to_one_core_says_so(site, tmp_path):
    def warns(binding, *flags):
        words = ["--bind-to", binding, BIN / "pcl_lodd", "survey", site[1][0], "-o", tmp_path]
        return call(*MPIRUN, *words, *flags).stderr.count("add `--bind-to none`")

    bound = "hwthread:overload-allowed"
    assert [warns(bound), warns("none"), warns(bound, "--threads", 1)] == [1, 0, 0]
