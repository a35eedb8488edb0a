import signal
import time

import numpy as np
import pytest
import rospy
from scipy.spatial.transform import Rotation
from support import HOLES, depth_frame, drilled, grid, plate, ros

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
    return ros.message_of(records, height)


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with ros.client(tmp_path_factory.mktemp("ros")) as client:
        yield client


@pytest.mark.parametrize("driver", DRIVERS)
def test_every_topic_answers_with_the_frame_and_stamp(client, driver):
    sent = cloud(plate(), driver)
    got = client.ask(sent)
    headers = [got[topic].header for topic in ("labelled", "boundary", "holes")]
    headers += [marker.header for marker in got["loops"].markers]
    assert {(h.frame_id, h.stamp) for h in headers} == {("sensor", sent.header.stamp)}
    rows = np.frombuffer(got["labelled"].data, np.uint8).reshape(sent.width, -1)
    assert rows[:, :sent.point_step].tobytes() == sent.data
    at = next(field.offset for field in got["labelled"].fields if field.name == "lodd_class")
    assert np.isin(rows[:, at], (1, 2, 3)).sum() == got["boundary"].width > 300
    assert [marker.ns for marker in got["loops"].markers[1:]] == ["rims"] + ["holes"] * 3
    centres = [(pose.position.x, pose.position.y) for pose in got["holes"].poses]
    assert np.allclose(centres, [centre for centre, _ in HOLES], atol=0.01)


def test_poses_and_markers_follow_the_fitted_shapes(client):
    places = grid(161, 161)
    places = places[(np.abs(places - [0.75, 0.5]) > [0.06, 0.16]).any(axis=1)]
    sent = cloud(drilled(places, [((0.3, 0.3), 0.1)]))
    got = client.ask(sent)
    circle, rectangle = (np.array([(p.x, p.y) for p in m.points]) for m in got["loops"].markers[2:])
    assert np.allclose(np.linalg.norm(circle - 0.3, axis=1), 0.1, atol=0.001)
    assert np.allclose(np.abs(rectangle - [0.75, 0.5]), [[0.06, 0.16]] * 5, atol=0.004)
    turn = got["holes"].poses[1].orientation
    axes = Rotation.from_quat([turn.x, turn.y, turn.z, turn.w]).as_matrix()
    assert np.allclose(np.abs(axes[:, :2].T), [[0, 0, 1], [0, 1, 0]], atol=0.01)
    for shapes, holes in ((["slot", "rectangle"], 1), ([], 2)):
        rospy.set_param("/pcl_lodd/shapes", shapes)
        ros.wait_until(lambda: len(client.ask(sent)["holes"].poses) == holes, 10)


def test_an_organised_frame_stays_organised(client):
    got = client.ask(cloud(depth_frame(160, 120), "realsense", 120))
    assert got["labelled"].height == 120 and len(got["holes"].poses) == 3


def test_parameters_change_at_run_time_and_bad_ones_are_passed_over(client):
    for value, holes in ((0.17, 2), ("wide", 2), (None, 3)):
        if value is None:
            rospy.delete_param("/pcl_lodd/min_diameter")
        else:
            rospy.set_param("/pcl_lodd/min_diameter", value)
        time.sleep(0.5)
        ros.wait_until(lambda: len(client.ask(cloud(plate()))["holes"].poses) == holes, 10)


def test_the_node_outlives_bad_messages(client):
    short, nameless = cloud(plate()), cloud(plate())
    short.data, nameless.fields = short.data[:100], []
    for message in (cloud(plate()[:0]), short, nameless):
        client.points.publish(message)
        time.sleep(0.2)
    assert len(client.ask(cloud(plate()))["holes"].poses) == 3


def test_old_frames_are_dropped_when_it_falls_behind(client):
    client.node.send_signal(signal.SIGSTOP)
    for second in range(1, 31):
        message = cloud(plate(3000))
        message.header.stamp = rospy.Time(second)
        client.points.publish(message)
    time.sleep(0.5)
    client.node.send_signal(signal.SIGCONT)
    answered = [0]
    while answered[-1] != 30:
        answered.append(client.receive()["holes"].header.stamp.secs)
    assert len(answered) < 25
