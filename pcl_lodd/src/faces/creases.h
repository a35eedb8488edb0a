#pragma once

#include "segment/segmentation.h"

namespace pcl::lodd::detail::faces {

/// A place where two faces meet, with a node of each beside it.
struct Crossing {
  Eigen::Vector3d position;
  PointId own, other;
};

/// Appends where a node's face meets each other face among its neighbours.
void findCrossings(const Regions& regions, PointId node, std::vector<Crossing>& found);

struct Creases {
  /// In the input's frame, longest first.
  std::vector<Crease> lines;
  /// The points nearest to them, and those at the foot of a wall too narrow to be a face.
  std::vector<PointId> points;
};

Creases findCreases(const Segmentation& faces);

}  // namespace pcl::lodd::detail::faces
