<launch>
  <arg name="points" default="points" doc="The sensor_msgs/PointCloud2 topic to read"/>
  <arg name="sensor_frame" default="" doc="The sensor's frame, if the clouds come in another"/>
  <arg name="fixed_frame" default="" doc="The frame in which holes stand still, if the sensor moves"/>
  <arg name="rviz" default="false" doc="Also start RViz"/>
  <arg name="frame" default="map" doc="RViz's fixed frame"/>

  <node pkg="pcl_lodd" type="pcl_lodd_node" name="pcl_lodd" output="screen">
    <remap from="points" to="$(arg points)"/>
    <param name="sensor_frame" value="$(arg sensor_frame)" unless="$(eval sensor_frame == '')"/>
    <param name="fixed_frame" value="$(arg fixed_frame)" unless="$(eval fixed_frame == '')"/>
  </node>
  <node if="$(arg rviz)" pkg="rviz" type="rviz" name="rviz"
        args="-d $(dirname)/../rviz/pcl_lodd.rviz -f $(arg frame)"/>
</launch>
