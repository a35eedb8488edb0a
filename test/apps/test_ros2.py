"""The ROS 2 package, built by colcon and run. Source a ROS 2 installation first."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, call
from support.processes import running


def prefix_of(package):
    prefixes = filter(None, os.environ.get("AMENT_PREFIX_PATH", "").split(":"))
    return next((Path(each) for each in prefixes if Path(each, "share", package).is_dir()), None)


if not prefix_of("rclcpp"):
    pytest.skip("rclcpp is not found, so the ROS 2 node is not tested", allow_module_level=True)

CLIENT = Path(__file__).with_name("ros2")
BEHAVIOURS = re.findall(r"TEST_F\(Node, (\w+)\)", (CLIENT / "behaviour.cpp").read_text())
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
# What `ros2 launch` does, for an installation that lacks that command.
LAUNCH = """
import signal, sys, launch
signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job inherits it as ignored.
service = launch.LaunchService()
source = launch.launch_description_sources.PythonLaunchDescriptionSource(sys.argv[1])
service.include_launch_description(source.get_launch_description(service.context))
sys.exit(service.run())
"""


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    """Holds this package, and one that depends on it. PCL_LODD_WORKSPACE names one to keep."""
    folder = Path(os.environ.get("PCL_LODD_WORKSPACE") or tmp_path_factory.mktemp("workspace"))
    consumer = folder / "src" / "consumer"
    shutil.copytree(ROOT / "test" / "package" / "consumer", consumer, dirs_exist_ok=True)
    (consumer / "package.xml.in").replace(consumer / "package.xml")
    call("colcon", "build", "--paths", ROOT, consumer, "--base-paths", consumer, "--cmake-args",
         "-DPCL_LODD_ROS=ON", "-DPCL_LODD_WERROR=ON", cwd=folder)
    call("cmake", "-S", CLIENT, "-B", folder / "client")
    call("cmake", "--build", folder / "client")
    return folder


@pytest.fixture(scope="module")
def env(workspace):
    listing = call("bash", "-c", "source install/setup.sh >&2 && env -0", cwd=workspace).stdout
    sourced = dict(entry.split("=", 1) for entry in listing.split("\0") if entry)
    return {**sourced, **LOOPBACK, "ROS_HOME": str(workspace)}


@pytest.fixture(scope="module")
def program(workspace):
    return workspace / "install" / "pcl_lodd" / "lib" / "pcl_lodd" / "pcl_lodd_node"


@pytest.fixture
def check(workspace, env, tmp_path):
    """Runs one test of the client against a command, which must then stop cleanly."""
    def run(test, *command):
        log = tmp_path / "node.log"
        with log.open("w") as out, \
                running(*command, env=env, stdout=out, stderr=subprocess.STDOUT) as node:
            done = call(workspace / "client" / "ros2_client", f"--gtest_filter={test}",
                        env={**env, "NODE_LOG": str(log)})
        assert "[  PASSED  ] 1 test" in done.stdout
        assert node.returncode == 0, log.read_text()

    return run


@pytest.mark.parametrize("behaviour", BEHAVIOURS)
def test_the_node(check, program, behaviour):
    check(f"Node.{behaviour}", program, "--ros-args", "-p",
          "qos_overrides./points.subscription.reliability:=reliable")


def test_the_node_reads_with_sensor_qos(check, program):
    check("AsInstalled.ReadsWithSensorQos", program)


def test_an_outputs_qos_can_be_overridden(check, program):
    check("AsInstalled.KeepsAnOutputsOverriddenQosWhenItsPublisherIsReplaced", program,
          "--ros-args", "-p", "qos_overrides./pcl_lodd/holes.publisher.depth:=7")


def test_the_viewer_and_the_gdal_plugin_are_not_built(workspace):
    assert not [*workspace.glob("install/**/*_viewer"), *workspace.glob("install/**/*_gdal.so")]


def test_a_container_loads_the_component(check):
    folder = prefix_of("rclcpp_components") / "lib" / "rclcpp_components"
    check("AsInstalled.LoadsIntoAContainer", folder / "component_container")


def test_the_launch_file_starts_the_node(check, workspace):
    pytest.importorskip("launch_ros")
    share = workspace / "install" / "pcl_lodd" / "share" / "pcl_lodd"
    assert (share / "rviz" / "pcl_lodd.rviz").exists()
    check("AsInstalled.ReadsWithSensorQos", sys.executable, "-c", LAUNCH,
          share / "launch" / "pcl_lodd.launch.py")


def test_a_bad_parameter_at_the_start_is_an_error(program, env):
    done = call(program, "--ros-args", "-p", "sensitivity:=9", env=env, status=1, timeout=60)
    assert "sensitivity must be from 0.25 to 4" in done.stdout + done.stderr


def test_a_package_that_depends_on_it_runs(workspace, env):
    assert call(workspace / "install/consumer/bin/consumer", env=env).stdout == "2 loops\n"
    assert "5 holes" in call("pcl_lodd", "detect", ROOT / "data" / "vase.ply", env=env).stdout
