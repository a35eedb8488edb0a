#include "viewer/appearance.h"

#include <Eigen/Geometry>
#include <optional>

#include "boundary/plane.h"
#include "boundary/surface.h"
#include "core/statistics.h"
#include "search/all_neighbours.h"

namespace pcl::lodd::app {
namespace {

using detail::quantile;

/// The mean direction from the sensor, if the points lie in a cone as narrow as a camera's.
std::optional<Eigen::Vector3d> cameraAxis(const Appearance& look, const Eigen::Vector3d& eye) {
  if (!eye.allFinite() || eye.norm() > 12) return std::nullopt;
  const Eigen::Vector3d axis = -eye.normalized();
  std::size_t outside = 0, seen = 0;
  for (std::size_t i = 0; i < look.positions.size();
       i += detail::strideFor(look.positions.size(), 2000), ++seen) {
    outside += (look.positions[i].cast<double>() - eye).normalized().dot(axis) < 0.6 ? 1 : 0;
  }
  if (50 * outside > seen || std::abs(axis.z()) < 0.8) return std::nullopt;
  return axis;
}

Viewing upright(const Eigen::Vector3d& back, const Eigen::Vector3d& up) {
  const Eigen::Vector3d across = up - up.dot(back) * back;
  return {back, across.norm() > 0.05 ? across.normalized() : back.unitOrthogonal()};
}

}  // namespace

Appearance::Appearance(const Matrix<double>& points) {
  const detail::Points cloud{MatrixRef<double>(points)};
  const detail::SiteTree tree(cloud);
  if (tree.size() == 0) return;
  Eigen::Vector3d low, high;
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<double> values;
    for (std::size_t site = 0; site < tree.size(); site += detail::strideFor(tree.size(), 20000)) {
      values.push_back(cloud.world(tree.row(static_cast<detail::Site>(site)))[axis]);
    }
    low[axis] = quantile(values, 0.01);
    high[axis] = quantile(values, 0.99);
  }
  centre = (low + high) / 2;
  if (high != low) radius = 0.55 * (high - low).norm();
  for (detail::Site site = 0; site < tree.size(); ++site) {
    rows.push_back(static_cast<int>(tree.row(site)));
    positions.emplace_back(
        toScene(cloud.world(rows.back())).cwiseMin(1e6).cwiseMax(-1e6).cast<float>());
  }
  normals.assign(tree.size(), Eigen::Vector3f::UnitZ());
  widths.assign(tree.size(), 0.01F);
  forEachLeaf(tree, detail::kScreenK, [&](const detail::LeafNeighbours& leaf) {
    for (std::size_t i = 0; i < leaf.count; ++i) {
      const detail::Site site = leaf.first + static_cast<detail::Site>(i);
      detail::Moments moments;
      for (std::size_t j = 0; j < leaf.k; ++j)
        moments.add(positions[leaf.of(i)[j]] - positions[site]);
      const detail::Plane plane = moments.plane();
      normals[site] = plane.normal();
      // The neighbours' own spread, unlike their reach, does not grow at an edge or for a stray.
      widths[site] = 1.65F * std::hypot(plane.length, plane.width);
    }
  });
}

Viewing firstView(const Appearance& look, const Matrix<double>& points, const Sensor& sensor,
                  const std::vector<Loop>& loops) {
  const Eigen::Vector3d x = Eigen::Vector3d::UnitX(), y = Eigen::Vector3d::UnitY(),
                        z = Eigen::Vector3d::UnitZ();
  if (points.cols() < 3) return {z, y};
  // A camera that looks along +z has y down; one that looks along -z has y up.
  if (const auto axis = cameraAxis(look, look.toScene(sensor.viewpoint)))
    return upright(-*axis, axis->z() > 0 ? -y : y);

  detail::Moments moments;
  for (std::size_t i = 0; i < look.positions.size();
       i += detail::strideFor(look.positions.size(), 20000)) {
    if (look.positions[i].norm() < 1.5F) moments.add(look.positions[i]);
  }
  const detail::Plane plane = moments.plane();
  const Eigen::Vector3d wide = plane.axes.col(2).cast<double>();
  if (plane.roughness() < 0.6F) {
    Eigen::Vector3d normal = plane.normal().cast<double>();
    if (normal.dot(z + 0.01 * y) < 0) normal = -normal;
    // The long side runs across the screen, unless north up does about as well.
    Eigen::Vector3d up = plane.roundness() < 0.7F     ? normal.cross(wide)
                         : std::abs(normal.z()) > 0.7 ? y
                                                      : z;
    if (up.dot(y + z - 0.1 * x) < 0) up = -up;
    // Ground and floors are seen from above, square to the axes.
    if (normal.z() > 0.9) {
      normal = z;
      up = std::abs(up.x()) > 0.8 ? -x : y;
    }
    const Viewing square_on = upright(normal, up);
    return upright((normal - 0.35 * square_on.up).normalized(), square_on.up);
  }
  Eigen::Vector3d back = 1e-12 * Eigen::Vector3d(0.5, -0.7, 0.5);
  Eigen::Vector3d up = z;
  double widest_rim = 0;
  for (const Loop& loop : loops) {
    const Eigen::Vector3d place = look.toScene(loop.center) - plane.centre.cast<double>();
    if (loop.kind == LoopKind::hole) {
      back += loop.normal *
              std::copysign(loop.area / detail::square(look.radius), loop.normal.dot(place));
    } else if (loop.diameter > widest_rim && place.norm() > 0.3) {
      // An object that is not upright already stands on its opening, as a bust does on its neck.
      widest_rim = loop.diameter;
      up = std::abs(place.normalized().z()) > 0.9 ? z : Eigen::Vector3d(-place.normalized());
    }
  }
  return upright(back.normalized(), up);
}

}  // namespace pcl::lodd::app
