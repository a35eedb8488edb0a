"""Starts the node, and RViz if it is asked for."""

import os
from pathlib import Path

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, GroupAction, SetEnvironmentVariable
from launch.conditions import IfCondition
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

SHARE = Path(__file__).parent.parent
ARGUMENTS = [
    ("points", "points", "The sensor_msgs/msg/PointCloud2 topic to read"),
    ("sensor_frame", "", "The sensor's frame, if the clouds come in another"),
    ("fixed_frame", "", "The frame in which holes stand still, if the sensor moves"),
    ("large_buffers", "true", "Ask DDS for buffers that hold whole clouds"),
    ("use_sim_time", "false", "Follow the clock of a simulation or a bag"),
    ("rviz", "false", "Also start RViz"),
    ("frame", "map", "RViz's fixed frame"),
]


def buffer_settings() -> dict[str, str]:
    """Cyclone DDS merges them with the user's own. Fast DDS reads one file, so theirs wins."""
    cyclone = [str(SHARE / "dds" / "cyclonedds.xml"), os.environ.get("CYCLONEDDS_URI", "")]
    settings = {"CYCLONEDDS_URI": ",".join(filter(None, cyclone))}
    names = ("FASTRTPS_DEFAULT_PROFILES_FILE", "FASTDDS_DEFAULT_PROFILES_FILE")
    if not any(map(os.environ.get, names)):
        settings.update(dict.fromkeys(names, str(SHARE / "dds" / "fastdds.xml")))
    return settings


def generate_launch_description() -> LaunchDescription:
    given = {name: LaunchConfiguration(name) for name, _, _ in ARGUMENTS}
    clock = {"use_sim_time": given["use_sim_time"]}
    frames = {name: ParameterValue(given[name], value_type=str)
              for name in ("sensor_frame", "fixed_frame")}
    displays = str(SHARE / "rviz" / "pcl_lodd.rviz")
    return LaunchDescription([
        *(DeclareLaunchArgument(name, default_value=default, description=description)
          for name, default, description in ARGUMENTS),
        # The group keeps the settings from a launch file that includes this one.
        GroupAction([
            *(SetEnvironmentVariable(name, value, condition=IfCondition(given["large_buffers"]))
              for name, value in buffer_settings().items()),
            Node(package="pcl_lodd", executable="pcl_lodd_node", name="pcl_lodd", output="screen",
                 remappings=[("points", given["points"])], parameters=[{**frames, **clock}]),
            Node(package="rviz2", executable="rviz2", condition=IfCondition(given["rviz"]),
                 arguments=["-d", displays, "-f", given["frame"]], parameters=[clock]),
        ]),
    ])
