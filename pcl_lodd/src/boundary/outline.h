#pragma once

#include <pcl/lodd/result.h>

#include <cstdint>
#include <vector>

namespace pcl::lodd::detail {

/// A point on a boundary, in the frame and units of the input.
struct Vertex {
  Eigen::Vector3d position = Eigen::Vector3d::Zero();
  /// Of the surface. In an outline, the empty side is on the left as seen from its tip.
  Eigen::Vector3f normal = Eigen::Vector3f::UnitZ();
  /// The point's site; or its row, where an organised cloud is traced without a tree.
  std::uint32_t site = 0;
  /// The first row at this position.
  std::uint64_t row = 0;
  /// Of the smallest empty disc that the sampling here does not explain.
  double radius = 0;
  /// The standard deviation of the points about the surface; 0 where shape hides it.
  double noise = 0;
};

/// An ordered run of boundary points. `loop` has no indices until the outlines are numbered.
struct Outline {
  std::vector<Vertex> vertices;
  Loop loop;
};

/// All that tracing finds.
struct Boundary {
  std::vector<Outline> outlines;
  /// Boundary points on no outline.
  std::vector<Vertex> loose;
};

/// An order on positions that depends on neither rows nor tiles.
inline bool comesFirst(const Eigen::Vector3d& a, const Eigen::Vector3d& b) {
  return std::lexicographical_compare(a.data(), a.data() + 3, b.data(), b.data() + 3);
}

}  // namespace pcl::lodd::detail
