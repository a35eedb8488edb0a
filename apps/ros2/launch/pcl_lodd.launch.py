"""Starts the node, and RViz if it is asked for."""

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument
from launch.conditions import IfCondition
from launch.substitutions import LaunchConfiguration, PathJoinSubstitution
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue
from launch_ros.substitutions import FindPackageShare

ARGUMENTS = [
    ("points", "points", "The sensor_msgs/msg/PointCloud2 topic to read"),
    ("sensor_frame", "", "The sensor's frame, if the clouds come in another"),
    ("use_sim_time", "false", "Follow the clock of a simulation or a bag"),
    ("rviz", "false", "Also start RViz"),
    ("frame", "map", "RViz's fixed frame"),
]


def generate_launch_description() -> LaunchDescription:
    given = {name: LaunchConfiguration(name) for name, _, _ in ARGUMENTS}
    clock = {"use_sim_time": given["use_sim_time"]}
    sensor_frame = ParameterValue(given["sensor_frame"], value_type=str)
    displays = PathJoinSubstitution([FindPackageShare("pcl_lodd"), "rviz", "pcl_lodd.rviz"])
    return LaunchDescription([
        *(DeclareLaunchArgument(name, default_value=default, description=description)
          for name, default, description in ARGUMENTS),
        Node(package="pcl_lodd", executable="pcl_lodd_node", name="pcl_lodd", output="screen",
             remappings=[("points", given["points"])],
             parameters=[{"sensor_frame": sensor_frame, **clock}]),
        Node(package="rviz2", executable="rviz2", condition=IfCondition(given["rviz"]),
             arguments=["-d", displays, "-f", given["frame"]], parameters=[clock]),
    ])
