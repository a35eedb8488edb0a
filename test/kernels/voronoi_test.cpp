#include <gtest/gtest.h>

#include <map>

#include "support/shapes.h"
#include "triangulate/voronoi_kernel.h"

namespace pcl::lodd::test {
namespace {

/// The cell of the origin among points whose plane is then turned by `turn`.
detail::VoronoiCell cellAmong(const Points3& points, float noise = 0,
                              const Eigen::Matrix3d& turn = Eigen::Matrix3d::Identity()) {
  detail::Gathered gathered(points.size());
  for (auto* axis : {&gathered.x, &gathered.y, &gathered.z})
    std::fill(axis->begin(), axis->end(), 0);
  for (const Eigen::Vector3d& point : points) {
    const Eigen::Vector3f turned = (turn * point).cast<float>();
    gathered.x[gathered.size] = turned.x();
    gathered.y[gathered.size] = turned.y();
    gathered.z[gathered.size++] = turned.z();
  }
  const Eigen::Matrix3f axes = turn.cast<float>();
  return detail::voronoiCell(gathered, {axes.col(0), axes.col(1), axes.col(2), noise});
}

Points3 regularPolygon(int sides, double radius) {
  Points3 points;
  for (int i = 0; i < sides; ++i) {
    const double angle = 0.1 + 2 * M_PI * i / sides;
    points.emplace_back(radius * std::cos(angle), radius * std::sin(angle), 0);
  }
  return points;
}

/// For each pair of neighbours, counter-clockwise, the squared radius of their corner.
using CellCorners = std::map<std::pair<std::size_t, std::size_t>, double>;

/// By definition: the circles through the origin and two points that hold no third point.
CellCorners emptyCircles(Points2 points) {
  // The square's sides are the bisectors of these.
  points.insert(points.end(), {{2, 0}, {0, 2}, {-2, 0}, {0, -2}});
  CellCorners corners;
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < points.size(); ++j) {
      const Eigen::Vector2d a = points[i], b = points[j];
      const double cross = a.x() * b.y() - a.y() * b.x();
      if (cross <= 0) continue;
      const Eigen::Vector2d across = (a.squaredNorm() * b - b.squaredNorm() * a) / (2 * cross);
      const Eigen::Vector2d centre(across.y(), -across.x());
      const auto inside = [&](const Eigen::Vector2d& other) {
        return (other - centre).squaredNorm() < centre.squaredNorm() * (1 - 1e-9);
      };
      if (std::none_of(points.begin(), points.end(), inside))
        corners[{i, j}] = centre.squaredNorm();
    }
  }
  return corners;
}

TEST(VoronoiCell, ItsCornersAreTheCentresOfTheEmptyCirclesInAnyPlane) {
  Random random(1);
  // Every count of points, so that each length of the last vector is met. Few leave the cell open.
  for (std::size_t count = 0; count < 70; ++count) {
    Points2 places = randomSquare(count, random);
    for (Eigen::Vector2d& place : places) place = 2 * place - Eigen::Vector2d::Ones();
    const detail::VoronoiCell cell = cellAmong(lifted(places), 0, random.rotation());
    const CellCorners expected = emptyCircles(places);
    ASSERT_EQ(cell.size, expected.size()) << count << " points";
    for (std::size_t side = 0; side < cell.size; ++side) {
      const auto corner = expected.find({cell.points[side], cell.points[(side + 1) % cell.size]});
      ASSERT_NE(corner, expected.end()) << count << " points";
      EXPECT_NEAR(cell.squared_radii[side], corner->second, 1e-4 * corner->second);
    }
  }
}

TEST(VoronoiCell, APointAtTheOriginMakesNoSide) {
  Points3 points = regularPolygon(6, 0.3);
  points.emplace_back(0, 0, 0);
  const detail::VoronoiCell cell = cellAmong(points);
  ASSERT_EQ(cell.size, 6U);
  for (std::size_t side = 0; side < 6; ++side) {
    EXPECT_NEAR(cell.squared_radii[side], 0.3 * 0.3 / 3, 1e-6);
  }
}

TEST(VoronoiCell, AThinWallsFarFaceStaysOutUnlessItIsWithinTheNoise) {
  Points3 points = regularPolygon(6, 0.3);
  points.emplace_back(0.05, 0, 0.3);
  const auto cuts_cell = [&](float noise) {
    const detail::VoronoiCell cell = cellAmong(points, noise);
    return std::count(cell.points.data(), cell.points.data() + cell.size, 6) == 1;
  };
  EXPECT_FALSE(cuts_cell(0));
  EXPECT_TRUE(cuts_cell(0.3F));
}

TEST(VoronoiCell, IsEmptyWithTooManySides) {
  constexpr std::size_t kMost = detail::VoronoiCell::kMostSides;
  EXPECT_EQ(cellAmong(regularPolygon(kMost - 1, 0.5)).size, kMost - 1);
  EXPECT_EQ(cellAmong(regularPolygon(kMost + 1, 0.5)).size, 0U);
}

}  // namespace
}  // namespace pcl::lodd::test
