#include "segment/segmentation.h"

#include "core/parallel.h"
#include "core/statistics.h"
#include "geometry/polygon.h"

namespace pcl::lodd::detail::faces {
namespace {

// The cells that give a face's area. A random cell's area varies by a half, so these give it to
// under one in a hundred.
constexpr std::size_t kCellsInArea = 4000;

// A cell that reaches beyond two k-NN radii is open, and ends at this share of one. Chosen so that
// a cell at the edge of a square grid has about the area of the others.
constexpr float kOpenCell = 0.5F, kEdgeCell = 0.2F;

/// The area of a node's Voronoi cell, from its radius in 16 directions. Neighbours beyond a crease
/// are unfolded into its plane.
double cellArea(const Regions& regions, PointId node) {
  using Rays = Eigen::Array<float, 16, 1>;
  static const Rays angles = Rays::LinSpaced(0, 2 * kPi * 15 / 16), cosines = angles.cos(),
                    sines = angles.sin();
  const Surfels& surfels = regions.surfels;
  const Surface& surface = regions.surfaceAt(node);
  const Eigen::Vector3d own = surfels.position(node);
  const Eigen::Matrix<double, 2, 3> axes = planeAxes(surface.at(own).normal);
  Rays inverse = Rays::Zero();
  for (const PointId other : surfels.links[node]) {
    Eigen::Vector2d p = axes * (surfels.position(other) - own);
    if (regions.faceAt(other) != regions.faceAt(node)) {
      if (regions.labels[other] != kNone &&
          std::abs(regions.surfaceAt(other).at(own).normal.dot(axes.row(0).cross(axes.row(1)))) >
              kCreaseCosine &&
          std::abs(surface.at(surfels.position(other)).distance) > surfels.tolerance[node]) {
        continue;
      }
      const Eigen::Vector2d away =
          regions.labels[other] == kNone
              ? p
              : (axes * (regions.surfaceAt(other).project(own) - own)).eval();
      const double height = std::abs(surface.at(surfels.position(other)).distance);
      p += away.normalized() * (std::hypot(p.norm(), height) - p.norm());
    }
    const Eigen::Vector2f dual = (2 * p / (p.squaredNorm() + 1e-30)).cast<float>();
    inverse = inverse.max(dual.x() * cosines + dual.y() * sines);
  }
  const float radius = surfels.radius[node];
  const float farthest = inverse.minCoeff() * radius > kOpenCell ? 1 : kEdgeCell;
  return kPi * inverse.max(1 / (farthest * radius)).inverse().square().mean();
}

}  // namespace

Segmentation::Segmentation(const Points& cloud, const PointTree& unique, const Outside& outside,
                           bool by_rays)
    : points(cloud),
      tree(unique),
      nodes(tree, Sight(tree, by_rays ? outside.eye : Eye())),
      regions(nodes.surfels()) {
  divide(regions, tree, nodes);
  const int count = groupIntoFaces(regions);
  orientRegions(regions, outside);
  labelPoints();
  numberByArea(count);
}

/// The points of a merged node may lie on both sides of a crease, and have all of their noise.
void Segmentation::labelPoints() {
  const Surfels& surfels = regions.surfels;
  labels.resize(tree.size());
  parallelEach(tree.size(), kLightGrain, [&](PointId point) {
    const PointId node = nodes.of(point);
    labels[point] = regions.labels[node];
    if (nodes.count(node) == 1 || regions.isInner(node)) return;
    const auto distanceTo = [&](int label) {
      return std::abs(regions.list[label].surface.at(tree.position(point).cast<double>()).distance);
    };
    double least = labels[point] == kNone ? surfels.tolerance[node] : distanceTo(labels[point]);
    for (const PointId other : surfels.links[node]) {
      const int label = regions.labels[other];
      if (label == kNone || label == labels[point] || distanceTo(label) >= least) continue;
      labels[point] = label, least = distanceTo(label);
    }
  });
}

void Segmentation::numberByArea(int count) {
  std::vector<double> areas(regions.list.size());
  parallelEach(areas.size(), 1, [&](std::size_t label) {
    const std::vector<PointId>& own = regions.list[label].nodes;
    const std::size_t cells = std::min(own.size(), kCellsInArea);
    // A ratio estimate: the squared k-NN radius is known for all nodes, and follows the area.
    double sampled = 0, control = 0, all = 0;
    for (std::size_t i = 0; i < cells; ++i) {
      const PointId node = own[i * own.size() / cells];
      sampled += cellArea(regions, node), control += square(regions.surfels.radius[node]);
    }
    for (const PointId node : own) all += square(regions.surfels.radius[node]);
    areas[label] = cells > 0 ? sampled * all / control : 0;
  });
  std::vector<Part> found(count);
  for (std::size_t label = 0; label < areas.size(); ++label) {
    const Region& region = regions.list[label];
    if (region.face == kNone) continue;
    Part& part = found[region.face];
    part.surface =
        part.area == 0 && region.surface.type != FaceType::free ? &region.surface : nullptr;
    part.area += areas[label];
  }
  for (PointId point = 0; point < tree.size(); ++point) {
    if (labels[point] != kNone) found[faceOf(point)].points.push_back(point);
  }
  std::vector<int> order = sequence<int>(count), ids(count);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return found[a].area > found[b].area; });
  for (const int face : order) {
    ids[face] = found[face].points.empty() ? kNone : static_cast<int>(parts.size());
    if (ids[face] != kNone) parts.push_back(std::move(found[face]));
  }
  for (Region& region : regions.list) region.face = region.face == kNone ? kNone : ids[region.face];
}

Face describe(const Segmentation& faces, int id) {
  const Segmentation::Part& part = faces.parts[id];
  const double scale = faces.points.scale();
  Face face;
  face.id = id;
  face.area = part.area / square(scale);
  Eigen::Vector3d center = Eigen::Vector3d::Zero();
  const auto count = static_cast<double>(part.points.size());
  for (const PointId point : part.points) {
    const Eigen::Vector3d position = faces.tree.position(point).cast<double>();
    center += position / count;
    face.rms += square(faces.surfaceOf(point).at(position).distance) / count;
  }
  face.rms = std::sqrt(face.rms) / scale;
  if (const Surface* surface = part.surface) {
    face.type = surface->type;
    const Eigen::Vector3d &origin = surface->origin, &axis = surface->axis;
    if (face.type == FaceType::plane) {
      face.normal = surface->side * axis;
      center = surface->project(center);
    } else if (face.type == FaceType::cone) {
      face.axis = std::copysign(1, surface->slope) * axis;
      face.angle = std::atan(std::abs(surface->slope)) * 180 / kPi;
      center = origin - surface->radius / surface->slope * axis;
    } else {
      face.radius = surface->radius / scale;
      center = origin + (surface->hasAxis() ? axis.dot(center - origin) : 0) * axis;
      if (surface->hasAxis())
        face.axis = std::copysign(1, axis.dot(Eigen::Vector3d(0.011, 0.13, 1))) * axis;
    }
  }
  face.center = faces.points.toWorld(center);
  return face;
}

}  // namespace pcl::lodd::detail::faces
