#pragma once

#include <optional>

#include "picture/frame.h"

namespace pcl::lodd::picture {

/// A loop as it is drawn, in the scene's frame.
struct Trace {
  LoopKind kind = LoopKind::hole;
  bool closed = true;
  /// Whether it is a circle, a slot or a rectangle.
  bool regular = false;
  /// A closed line ends on its first point.
  Positions line;
  /// The middle of the line's box.
  Eigen::Vector3f centre = Eigen::Vector3f::Zero();
  Eigen::Vector3f normal = Eigen::Vector3f::UnitZ();

  /// The normal by which it is cut away. A rim need not be flat, so it faces no way.
  Eigen::Vector3f facing() const { return normal * (kind == LoopKind::hole ? 1 : 0); }
};

/// The positions along a loop, in the input's frame.
using LoopPath = std::function<std::vector<Eigen::Vector3d>(const Loop&)>;

/// One for each loop, in their order. A flat hole, or a face's flat rim, is drawn as its fitted
/// shape. Any other loop follows its path.
std::vector<Trace> tracesOf(const std::vector<Loop>& loops, const LoopPath& path_of,
                            const Frame& frame);

/// A crease's line, in the scene's frame. A closed one ends on its first point.
Positions lineOf(const Crease& crease, const Frame& frame);

/// The mean of a closed line's points, from which a fan of triangles covers its inside.
Eigen::Vector3f hubOf(const Positions& line);

/// At most `count` of a line's points, evenly chosen, with both its ends. The least is 2.
Positions shortened(const Positions& line, std::size_t count);

}  // namespace pcl::lodd::picture
