#pragma once

#include <pcl/lodd/result.h>

#include <functional>
#include <vector>

#include "triangulate/corner.h"

namespace pcl::lodd::detail {

/// A point on a boundary, in the frame and units of the input.
struct Vertex {
  Eigen::Vector3d position = Eigen::Vector3d::Zero();
  Row row = 0;
};

using PositionOf = std::function<Eigen::Vector3d(Row)>;

/// An ordered run of boundary points. `loop` has no indices until the contours are numbered.
struct Contour {
  std::vector<Vertex> vertices;
  Loop loop;
  /// A direction that the loop's normal must not oppose. If it is zero, the viewpoint decides.
  Eigen::Vector3d outside = Eigen::Vector3d::Zero();
  /// Corner::vertex along its cycle. Where the points were resampled, these are not its vertices.
  std::vector<Row> nodes = {};
};

/// All that tracing finds.
struct TracedBoundary {
  std::vector<Contour> contours;
  /// Boundary points on no contour.
  std::vector<Vertex> loose;
  std::optional<Parting> parting = {};
};

/// An order on positions that depends on neither rows nor tiles.
inline bool comesFirst(const Eigen::Vector3d& a, const Eigen::Vector3d& b) {
  return std::lexicographical_compare(a.data(), a.data() + 3, b.data(), b.data() + 3);
}

}  // namespace pcl::lodd::detail
