#pragma once

#include <geometry_msgs/PoseArray.h>
#include <pcl/lodd/point_cloud2.h>
#include <visualization_msgs/MarkerArray.h>

namespace pcl::lodd::app {

/// A marker that clears the last frame's, and then a line strip for each loop.
visualization_msgs::MarkerArray loopMarkers(const LabelledCloud& result,
                                            const std_msgs::Header& header);

/// Each hole's centre, with the x axis along its normal, as RViz draws an arrow.
geometry_msgs::PoseArray holePoses(const LabelledCloud& result, const std_msgs::Header& header);

}  // namespace pcl::lodd::app
