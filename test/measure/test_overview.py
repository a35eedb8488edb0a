"""Depth steps, causes, outlines and the summary, in scenes whose geometry is known."""

import csv
import re

import numpy as np
import pytest
from support import drilled, grid, lodd, report_of, write_pcd

WIDTH, HEIGHT = 240, 180
RAYS = np.column_stack([np.ones(WIDTH * HEIGHT), (grid(WIDTH, HEIGHT) - 0.497) * [-1, -0.75]])
ROOF = np.array([[0, 0], [20, 0], [20, 8], [9, 8], [9, 15], [0, 15]], float)


@pytest.fixture(params=["organised", "unorganised"])
def seen(request, tmp_path):
    """Gives the report on a camera's frame, from the x at which each ray (1, y, z) ends."""
    def report(depths):
        points = RAYS * (depths + np.random.default_rng(1).normal(0, 0.001, len(RAYS)))[:, None]
        if request.param == "organised":
            return report_of(write_pcd(tmp_path / "frame.pcd", points, height=HEIGHT))
        valid = points[np.isfinite(depths)]
        return report_of(write_pcd(tmp_path / "frame.pcd", valid), "--view", "sensor")
    return report


def holes_of(report):
    return [loop for loop in report["loops"] if loop["kind"] == "hole"]


def within(depth, y, z, radius):
    return np.hypot(depth * RAYS[:, 1] - y, depth * RAYS[:, 2] - z) < radius


def bore(y, z, radius, top=2, floor=2.3):
    """The depths of a plate with a blind bore, whose wall and floor the camera sees."""
    levels = np.linspace(top, floor, 200)
    inside = np.cumprod([within(level, y, z, radius) for level in levels], axis=0).sum(axis=0)
    return levels[np.minimum(inside, len(levels) - 1)]


def listed(summary, heading):
    """The ids in one of the summary's tables."""
    table, = (part for part in summary.split("\n\n") if part.split()[0] == heading)
    return [int(row) for row in re.findall(r"^ *(\d+) ", table, re.M)]


def area_of(corners, normal=(0, 0, 1)):
    corners = np.array(corners) - corners[0]
    return np.cross(corners, np.roll(corners, -1, axis=0)).sum(axis=0) @ normal / 2


def test_the_lip_of_a_bore_is_a_depth_step_and_a_shadow(seen, tmp_path):
    lip, = holes_of(seen(bore(0.5, 0.3, 0.2)))
    assert lip["depth_step"] and lip["cause"] == "shadow"
    assert lip["shape"]["type"] == "free" and "outline" not in lip
    summary = lodd("detect", tmp_path / "frame.pcd", "--view", "sensor").stdout
    assert "1 depth step" in summary and "shadow" not in summary and "  hole " not in summary


@pytest.mark.parametrize("behind", [2.2, 9, np.nan, "uneven"])
def test_a_hole_in_a_board_is_no_depth_step_whatever_is_behind_it(seen, behind):
    depths = np.where(RAYS[:, 1] > 0.1, 2.5, 6) if behind == "uneven" else behind
    hole, = holes_of(seen(np.where(within(2, 0.2, 0.1, 0.12), depths, 2)))
    assert not hole["depth_step"] and hole["shape"]["type"] == "circle"
    assert hole["cause"] == ("no_return" if behind is np.nan else "opening")


def test_a_puddle_at_a_grazing_angle_is_no_depth_step(seen):
    with np.errstate(divide="ignore"):
        ground = np.where(RAYS[:, 2] < -0.06, -1 / RAYS[:, 2], np.nan)
    ground[np.hypot(ground - 7, ground * RAYS[:, 1]) < 1] = np.nan
    puddle, = holes_of(seen(ground))
    assert not puddle["depth_step"] and puddle["cause"] == "no_return"


def test_the_gap_before_a_wall_that_the_ground_runs_into_is_a_depth_step(seen):
    # The last rays on the ground meet it at less than a degree, so no ray lies in the gap.
    ground = np.where(RAYS[:, 2] < 0, -1 / RAYS[:, 2], np.inf)
    wall = 1 / (0.05 - 0.045 * np.cos(np.pi * RAYS[:, 1]) ** 2)
    gaps = holes_of(seen(np.minimum(ground, wall)))
    assert gaps and all(gap["depth_step"] and gap["cause"] == "shadow" for gap in gaps)


