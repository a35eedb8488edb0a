#pragma once

#include "segment/divide.h"

namespace pcl::lodd::detail::faces {

/// A cloud divided into faces, in its local frame.
struct Segmentation {
  /// The arguments must outlive it, and the tree must have more than Surfels::kLinks points.
  /// `by_rays` says that all points were seen from the eye.
  Segmentation(const Points& cloud, const PointTree& unique, const Outside& outside, bool by_rays);
  Segmentation(const Segmentation&) = delete;
  Segmentation& operator=(const Segmentation&) = delete;

  /// One face.
  struct Part {
    /// That of its only region, or null if it is free.
    const Surface* surface = nullptr;
    std::vector<PointId> points;
    double area = 0;
  };

  const Surface& surfaceOf(PointId point) const { return regions.list[labels[point]].surface; }
  int faceOf(PointId point) const {
    return labels[point] == kNone ? kNone : regions.list[labels[point]].face;
  }
  /// A point of a face, moved onto its surface.
  Eigen::Vector3d onSurface(PointId point) const {
    return surfaceOf(point).project(tree.position(point).cast<double>());
  }
  /// The spacing of the points that a node stands for.
  double spacingAt(PointId node) const {
    return regions.surfels.spacing(node) / std::sqrt(nodes.count(node));
  }

  const Points& points;
  const PointTree& tree;
  Nodes nodes;
  Regions regions;
  /// Each point's region, or kNone.
  std::vector<int> labels;
  /// Largest area first.
  std::vector<Part> parts;

 private:
  void labelPoints();
  void numberByArea(int count);
};

/// A face's type, fit, area and rows, in the input's frame.
Face describe(const Segmentation& faces, int id);

}  // namespace pcl::lodd::detail::faces
