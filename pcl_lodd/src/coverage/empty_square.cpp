#include "coverage/empty_square.h"

#include <Eigen/Geometry>
#include <optional>

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// The steps in a quarter turn. Derived: the square is then within 1 degree of any gap's direction,
// where it needs 1.7% more width. The number is even, since a cell's sides may be a grid's
// diagonals.
constexpr int kAngles = 46;
// The probe must lie this far inside, or the square's corners would fray a shore between any two
// returns. Chosen just below a third of a spacing, where a grid's triangles have their centroids.
constexpr double kProbeInset = kTicksInSide / 13.0;

/// The lower left corner of an upright square over the origin that holds none of the points.
std::optional<Eigen::Vector2d> uprightSquare(const std::vector<Eigen::Vector2d>& points) {
  constexpr double kReach = kSquareSide - kProbeInset;
  // A square can slide left until it meets a point, or until it is about to leave the origin.
  for (std::size_t i = 0; i <= points.size(); ++i) {
    const double left = i < points.size() ? points[i].x() : -kReach;
    if (left < -kReach || left > -kProbeInset) continue;
    double bottom = -kReach, top = kReach;
    for (const Eigen::Vector2d& point : points) {
      if (point.x() <= left || point.x() >= left + kSquareSide) continue;
      if (point.y() < kProbeInset) bottom = std::max(bottom, point.y());
      if (point.y() > -kProbeInset) top = std::min(top, point.y());
    }
    if (top - bottom >= kSquareSide) return Eigen::Vector2d(left, bottom);
  }
  return std::nullopt;
}

/// Unit vectors.
std::vector<Eigen::Vector2d> directionsFor(const Polygon& cell) {
  std::vector<Eigen::Vector2d> directions;
  Eigen::Vector2d longest = Eigen::Vector2d::Zero();
  for (std::size_t i = 0; i < cell.size(); ++i) {
    const Eigen::Vector2d side = cell[(i + 1) % cell.size()] - cell[i];
    if (side.squaredNorm() > longest.squaredNorm()) longest = side;
    directions.push_back(side.normalized());
  }
  const Eigen::Matrix2d step = Eigen::Rotation2Dd(kPi / 2 / kAngles).matrix();
  longest.normalize();
  for (int i = 1; i < kAngles; ++i) directions.push_back(longest = step * longest);
  return directions;
}

}  // namespace

PointTree treeInPlane(const std::vector<Eigen::Vector2d>& places) {
  std::vector<Eigen::Vector3f> rows(places.size());
  std::transform(places.begin(), places.end(), rows.begin(), inPlane);
  return PointTree(Points::ofLocal(asRows(rows)));
}

// Constraint generation: a square is sought among a few points, and then checked against all.
bool emptySquareCovers(const Eigen::Vector2d& probe, const Polygon& cell,
                       const std::vector<Eigen::Vector2d>& places, const PointTree& tree,
                       const Obstacles& obstacles) {
  // Chosen: these rule out most probes on land with no further search.
  constexpr std::size_t kFirstPoints = 8;
  // Floats round a place by up to 64 ticks on each axis.
  constexpr double kRadius = kSquareDiagonal / 2 + 256;
  const Eigen::Vector2d origin = probe.array().round();
  std::vector<Neighbour> near;
  std::vector<Eigen::Vector2d> known, turned;
  tree.nearest(inPlane(origin), kFirstPoints, near);
  for (const Neighbour& n : near) known.push_back(places[tree.row(n.id)]);
  for (const Eigen::Vector2d& direction : directionsFor(cell)) {
    const Eigen::Vector2d across(-direction.y(), direction.x());
    const auto turn = [&](const Eigen::Vector2d& place) {
      return Eigen::Vector2d(std::rint(direction.dot(place - origin)),
                             std::rint(across.dot(place - origin)));
    };
    turned.resize(known.size());
    std::transform(known.begin(), known.end(), turned.begin(), turn);
    while (const std::optional<Eigen::Vector2d> corner = uprightSquare(turned)) {
      const Eigen::Vector2d centre = corner->array() + kSquareSide / 2;
      // The point that lies deepest in the square rules out the most.
      double nearest = kSquareSide / 2;
      Eigen::Vector2d intruder = origin;
      const auto check = [&](const Eigen::Vector2d& place) {
        const double distance = (turn(place) - centre).lpNorm<Eigen::Infinity>();
        if (distance >= nearest) return;
        nearest = distance;
        intruder = place;
      };
      const Eigen::Vector2d middle = origin + centre.x() * direction + centre.y() * across;
      tree.within(inPlane(middle), static_cast<float>(square(kRadius)), near);
      for (const Neighbour& n : near) {
        tree.forEachRow(n.id, [&](std::uint32_t row) { check(places[row]); });
      }
      std::for_each(obstacles.fence.begin(), obstacles.fence.end(), check);
      if (nearest == kSquareSide / 2 && obstacles.bars_centre && obstacles.bars_centre(middle))
        check(middle);
      if (nearest == kSquareSide / 2) return true;
      known.push_back(intruder);
      turned.push_back(turn(intruder));
    }
  }
  return false;
}

}  // namespace pcl::lodd::detail
