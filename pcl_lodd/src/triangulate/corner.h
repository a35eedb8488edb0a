#pragma once

#include <Eigen/Core>
#include <array>
#include <cstdint>

namespace pcl::lodd::detail {

/// A row of the input. A survey numbers its rows through all of its tiles.
using Row = std::uint64_t;

/// A place where the mesh's boundary passes a vertex. It depends only on the points nearby, so the
/// corners of separate tiles can be pooled.
///
/// Lengths are in the view's own space: the input's units, or radians for a sensor.
struct Corner {
  /// Vertices are named by a row. On the way from `from` to `to`, the gap is on the left as seen
  /// from the tip of `normal`.
  Row vertex = 0;
  Row from = 0;
  Row to = 0;
  Eigen::Vector3d place = Eigen::Vector3d::Zero();
  Eigen::Vector3f normal = Eigen::Vector3f::UnitZ();
  /// Cell::bulk, which points to where most of the surface lies.
  Eigen::Vector3f bulk = Eigen::Vector3f::Zero();
  /// The radius of a wide but ordinary gap in the sampling here.
  float gap = 0;
  /// The coefficient of variation of those gaps. It is 0 in a lattice.
  float irregularity = 0;
  /// The points that the vertex stands for.
  float weight = 1;
  /// The triangles at the vertex: their share of points, their area, and that in the input's units.
  float points = 0;
  float area = 0;
  double input_area = 0;
  /// The unit direction from the vertex into the gap, in the tangent plane.
  Eigen::Vector3f outward = Eigen::Vector3f::Zero();
  /// The directions across the edge in which the input has no points next to the vertex. Bit i is
  /// for i eighths of a turn from `outward` towards `normal`.
  std::uint8_t clear = UINT8_MAX;
  /// False where the mesh ends although the points go on, as in clutter.
  bool open = true;
  /// False at a crease or in foliage, where a tangent plane shows empty space that is none.
  bool flat = true;
  /// Whether one of its sides is no edge of the mesh, but bridges a crack that was cut out.
  bool bridges = false;

  /// The input's points along the edge here, in order.
  std::uint8_t path_size = 0;
  std::array<Row, 3> path{};
};

}  // namespace pcl::lodd::detail
