#pragma once

#include <geometry_msgs/PoseArray.h>
#include <pcl/lodd/point_cloud2.h>
#include <visualization_msgs/MarkerArray.h>

namespace pcl::lodd::app {

/// A marker that clears the last frame's, and then a line strip for each loop: its fitted
/// figure, if it has one.
visualization_msgs::MarkerArray loopMarkers(const LabelledCloud& result,
                                            const std_msgs::Header& header);

/// The centre of each hole's shape. The x axis is its normal, as RViz draws an arrow, and the y
/// axis runs along its length.
geometry_msgs::PoseArray holePoses(const LabelledCloud& result, const std_msgs::Header& header);

}  // namespace pcl::lodd::app
