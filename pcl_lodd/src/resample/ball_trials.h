#pragma once

#include "screen/local_geometry.h"

namespace pcl::lodd::detail {

/// The first ball, in k-NN radii, holds 80 points; its rim misses the points of a grid.
constexpr float kFirstRadius = 2.03F;

/// A ball whose points are planar, although their own nearest neighbours are not.
struct LocalPlane {
  /// Beyond this share of the radius, resampling fades out, so that the nodes' spacing has no step
  /// that would pass for an edge.
  static constexpr float kCore = 0.6F;

  /// On the plane of the points.
  Eigen::Vector3f centre = Eigen::Vector3f::Zero();
  Eigen::Vector3f normal = Eigen::Vector3f::UnitZ();
  float radius = 0;
  /// The scan's resolution there: how far apart its points must be to look like an even sampling.
  float resolution = 0;
  /// Where it merges two faces that overlie each other, their distance from it.
  float face_height = 0;
  /// Points for each unit of area.
  float density = 0;
  /// Whether noise blurs the surface's edges.
  bool noisy = false;
  /// Whether its points lie on scan lines, along which chance leaves no gap.
  bool on_lines = false;
  /// A point farther from the plane than this is no part of its sheet, and is not moved onto it.
  float half_depth = std::numeric_limits<float>::infinity();
};

/// Whether the point's own neighbours fail to show a surface all around it.
inline bool unresolved(const LocalGeometry& geometry, PointId id) {
  return (static_cast<int>(geometry.flat(id)) & static_cast<int>(geometry.enclosed(id))) == 0;
}

/// A point around which balls were tried, and what the last one showed.
struct Trial {
  enum class Outcome {
    resolved,  ///< Most points in the ball show a surface by themselves.
    grows,     ///< A wider ball is needed.
    planar,
    step,       ///< Two parallel sheets, which are a depth camera's terraces or the faces of sheet
                ///< metal.
    two_walls,  ///< Two sheets over each other, far enough apart to be traced separately.
    no_surface,
    outlier
  };

  PointId id = 0;
  float radius = 0;
  Outcome outcome = Outcome::no_surface;
  LocalPlane plane{};
  /// At a step: the normal of the point's own sheet, and the distance to the next. That is 0 if
  /// they overlie each other.
  Eigen::Vector3f sheet_normal = Eigen::Vector3f::Zero();
  float rise = 0;

  bool hasPlane() const { return outcome == Outcome::planar || outcome == Outcome::step; }
};

/// Grows balls around the unresolved points, from the bottom up, until each has an outcome.
std::vector<Trial> growBalls(const LocalGeometry& geometry, Space space);

}  // namespace pcl::lodd::detail
