"""What the front ends make of faces and creases."""

import csv
from dataclasses import replace

import numpy as np
import pcl_lodd
import pytest
from support import lodd, plate, report_of, write_pcd
from support.parts import plate_with_step

SQUARE = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]], float)
UP = np.array([0.0, 0, 1])


@pytest.fixture(scope="module")
def part():
    """A result with known values: a plate whose holes are a bore, a pocket and a gap."""
    points = plate(5000)
    result = pcl_lodd.detect(points)
    rows = np.arange(len(points), dtype=np.int32)
    reliefs = [(None, None, None), ("through", 0.5, None), ("recess", 0.25, 0.008),
               ("gap", None, None)]
    return points, replace(
        result,
        loops=[replace(loop, face=0, relief=relief, depth=depth, volume=volume)
               for loop, (relief, depth, volume) in zip(result.loops, reliefs, strict=True)],
        faces=[pcl_lodd.Face(0, "plane", rows[10:], 0.9, 0.001, SQUARE.mean(0), UP, None, None,
                             None, SQUARE),
               pcl_lodd.Face(1, "cylinder", rows[:10], 0.4, 0.002, UP, None, UP, 0.14, None,
                             SQUARE[:0])],
        creases=[pcl_lodd.Crease(0, (0, 1), 90, True, True, 4, SQUARE)],
        face_ids=(rows < 10).astype(np.int32),
    )


def test_the_report_has_the_keys_that_each_face_and_hole_has(part):
    report = part[1].report().as_dict()
    assert report["faces"] == [
        {"id": 0, "type": "plane", "points": len(part[0]) - 10, "area": 0.9, "rms": 0.001,
         "center": [0.5, 0.5, 0], "normal": [0, 0, 1], "outline": SQUARE.tolist()},
        {"id": 1, "type": "cylinder", "points": 10, "area": 0.4, "rms": 0.002, "center": [0, 0, 1],
         "axis": [0, 0, 1], "radius": 0.14}]
    assert report["creases"] == [{"id": 0, "faces": [0, 1], "angle": 90, "convex": True,
                                  "closed": True, "length": 4, "points": SQUARE.tolist()}]
    keys = ("face", "relief", "depth", "volume")
    assert [[loop[key] for key in keys if key in loop] for loop in report["loops"]] == [
        [0], [0, "through", 0.5], [0, "recess", 0.25, 0.008], [0, "gap"]]


def test_without_faces_no_output_mentions_them(part, tmp_path):
    report = pcl_lodd.detect(part[0], faces=False).report()
    report.save(report=tmp_path / "a.json", holes_table=tmp_path / "a.csv")
    for text in (report.summary(), *(path.read_text() for path in tmp_path.iterdir())):
        assert "face" not in text.replace("surface", "")


def test_the_summary_the_table_and_the_polylines_have_them(part, tmp_path):
    report = part[1].report()
    assert "2 faces (1 plane, 1 cylinder), 1 crease\n" in report.summary()
    assert "recess, depth 0.25" in report.summary() and "gap, in face 0" in report.summary()
    report.save(holes_table=tmp_path / "a.csv", loops=tmp_path / "a.obj")
    rows = list(csv.reader((tmp_path / "a.csv").read_text().splitlines()))
    assert [row[-4:] for row in rows] == [
        ["face", "relief", "depth", "volume"], ["0", "through", "0.5", ""],
        ["0", "recess", "0.25", "0.008"], ["0", "gap", "", ""]]
    *vertices, line = (tmp_path / "a.obj").read_text().split("o crease_0\n")[1].splitlines()
    assert np.array_equal([list(map(float, vertex.split()[1:])) for vertex in vertices], SQUARE)
    assert len(line.split()) == 6 and line.split()[1] == line.split()[-1]


def test_a_cloud_has_its_faces_until_it_is_detected_without_them(part, tmp_path):
    pcl_lodd.write(tmp_path / "a.ply", *part, floats=True)
    assert np.array_equal(pcl_lodd.read(tmp_path / "a.ply").fields["lodd_face"], part[1].face_ids)
    lodd("detect", tmp_path / "a.ply", "-o", tmp_path / "b.ply")
    assert "lodd_face" not in pcl_lodd.read(tmp_path / "b.ply").fields


def test_what_cannot_take_faces_refuses_them_by_name(part, tmp_path):
    scan = write_pcd(tmp_path / "a.pcd", part[0])
    for words in (["survey", "-o", tmp_path / "out"], ["fill", "-o", tmp_path / "b.pcd"],
                  ["detect", "--usgs-voids", 1]):
        assert "faces" in lodd(*words, scan, "--faces", status=2).stderr.splitlines()[0]
    assert list(tmp_path.iterdir()) == [scan]
    with pytest.raises(ValueError, match="faces must be true or false"):
        pcl_lodd.detect(part[0], faces="perhaps")


@pytest.mark.parametrize("height, relief, status", [(-0.15, "recess", 3), (0.15, "raised", 0)])
def test_a_pocket_fails_the_gate_and_a_boss_does_not(tmp_path, height, relief, status):
    points = plate_with_step(height)
    scan, flags = write_pcd(tmp_path / "a.pcd", points, 8), ["--faces", "--viewpoint", "0.5,0.5,0"]
    lodd("detect", scan, *flags, "--fail-on-holes", status=status)
    result = pcl_lodd.detect(points, faces=True, viewpoint=(0.5, 0.5, 0))
    hole, = result.holes
    assert (hole.relief, hole.depth) == (relief, pytest.approx(0.15, abs=0.01))
    assert result.faces[hole.face].type == "plane" and len(result.creases) == 2
    for key in ("faces", "creases"):
        assert len(result.report().as_dict()[key]) == len(report_of(scan, *flags)[key])
