#pragma once

#include <pcl/lodd/fill.h>

#include "fill/layout/advancing_front.h"
#include "fill/surface/support.h"

namespace pcl::lodd::detail::patching {

/// A hole and what surrounds it, in local units.
struct Hole {
  /// `loops` are the hole's and then its islands'. The scene must outlive it.
  Hole(const Scene& cloud, const std::vector<const Loop*>& loops, std::size_t coarseness = 1);

  /// Keeps some points of the hole's own edge, and so joins them by straight lines.
  void narrow(const std::vector<bool>& kept);

  const Scene& scene;
  /// The rows and the points of each loop.
  std::vector<std::vector<int>> rows;
  std::vector<EdgePoints> edges;
  double diameter;
  Support support;
  /// Of the hole's own edge, and the farthest that the edge is from that centre.
  Eigen::Vector3d centre = Eigen::Vector3d::Zero();
  double radius = 0;
  /// The edge winds counter-clockwise about it.
  Eigen::Vector3d normal = Eigen::Vector3d::Zero();
  /// As seen along the normal, without the islands.
  double area = 0;
  /// Of all the edges.
  double perimeter = 0;

 private:
  void measure();
};

/// Why points do not close a hole.
enum class Fault { none, diverges, too_large, obstructed, unneeded };

/// A candidate for a hole's patch, in local units.
struct Infill {
  PatchKind kind = PatchKind::smooth;
  std::vector<NewPoint> points;
  Fault fault = Fault::none;
  /// The expected RMS distance of the points that the scan would have had there.
  double error = std::numeric_limits<double>::infinity();
};

/// Advances a front from the seeds, and checks that it spans the hole once. It sets no error.
Infill layOut(PatchKind kind, const std::vector<NewPoint>& seeds, const Placer& place_point,
              const Hole& hole);

/// Continues the surface of the support across the hole.
Infill continueSurface(const Hole& hole);

/// Where part of the edge belongs to an occluding object, continues only the surface behind it. The
/// hole is narrowed to that surface. The fault is `unneeded` if no such part shows.
Infill continueBackground(Hole& hole, const Eigen::Vector3d& viewpoint);

/// Spans the edge with a cap that is as flat as the edge allows.
Infill cap(const Hole& hole);

}  // namespace pcl::lodd::detail::patching