def test_a_hatch_with_a_plate_before_one_half_is_mixed(seen):
    depths = np.where(within(2, 0, 0, 0.25), 3, 2.0)
    depths[within(2, 0.25, 0, 0.2)] = 1.2
    hole, = holes_of(seen(depths))
    assert hole["cause"] == "mixed" and not hole["depth_step"]


def test_a_doorway_that_takes_in_the_shadow_of_a_wall_is_mixed(seen):
    # The wall left of the doorway comes forward, so a step runs up and down from it.
    y, z = RAYS[:, 1], RAYS[:, 2]
    depths = 2 - np.where(y > 0, 2 * np.clip(0.3 - np.abs(z), 0, None), 0)
    depths[(np.abs(y) < 0.06) & (np.abs(z) < 0.08)] = 4
    hole, = holes_of(seen(depths))
    assert hole["depth_step"] and hole["cause"] == "mixed"


def test_the_summary_lists_clear_holes_by_evidence_and_counts_the_rest(tmp_path):
    depths = bore(0.5, 0.3, 0.3, floor=2.6)
    # The farther hole is the wider, and the nearer lacks more rays.
    depths[(RAYS[:, 1] < -0.25)] = 6
    depths[within(2, 0, -0.3, 0.15) | within(6, -2.2, 0, 0.25)] = np.nan
    image = depths.reshape(HEIGHT, WIDTH)
    for column in range(70, 170, 8):
        image[165:167, column:column + 3] = np.nan
    cloud = write_pcd(tmp_path / "frame.pcd", RAYS * depths[:, None], height=HEIGHT)
    loops, summary = report_of(cloud)["loops"], lodd("detect", cloud).stdout
    diameters = [loop["diameter"] for loop in loops]
    assert diameters == sorted(diameters, reverse=True)
    assert [diameters[i] for i in listed(summary, "hole")] == pytest.approx([0.3, 0.5], abs=0.01)
    assert [round(loops[i]["center"][0]) for i in listed(summary, "rim")] == [2, 6]
    assert "\n  1 depth step " in summary and "\n  13 specks " in summary


def test_a_circles_figures_agree_and_its_island_is_taken_off(tmp_path):
    places = np.random.default_rng(1).random((40_000, 2))
    island = places[(np.abs(places - [0.3, 0.5]) < 0.07).all(axis=1)]
    holes = [((0.3, 0.5), 0.2), ((0.75, 0.5), 0.12)]
    points = np.vstack([drilled(places, holes), drilled(island, [])])
    cloud = write_pcd(tmp_path / "plate.pcd", points)
    ring, plain = holes_of(report_of(cloud))
    for hole in (ring, plain):
        assert hole["shape"]["perimeter"] == pytest.approx(np.pi * hole["shape"]["width"])
        assert 16 <= len(hole["outline"]) <= 24
    assert plain["shape"]["area"] == pytest.approx(np.pi * plain["shape"]["width"] ** 2 / 4)
    assert ring["shape"]["area"] == pytest.approx(np.pi * 0.2**2 - 0.14**2, rel=0.02)
    assert ring["area"] > np.pi * 0.2**2
    row = re.search(rf"^ +{plain['id']} (.*)", lodd("detect", cloud).stdout, re.M)[1].split()
    assert [float(cell) for cell in row[:3]] == pytest.approx([0.24, 0.754, 0.0452], rel=0.02)


