"""A private rosmaster on the loopback with the node under it, and a client of the two."""

import contextlib
import os
import queue
import socket
import subprocess
import time
import xmlrpc.client
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import rospy
from geometry_msgs.msg import PoseArray
from sensor_msgs.msg import PointCloud2, PointField
from visualization_msgs.msg import MarkerArray

from . import BIN, Array


@contextlib.contextmanager
def running(*words: object, **settings: Any) -> Iterator["subprocess.Popen[bytes]"]:
    process = subprocess.Popen([str(word) for word in words], **settings)
    try:
        yield process
    finally:
        process.terminate()
        process.wait(30)


def wait_until(holds: Any, seconds: float = 60) -> None:
    deadline = time.monotonic() + seconds
    while not holds():
        if time.monotonic() > deadline:
            raise TimeoutError("waited in vain")
        time.sleep(0.05)


@contextlib.contextmanager
def master(folder: Path) -> Iterator[Any]:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    uri = f"http://127.0.0.1:{port}"
    os.environ.update(ROS_MASTER_URI=uri, ROS_IP="127.0.0.1", ROS_HOME=str(folder))
    os.environ.pop("ROS_HOSTNAME", None)
    proxy = xmlrpc.client.ServerProxy(uri)

    def answers() -> bool:
        with contextlib.suppress(OSError):
            return bool(proxy.getPid("/test"))
        return False

    with running("rosmaster", "--core", "-p", port):
        wait_until(answers)
        yield proxy


def message_of(records: Array, height: int = 1) -> Any:
    """A cloud from a structured array, at the array's own offsets."""
    kinds = {"u1": PointField.UINT8, "u2": PointField.UINT16, "u4": PointField.UINT32,
             "f4": PointField.FLOAT32, "f8": PointField.FLOAT64}
    layout: Any = records.dtype.fields
    fields = [PointField(name, at, kinds[kind.str[1:]], 1) for name, (kind, at) in layout.items()]
    width, step = len(records) // height, records.itemsize
    message = PointCloud2(
        height=height, width=width, fields=fields, point_step=step, row_step=step * width,
        data=records.tobytes(),
    )
    message.header.frame_id = "sensor"
    message.header.stamp = rospy.Time(1234, 123456789)
    return message


class Client:
    """Publishes clouds to the node, and queues what comes back on each topic."""

    def __init__(self, node: "subprocess.Popen[bytes]") -> None:
        rospy.init_node("client", disable_signals=True, disable_rosout=True)
        self.node = node
        self.points = rospy.Publisher("/points", PointCloud2, queue_size=100, tcp_nodelay=True)
        kinds = {"labelled": PointCloud2, "boundary": PointCloud2, "loops": MarkerArray,
                 "holes": PoseArray}
        self.inbox: dict[str, queue.Queue[Any]] = {topic: queue.Queue() for topic in kinds}
        ends = [self.points] + [
            rospy.Subscriber(f"/pcl_lodd/{topic}", kind, self.inbox[topic].put, buff_size=2**24)
            for topic, kind in kinds.items()
        ]
        wait_until(lambda: all(end.get_num_connections() for end in ends))
        time.sleep(0.5)  # A link counts as made before its handshake ends.

    def receive(self) -> dict[str, Any]:
        return {topic: inbox.get(timeout=60) for topic, inbox in self.inbox.items()}

    def ask(self, message: Any) -> dict[str, Any]:
        self.points.publish(message)
        return self.receive()


@contextlib.contextmanager
def client(folder: Path) -> Iterator[Client]:
    with master(folder), running(BIN / "pcl_lodd_node") as node:
        yield Client(node)
        rospy.signal_shutdown("done")
