// A mesh is judged by its faces: its holes and rims are where an edge has a face on one side alone.
#pragma once

#include "boundary/contour.h"
#include "core/points.h"
#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// An edge with an odd number of faces.
struct OpenEdge {
  std::array<Vertex, 2> ends;
  /// The third corner of its face.
  Eigen::Vector3d opposite;
};

/// Where the faces of a mesh end. The parts of several meshes can be appended to each other.
struct MeshBorder {
  /// By rows, so it includes both sides of a seam whose vertices are stored twice.
  std::vector<OpenEdge> edges;
  /// The valid points that belong to no face, such as those that filling added.
  std::vector<Eigen::Vector3d> unmeshed;
};

/// A face with an invalid corner counts as missing.
MeshBorder borderOf(const Points& points, const std::vector<Triangle>& faces);

/// Drops the contours that the faces cover, and adds the cycles of open edges that the vertices
/// alone did not show. `spacing` is that of the vertices.
void judgeByFaces(MeshBorder border, double spacing, std::vector<Contour>& contours);

}  // namespace pcl::lodd::detail
