// What can be read off any list of triangles.
#pragma once

#include <pcl/lodd/mesh.h>

#include "core/points.h"

namespace pcl::lodd::detail {

/// Three indices of points.
using Triangle = std::array<std::uint32_t, 3>;

/// The faces with one row for each position, as where a seam's vertices are stored twice. It leaves
/// out those that repeat another, or lack three distinct and valid corners.
std::vector<Triangle> welded(const std::vector<Triangle>& faces, const Points& points);

/// The cycles of the edges that have an odd number of triangles. None passes a vertex twice, and
/// each runs against its triangles, so that the gap is on its left.
std::vector<std::vector<std::uint32_t>> openCycles(const Mesh& mesh);

/// The connected pieces of a mesh.
struct Pieces {
  explicit Pieces(const Mesh& mesh);

  std::size_t count = 0;
  /// Undefined for a vertex that has no triangle.
  std::vector<std::uint32_t> of_vertex;
};

/// A triangle's normal, as long as its area is.
Eigen::Vector3d areaVector(const Mesh& mesh, const Triangle& triangle);

/// Sets the sizes of a mesh that has so many pieces and open loops.
void measure(Mesh& mesh, std::size_t pieces, std::size_t open_loops);

}  // namespace pcl::lodd::detail
