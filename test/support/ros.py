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

import rospy

from . import BIN
from .nodes import Client, running, wait_until

# A link counts as made before its handshake ends, and a parameter as set before the node knows.
SECONDS_TO_SETTLE = 0.3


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


class Ros1Client(Client):
    def publisher(self, topic: str, kind: Any) -> Any:
        publisher = rospy.Publisher(topic, kind, queue_size=100, tcp_nodelay=True)
        wait_until(publisher.get_num_connections)
        time.sleep(SECONDS_TO_SETTLE)
        return publisher

    def subscribe(self, topic: str, kind: Any, inbox: "queue.Queue[Any]") -> Any:
        return rospy.Subscriber(topic, kind, inbox.put, buff_size=2**24).unregister

    def stamp(self, seconds: int) -> Any:
        return rospy.Time(seconds, 123456789)

    def set(self, name: str, value: Any) -> None:
        name = f"{self.namespace}/pcl_lodd/{name}"
        if value is None:
            rospy.delete_param(name)
        else:
            rospy.set_param(name, value)
        time.sleep(SECONDS_TO_SETTLE)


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
        yield Ros1Client(node, namespace, log)
