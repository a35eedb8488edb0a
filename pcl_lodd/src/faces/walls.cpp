// A hole's wall has far more points than its edge, so it gives a bore's diameter and axis, and a
// pocket's sides.
#include <Eigen/Geometry>
#include <map>

#include "core/statistics.h"
#include "faces/loops.h"
#include "geometry/polygon.h"

namespace pcl::lodd::detail::faces {
namespace {

// A wall gives a circle if it meets this share of the loop, and is within 10 degrees of upright.
// Both are chosen: a single view shows less than half of a bore.
constexpr double kLeastWall = 0.3, kUpright = 0.985;
// The share of the loop that may lie off the wall. Chosen.
constexpr double kMostAstray = 0.03;
// Where the wall meets this share, a bay with no wall of its own is a gap in the sampling. Chosen.
constexpr double kWallAllRound = 0.7;

/// Moves each side of a rectangle onto the crease that runs along most of it.
void snapRectangle(const Segmentation& faces, const Edge& edge, Loop& hole) {
  Shape& shape = hole.shape;
  Eigen::Matrix<double, 2, 3> axes;
  axes << shape.axis.transpose(), shape.normal.cross(shape.axis).transpose();
  const Eigen::Vector2d half(shape.length / 2, shape.width / 2);
  const double near = edge.radius / faces.points.scale();
  // For each side: how many places it has, and how far out of it those on a crease are.
  std::array<std::size_t, 4> places{};
  std::array<std::vector<double>, 4> offsets;
  for (std::size_t i = 0; i < edge.places.size(); ++i) {
    const Eigen::Vector2d p = axes * (faces.points.toWorld(edge.places[i]) - shape.center);
    int axis = 0;
    const double out = (p.cwiseAbs() - half).maxCoeff(&axis);
    const std::size_t side = 2 * axis + (p[axis] > 0 ? 1 : 0);
    ++places[side];
    if (edge.beyond[i] != kNone && std::abs(out) < near) offsets[side].push_back(out);
  }
  for (std::size_t side = 0; side < 4; ++side) {
    if (2 * offsets[side].size() <= places[side]) continue;
    const double out = quantile(offsets[side], 0.5);
    (side < 2 ? shape.length : shape.width) += out;
    shape.center += (side % 2 == 1 ? out : -out) / 2 * axes.row(side / 2).transpose();
  }
  if (shape.width > shape.length) std::swap(shape.width, shape.length), shape.axis = axes.row(1);
  hole.diameter = shape.width;
}

}  // namespace

void measureByWall(const Segmentation& faces, const Edge& edge, Loop& hole) {
  if (hole.shape.type == ShapeType::rectangle) snapRectangle(faces, edge, hole);
  std::map<int, double> shares;
  for (const int label : edge.beyond)
    shares[label] += label == kNone ? 0 : 1.0 / edge.beyond.size();
  const auto [label, share] =
      *std::max_element(shares.begin(), shares.end(),
                        [](const auto& a, const auto& b) { return a.second < b.second; });
  if (share < kLeastWall) return;
  const Region& region = faces.regions.list[label];
  const Surface& wall = region.surface;
  const Surface* face = faces.parts[hole.face].surface;
  const bool flat = face != nullptr && face->type == FaceType::plane;
  if (!wall.hasAxis() || std::abs(wall.axis.dot(flat ? face->axis : hole.normal)) < kUpright)
    return;
  double along = 0, astray = 0;
  for (std::size_t i = 0; i < edge.places.size(); ++i) {
    const Eigen::Vector3d& place = edge.places[i];
    along += wall.axis.dot(place - wall.origin) / edge.places.size();
    if (share > kWallAllRound && edge.beyond[i] == kNone) continue;
    astray += std::abs(wall.at(place).distance) > edge.radius ? 1.0 / edge.places.size() : 0;
  }
  // The end of a slot is no bore, and nor is one with a keyway.
  if (astray > kMostAstray) return;
  if (flat) along = face->axis.dot(face->origin - wall.origin) / face->axis.dot(wall.axis);
  const double scale = faces.points.scale();
  const double diameter = 2 * (wall.radius + wall.slope * along) / scale;
  double squares = 0;
  Eigen::Vector3d lopsided = Eigen::Vector3d::Zero();
  for (const PointId node : region.nodes) {
    const auto [distance, normal] = wall.at(faces.regions.surfels.position(node));
    squares += square(distance);
    lopsided += (normal - normal.dot(wall.axis) * wall.axis).normalized() / region.nodes.size();
  }
  // On a part of a circle, the radius and the centre are correlated, which this factor bounds.
  const double uncertainty = 2 * std::sqrt(squares * (1 + square(wall.slope))) /
                             region.nodes.size() / (1 - lopsided.norm()) / scale;
  if (hole.shape.type == ShapeType::circle && share < 2 * kLeastWall &&
      uncertainty > hole.shape.uncertainty)
    return;
  const Eigen::Vector3d normal = std::copysign(1, wall.axis.dot(hole.normal)) * wall.axis;
  hole.shape = {ShapeType::circle,
                faces.points.toWorld(wall.origin + along * wall.axis),
                planeAxes(normal).row(0),
                normal,
                diameter,
                diameter,
                uncertainty};
  hole.diameter = diameter;
}

}  // namespace pcl::lodd::detail::faces
