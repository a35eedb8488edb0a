"""A private rosmaster on the loopback with the ROS 1 node under it, and a client of the two."""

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

import numpy as np
import rospy
from geometry_msgs.msg import PoseArray, TransformStamped
from sensor_msgs.msg import PointCloud2, PointField
from tf2_msgs.msg import TFMessage
from visualization_msgs.msg import MarkerArray

from . import BIN, Array
from .processes import running, wait_until

OUTPUTS = {"labelled": PointCloud2, "boundary": PointCloud2, "measurements": PointCloud2,
           "loops": MarkerArray, "holes": PoseArray, "tracks": MarkerArray}
DATATYPES = {"u1": PointField.UINT8, "u2": PointField.UINT16, "u4": PointField.UINT32,
             "i4": PointField.INT32, "f4": PointField.FLOAT32, "f8": PointField.FLOAT64}
# A link counts as made before its handshake ends, and a parameter as set before the node knows.
SECONDS_TO_SETTLE = 0.3


def message_of(records: Array, height: int = 1) -> Any:
    """A cloud from a structured array, at the array's own offsets."""
    layout: Any = records.dtype.fields
    fields = [PointField(name=name, offset=at, datatype=DATATYPES[kind.str[1:]], count=1)
              for name, (kind, at) in layout.items()]
    width, step = len(records) // height, records.itemsize
    message = PointCloud2(
        height=height, width=width, fields=fields, point_step=step, row_step=step * width,
        data=records.tobytes(),
    )
    message.header.frame_id = "sensor"
    return message


def records_of(message: Any) -> Array:
    formats = {datatype: name for name, datatype in DATATYPES.items()}
    layout: Any = {"names": [field.name for field in message.fields],
                   "formats": [formats[field.datatype] for field in message.fields],
                   "offsets": [field.offset for field in message.fields],
                   "itemsize": message.point_step}
    return np.frombuffer(bytes(message.data), np.dtype(layout))


def header_of(message: Any) -> Any:
    return (message.markers[0] if isinstance(message, MarkerArray) else message).header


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


def publisher(topic: str, kind: Any) -> Any:
    """Returns once the node reads it."""
    made = rospy.Publisher(topic, kind, queue_size=100, tcp_nodelay=True)
    wait_until(made.get_num_connections)
    time.sleep(SECONDS_TO_SETTLE)
    return made


def stamp(seconds: int) -> Any:
    """A time with more digits than PCL's stamps have."""
    return rospy.Time(seconds, 123456789)


class Client:
    """Publishes clouds to the node in a namespace, and reads what comes back."""

    def __init__(self, node: "subprocess.Popen[bytes]", namespace: str, log: Path) -> None:
        self.node, self.namespace, self.log = node, namespace, log
        self.seconds = 1000
        self.inboxes: dict[str, queue.Queue[Any]] = {}
        self.points = publisher(f"{namespace}/points", PointCloud2)

    def set(self, name: str, value: Any) -> None:
        """Returns once the next cloud would see the value. None deletes the parameter."""
        name = f"{self.namespace}/pcl_lodd/{name}"
        if value is None:
            rospy.delete_param(name)
        else:
            rospy.set_param(name, value)
        time.sleep(SECONDS_TO_SETTLE)

    def subscribe(self, output: str, inbox: "queue.Queue[Any]") -> Any:
        return rospy.Subscriber(f"{self.namespace}/pcl_lodd/{output}", OUTPUTS[output], inbox.put,
                                buff_size=2**24)

    @contextlib.contextmanager
    def listening(self, output: str) -> Iterator["queue.Queue[Any]"]:
        inbox: queue.Queue[Any] = queue.Queue()
        subscriber = self.subscribe(output, inbox)
        yield inbox
        subscriber.unregister()

    def send(self, message: Any) -> None:
        self.seconds += 1
        message.header.stamp = stamp(self.seconds)
        self.points.publish(message)

    def answer(self, output: str) -> Any:
        """The output for the last cloud that was sent."""
        while True:
            message = self.inboxes[output].get(timeout=60)
            if header_of(message).stamp == stamp(self.seconds):
                return message

    def ask(self, message: Any) -> dict[str, Any]:
        for output in OUTPUTS.keys() - self.inboxes.keys():
            self.inboxes[output] = queue.Queue()
            self.subscribe(output, self.inboxes[output])
        self.send(message)
        return {output: self.answer(output) for output in OUTPUTS}

    def move(self, frame: str, path: dict[int, Any]) -> None:
        """Tells tf where the frame is in the frame `map`, at each of some seconds."""
        message = TFMessage()
        for seconds, position in path.items():
            step = TransformStamped(child_frame_id=frame)
            step.header.frame_id, step.header.stamp = "map", stamp(seconds)
            shift, step.transform.rotation.w = step.transform.translation, 1.0
            shift.x, shift.y, shift.z = map(float, position)
            message.transforms.append(step)
        self.transforms = publisher("/tf", TFMessage)
        self.transforms.publish(message)


@contextlib.contextmanager
def session(folder: Path) -> Iterator[None]:
    """rospy allows one in a process."""
    with master(folder):
        rospy.init_node("client", disable_signals=True, disable_rosout=True)
        yield
        rospy.signal_shutdown("done")


@contextlib.contextmanager
def client(folder: Path) -> Iterator[Client]:
    """Starts a node in a namespace that is named after the folder."""
    namespace, log = f"/{folder.name}", folder / "node.log"
    with log.open("w") as out, running(BIN / "pcl_lodd_node", f"__ns:={namespace}", stdout=out,
                                       stderr=subprocess.STDOUT) as node:
        yield Client(node, namespace, log)
