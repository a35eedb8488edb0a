// A tile's bounding box says little of where its points are: a flight line may run across it, and
// one stray point can stretch it over all other tiles. The boxes of its chunks say it well.
#pragma once

#include <Eigen/Geometry>

#include "boundary/contour.h"
#include "search/point_tree.h"

namespace pcl::lodd::detail {

/// A tile's valid points, in compact groups.
struct Chunks {
  /// No box is split that is narrower than `finest`.
  Chunks(const Matrix<double>& rows, double finest);

  std::vector<Vertex> points;
  /// For each chunk, its box and the end of its points.
  std::vector<Eigen::AlignedBox3d> boxes;
  std::vector<std::size_t> ends;
};

/// A box without its height, if it is seen from above.
inline Eigen::AlignedBox3d seenBox(Eigen::AlignedBox3d box, bool from_above) {
  if (from_above) box.min().z() = box.max().z() = 0;
  return box;
}

/// Finds which of some positions are near a chunk.
class NearChunk {
 public:
  NearChunk(std::vector<Eigen::Vector3d> positions, bool from_above);

  /// The numbers of all positions within the distance of the box, and of a few more.
  std::vector<std::uint32_t> find(const Eigen::AlignedBox3d& box, double distance) const;

 private:
  std::vector<Eigen::Vector3d> positions_;
  bool from_above_;
  Points seen_;
  PointTree tree_;
};

}  // namespace pcl::lodd::detail
