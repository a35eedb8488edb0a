#pragma once

#include "pipeline/pipeline.h"
#include "segment/segmentation.h"

namespace pcl::lodd::detail::faces {

/// Traces and measures the loops of one face as a scan of its own. Their rows are the whole scan's.
Traced traceFace(const Segmentation& faces, int face, const Scan& scan, const Viewpoint& viewpoint,
                 const Options& options);

/// Adds a hole to a face's loops for each closed crease in it that was too small to be traced.
void addSmallHoles(const Segmentation& faces, int face, const std::vector<Crease>& creases,
                   std::vector<Contour>& contours);

/// A loop of a face in the local frame, moved onto the creases that it runs along.
struct Edge {
  Edge(const Segmentation& faces, const Contour& contour);

  std::vector<Eigen::Vector3d> places;
  /// For each place, the node of the loop's vertex, and the region beyond the crease or kNone.
  std::vector<PointId> nodes;
  std::vector<int> beyond;
  /// The median k-NN radius of those nodes.
  double radius;
};

/// A plane's outer loop as a simple polygon with few corners, in the input's frame.
std::vector<Eigen::Vector3d> outlineOf(const Segmentation& faces, int face,
                                       const std::vector<Contour>& contours);

/// Takes a hole's circle, or its rectangle's sides, from its walls, where those were scanned.
void measureByWall(const Segmentation& faces, const Edge& edge, Loop& hole);

/// Sets a hole's relief, depth and volume. False if it is no hole, but a rough spot of its face.
bool findRelief(const Segmentation& faces, const Edge& edge, Loop& hole);

}  // namespace pcl::lodd::detail::faces
