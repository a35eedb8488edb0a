#pragma once

#include <pcl/point_cloud.h>
#include <pcl/point_types.h>

#include "support/shapes.h"

namespace pcl::lodd::test {

template <typename PointT = PointXYZ>
typename PointCloud<PointT>::Ptr cloudOf(const Points3& points) {
  auto cloud = std::make_shared<PointCloud<PointT>>(points.size(), 1);
  for (std::size_t i = 0; i < points.size(); ++i) {
    Eigen::Vector3f::Map(&(*cloud)[i].x) = points[i].cast<float>();
  }
  return cloud;
}

}  // namespace pcl::lodd::test
