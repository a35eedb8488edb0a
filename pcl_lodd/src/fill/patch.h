#pragma once

#include <pcl/lodd/fill.h>

#include "fill/layout/front.h"
#include "fill/surface/band.h"

namespace pcl::lodd::detail::patching {

/// A hole and what surrounds it, in local units.
struct Opening {
  /// `loops` are the hole's and then its islands'. The scene must outlive it.
  Opening(const Scene& cloud, const std::vector<const Loop*>& loops, std::size_t coarseness = 1);

  /// Keeps some points of the hole's own edge, and so joins them by straight lines.
  void narrow(const std::vector<bool>& kept);

  const Scene& scene;
  /// The rows and the points of each loop.
  std::vector<std::vector<int>> rows;
  std::vector<Edge> edges;
  double diameter;
  Band band;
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
enum class Fault { none, runs_off, too_large, obstructed, unneeded };

/// One way to close a hole.
struct Patch {
  PatchKind kind = PatchKind::smooth;
  std::vector<Spot> spots;
  Fault fault = Fault::none;
  /// The root mean square distance at which the scan's points would lie from it.
  double error = std::numeric_limits<double>::infinity();
};

/// Spreads points from the seeds, and checks that they span the opening once. It sets no error.
Patch layOut(PatchKind kind, const std::vector<Spot>& seeds, const Settle& settle,
             const Opening& opening);

/// Continues the surface of the band across the hole.
Patch continueSurface(const Opening& opening);

/// Where part of the edge belongs to something that stands in front, continues only the surface
/// behind it. The opening is narrowed to that surface. It is unneeded if no such part shows.
Patch continueBackground(Opening& opening, const Eigen::Vector3d& viewpoint);

/// Spans the edge with a lid that is as flat as the edge allows.
Patch cap(const Opening& opening);

}  // namespace pcl::lodd::detail::patching
