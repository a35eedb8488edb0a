#include "measure/primitive/initial_guess.h"

#include <Eigen/Geometry>

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

/// By Andrew's monotone chain.
Polygon convexHull(Polygon points) {
  std::sort(points.begin(), points.end(), [](const Eigen::Vector2d& a, const Eigen::Vector2d& b) {
    return std::pair(a.x(), a.y()) < std::pair(b.x(), b.y());
  });
  Polygon hull;
  for (int half = 0; half < 2; ++half) {
    const std::size_t first = hull.size();
    for (const Eigen::Vector2d& point : points) {
      while (hull.size() >= first + 2 &&
             cross(hull.back() - hull[hull.size() - 2], point - hull.back()) <= 0) {
        hull.pop_back();
      }
      hull.push_back(point);
    }
    hull.pop_back();
    std::reverse(points.begin(), points.end());
  }
  return hull;
}

/// The area, centroid and covariance of a polygon's interior.
struct AreaMoments {
  explicit AreaMoments(const Polygon& polygon) {
    for (std::size_t i = 0, before = polygon.size() - 1; i < polygon.size(); before = i++) {
      const Eigen::Vector2d &a = polygon[before], &b = polygon[i];
      const double triangle = cross(a, b) / 2;
      area += triangle;
      centroid += triangle * (a + b) / 3;
      spread +=
          triangle / 12 * (a * a.transpose() + b * b.transpose() + (a + b) * (a + b).transpose());
    }
    centroid /= area;
    spread = spread / area - centroid * centroid.transpose();
    area = std::abs(area);
  }

  /// The ratio of the extents along a unit axis and across it.
  double elongation(const Eigen::Vector2d& axis) const {
    const double along = axis.dot(spread * axis);
    return std::sqrt(along / (spread.trace() - along));
  }

  double area = 0;
  Eigen::Vector2d centroid = Eigen::Vector2d::Zero();
  Eigen::Matrix2d spread = Eigen::Matrix2d::Zero();
};

double errorOf(const Primitive& primitive, const Polygon& polygon) {
  double sum = 0;
  for (const Eigen::Vector2d& vertex : polygon) sum += square(primitive.distance(vertex));
  return std::sqrt(sum / static_cast<double>(polygon.size()));
}

}  // namespace

Primitive smallestRectangle(const Polygon& polygon) {
  // One side of that rectangle lies along a side of the hull.
  const Polygon hull = convexHull(polygon);
  const auto corner = [&](std::size_t i) { return hull[i % hull.size()]; };
  // Rotating calipers: as the side turns, the extreme vertices ahead of it, across from it and
  // behind it only advance.
  std::array<std::size_t, 3> farthest{};
  Primitive best;
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < hull.size(); ++i) {
    const Eigen::Vector2d along = (corner(i + 1) - corner(i)).normalized();
    if (along.isZero()) continue;
    Eigen::Matrix2d axes;
    axes << along.x(), along.y(), -along.y(), along.x();
    const std::array<Eigen::Vector2d, 3> ways = {axes.row(0), axes.row(1), -axes.row(0)};
    Eigen::AlignedBox2d box(axes * hull[i]);
    for (std::size_t way = 0; way < ways.size(); ++way) {
      std::size_t& at = farthest[way];
      at = std::max(at, way == 0 ? i : farthest[way - 1]);
      while (at < i + hull.size() && ways[way].dot(corner(at + 1) - corner(at)) > 0) ++at;
      box.extend(axes * corner(at));
    }
    if (box.volume() >= least) continue;
    least = box.volume();
    const Eigen::Vector2d sizes = box.sizes();
    best = {ShapeType::free, axes.transpose() * box.center(),
            axes.row(sizes.x() >= sizes.y() ? 0 : 1), sizes.maxCoeff(), sizes.minCoeff()};
  }
  return best;
}

std::vector<Guess> guessPrimitives(const Polygon& polygon, const Primitive& box) {
  const AreaMoments moments(polygon);
  const Eigen::Matrix2d& spread = moments.spread;
  const double angle = std::atan2(2 * spread(0, 1), spread(0, 0) - spread(1, 1)) / 2;
  std::vector<Guess> guesses;
  const auto add = [&](ShapeType type, const Eigen::Vector2d& axis) {
    Primitive primitive{type, moments.centroid, axis, 1, 1};
    if (type != ShapeType::circle) primitive.length = moments.elongation(axis);
    Primitive::Parameters unused;
    primitive.width = std::sqrt(moments.area / primitive.area(unused));
    primitive.length *= primitive.width;
    const double error = errorOf(primitive, polygon);
    if (std::isfinite(error)) guesses.push_back({primitive, error});
  };
  add(ShapeType::circle, Eigen::Vector2d::UnitX());
  add(ShapeType::slot, {std::cos(angle), std::sin(angle)});
  // A square has no principal axis.
  add(ShapeType::rectangle, box.axis);
  return guesses;
}

}  // namespace pcl::lodd::detail
