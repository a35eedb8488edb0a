#include "geometry/outline.h"
#include "core/statistics.h"
#include "faces/loops.h"
#include "measure/primitive/initial_guess.h"

namespace pcl::lodd::detail::faces {
namespace {

// In k-NN radii, and chosen: how far the last points of a face stray from its straight edge.
constexpr double kRagged = 1.0;
// The largest rim is the outline if it encloses this share of what all rims do. Otherwise their
// smallest rectangle is, if they fill this share of it. Both are chosen.
constexpr double kWholeFace = 0.8, kFilledBox = 0.75;

}  // namespace

std::vector<Eigen::Vector3d> outlineOf(const Segmentation& faces, int face,
                                       const std::vector<Contour>& contours) {
  const Surface& plane = *faces.parts[face].surface;
  const Eigen::Matrix<double, 2, 3> axes = planeAxes(plane.side * plane.axis);
  const Contour* outer = nullptr;
  Polygon all;
  double enclosed = 0;
  for (const Contour& contour : contours) {
    if (contour.loop.kind != LoopKind::rim) continue;
    if (outer == nullptr || contour.loop.area > outer->loop.area) outer = &contour;
    enclosed += contour.loop.area;
    for (const Vertex& vertex : contour.vertices) {
      all.emplace_back(axes * (faces.points.local(vertex.row).cast<double>() - plane.origin));
    }
  }
  if (outer == nullptr) return {};
  Polygon corners;
  if (outer->loop.area < kWholeFace * enclosed) {
    // Gaps between a lidar's rings cut the face apart. No piece is its outline.
    const Primitive box = smallestRectangle(all);
    if (enclosed * square(faces.points.scale()) < kFilledBox * box.length * box.width) return {};
    corners = box.polygon(0);
  } else {
    const Edge edge(faces, *outer);
    std::vector<double> tolerances;
    std::vector<bool> on_crease;
    for (std::size_t i = 0; i < edge.places.size(); ++i) {
      corners.emplace_back(axes * (edge.places[i] - plane.origin));
      tolerances.push_back(kRagged * faces.regions.surfels.radius[edge.nodes[i]]);
      on_crease.push_back(edge.beyond[i] != kNone);
    }
    corners = simplified(corners, tolerances, on_crease);
  }
  std::vector<Eigen::Vector3d> outline;
  outline.reserve(corners.size());
  for (const Eigen::Vector2d& corner : corners)
    outline.push_back(faces.points.toWorld(plane.origin + axes.transpose() * corner));
  return outline;
}

}  // namespace pcl::lodd::detail::faces
