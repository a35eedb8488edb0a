"""The ROS 2 package, built by colcon and run. Source a ROS 2 installation first."""

import os
import shutil
import time
from pathlib import Path

import pytest
import yaml
from support import ROOT, blocks, call, plate

if not any(Path(prefix, "share", "rclcpp").is_dir()
           for prefix in os.environ.get("AMENT_PREFIX_PATH", "").split(":") if prefix):
    pytest.skip("rclcpp is not found, so the ROS 2 node is not tested", allow_module_level=True)

pytest.register_assert_rewrite("support.node_behaviour")
from ament_index_python import get_package_prefix  # noqa: E402
from composition_interfaces.srv import LoadNode  # noqa: E402
from rcl_interfaces.srv import DescribeParameters, GetParameters, ListParameters  # noqa: E402
from rclpy.parameter import Parameter  # noqa: E402
from rclpy.qos import ReliabilityPolicy  # noqa: E402
from support import ros2  # noqa: E402
from support.node_behaviour import NodeBehaviour, cloud, holes_in  # noqa: E402
from support.nodes import running, wait_until  # noqa: E402


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    """Holds this package, and one that depends on it. PCL_LODD_WORKSPACE names one to keep."""
    folder = Path(os.environ.get("PCL_LODD_WORKSPACE") or tmp_path_factory.mktemp("workspace"))
    consumer = folder / "src" / "consumer"
    shutil.copytree(ROOT / "test" / "package" / "consumer", consumer, dirs_exist_ok=True)
    (consumer / "package.xml.in").replace(consumer / "package.xml")
    call("colcon", "build", "--paths", ROOT, consumer, "--base-paths", consumer, "--cmake-args",
         "-DPCL_LODD_ROS=ON", "-DPCL_LODD_VIEWER=OFF", "-DPCL_LODD_WERROR=ON", cwd=folder)
    return folder


@pytest.fixture(scope="module")
def own(workspace):
    with ros2.session(workspace) as node:
        yield node


@pytest.fixture(scope="module")
def env(workspace, own):
    listing = call("bash", "-c", "source install/setup.sh >&2 && env -0", cwd=workspace).stdout
    return dict(entry.split("=", 1) for entry in listing.split("\0") if entry)


@pytest.fixture(scope="module")
def program(workspace):
    return workspace / "install" / "pcl_lodd" / "lib" / "pcl_lodd" / "pcl_lodd_node"


@pytest.fixture
def client(own, program, env, tmp_path_factory):
    with ros2.client(own, program, tmp_path_factory.mktemp("node"), env) as client:
        yield client


class TestRos2(NodeBehaviour):
    def test_parameters_are_declared_with_descriptions_and_defaults(self, client):
        names = client.call("list_parameters", ListParameters).result.names
        ours = ["method", "view", "viewpoint", "min_diameter", "shapes", "k", "sensor_frame"]
        assert set(ours) <= set(names)
        described = client.call("describe_parameters", DescribeParameters, names=ours).descriptors
        assert len(described) == len(ours) and all(each.description for each in described)
        method, k, ratio = client.call("get_parameters", GetParameters,
                                       names=["method", "k", "ratio"]).values
        assert (method.string_value, k.integer_value, ratio.double_value) == ("auto", 20, 0.1)

    def test_a_parameter_is_checked_when_it_is_set(self, client):
        client.set("min_diameter", 0.17)
        client.set("viewpoint", [0.5, 0.5, 2.0])
        for name, value, reason in [
            ("min_diameter", "wide", "must be a number"), ("min_diameter", -1, "negative"),
            ("max_diameter", 0.1, "below the smallest"), ("k", 2.5, "whole number"),
            ("shapes", ["oval"], "must be among"), ("sensor_frame", "camera", "cannot both"),
        ]:
            result = client.try_to_set(name, value)
            assert not result.successful and reason in result.reason
        assert not client.try_to_set("k", None).successful
        assert holes_in(client) == 2
        client.set("min_diameter", 0)
        assert holes_in(client) == 3

    def test_a_ratio_alone_selects_the_papers_method(self, client):
        client.set("ratio", 0.25)
        sent = cloud(plate())
        assert client.ask(sent)["boundary"].width == pytest.approx(sent.width / 4, abs=1)

    def test_a_subscriber_that_joins_others_gets_the_last_result(self, client):
        first = client.ask(cloud(plate()))["holes"]
        with client.listening("holes") as second:
            assert second.get(timeout=60) == first


def test_a_package_that_depends_on_it_runs(workspace, env):
    assert call(workspace / "install/consumer/bin/consumer", env=env).stdout == "2 loops\n"
    assert "5 holes" in call("pcl_lodd", "detect", ROOT / "data" / "vase.ply", env=env).stdout


def test_a_bad_parameter_at_the_start_is_an_error(program, env):
    done = call(program, "--ros-args", "-p", "sensitivity:=9", env=env, status=1, timeout=60)
    assert "sensitivity must be from 0.25 to 4" in done.stdout + done.stderr


def holes_from(client):
    """With the node's own QoS a cloud may be lost, so this sends until one is answered."""
    with client.listening("holes") as inbox:
        wait_until(lambda: client.send(cloud(plate(5000))) or time.sleep(0.5) or inbox.qsize())
        return len(inbox.get().poses)


def test_the_manuals_launch_gives_sensor_qos_and_rvizs_topics(workspace, own, env, tmp_path):
    launch = blocks("docs/ros.md", "sh")[1].splitlines()[0].replace("/camera/depth", "")
    with running(*launch.split(), env=env) as node:
        assert holes_from(ros2.Ros2Client(own, node, "", tmp_path)) == 3
        reader, = own.get_subscriptions_info_by_topic("/points")
        assert reader.qos_profile.reliability == ReliabilityPolicy.BEST_EFFORT
        share = workspace / "install" / "pcl_lodd" / "share" / "pcl_lodd"
        displays = yaml.safe_load((share / "rviz" / "pcl_lodd.rviz").read_text())
        for display in displays["Visualization Manager"]["Displays"]:
            writer, = own.get_publishers_info_by_topic(display["Topic"]["Value"])
            assert writer.topic_type.endswith(display["Class"].split("/")[1])


def test_a_container_loads_the_component(own, env, tmp_path):
    folder = Path(get_package_prefix("rclcpp_components"), "lib", "rclcpp_components")
    with running(folder / "component_container", env=env) as container:
        inside = Parameter("use_intra_process_comms", value=True).to_parameter_msg()
        loaded = ros2.request(own, "/ComponentManager/_container/load_node", LoadNode,
                              package_name="pcl_lodd", plugin_name="pcl_lodd::Node",
                              node_namespace="/composed", extra_arguments=[inside])
        assert loaded.success, loaded.error_message
        assert holes_from(ros2.Ros2Client(own, container, "/composed", tmp_path)) == 3
