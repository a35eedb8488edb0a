#pragma once

#include <pcl/lodd/detail/search_index.h>
#include <pcl/point_cloud.h>

#include <algorithm>
#include <climits>
#include <type_traits>

namespace pcl::lodd::detail {

/// A cloud's coordinates as matrix rows, read in place. In PCL, x, y and z are adjacent floats.
template <typename PointT>
CloudRows rowsOf(const PointCloud<PointT>& cloud) {
  static_assert(std::is_same_v<decltype(PointT::x), float> && sizeof(PointT) % sizeof(float) == 0);
  return {cloud.empty() ? nullptr : &cloud.front().x, static_cast<Eigen::Index>(cloud.size()), 3,
          Eigen::OuterStride<>(sizeof(PointT) / sizeof(float))};
}

template <typename PointT>
Sensor sensorOf(const PointCloud<PointT>& cloud) {
  return {cloud.sensor_origin_.template head<3>().template cast<double>(),
          cloud.height > 1 ? static_cast<int>(cloud.width) : 0};
}

/// PCL's indices, which may have 64 bits, as the library's. One that is too large stays no row.
inline std::vector<int> asInts(const Indices& indices) {
  std::vector<int> rows(indices.size());
  std::transform(indices.begin(), indices.end(), rows.begin(), [](index_t index) {
    return static_cast<int>(std::clamp<std::int64_t>(index, -1, INT_MAX));
  });
  return rows;
}

inline std::optional<std::vector<int>> asInts(const shared_ptr<const Indices>& indices) {
  return indices ? std::optional(asInts(*indices)) : std::nullopt;
}

/// Whether Member<PointT> names a type.
template <template <typename> class Member, typename PointT, typename = void>
inline constexpr bool kHas = false;
template <template <typename> class Member, typename PointT>
inline constexpr bool kHas<Member, PointT, std::void_t<Member<PointT>>> = true;

}  // namespace pcl::lodd::detail