@pytest.mark.parametrize("view", ["surface", "top"])
@pytest.mark.parametrize("pattern", ["random", "grid"])
def test_a_roof_has_its_six_corners(tmp_path, pattern, view):
    places = np.random.default_rng(2).random((10_000, 2)) if pattern == "random" else grid(100, 100)
    places = (30 * places - 15) @ [[0.8, 0.6], [-0.6, 0.8]] + [10, 7]
    places = places[(places > 0).all(axis=1)]
    places = places[(places < [20, 8]).all(axis=1) | (places < [9, 15]).all(axis=1)]

    def lifted(plan):
        return np.column_stack([plan, 5 + 0.3 * plan[:, 0]]) + [500_000, 5_400_000, 0]

    cloud, table = write_pcd(tmp_path / "roof.pcd", lifted(places), 8), tmp_path / "loops.csv"
    roof, = report_of(cloud, "--view", view, "--loops", table)["loops"]
    outline = np.array(roof["outline"])
    assert len(outline) == 6 and len(roof["indices"]) > 100
    # The spacing is 0.3.
    assert np.linalg.norm(outline - lifted(ROOF)[:, None], axis=2).min(axis=1).max() < 0.6
    assert area_of(outline, roof["shape"]["normal"]) == pytest.approx(roof["shape"]["area"])
    with table.open(newline="") as file:
        rows = list(csv.DictReader(file))
    for line, truth in (("outline", outline), ("points", lifted(places)[roof["indices"]])):
        own = [row for row in rows if row["line"] == line]
        assert {(row["id"], row["kind"], row["closed"]) for row in own} == {("0", "rim", "1")}
        assert np.array_equal([[float(row[axis]) for axis in "xyz"] for row in own], truth)


def test_a_loop_round_a_fold_has_no_outline(tmp_path):
    x, y, _ = drilled(np.random.default_rng(1).random((20_000, 2)), []).T
    cloud = write_pcd(tmp_path / "arch.pcd", np.column_stack([np.cos(3 * x), 3 * y, np.sin(3 * x)]))
    rim, = report_of(cloud, "--view", "surface")["loops"]
    assert "outline" not in rim and rim["shape"]["perimeter"] == pytest.approx(12, rel=0.1)


@pytest.mark.parametrize("seed", range(4))
def test_the_uncertainty_of_a_lobed_hole_covers_its_lobes(tmp_path, seed):
    places = 60 * np.random.default_rng(seed).random((3600, 2)) - 30
    radius, lobe = 6, 0.9
    edge = radius + lobe * np.sin(3 * np.arctan2(*places.T))
    cloud = write_pcd(tmp_path / "lobed.pcd", drilled(places[np.hypot(*places.T) > edge], []))
    shape = holes_of(report_of(cloud))[0]["shape"]
    assert shape["type"] == "free" or shape["uncertainty"] > lobe / 2


@pytest.mark.parametrize("outward", [1, -1])
def test_a_holes_normal_is_on_the_side_of_the_files_normals(tmp_path, outward):
    points = np.random.default_rng(1).normal(size=(20_000, 3))
    points /= np.linalg.norm(points, axis=1)[:, None]
    points = points[np.abs(points[:, 0]) < 0.97]
    cloud = tmp_path / "ball.csv"
    np.savetxt(cloud, np.hstack([points + [3, 0, 0], outward * points]), delimiter=",",
               header="x,y,z,nx,ny,nz", comments="")
    holes = holes_of(report_of(cloud))
    assert len(holes) == 2
    for hole in holes:
        truth = np.array([outward * np.sign(hole["center"][0] - 3), 0, 0])
        assert hole["normal"] @ truth > 0.99 and hole["shape"]["normal"] @ truth > 0.99
        assert area_of(points[hole["indices"]], truth) > 0 and area_of(hole["outline"], truth) > 0


@pytest.mark.parametrize("height", [1, 32])
@pytest.mark.parametrize("elevations", [(-22, 22), (-45, 45), (-25, 3)])
def test_the_edges_of_a_lidars_full_turn_are_rims(tmp_path, elevations, height):
    turn, rise = (grid(512, 32) * [2 * np.pi * 511 / 512, np.radians(np.ptp(elevations))]).T
    rise += np.radians(elevations[0])
    # Each ring starts at its own azimuth.
    turn += np.radians(np.repeat(np.tile([3.1, 1, -1, -3.1], 8), 512))
    points = 5 * np.column_stack([np.cos(turn), np.sin(turn), np.tan(rise)])
    gone = np.linalg.norm(points - [0, 5, -0.8], axis=1) < 0.7
    points[gone] = np.nan
    cloud = write_pcd(tmp_path / "turn.pcd", points if height > 1 else points[~gone], height=height)
    loops = report_of(cloud, "--view", "sensor")["loops"]
    assert [loop["kind"] for loop in loops] == ["rim", "rim", "hole"]
