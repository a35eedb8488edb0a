"""The ROS 1 node, under a master of its own."""

import queue
import signal
import time

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support import BIN, HOLES, depth_frame, drilled, grid, plate
from support.parts import plate_with_step
from support.processes import wait_until

if not (BIN / "pcl_lodd_node").exists():
    pytest.skip("roscpp was not found, so the ROS 1 node is not tested", allow_module_level=True)

import rospy  # noqa: E402
from diagnostic_msgs.msg import DiagnosticArray  # noqa: E402
from support import ros  # noqa: E402
from support.ros import OUTPUTS, header_of, message_of, records_of  # noqa: E402

CIRCLE, RECTANGLE, NO_RETURN, RECESS = 1, 3, 3, 2
XYZ = {"names": ["x", "y", "z"], "formats": ["f4"] * 3, "offsets": [0, 4, 8]}


def layout(itemsize, **fields):
    more = {"names": list(fields), "formats": [kind for kind, _ in fields.values()],
            "offsets": [at for _, at in fields.values()]}
    return np.dtype({**{key: XYZ[key] + more[key] for key in XYZ}, "itemsize": itemsize})


DRIVERS = {
    "velodyne": layout(22, intensity=("f4", 12), ring=("u2", 16), time=("f4", 18)),
    "ouster": layout(48, intensity=("f4", 16), t=("u4", 20), ring=("u1", 26), range=("u4", 32)),
    "realsense": layout(20, rgb=("f4", 16)),
}


def cloud(points, driver="velodyne", height=1):
    records = np.ones(len(points), DRIVERS[driver])
    records["x"], records["y"], records["z"] = points.T
    return message_of(records, height)


def holes_in(client):
    return len(client.ask(cloud(plate()))["holes"].poses)


def columns(table, *names):
    return np.column_stack([table[name] for name in names])


@pytest.fixture(scope="module")
def session(tmp_path_factory):
    with ros.session(tmp_path_factory.mktemp("ros")):
        yield


@pytest.fixture
def client(session, tmp_path_factory):
    with ros.client(tmp_path_factory.mktemp("node")) as client:
        yield client


def test_every_topic_answers_any_driver_with_the_frame_and_stamp(client):
    for driver in DRIVERS:
        sent = cloud(plate(), driver)
        got = client.ask(sent)
        headers = [header_of(message) for message in got.values()]
        assert all(h.frame_id == "sensor" and h.stamp == sent.header.stamp
                   for h in headers + [marker.header for marker in got["loops"].markers])
        rows = np.frombuffer(got["labelled"].data, np.uint8).reshape(sent.width, -1)
        assert rows[:, :sent.point_step].tobytes() == bytes(sent.data)
        labelled = records_of(got["labelled"])
        edge = labelled[np.isin(labelled["lodd_class"], (1, 2, 3))]
        assert len(edge) > 300 and np.array_equal(records_of(got["boundary"]), edge)
        assert [marker.ns for marker in got["loops"].markers[1:]] == ["rims"] + ["holes"] * 3
        centres = [(pose.position.x, pose.position.y) for pose in got["holes"].poses]
        assert np.allclose(centres, [centre for centre, _ in HOLES], atol=0.01)


def test_measurements_poses_and_markers_follow_the_fitted_shapes(client):
    places = grid(161, 161)
    places = places[(np.abs(places - [0.75, 0.5]) > [0.06, 0.16]).any(axis=1)]
    sent = cloud(drilled(places, [((0.3, 0.3), 0.1)]))
    got = client.ask(sent)
    lines = got["loops"].markers[2:]
    circle, rectangle = (np.array([(p.x, p.y) for p in line.points]) for line in lines)
    assert np.allclose(np.linalg.norm(circle - 0.3, axis=1), 0.1, atol=0.001)
    assert np.allclose(np.abs(rectangle - [0.75, 0.5]), [[0.06, 0.16]] * 5, atol=0.004)
    turn = got["holes"].poses[1].orientation
    axes = Rotation.from_quat([turn.x, turn.y, turn.z, turn.w]).as_matrix()
    assert np.allclose(np.abs(axes[:, :2].T), [[0, 0, 1], [0, 1, 0]], atol=0.01)

    table = records_of(got["measurements"])
    assert columns(table, "id", "shape").tolist() == [[1, CIRCLE], [2, RECTANGLE]]
    assert np.allclose(columns(table, "x", "y", "z", "length", "width"),
                       [[0.3, 0.3, 0, 0.2, 0.2], [0.75, 0.5, 0, 0.32, 0.12]], atol=0.008)
    assert ((0 < table["uncertainty"]) & (table["uncertainty"] < 1 / 160)).all()
    for shapes, holes in ((["slot", "rectangle"], 1), ([], 2)):
        client.set("shapes", shapes)
        assert len(client.ask(sent)["holes"].poses) == holes


def test_the_parameter_faces_adds_relief_creases_and_face_ids(client):
    sent = cloud(plate_with_step(-0.15))
    assert "lodd_face" not in records_of(client.ask(sent)["labelled"]).dtype.names
    client.set("faces", True)
    got = client.ask(sent)
    hole, = records_of(got["measurements"])
    assert (hole["relief"], hole["depth"]) == (RECESS, pytest.approx(0.15, abs=0.01))
    assert set(records_of(got["labelled"])["lodd_face"]) >= {0, 1, 2}
    assert [marker.ns for marker in got["loops"].markers].count("creases") == 2


