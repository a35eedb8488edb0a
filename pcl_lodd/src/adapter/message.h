#pragma once

#include <pcl/lodd/point_cloud2.h>

#include <array>

namespace pcl::lodd::detail {

/// The points of a PointCloud2 message, read where they lie. The bytes must outlive it.
class Message {
 public:
  /// `cloud` is a PCLPointCloud2, or a PointCloud2 of either ROS. Throws std::invalid_argument if
  /// it is malformed or empty.
  template <typename Cloud>
  explicit Message(const Cloud& cloud) : data_(cloud.data.data()) {
    copyLayout(cloud, layout_);
    check(cloud.data.size());
  }

  /// Copies all but the header and the data between any two of those types.
  template <typename From, typename To>
  static void copyLayout(const From& from, To& to) {
    to.height = from.height;
    to.width = from.width;
    to.point_step = from.point_step;
    to.row_step = from.row_step;
    to.is_bigendian = from.is_bigendian;
    to.is_dense = from.is_dense;
    for (const auto& field : from.fields) {
      auto& copy = to.fields.emplace_back();
      copy.name = field.name;
      copy.offset = field.offset;
      copy.datatype = field.datatype;
      copy.count = field.count;
    }
  }

  Result detect(const Options& options) const;
  /// The positions of a loop's `indices`.
  std::vector<Eigen::Vector3d> outline(const Loop& loop) const;
  /// The points, each with its score, class and loop added.
  PCLPointCloud2 labelled(const Result& result) const;
  /// The same for the boundary points alone.
  PCLPointCloud2 boundary(const Result& result) const;

 private:
  void check(std::size_t bytes);
  std::size_t size() const { return std::size_t{layout_.width} * layout_.height; }
  const std::uint8_t* record(std::size_t row) const;
  Eigen::Vector3d position(std::size_t row) const;
  template <typename RowOf>
  PCLPointCloud2 withLabels(const Result& result, std::size_t count, std::uint32_t height,
                            const RowOf& row_of) const;

  /// The message without its data.
  PCLPointCloud2 layout_;
  const std::uint8_t* data_;
  std::array<PCLPointField, 3> axes_;
  /// Whether the records follow each other with no padding after a row.
  bool contiguous_ = false;
};

}  // namespace pcl::lodd::detail
