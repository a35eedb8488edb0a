"""A client of the ROS 2 node, on the loopback interface and in a domain of its own."""

import contextlib
import os
import queue
import subprocess
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import rclpy
from builtin_interfaces.msg import Time
from rcl_interfaces.srv import SetParameters
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter import Parameter
from rclpy.qos import DurabilityPolicy, QoSProfile

from .nodes import Client, running, wait_until

# ROS_LOCALHOST_ONLY keeps DDS on the loopback interface. Where that has no multicast,
# Cyclone DDS must also be told where to look for its peers.
LOOPBACK = {
    "ROS_LOCALHOST_ONLY": "1",
    "ROS_AUTOMATIC_DISCOVERY_RANGE": "LOCALHOST",
    "ROS_STATIC_PEERS": "",
    "ROS_DISCOVERY_SERVER": "",
    "ROS_DOMAIN_ID": str(1 + os.getpid() % 100),
    "CYCLONEDDS_URI": "<General><AllowMulticast>false</AllowMulticast></General>"
                      "<Discovery><ParticipantIndex>auto</ParticipantIndex>"
                      "<Peers><Peer address='127.0.0.1'/></Peers></Discovery>",
}


@contextlib.contextmanager
def session(folder: Path) -> Iterator[Any]:
    """Gives a spinning node of the test's own."""
    os.environ.update(LOOPBACK, ROS_HOME=str(folder))
    rclpy.init()
    own, executor = rclpy.create_node("client"), SingleThreadedExecutor()
    executor.add_node(own)
    ended = threading.Event()

    def spin() -> None:
        while not ended.is_set():
            # A test may end a subscription while this thread waits on it.
            with contextlib.suppress(rclpy.executors.InvalidHandle):
                executor.spin_once(timeout_sec=0.1)

    thread = threading.Thread(target=spin, daemon=True)
    thread.start()
    yield own
    ended.set()
    thread.join()
    rclpy.shutdown()


def request(own: Any, service: str, kind: Any, **fields: Any) -> Any:
    caller = own.create_client(kind, service)
    wait_until(caller.service_is_ready)
    reply = caller.call_async(kind.Request(**fields))
    wait_until(reply.done)
    return reply.result()


class Ros2Client(Client):
    def __init__(self, own: Any, *rest: Any) -> None:
        self.own = own
        super().__init__(*rest)

    def publisher(self, topic: str, kind: Any) -> Any:
        publisher = self.own.create_publisher(kind, topic, 100)
        wait_until(publisher.get_subscription_count)
        return publisher

    def subscribe(self, topic: str, kind: Any, inbox: "queue.Queue[Any]") -> Any:
        profile = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        subscription = self.own.create_subscription(kind, topic, inbox.put, profile)
        return lambda: self.own.destroy_subscription(subscription)

    def stamp(self, seconds: int) -> Any:
        return Time(sec=seconds, nanosec=123456789)

    def call(self, service: str, kind: Any, **fields: Any) -> Any:
        return request(self.own, f"{self.namespace}/pcl_lodd/{service}", kind, **fields)

    def try_to_set(self, name: str, value: Any) -> Any:
        change = Parameter(name, value=value).to_parameter_msg()
        return self.call("set_parameters", SetParameters, parameters=[change]).results[0]

    def set(self, name: str, value: Any) -> None:
        result = self.try_to_set(name, value)
        if not result.successful:
            raise ValueError(result.reason)


@contextlib.contextmanager
def client(own: Any, program: Path, folder: Path, env: dict[str, str]) -> Iterator[Client]:
    """Starts a node that loses no cloud, in a namespace that is named after the folder."""
    namespace, log = f"/{folder.name}", folder / "node.log"
    words = ["--ros-args", "-r", f"__ns:={namespace}",
             "-p", f"qos_overrides.{namespace}/points.subscription.reliability:=reliable"]
    with log.open("w") as out, running(program, *words, env=env, stdout=out,
                                       stderr=subprocess.STDOUT) as node:
        yield Ros2Client(own, node, namespace, log)
