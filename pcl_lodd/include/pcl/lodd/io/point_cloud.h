#pragma once

#include <pcl/common/io.h>
#include <pcl/lodd/detail/cloud_view.h>
#include <pcl/lodd/io/cloud.h>

namespace pcl::lodd::detail {

/// Writes a cloud's values into the fields of the same names, about the origin that it returns.
Eigen::Vector3d copyFields(const io::Cloud& cloud, const std::vector<io::Field>& targets);

template <typename PointT>
std::vector<io::Field> pclFields(const PointCloud<PointT>& points) {
  std::vector<io::Field> fields;
  const auto* first = reinterpret_cast<const char*>(points.data());
  for (const PCLPointField& field : getFields<PointT>()) {
    // PCL numbers the types from 1, with 64-bit integers and then bool after its first eight.
    constexpr int kLastShared = 10;
    const auto type =
        field.datatype > kLastShared ? io::Field::Type::u8 : io::Field::Type(field.datatype - 1);
    fields.push_back({field.name, type, points.empty() ? nullptr : first + field.offset,
                      field.count, false, sizeof(PointT)});
  }
  return fields;
}

}  // namespace pcl::lodd::detail

namespace pcl::lodd::io {

/** \brief Copies a cloud into any of PCL's point types, converting colours, normals and numbers.
 * Members that the cloud lacks keep their defaults, and points that take no part become NaN.
 * \param[in] cloud the source
 * \param[out] points the same points in the same order, with the sensor's pose
 * \return the position that was subtracted from all, because floats would lose detail so far out;
 * zero for a cloud that is stored as floats, or lies near the origin
 */
template <typename PointT>
Eigen::Vector3d toPointCloud(const Cloud& cloud, PointCloud<PointT>& points) {
  const Metadata metadata = cloud.metadata();
  const std::size_t width = metadata.width > 0 ? metadata.width : cloud.size();
  points = PointCloud<PointT>(width, metadata.width > 0 ? cloud.size() / width : 1);
  Eigen::Vector3d origin = detail::copyFields(cloud, detail::pclFields(points));
  const double* pose = metadata.viewpoint.data();
  points.sensor_origin_ << (Eigen::Vector3d(pose) - origin).cast<float>(), 0;
  points.sensor_orientation_ = Eigen::Quaterniond(pose[3], pose[4], pose[5], pose[6]).cast<float>();
  points.is_dense = false;
  return origin;
}

/** \brief Copies PCL's points, so that they can be reported on and written in any format.
 * \param points of any registered type that has x, y and z
 * \return all their fields, their grid and the sensor's pose
 */
template <typename PointT>
Cloud fromPointCloud(const PointCloud<PointT>& points) {
  const Sensor sensor = detail::sensorOf(points);
  const Eigen::Vector3d& at = sensor.viewpoint;
  const Eigen::Quaternionf& turn = points.sensor_orientation_;
  Metadata metadata;
  metadata.viewpoint = {at.x(), at.y(), at.z(), turn.w(), turn.x(), turn.y(), turn.z()};
  metadata.width = sensor.width;
  return {points.size(), detail::pclFields(points), metadata};
}

}  // namespace pcl::lodd::io
