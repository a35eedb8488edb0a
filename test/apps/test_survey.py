import json
import os
import subprocess

import numpy as np
import pytest
from support import BIN, call, drilled, grid, lodd, read_csv, report_of, write_pcd

MPIRUN = ["mpirun", "--oversubscribe", "--mca", "btl", "self,vader", "-np", 3]
MPIRUN += ["--allow-run-as-root"] if os.geteuid() == 0 else []


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """16 tiles in UTM, with holes on their seams and corners; and the same points in one file."""
    folder = tmp_path_factory.mktemp("site")
    holes = [(centre, 0.02 + 0.02 * centre[0]) for centre in 0.125 + 0.75 * grid(7, 7)]
    points = drilled(np.random.default_rng(1).random((160_000, 2)), holes, 0.03)
    tile = (4 * points[:, :2]).astype(int) @ [1, 4]
    parts = [100 * points[tile == i] + [5e5, 54e5, 0] for i in range(16)]
    tiles = [write_pcd(folder / f"t{i}.pcd", part, 8) for i, part in enumerate(parts)]
    whole = report_of(write_pcd(folder / "whole.pcd", np.vstack(parts), 8), "-o", folder / "w.csv")
    return tiles, whole, read_csv(folder / "w.csv")


def assert_same_as_whole(folder, site):
    _, whole, rows = site
    report = json.loads((folder / "report.json").read_text())
    assert len(whole["loops"]) == 50
    assert report["loops"] == whole["loops"]
    assert report["boundary_points"] == whole["boundary_points"]
    labelled = np.concatenate([read_csv(folder / tile["output"]) for tile in report["tiles"]])
    assert np.array_equal(labelled["lodd_loop"], rows["lodd_loop"])
    assert np.array_equal(labelled["lodd_order"], rows["lodd_order"])
    assert np.quantile(np.abs(labelled["lodd_score"] - rows["lodd_score"]), 0.999) < 1e-4


@pytest.mark.parametrize("launcher", [[], MPIRUN], ids=["alone", "three ranks"])
def test_tiles_give_the_loops_of_the_whole_cloud(site, tmp_path, launcher):
    done = call(*launcher, BIN / "pcl_lodd", "survey", *site[0], "-o", tmp_path, "--format", "csv")
    assert done.stderr.count("Detecting tile") == 16 and done.stdout.count("49 holes") == 1
    assert_same_as_whole(tmp_path, site)


@pytest.mark.parametrize("noise", [0, 2.5])
def test_large_tiles_take_a_wide_enough_margin_from_each_other(tmp_path, noise):
    random = np.random.default_rng(3)
    points = 400 * drilled(random.random((160_000, 2)), [((0.5, 0.3), 0.08), ((0.52, 0.7), 0.06)])
    # Only a strip along the seam is noisy, and it needs a wider margin than the rest.
    points[:, 2] = random.normal(0, noise, len(points)) * (np.abs(points[:, 0] - 200) < 60)
    parts = [points[points[:, 0] < 200], points[points[:, 0] >= 200]]
    tiles = [write_pcd(tmp_path / f"t{i}.pcd", part) for i, part in enumerate(parts)]
    whole = report_of(write_pcd(tmp_path / "whole.pcd", np.vstack(parts)), "--view", "surface")
    lodd("survey", *tiles, "-o", tmp_path / "out", "--view", "surface")
    report = json.loads((tmp_path / "out" / "report.json").read_text())
    assert [loop["kind"] for loop in whole["loops"]] == ["rim", "hole", "hole"]
    assert [x["indices"] for x in report["loops"]] == [x["indices"] for x in whole["loops"]]


