"""Extra tests of faces on real scans, which are not part of the project."""

import json

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support import ROOT, lodd, write_pcd

SHARED = ROOT.parent / "shared"
pytestmark = pytest.mark.skipif(not SHARED.is_dir(), reason=f"there is no {SHARED}")


def faces_of(path):
    return json.loads(lodd("detect", SHARED / path, "--faces", "--report", "-").stdout)


def circles(report, face=None):
    return [loop for loop in report["loops"] if loop["kind"] == "hole"
            and loop["shape"]["type"] == "circle" and face in (None, loop["face"])]


def test_a_real_board_is_a_rectangle_with_exactly_four_circles():
    report = faces_of("public/board.pcd")
    board, = (face for face in report["faces"] if len(circles(report, face["id"])) == 4)
    assert sum(loop["kind"] == "hole" and loop["face"] == board["id"]
               for loop in report["loops"]) == 4
    assert all(0.2 < hole["shape"]["width"] < 0.24 for hole in circles(report, board["id"]))
    sides = np.diff(board["outline"] + board["outline"][:1], axis=0)
    sides /= np.linalg.norm(sides, axis=1, keepdims=True)
    assert len(sides) == 4 and np.abs((sides * np.roll(sides, 1, axis=0)).sum(1)).max() < 0.1


def test_a_stereo_frames_table_is_one_plane():
    faces = faces_of("scans/table_scene_mug_stereo_textured.pcd")["faces"]
    table = max(faces, key=lambda face: face["points"])
    # What shows through the mug's handle is not connected to the rest.
    level = [face["points"] for face in faces if face["type"] == "plane"
             and abs(np.dot(face["normal"], table["normal"])) > 0.98
             and abs(np.subtract(face["center"], table["center"]) @ table["normal"]) < 0.01]
    assert table["points"] > max(115_000, 0.99 * sum(level))


def test_a_rooms_ceiling_floor_and_long_walls_are_planes():
    faces = faces_of("scans/room_scan1.pcd")["faces"]
    for inward in ([0, 0, -1], [0, 0, 1], [0, 1, 0], [0, -1, 0]):
        assert any(face["area"] > 4 and np.dot(face.get("normal", [0, 0, 0]), inward) > 0.99
                   for face in faces), inward


def test_the_floor_and_the_wall_of_a_fused_room_are_whole_despite_its_voxels():
    faces = faces_of("cluttered/fused_room.ply")["faces"]
    assert [face["type"] for face in faces[:2]] == ["plane", "plane"]
    assert min(face["points"] for face in faces[:2]) > 35_000


def test_seven_bores_are_measured_from_above():
    report = faces_of("faults/bores_from_above.pcd")
    top = max(report["faces"], key=lambda face: len(circles(report, face["id"])))
    widths = sorted(hole["shape"]["width"] for hole in circles(report, top["id"]))
    assert widths == pytest.approx([6, 8, 10, 11, 12, 14, 16], abs=0.1)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_circuit_boards_thirty_bores_are_found_in_any_pose(seed, tmp_path):
    open3d = pytest.importorskip("open3d")
    points = np.asarray(open3d.io.read_point_cloud(str(SHARED / "labelled/7043.ply")).points)
    turned = Rotation.random(random_state=seed).apply(points)
    mouths = circles(faces_of(write_pcd(tmp_path / "turned.pcd", turned)))
    assert sum(abs(mouth["shape"]["width"] - 1.27) < 0.01 for mouth in mouths) == 60
