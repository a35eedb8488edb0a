#pragma once

#include <pcl/lodd/point_cloud2.h>

#include <array>

namespace pcl::lodd::detail {

/// The points of a PointCloud2 message, read where they lie. The bytes must outlive it.
class Message {
 public:
  /// The layout's own `data` is not read. Throws std::invalid_argument if the message is malformed
  /// or empty.
  Message(const PCLPointCloud2& layout, const std::uint8_t* data, std::size_t bytes);

  Result detect(const Options& options) const;
  /// The positions of a loop's `indices`.
  std::vector<Eigen::Vector3d> outline(const Loop& loop) const;
  /// The points, each with its score, class and loop added.
  PCLPointCloud2 labelled(const Result& result) const;
  /// The same for the boundary points alone.
  PCLPointCloud2 boundary(const Result& result) const;

 private:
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