def test_a_hole_keeps_its_track_when_its_id_changes_and_the_sensor_moves(client):
    client.set("fixed_frame", "map")
    client.move("sensor", {client.seconds + 1: [0, 0, 0], client.seconds + 2: [0.4, 0, 0]})
    time.sleep(0.5)
    for shift, radii, tracks in ((0, (0.11, 0.1), [0, 1]), (0.4, (0.1, 0.11), [1, 0])):
        points = drilled(grid(81, 81), list(zip([(0.3, 0.5), (0.7, 0.5)], radii)))
        got = client.ask(cloud(points - [shift, 0, 0]))
        table = records_of(got["measurements"])
        assert table["track"].tolist() == tracks == [m.id for m in got["tracks"].markers[1:]]
        assert [line.text for line in got["loops"].markers[2:]] == list(map(str, tracks))
    assert np.allclose(columns(table, "track_frames", "mean_x", "mean_width"),
                       [[2, 0.3, 0.21], [2, -0.1, 0.21]], atol=0.005)


def test_diagnostics_count_the_clouds_and_a_blind_one_is_skipped(client):
    client.set("box", [0, 0, -1, 0.5, 1, 1])
    assert len(client.ask(cloud(plate()))["holes"].poses) == 2
    assert client.ask(cloud(plate() * np.nan))["measurements"].height == 0
    inbox = queue.Queue()
    subscriber = rospy.Subscriber("/diagnostics", DiagnosticArray, inbox.put)
    status, = inbox.get(timeout=60).status
    subscriber.unregister()
    values = {entry.key: float(entry.value) for entry in status.values}
    assert status.level == status.ERROR and "no valid point" in status.message
    assert values.pop("time_ms") > 0 and client.namespace[1:] in status.name
    assert values == dict(received=2, answered=1, skipped=1, dropped=0, lost=0, valid_share=0)


def test_an_organised_frame_stays_organised(client):
    got = client.ask(cloud(depth_frame(160, 120), "realsense", 120))
    assert got["labelled"].height == 120 and not got["labelled"].is_dense
    assert records_of(got["measurements"])["cause"].tolist() == [NO_RETURN] * 3


def test_tf_gives_the_viewpoint_at_the_clouds_stamp(client):
    frame, eye = depth_frame(160, 120), np.array([3, -2, 1])
    seen = records_of(client.ask(cloud(frame, "realsense", 120))["measurements"])
    turn = Rotation.from_euler("y", 120, degrees=True)
    moved = cloud(turn.apply(frame) + eye, "realsense", 120)
    moved.header.frame_id = "map"
    client.set("sensor_frame", "camera")
    assert client.ask(moved)["measurements"].height == 0
    assert "tf does not place camera" in client.log.read_text()

    # The sensor passes the eye as it takes the next cloud, and ends up behind the wall.
    away = turn.apply([0, 0, 5])
    client.move("camera", {client.seconds: eye - away, client.seconds + 2: eye + away})
    time.sleep(0.5)
    table = records_of(client.ask(moved)["measurements"])
    assert table["cause"].tolist() == [NO_RETURN] * 3
    for names, shift in (("xyz", eye), (("normal_x", "normal_y", "normal_z"), 0)):
        expected = turn.apply(columns(seen, *names)) + shift
        assert np.allclose(columns(table, *names), expected, atol=0.01)


@pytest.mark.parametrize("output", ["labelled", "loops"])
def test_a_late_subscriber_gets_the_last_result(client, output):
    for _ in range(2):
        sent = cloud(plate())
        client.send(sent)
        time.sleep(1)
        with client.listening(output) as first:
            got = first.get(timeout=60)
            assert header_of(got).stamp == sent.header.stamp
            assert len(got.markers) == 5 if output == "loops" else got.width == sent.width
        time.sleep(1)


def test_nothing_is_detected_until_there_is_a_subscriber(client):
    # Only a detection finds that this cloud is a wall, and has no top view.
    client.set("view", "top")
    client.send(cloud(plate(3000)[:, [0, 2, 1]]))
    time.sleep(1)
    assert "Skipping" not in client.log.read_text()
    with client.listening("holes"):
        wait_until(lambda: "Skipping" in client.log.read_text())


def test_bad_clouds_clear_every_output_and_share_a_warning(client):
    short, nameless = cloud(plate(100)), cloud(plate(100))
    short.data, nameless.fields = short.data[:100], []
    for message in (short, nameless, cloud(plate()[:0])):
        assert holes_in(client) == 3
        got = client.ask(message)
        assert [marker.action for marker in got["loops"].markers] == [3]  # DELETEALL
        assert not got["holes"].poses
        assert [got[name].height for name in OUTPUTS if hasattr(got[name], "data")] == [0] * 3
    assert "Skipping a cloud: the data is shorter" in client.log.read_text()
    before, start = client.log.read_text().count("Skipping"), time.monotonic()
    for _ in range(20):
        client.ask(short)
    allowed = 1 + (time.monotonic() - start) // 5
    assert client.log.read_text().count("Skipping") - before <= allowed


def test_old_frames_are_dropped_when_it_falls_behind(client):
    message = cloud(plate(3000))
    client.ask(message)
    client.node.send_signal(signal.SIGSTOP)
    for _ in range(30):
        client.send(message)
    time.sleep(0.5)
    client.node.send_signal(signal.SIGCONT)
    answers = 1
    while client.inboxes["holes"].get(timeout=60).header.stamp != message.header.stamp:
        answers += 1
    assert answers < 25


def test_parameters_change_at_run_time_and_bad_ones_are_passed_over(client):
    for value, holes in ((0.17, 2), ("wide", 2), (None, 3)):
        client.set("min_diameter", value)
        assert holes_in(client) == holes
    assert "min_diameter must be a number, not 'wide'" in client.log.read_text()
