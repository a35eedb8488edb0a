#pragma once

#include <array>
#include <cmath>
#include <sensor_msgs/point_cloud2_iterator.hpp>

namespace pcl::lodd::test {

using Cloud = sensor_msgs::msg::PointCloud2;

struct Disc {
  double x, y, radius;
};

/// The holes of plate(), widest first.
constexpr std::array<Disc, 3> kHoles{{{0.3, 0.68, 0.14}, {0.72, 0.5, 0.1}, {0.3, 0.25, 0.07}}};

/// A grid on the unit square at z = 1, in the frame `map`. In the holes its points are NaN.
inline Cloud plate(std::uint32_t columns = 81, std::uint32_t rows = 81) {
  Cloud cloud;
  cloud.header.frame_id = "map";
  cloud.height = 1;
  cloud.width = columns * rows;
  sensor_msgs::PointCloud2Modifier(cloud).setPointCloud2FieldsByString(1, "xyz");
  sensor_msgs::PointCloud2Iterator<float> point(cloud, "x");
  for (std::uint32_t row = 0; row < rows; ++row) {
    for (std::uint32_t column = 0; column < columns; ++column, ++point) {
      point[0] = static_cast<float>(column / (columns - 1.0));
      point[1] = static_cast<float>(row / (rows - 1.0));
      point[2] = 1;
      for (const Disc& hole : kHoles) {
        if (std::hypot(point[0] - hole.x, point[1] - hole.y) < hole.radius) point[2] = NAN;
      }
    }
  }
  return cloud;
}

template <typename Value = float>
std::vector<Value> column(const Cloud& cloud, const std::string& field) {
  std::vector<Value> values;
  if (cloud.data.empty()) return values;
  sensor_msgs::PointCloud2ConstIterator<Value> value(cloud, field);
  for (; value != value.end(); ++value) values.push_back(*value);
  return values;
}

}  // namespace pcl::lodd::test