def test_tiles_seen_from_above_give_the_loops_of_the_whole_cloud(tmp_path):
    random = np.random.default_rng(2)
    holes = [(centre, 0.04) for centre in 0.25 + 0.5 * grid(3, 3)]
    points = 200 * drilled(random.random((80_000, 2)), holes, 0.03) + [5e5, 54e5, 0]
    tile = (points[:, :2] > [500_100, 5_400_100]) @ [1, 2]
    # One tile is all vegetation, and the others are bare.
    points[tile == 0, 2] += 20 * random.random((tile == 0).sum()) ** 3
    parts = [points[tile == i] for i in range(4)]
    tiles = [write_pcd(tmp_path / f"t{i}.pcd", part, 8) for i, part in enumerate(parts)]
    whole = report_of(write_pcd(tmp_path / "whole.pcd", np.vstack(parts), 8))
    lodd("survey", *tiles, "-o", tmp_path / "out")
    report = json.loads((tmp_path / "out" / "report.json").read_text())
    assert report["view"] == whole["view"] == "top"
    assert len(whole["loops"]) == 10
    assert [x["indices"] for x in report["loops"]] == [x["indices"] for x in whole["loops"]]


def test_a_killed_survey_goes_on_where_it_stopped(site, tmp_path):
    words = ["survey", *site[0], "-o", tmp_path, "--format", "csv"]
    with subprocess.Popen([BIN / "pcl_lodd", *words], stderr=subprocess.PIPE, text=True) as first:
        next(line for line in first.stderr if line.startswith("Detecting tile 6"))
        first.kill()
    assert lodd(*words).stderr.count("Detecting tile") <= 11
    assert_same_as_whole(tmp_path, site)
    (tmp_path / "t3.csv").unlink()
    assert lodd(*words).stderr.count("Writing tile") == 1
    assert lodd(*words, "--min-diameter", 6).stderr.count("Detecting tile") == 16


@pytest.mark.parametrize("damage", [
    lambda old: b"", lambda old: old[:-1], lambda old: old[:-1] + bytes([old[-1] ^ 1]),
    lambda old: b"\xff" * len(old),
], ids=["empty", "short", "one bit", "all bits"])
def test_a_step_whose_record_is_damaged_is_done_again(site, tmp_path, damage):
    words = ["survey", *site[0][:2], "-o", tmp_path]
    with subprocess.Popen([BIN / "pcl_lodd", *words], stderr=subprocess.PIPE, text=True) as first:
        next(line for line in first.stderr if line.startswith("Measuring tile 1"))
        first.kill()

    def run_with_damage(pattern):
        for record in tmp_path.glob(f".pcl_lodd-*/{pattern}"):
            record.write_bytes(damage(record.read_bytes()))
        steps = lodd(*words).stderr.splitlines()
        return steps, [path.read_bytes() for path in sorted(tmp_path.glob("[!.]*"))]

    _, outputs = run_with_damage("0.*")
    assert run_with_damage("none") == ([], outputs)
    for record, step in (("place", "Reading"), ("corners", "Detecting"), ("shapes", "Measuring")):
        assert run_with_damage(f"1.{record}") == ([f"{step} tile 2 of 2: {site[0][1]}"], outputs)
    assert run_with_damage("*")[1] == outputs


def test_overlapping_empty_and_tiny_tiles_change_no_loop(site, tmp_path):
    points = np.c_[site[2]["x"], site[2]["y"], site[2]["z"]]
    parts = [points[points[:, 0] < 500_060], points[points[:, 0] > 500_040], points[:0], points[:1]]
    tiles = [write_pcd(tmp_path / f"{i}.pcd", part, 8) for i, part in enumerate(parts)]
    assert "49 holes, 1 rim" in lodd("survey", *tiles, "-o", tmp_path / "out").stdout


def test_a_bad_tile_stops_every_rank_and_each_names_the_cause(site, tmp_path):
    (tmp_path / "bad.pcd").write_text("<html>")
    words = [BIN / "pcl_lodd", "survey", site[0][0], tmp_path / "bad.pcd", "-o", tmp_path / "out"]
    assert "bad.pcd: line 1" in call(*MPIRUN, *words, status=1, timeout=120).stderr
    # mpirun kills the others when one rank fails. Under a shell that succeeds, each has its say.
    done = call(*MPIRUN, "sh", "-c", '"$@"; echo "status $?"', "sh", *words, timeout=120)
    assert done.stderr.count("bad.pcd: line 1") == done.stdout.count("status 1") == 3


def test_a_tile_is_never_overwritten(site):
    done = lodd("survey", *site[0], "-o", site[0][0].parent, status=1)
    assert "would overwrite" in done.stderr
