#pragma once

#include <optional>

#include "io/cloud/cloud.h"
#include "io/result/loop_file.h"
#include "picture/frame.h"
#include "search/point_tree.h"

namespace pcl::lodd::app {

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
};

/// The positions along a loop of this cloud.
std::vector<Eigen::Vector3d> pathIn(const detail::Cloud& cloud, const Loop& loop);

/// One for each loop, in their order. A flat hole is drawn as its fitted figure. A rim, or a hole
/// in a curved surface, follows its path.
std::vector<Trace> tracesOf(const std::vector<Loop>& loops, const detail::LoopPath& path_of,
                            const Frame& frame);

/// At most `count` of a line's points, evenly chosen, with both its ends. The least is 2.
Positions shortened(const Positions& line, std::size_t count);

/// Tells how far a position is from the nearest of some lines.
class EdgeDistance {
 public:
  /// `from_above` leaves out all heights.
  EdgeDistance(const std::vector<Trace>& traces, bool from_above);

  /// The distance, or `limit` if that is less. It errs on the short side.
  float operator()(Eigen::Vector3f position, float limit) const;

 private:
  bool from_above_;
  /// Of points along the lines, each of which stands for a piece of its own half-length.
  std::optional<detail::PointTree> tree_;
  std::vector<float> halves_;
};

}  // namespace pcl::lodd::app
