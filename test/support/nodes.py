"""A client of a running node, as far as that is the same in ROS 1 and ROS 2."""

import contextlib
import queue
import signal
import subprocess
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from geometry_msgs.msg import PoseArray, TransformStamped
from sensor_msgs.msg import PointCloud2, PointField
from tf2_msgs.msg import TFMessage
from visualization_msgs.msg import MarkerArray

from . import Array

OUTPUTS = {"labelled": PointCloud2, "boundary": PointCloud2, "measurements": PointCloud2,
           "loops": MarkerArray, "holes": PoseArray}
DATATYPES = {"u1": PointField.UINT8, "u2": PointField.UINT16, "u4": PointField.UINT32,
             "i4": PointField.INT32, "f4": PointField.FLOAT32, "f8": PointField.FLOAT64}


@contextlib.contextmanager
def running(*words: object, **settings: Any) -> Iterator["subprocess.Popen[bytes]"]:
    process = subprocess.Popen([str(word) for word in words], **settings)
    try:
        yield process
    finally:
        # A launcher stops its nodes only on this signal.
        process.send_signal(signal.SIGINT)
        try:
            process.wait(30)
        finally:
            process.kill()


def wait_until(holds: Any, seconds: float = 60) -> None:
    deadline = time.monotonic() + seconds
    while not holds():
        if time.monotonic() > deadline:
            raise TimeoutError("waited in vain")
        time.sleep(0.05)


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


class Client(ABC):
    """Publishes clouds to the node in a namespace, and reads what comes back."""

    def __init__(self, node: "subprocess.Popen[bytes]", namespace: str, log: Path) -> None:
        self.node, self.namespace, self.log = node, namespace, log
        self.seconds = 1000
        self.inboxes: dict[str, queue.Queue[Any]] = {}
        self.points = self.publisher(f"{namespace}/points", PointCloud2)

    @abstractmethod
    def publisher(self, topic: str, kind: Any) -> Any:
        """Returns once the node reads it."""

    @abstractmethod
    def subscribe(self, topic: str, kind: Any, inbox: "queue.Queue[Any]") -> Any:
        """Returns a function that ends the subscription."""

    @abstractmethod
    def stamp(self, seconds: int) -> Any:
        """A time with more digits than PCL's stamps have."""

    @abstractmethod
    def set(self, name: str, value: Any) -> None:
        """Returns once the next cloud would see the value."""

    @contextlib.contextmanager
    def listening(self, output: str) -> Iterator["queue.Queue[Any]"]:
        inbox: queue.Queue[Any] = queue.Queue()
        end = self.subscribe(f"{self.namespace}/pcl_lodd/{output}", OUTPUTS[output], inbox)
        yield inbox
        end()

    def send(self, message: Any) -> None:
        self.seconds += 1
        message.header.stamp = self.stamp(self.seconds)
        self.points.publish(message)

    def answer(self, output: str) -> Any:
        """The output for the last cloud that was sent."""
        while True:
            message = self.inboxes[output].get(timeout=60)
            if header_of(message).stamp == self.stamp(self.seconds):
                return message

    def ask(self, message: Any) -> dict[str, Any]:
        for output in OUTPUTS.keys() - self.inboxes.keys():
            self.inboxes[output] = queue.Queue()
            self.subscribe(f"{self.namespace}/pcl_lodd/{output}", OUTPUTS[output],
                           self.inboxes[output])
        self.send(message)
        return {output: self.answer(output) for output in OUTPUTS}

    def move(self, frame: str, path: dict[int, Any]) -> None:
        """Tells tf where the frame is in the frame `map`, at each of some seconds."""
        message = TFMessage()
        for seconds, position in path.items():
            step = TransformStamped(child_frame_id=frame)
            step.header.frame_id, step.header.stamp = "map", self.stamp(seconds)
            shift, step.transform.rotation.w = step.transform.translation, 1.0
            shift.x, shift.y, shift.z = map(float, position)
            message.transforms.append(step)
        self.transforms = self.publisher("/tf", TFMessage)
        self.transforms.publish(message)
